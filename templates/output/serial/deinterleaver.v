// Undoes the downlink's input interleaver (TS 38.212, 5.3.1.1) and checks CRC24C (7.3.2).
//
// A block of K bits uses the entries of table 5.3.1.1-1 from 164 - K up. The table is a few rising
// runs, so each run loses a prefix, and one shift for each run undoes the pruning. That leaves the
// block at the top of 164 bits, where the CRC and the RNTI have fixed places.
module {{ p.name }}_deinterleaver (
    input  wire clk_i,

    // These are steady from two cycles before bits_i.
    input  wire [7:0] payload_bits_i,
    input  wire masked_i,  // the CRC covers 24 leading ones, and carries the RNTI
    input  wire [15:0] rnti_i,

    input  wire [163:0] bits_i,

    // A cycle after bits_i.
    output wire [139:0] payload_o,
    output wire broken_o
);
{%- let runs = interleaver::runs() %}
  localparam BLOCK_BITS = 164;
  localparam CHECKS = 24;
  localparam RNTI_BITS = 16;
  localparam PAYLOAD_BITS = BLOCK_BITS - CHECKS;
  localparam RUNS = {{ runs.len() }};
  localparam COUNT_BITS = 8;
  localparam [COUNT_BITS-1:0] LEAST_PAYLOAD = 12, MOST_PAYLOAD = 140;

  // The positions of each run.
{%- for run in runs.iter() %}
  localparam [BLOCK_BITS-1:0] RUN{{ loop.index0 }} = {{ run }};
{%- endfor %}

  // The bits that each check covers.
{%- for check in 0..24 %}
  localparam [BLOCK_BITS+CHECKS-1:0] CHECK{{ check }} = {{ interleaver::check_mask(*check) }};
{%- endfor %}

  reg [COUNT_BITS-1:0] pruned_q;  // 164 - K; a payload under 12 bits is padded (7.3.1)
  reg [RUNS*COUNT_BITS-1:0] shifts_q;
  reg [BLOCK_BITS+CHECKS-1:0] covered_q;  // the block, on top of any leading ones

  always @(posedge clk_i) begin
    pruned_q <= MOST_PAYLOAD - ((payload_bits_i < LEAST_PAYLOAD) ? LEAST_PAYLOAD : payload_bits_i);
    case (pruned_q)
{%- for pruned in 1..129 %}
      8'd{{ pruned }}: shifts_q <= {{ interleaver::shifts(*pruned) }};
{%- endfor %}
      default: shifts_q <= {RUNS*COUNT_BITS{1'b0}};
    endcase
  end

  wire [BLOCK_BITS-1:0] unpruned =
{%- for run in 0..runs.len() %}
      {% if loop.first %} {% else %}|{% endif %} ((bits_i << shifts_q[{{ run }}*COUNT_BITS+:COUNT_BITS]) & RUN{{ run }})
{%- endfor %};

  wire [BLOCK_BITS-1:0] block = ({BLOCK_BITS{1'b1}} << pruned_q) & {{ interleaver::undo("unpruned") }};
  wire [BLOCK_BITS+CHECKS-1:0] leading_ones = { {BLOCK_BITS{1'b0}}, {CHECKS{masked_i}}} << pruned_q;

  always @(posedge clk_i) covered_q <= {block, {CHECKS{1'b0}}} | leading_ones;

  wire [CHECKS-1:0] syndrome;  // the first check bit is highest
{% for check in 0..24 %}
  assign syndrome[{{ 23 - check }}] = ^(covered_q & CHECK{{ check }});
{%- endfor %}

  assign broken_o  = syndrome != { {(CHECKS - RNTI_BITS){1'b0}}, rnti_i & {RNTI_BITS{masked_i}}};
  assign payload_o = covered_q[CHECKS+:PAYLOAD_BITS] >> pruned_q;
endmodule
