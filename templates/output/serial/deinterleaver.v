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
  reg [7:0] pruned_q;  // 164 - K; a payload under 12 bits is padded (7.3.1)
  reg [{{ 8 * runs.len() - 1 }}:0] shifts_q;
  reg [163:0] block_q;

  always @(posedge clk_i) begin
    pruned_q <= 8'd140 - (payload_bits_i < 8'd12 ? 8'd12 : payload_bits_i);
    case (pruned_q)
{%- for pruned in 1..129 %}
      8'd{{ pruned }}: shifts_q <= {{ interleaver::shifts(*pruned) }};
{%- endfor %}
      default: shifts_q <= {{ 8 * runs.len() }}'d0;
    endcase
  end

  wire [163:0] unpruned =
{%- for run in runs %}
      {% if loop.first %} {% else %}|{% endif %} bits_i << shifts_q[{{ 8 * loop.index0 }}+:8] & {{ run }}
{%- endfor %};

  always @(posedge clk_i) block_q <= {164{1'b1}} << pruned_q & {{ interleaver::undo("unpruned") }};

  wire [187:0] covered = {block_q, 24'd0} | {164'd0, {24{masked_i}}} << pruned_q;
  wire [23:0] syndrome;  // the first check bit is highest
{% for check in 0..24 %}
  assign syndrome[{{ 23 - check }}] = ^(covered & {{ interleaver::check_mask(*check) }});
{%- endfor %}

  assign broken_o  = syndrome != {8'd0, rnti_i & {16{masked_i}}};
  assign payload_o = block_q[139:0] >> pruned_q;
endmodule
