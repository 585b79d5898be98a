// Builds the codeword of each block of a frame, for the code in the frame's table entry.
//
// A first pass over the payload gives the CRC. A second pass spreads the payload and the CRC over the
// positions that are not frozen, a chunk a cycle, and transforms each chunk as it comes.
module builder (
    input  wire clk_i,
    input  wire rst_ni,

    // The payload's beats, and then the whole frame.
    input  wire in_take_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_empty_i,
{%- if p.has_nr %}
    input  wire [RNTI_BITS-1:0] in_rnti_i,
{%- endif %}

    // The frame's table entry.
{%- for field in p.code_fields() %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}
{%- if p.core.in_memory() %}
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [MASK_WORD_BITS-1:0] code_mask_i,
{%- else %}
    input  wire [N-1:0] code_frozen_i,
{%- endif %}

    // A block opens while its frame is still held, and its codeword follows later.
    output wire out_open_o,
    output wire out_last_block_o,
    output wire out_valid_o,
    output wire [N-1:0] out_codeword_o,
    input  wire out_ready_i
);
{%- if p.has_nr %}
  wire masked = code_link_i == LINK_DOWNLINK;  // the RNTI masks the CRC
  wire interleaves = masked || (code_link_i == LINK_BCH);
  wire has_parity = (code_link_i == LINK_UPLINK) && (code_payload_i < NR_LEAST_WITHOUT_PARITY);
{%- endif %}
{%- if p.core.in_memory() %}
  wire [CHUNK-1:0] frozen = code_mask_i;

  assign code_mask_index_o = issued_index;
{%- else %}
  reg [CHUNK-1:0] frozen;

  always @(posedge clk_i) frozen <= code_frozen_i[CHUNK*issued_index+:CHUNK];
{%- endif %}

  sequencer u_sequencer (.*);

  window u_window ({% if p.core.has_crc_offsets() %}.crc_i(crc ^ code_crc_offset_i), {% endif %}.replace_i?(interleaves && !read_dividing), .*);

  divider u_divider (
      .taps_i(code_crc_i), .inverse_i(code_inverse_i), .clear_i(clearing), .valid_i(word_dividing), .overhang_o(crc), .*
  );
{%- if p.has_nr %}

  interleaver u_interleaver (
      .payload_length_i(code_payload_i[NR_COUNT_BITS-1:0]), .rnti_i(in_rnti_i & {RNTI_BITS{masked}}),
      .crc_i(crc[NR_CRC_BITS-1:0]), .*
  );
{%- endif %}

  expander u_expander (.parity_positions_i?({code_parity2_i, code_parity1_i, code_parity0_i}), .*);

  transform u_transform (.open_i(out_open_o), .blank_i(in_empty_i), .*);
endmodule
