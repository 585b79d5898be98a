// Undoes the downlink's input interleaver (TS 38.212, 5.3.1.1) and checks CRC24C (7.3.2).
//
// A block of K bits uses the entries of table 5.3.1.1-1 from 164 - K up. Once each bit is back at its
// entry, fixed wiring leaves the block at the top of 164 bits, where the CRC and the RNTI have fixed places.
module deinterleaver (
    input  wire clk_i,

    // These are steady from two cycles before bits_i.
    input  wire [7:0] payload_bits_i,
    input  wire masked_i,  // the CRC covers 24 leading ones, and carries the RNTI
    input  wire [{{ 16 * p.rntis() - 1 }}:0] rnti_i,
{% if p.in_memory() %}
    input  wire run_i,  // bits_i is steady while it is set
{%- endif %}
    input  wire [163:0] bits_i,

    // {% if p.in_memory() %}{{ NARROW_DEINTERLEAVING }} cycles{% else %}A cycle{% endif %} after bits_i.
    output wire [139:0] payload_o,
{%- if p.has_rnti_guard() %}
    output wire addressed_o,  // the block has an RNTI, and passes the eight CRC bits that it does not mask
    output wire [15:0] word_rnti_o,
{%- endif %}
    output {% if p.in_memory() %}reg {% else %}wire{% endif %} [{{ p.rntis() - 1 }}:0] fits_o  // the CRC holds, for each RNTI
);
  localparam BLOCK_BITS = 164;
  localparam CRC_BITS = 24;
  localparam MOST_PAYLOAD_BITS = BLOCK_BITS - CRC_BITS;
  localparam COUNT_BITS = 8;
  localparam [COUNT_BITS-1:0] LEAST_PAYLOAD = 12, MOST_PAYLOAD = 140;

  // The bits that each check covers.
{%- for check in 0..24 %}
  localparam [BLOCK_BITS+CRC_BITS-1:0] CHECK{{ check }} = {{ interleaver::check_mask(*check) }};
{%- endfor %}

  reg [COUNT_BITS-1:0] pruned_q;  // 164 - K; a payload under 12 bits is padded (7.3.1)
  reg [BLOCK_BITS+CRC_BITS-1:0] covered_q;  // the block, on top of any leading ones

  wire [BLOCK_BITS-1:0] unpruned;

  always @(posedge clk_i) pruned_q <= MOST_PAYLOAD - ((payload_bits_i < LEAST_PAYLOAD) ? LEAST_PAYLOAD : payload_bits_i);

  unpruner unpruner (
      .clk_i   (clk_i),
{%- if p.in_memory() %}
      .run_i   (run_i),
{%- endif %}
      .pruned_i(pruned_q),
      .bits_i  (bits_i),
      .bits_o  (unpruned)
  );

  wire [BLOCK_BITS-1:0] block = ({BLOCK_BITS{1'b1}} << pruned_q) & {{ interleaver::undo("unpruned") }};
  wire [BLOCK_BITS+CRC_BITS-1:0] leading_ones = { {BLOCK_BITS{1'b0}}, {CRC_BITS{masked_i}}} << pruned_q;

  always @(posedge clk_i) covered_q <= {block, {CRC_BITS{1'b0}}} | leading_ones;

  wire [CRC_BITS-1:0] syndrome;  // the first check bit is highest
{% for check in 0..24 %}
  assign syndrome[{{ 23 - check }}] = ^(covered_q & CHECK{{ check }});
{%- endfor %}

  wire [{{ p.rntis() - 1 }}:0] fits;
{% for index in 0..p.rntis() %}
  assign fits[{{ index }}] = syndrome == { {(CRC_BITS - RNTI_BITS){1'b0}}, rnti_i[{{ index }}*RNTI_BITS+:RNTI_BITS] & {RNTI_BITS{masked_i}}};
{%- endfor %}
{% if p.in_memory() %}
  always @(posedge clk_i) fits_o <= fits;
{% else %}
  assign fits_o = fits;
{%- endif %}
{% if p.has_rnti_guard() %}  assign addressed_o = masked_i && !(|syndrome[CRC_BITS-1:RNTI_BITS]);
  assign word_rnti_o = syndrome[RNTI_BITS-1:0];
{% endif %}  assign payload_o = covered_q[CRC_BITS+:MOST_PAYLOAD_BITS] >> pruned_q;
endmodule
