  localparam CHUNK = {{ p.chunk() }};  // the positions of u that are built in a cycle

  wire dividing, clearing, divided, issue, final_chunk, counted, counted_final, open, last, free;
  wire [12:0] offset, limit;
  wire [{{ p.chunk_bits() - 1 }}:0] skipped;
  wire [{{ p.chunk_bits() }}:0] count;
  wire [{{ p.index_bits() - 1 }}:0] index;
  wire [CHUNK-1:0] word;
  wire [31:0] remainder;
{%- if p.recovers() %}

  // TS 38.212: the RNTI masks the last 16 of 24 CRC bits, and a short uplink payload has parity-check bits.
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, DOWNLINK = 2'd{{ registers::DOWNLINK }}, BCH = 2'd{{ registers::BCH }};
  localparam [12:0] LEAST_WITHOUT_PARITY = 20;

  wire masked = checked_link == DOWNLINK;
  wire interleaves = masked || (checked_link == BCH);
  wire [{{ MAX_INTERLEAVED - 1 }}:0] interleaved;
{%- endif %}

  {{ p.name }}_sequencer sequencer (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .full_i(full),
      .empty_i(empty),
      .stages_i(checked_stages),
      .payload_i(checked_payload),
{%- if p.recovers() %}
      .segments_i(checked_segments),
      .masked_i(masked),
      .interleaves_i(interleaves),
{%- endif %}
      .release_o(released),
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

  {{ p.name }}_window window (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .take_i(take),
      .beat_i(beat),
      .data_i(s_axis_tdata),
{%- if p.recovers() %}
      .payload_i(checked_payload),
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

  {{ p.name }}_divider divider (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .taps_i(checked_crc),
      .inverse_i(checked_inverse),
      .clear_i(clearing),
      .valid_i(divided),
      .word_i(word),
      .overhang_o(remainder)
  );
{%- if p.recovers() %}

  {{ p.name }}_interleaver interleaver (
      .clk_i(aclk),
      .payload_i(checked_payload[7:0]),
      .rnti_i(rnti & {16{masked}}),
      .valid_i(divided),
      .word_i(word),
      .checks_i(remainder[23:0]),
      .bits_o(interleaved)
  );
{%- endif %}
{% if p.in_memory() %}
  wire [CHUNK-1:0] frozen = checked_mask;

  assign checked_mask_index = index;
{%- else %}
  reg [CHUNK-1:0] frozen;

  always @(posedge aclk) frozen <= checked_frozen[CHUNK*index+:CHUNK];
{%- endif %}

  wire expanded, expanded_final;
  wire [{{ p.index_bits() - 1 }}:0] expanded_index;
  wire [CHUNK-1:0] chunk;

  {{ p.name }}_expander expander (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- if p.chunk() > 32 %}
      .stages_i(checked_stages),
{%- endif %}
{%- if p.recovers() %}
      .has_parity_i((checked_link == UPLINK) && (checked_payload < LEAST_WITHOUT_PARITY)),
      .parity_i({checked_parity2, checked_parity1, checked_parity0}),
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

  always @(posedge aclk) begin
    if (open) begin
{%- for signal in p.status_side() %}
      built_{{ signal.name }} <= {{ signal.name }};
{%- endfor %}
{%- for signal in p.format() %}
      built_{{ signal.name }} <= checked_{{ signal.name }};
{%- endfor %}
    end
  end

  {{ p.name }}_transform transform (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .open_i(open),
      .blank_i(empty),
      .free_o(free),
      .valid_i(expanded),
      .final_i(expanded_final),
      .index_i(expanded_index),
      .chunk_i(chunk),
      .full_o(built),
      .bits_o(codeword),
      .release_i(start)
  );

  {{ p.name }}_sender sender (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .full_i(built),
      .codeword_i(codeword),
{%- for signal in p.built() %}
      .{{ signal.name }}_i(built_{{ signal.name }}),
{%- endfor %}
      .start_o(start),
      .valid_o(sent_valid),
      .last_o(sent_last),
      .data_o(sent_data),
      .status_o(sent_status),
      .ready_i(sent_ready)
  );

  // What the table's counters count.
  wire result = released;
  wire good = 1'b1;
  wire skip = malformed || empty;
  wire [23:0] iterations = 24'd0;
