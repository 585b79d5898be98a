// Encodes the frames of a table's codes.
module datapath (
    input  wire clk_i,
    input  wire rst_ni,

    // The payload's beats, and the frame once it is whole.
    input  wire in_take_i,
    input  wire [{{ p.beat_bits() - 1 }}:0] in_beat_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire in_valid_i,
    output wire in_ready_o,
{%- for signal in p.held() %}{% if signal.name != "entry" %}
    input  wire {{ signal.range() }}in_{{ signal.name }}_i,
{%- endif %}{% endfor %}

    // The frame's table entry.
{%- for field in p.port(crate::core::table::fields::Port::Checked) %}
    input  wire {{ field.range() }}code_{{ field.name }}_i,
{%- endfor %}
{%- if p.in_memory() %}
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [MASK_WORD_BITS-1:0] code_mask_i,
{%- endif %}

    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam CHUNK = {{ p.chunk() }};  // the positions of u that are built in a cycle

  wire dividing, clearing, divided, issue, final_chunk, counted, counted_final, open, last, free;
  wire [12:0] offset, limit;
  wire [{{ p.chunk_bits() - 1 }}:0] skipped;
  wire [{{ p.chunk_bits() }}:0] count;
  wire [{{ p.index_bits() - 1 }}:0] index;
  wire [CHUNK-1:0] word;
  wire [31:0] remainder;
{%- if p.has_rate_recovery() %}

  // TS 38.212: the RNTI masks the last 16 of 24 CRC bits, and a short uplink payload has parity-check bits.
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, DOWNLINK = 2'd{{ registers::DOWNLINK }}, BCH = 2'd{{ registers::BCH }};
  localparam [12:0] LEAST_WITHOUT_PARITY = 20;

  wire masked = code_link_i == DOWNLINK;
  wire interleaves = masked || (code_link_i == BCH);
  wire [{{ MAX_INTERLEAVED - 1 }}:0] interleaved;
{%- endif %}

  sequencer sequencer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .full_i(in_valid_i),
      .empty_i(in_empty_i),
      .stages_i(code_stages_i),
      .payload_i(code_payload_i),
{%- if p.has_rate_recovery() %}
      .segments_i(code_segments_i),
      .masked_i(masked),
      .interleaves_i(interleaves),
{%- endif %}
      .release_o(in_ready_o),
      .clearing_o(clearing),
      .dividing_o(dividing),
      .offset_o(offset),
      .limit_o(limit),
      .skipped_o(skipped),
      .issue_o(issue),
      .index_o(index),
      .final_o(final_chunk),
      .counted_i(counted),
      .counted_final_i(counted_final),
      .count_i(count),
      .open_o(open),
      .last_o(last),
      .free_i(free)
  );

  window window (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .take_i(in_take_i),
      .beat_i(in_beat_i),
      .data_i(in_data_i),
{%- if p.has_rate_recovery() %}
      .payload_i(code_payload_i),
      .masked_i(masked),
      .replace_i(interleaves && !dividing),
      .interleaved_i(interleaved),
{%- endif %}
      .dividing_i(dividing),
      .offset_i(offset),
      .limit_i(limit),
      .skipped_i(skipped),
      .checks_i(remainder),
      .dividing_o(divided),
      .word_o(word)
  );

  divider divider (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .taps_i(code_crc_i),
      .inverse_i(code_inverse_i),
      .clear_i(clearing),
      .valid_i(divided),
      .word_i(word),
      .overhang_o(remainder)
  );
{%- if p.has_rate_recovery() %}

  interleaver interleaver (
      .clk_i(clk_i),
      .payload_i(code_payload_i[7:0]),
      .rnti_i(in_rnti_i & {16{masked}}),
      .valid_i(divided),
      .word_i(word),
      .checks_i(remainder[23:0]),
      .bits_o(interleaved)
  );
{%- endif %}
{% if p.in_memory() %}
  wire [CHUNK-1:0] frozen = code_mask_i;

  assign code_mask_index_o = index;
{%- else %}
  reg [CHUNK-1:0] frozen;

  always @(posedge clk_i) frozen <= code_frozen_i[CHUNK*index+:CHUNK];
{%- endif %}

  wire expanded, expanded_final;
  wire [{{ p.index_bits() - 1 }}:0] expanded_index;
  wire [CHUNK-1:0] chunk;

  expander expander (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
{%- if p.chunk() > 32 %}
      .stages_i(code_stages_i),
{%- endif %}
{%- if p.has_rate_recovery() %}
      .has_parity_i((code_link_i == UPLINK) && (code_payload_i < LEAST_WITHOUT_PARITY)),
      .parity_i({code_parity2_i, code_parity1_i, code_parity0_i}),
{%- endif %}
      .valid_i(issue),
      .final_i(final_chunk),
      .index_i(index),
      .frozen_i(frozen),
      .counted_o(counted),
      .counted_final_o(counted_final),
      .count_o(count),
      .word_i(word),
      .valid_o(expanded),
      .final_o(expanded_final),
      .index_o(expanded_index),
      .chunk_o(chunk)
  );

  // The block that is built, with all that the sender needs of its entry.
  wire built, start;
  wire [N-1:0] codeword;
{%- for signal in p.built() %}
  reg {{ signal.range() }}built_{{ signal.name }};
{%- endfor %}

  always @(posedge clk_i) begin
    if (open) begin
{%- for signal in p.status_side() %}
      built_{{ signal.name }} <= {% if signal.name == "last" %}last{% else %}in_{{ signal.name }}_i{% endif %};
{%- endfor %}
{%- for signal in p.format() %}
      built_{{ signal.name }} <= code_{{ signal.name }}_i;
{%- endfor %}
    end
  end

  transform transform (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .open_i(open),
      .blank_i(in_empty_i),
      .free_o(free),
      .valid_i(expanded),
      .final_i(expanded_final),
      .index_i(expanded_index),
      .chunk_i(chunk),
      .full_o(built),
      .bits_o(codeword),
      .release_i(start)
  );

  sender sender (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .full_i(built),
      .codeword_i(codeword),
{%- for signal in p.built() %}
      .{{ signal.name }}_i(built_{{ signal.name }}),
{%- endfor %}
      .start_o(start),
      .valid_o(out_valid_o),
      .last_o(out_last_o),
      .data_o(out_data_o),
      .status_o(out_user_o),
      .ready_i(out_ready_i)
  );
endmodule
