// Undoes the downlink's input interleaver (TS 38.212, 5.3.1.1) and checks CRC24C (7.3.2).
//
// A block of K bits uses the entries of table 5.3.1.1-1 from 164 - K up. Once each bit is back at its
// entry, fixed wiring leaves the block at the top of 164 bits, where the CRC and the RNTI have fixed places.
module deinterleaver (
    input  wire clk_i,

    // These inputs are steady from two cycles before bits_i.
    input  wire [NR_COUNT_BITS-1:0] payload_bits_i,
    input  wire masked_i,  // the CRC covers 24 leading ones, and carries the RNTI
    input  wire [RNTIS*RNTI_BITS-1:0] rnti_i,
{% if p.mask_in_ram %}
    input  wire run_i,  // bits_i is steady while this is set
{%- endif %}
    input  wire [NR_INTERLEAVED_BITS-1:0] bits_i,

    // The outputs follow bits_i by {{ crate::spec::plural(timing::deinterleaving(p.core) as usize, "cycle") }}.
    output wire [NR_MOST_DOWNLINK-1:0] payload_o,
{%- if p.has_guard %}
    output wire addressed_o,  // the block has an RNTI, and passes the CRC bits that the RNTI does not mask
    output wire [RNTI_BITS-1:0] word_rnti_o,
{%- endif %}
    output reg  [RNTIS-1:0] fits_o  // the CRC holds, for each RNTI
);
  localparam COVERED_BITS = NR_INTERLEAVED_BITS + NR_CRC_BITS;  // the longest block and its leading ones

  // The bits that each check covers.
{%- for check in 0..24 %}
  localparam [COVERED_BITS-1:0] CHECK{{ check }} = {{ interleaver::check_mask(*check) }};
{%- endfor %}

  reg [NR_COUNT_BITS-1:0] pruned_q;  // 164 - K
  reg [COVERED_BITS-1:0] covered_q;  // the block, on top of any leading ones

  unpruner u_unpruner (.pruned_i(pruned_q), .bits_o(unpruned), .*);

  wire [NR_INTERLEAVED_BITS-1:0] block = ({NR_INTERLEAVED_BITS{1'b1}} << pruned_q) & {{ interleaver::undo("unpruned") }};
  wire [COVERED_BITS-1:0] leading_ones = { {NR_INTERLEAVED_BITS{1'b0}}, {NR_CRC_BITS{masked_i}}} << pruned_q;

  always @(posedge clk_i) begin
    pruned_q  <= NR_MOST_DOWNLINK[NR_COUNT_BITS-1:0] - nr_padded(payload_bits_i);
    covered_q <= {block, {NR_CRC_BITS{1'b0}}} | leading_ones;
  end

  wire [NR_CRC_BITS-1:0] syndrome;  // the first check bit is highest
{% for check in 0..24 %}
  assign syndrome[{{ 23 - check }}] = ^(covered_q & CHECK{{ check }});
{%- endfor %}

  wire addressed = !(|syndrome[NR_CRC_BITS-1:RNTI_BITS]);
  wire [RNTI_BITS-1:0] word_rnti = syndrome[RNTI_BITS-1:0];
  integer i;

  always @{% if p.mask_in_ram %}(posedge clk_i){% else %}*{% endif %} begin
    for (i = 0; i < RNTIS; i = i + 1) begin
      fits_o[i] {% if p.mask_in_ram %}<{% endif %}= addressed && (word_rnti == (rnti_i[i*RNTI_BITS+:RNTI_BITS] & {RNTI_BITS{masked_i}}));
    end
  end

  assign payload_o = covered_q[NR_CRC_BITS+:NR_MOST_DOWNLINK] >> pruned_q;
{%- if p.has_guard %}
  assign addressed_o = masked_i && addressed;
  assign word_rnti_o = word_rnti;
{%- endif %}
endmodule
