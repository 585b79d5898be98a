// Rate recovery (TS 38.212, 5.4.1): turns beats of received LLRs into the N LLRs of each code
// block, while the engine decodes the block before.
//
// The address generator cuts each beat into steps, and the locator finds the codeword position of each
// lane of a step. The scatter sends the lanes to the banks in passes, and the banks add them up.
{%- if p.programmable %}
//
// The beats of a code without rate matching need no rate recovery, and go straight to the banks at their full width.
{%- endif %}
module rate_recovery (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable %}
    // The table entry of the beat's frame.
{%- for field in ["stages", "link", "matching", "segments", "sent", "side", "rows", "tail"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}

    input  wire in_plain_i,  // the entry holds a code without rate matching, or none
    input  wire [BEAT_INDEX_BITS-1:0] in_index_i,  // the beat's number in its frame
{%- endif %}
    input  wire in_valid_i,
    input  wire in_ending_i,
    input  wire in_malformed_i,
    input  wire [RECEIVED_BITS*LANES-1:0] in_beat_i,
    input  wire [FRAME_SIDE_BITS-1:0] in_side_i,
    output wire in_ready_o,
{%- if p.core.has_gain_control() %}

    // Gain control.
    output wire out_take_o,
    output wire out_closing_o,
    output wire [TERM_PLANES*BANKS-1:0] out_terms_o,
    input  wire gain_halve_i,
    input  wire gain_clip_i,
{%- endif %}
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

    // The confidence: the repeated LLRs that are zero or oppose their bit's sum so far.
    output wire [BANKS-1:0] out_conflicts_o,
    output wire out_summed_o,  // these are the last additions of a block
{%- endif %}

    output wire out_valid_o,
    output wire [Q*N-1:0] out_llrs_o,
    output wire [SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
{%- if p.programmable %}
  localparam [1:0] ONLY_BLOCK = 2'b10;  // the side fields of a frame's last block, which is no second segment

  // A plain beat goes to the banks once the locator has emptied.
  wire direct = in_valid_i && in_plain_i && idle;
{%- let spread = p.core.banks() / p.core.lanes() %}
{%- let low = spread.ilog2() as usize %}
  wire [LANES-1:0] used = {% if p.core.lanes() > 1usize << LEAST_STAGES %}~({LANES{1'b1}} << (1 << code_stages_i));  // a code may be shorter than a beat{% else %}{LANES{1'b1}};{% endif %}
  wire [BANKS-1:0] direct_banks = {% if spread > 1 %}{ {(BANKS - LANES){1'b0}}, used} << (LANES * in_index_i[{{ low - 1 }}:0]){% else %}used{% endif %};
  wire [PASS_PLANES*BANKS-1:0] direct_planes = {
{%- for bit in (0..p.bank_row_bits()).rev() %}
    {BANKS{in_index_i[{{ low + bit }}]}},
{%- endfor %}
{%- for bit in (0..super::received_bits(p.core)).rev() %}
    {(BANKS / LANES){in_beat_i[{{ bit }}*LANES+:LANES]}}{% if !loop.last %},{% endif %}
{%- endfor %}
  };
{%- if p.core.lanes() == p.core.length() %}
  wire unused_index = in_index_i[0];
{%- endif %}

  assign in_ready_o = matched_ready || (direct && pass_ready);
{% endif %}
  address_generator u_address_generator (
{%- if p.programmable %}
      .in_valid_i(in_valid_i && !in_plain_i),
      .in_ready_o(matched_ready),
{%- endif %}
      .out_*(step_*),
      .*
  );

  locator u_locator (.in_*(step_*), .out_*(located_*), .*);

  scatter u_scatter (.in_*(located_*), .out_*(pass_*), .*);

  banks u_banks (
{%- if p.programmable %}
      .in_valid_i(located_valid || direct),
      .in_clear_i(located_valid && pass_clear),
      .in_combine_i(located_valid && (located_matching == MATCHING_REPETITION)),
      .in_closing_i(located_valid ? (located_closing && pass_finished) : in_ending_i),
      .in_banks_i(located_valid ? pass_banks : direct_banks),
      .in_planes_i(located_valid ? pass_planes : direct_planes),
      .in_side_i(located_valid ? located_side : {ONLY_BLOCK, in_side_i}),
{%- else %}
      .in_valid_i(located_valid),
      .in_combine_i(located_matching == MATCHING_REPETITION),
      .in_closing_i(located_closing && pass_finished),
      .in_side_i(located_side),
{%- endif %}
      .in_certain_i(located_matching == MATCHING_SHORTENING),
      .in_*(pass_*),
      .*
  );
endmodule
