{%- let own = p.side_bits() - 2 -%}
// Rate recovery (TS 38.212, 5.4.1): turns beats of received LLRs into the N LLRs of each code
// block, while the engine decodes the block before.
//
//   planner -> walker -> locator -> scatter -> banks
{%- if p.programmable() %}
//
// The beats of a plain code need no recovery, and go straight to the banks at their full width.
{%- endif %}
module rate_recovery (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable() %}
    // The beat's table entry, and its place in the frame.
{%- for field in p.port(Port::Held) %}
    input  wire {{ field.range() }}code_{{ field.name }}_i,
{%- endfor %}
    input  wire in_plain_i,  // the entry is no NR format, or is empty
    input  wire [{{ p.index_bits() - 1 }}:0] in_index_i,
{% endif %}
    input  wire in_valid_i,
    input  wire in_ending_i,
    input  wire in_malformed_i,
    input  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] in_beat_i,
    input  wire [{{ own - 1 }}:0] in_side_i,
    output wire in_ready_o,
{%- if p.has_gain_control() %}

    // Gain control.
    output wire out_take_o,
    output wire out_closing_o,
    output wire [{{ p.term_planes() * p.banks() - 1 }}:0] out_terms_o,
    input  wire gain_halve_i,
    input  wire gain_clip_i,
{%- endif %}

    output wire out_valid_o,
    output wire [Q*N-1:0] out_llrs_o,
    output wire [{{ own + 1 }}:0] out_side_o,  // {the frame's last block, a second segment, in_side_i}
    input  wire out_ready_i
);
  localparam W = {{ p.walk() }};
  localparam LLR_BITS = {{ p.input_planes() }};  // bits of an LLR
  localparam BANKS = {{ p.banks() }};
  localparam PLANES = {{ p.pass_planes() }};
  localparam BLOCK_SIDE_BITS = {{ own + 2 }};
  localparam COLUMNS = 4;  // that a step can touch
  localparam LANE_COUNT_BITS = 6;
  localparam PLACE_BITS = 10;
  localparam ROW_BITS = PLACE_BITS + 1;
  localparam [1:0] REPETITION = 2'd{{ registers::REPETITION }}, SHORTENING = 2'd{{ registers::SHORTENING }};

  wire step_valid, step_ready, walked, step_opening, step_closing, step_second, step_last;
  wire [W-1:0] step_lanes, lanes;
  wire [LLR_BITS*W-1:0] step_llrs, llrs;
  wire [(COLUMNS-1)*LANE_COUNT_BITS-1:0] ends;
  wire [ROW_BITS-1:0] row;
  wire [PLACE_BITS-1:0] origin;
  wire [BLOCK_SIDE_BITS-1:0] step_block_side = {step_last, step_second, in_side_i};
  wire [1:0] step_matching = {% if p.programmable() %}code_matching_i{% else %}{{ p.matching() }}{% endif %};

  wire located, scattered, opening, closing, pass_ready, clear, finished;
  wire [1:0] matching;
  wire [BLOCK_SIDE_BITS-1:0] block_side;
  wire [W*STAGES-1:0] positions;
  wire [BANKS-1:0] banks;
  wire [PLANES*BANKS-1:0] planes;
{% if p.programmable() %}
  localparam [1:0] ONLY_BLOCK = 2'b10;  // the frame's last, and no second segment

  wire idle;
  wire direct = in_valid_i & in_plain_i & idle;
{%- let spread = p.banks() / p.core.lanes() %}
{%- let low = spread.ilog2() as usize %}
  wire [LANES-1:0] used = {% if p.core.lanes() > 1usize << LEAST_STAGES %}~({LANES{1'b1}} << (1 << code_stages_i));  // a code may be shorter than a beat{% else %}{LANES{1'b1}};{% endif %}
  wire [BANKS-1:0] direct_banks = {% if spread > 1 %}{ {(BANKS - LANES){1'b0}}, used} << (LANES * in_index_i[{{ low - 1 }}:0]){% else %}used{% endif %};
  wire [PLANES*BANKS-1:0] direct_planes = {
{%- for bit in (0..p.row_bits()).rev() %}
    {BANKS{in_index_i[{{ low + bit }}]}},
{%- endfor %}
{%- for bit in (0..p.input_planes()).rev() %}
    { {{- spread }}{in_beat_i[{{ bit }}*LANES+:LANES]}}{% if !loop.last %},{% endif %}
{%- endfor %}
  };
{%- if p.core.lanes() == p.n %}
  wire unused_index = in_index_i[0];
{%- endif %}
  wire walking = in_valid_i & ~in_plain_i;

  assign in_ready_o = walked | (direct & pass_ready);
{%- else %}
  wire walking = in_valid_i;

  assign in_ready_o = walked;
{%- endif %}

  walker walker (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
{%- if p.programmable() %}
{%- for field in p.signals(signals::WALKED.as_slice()) %}
      .{{ "{:11}"|format(field.input()) }}(code_{{ field.name }}_i),
{%- endfor %}
{%- endif %}
      .valid_i    (walking),
      .ending_i   (in_ending_i),
      .malformed_i(in_malformed_i),
      .beat_i     (in_beat_i),
      .release_o  (walked),
      .valid_o    (step_valid),
      .ready_i    (step_ready),
      .lanes_o    (step_lanes),
      .llrs_o     (step_llrs),
      .ends_o     (ends),
      .row_o      (row),
      .origin_o   (origin),
      .opening_o  (step_opening),
      .closing_o  (step_closing),
      .second_o   (step_second),
      .last_o     (step_last)
  );

  locator locator (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
{%- if p.programmable() %}
      .stages_i   (code_stages_i),
      .link_i     (code_link_i),
      .side_i     (code_side_i),
      .idle_o     (idle),
{%- endif %}
      .valid_i    (step_valid),
      .ready_o    (step_ready),
      .ends_i     (ends),
      .row_i      (row),
      .origin_i   (origin),
{%- for signal in p.bypassed() %}
      .{{ "{:11}"|format(signal.input()) }}(step_{{ signal.name }}),
      .{{ "{:11}"|format("{}_o"|format(signal.name)) }}({{ signal.name }}),
{%- endfor %}
      .valid_o    (located),
      .ready_i    (scattered),
      .positions_o(positions)
  );

  scatter scatter (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .valid_i    (located),
      .ready_o    (scattered),
      .opening_i  (opening),
      .lanes_i    (lanes),
      .positions_i(positions),
      .llrs_i     (llrs),
      .ready_i    (pass_ready),
      .clear_o    (clear),
      .finished_o (finished),
      .banks_o    (banks),
      .planes_o   (planes)
  );

  banks buffer (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
{%- if p.programmable() %}
      .valid_i  (located | direct),
      .clear_i  (located & clear),
      .combine_i(located && (matching == REPETITION)),
      .closing_i(located ? (closing & finished) : in_ending_i),
      .banks_i  (located ? banks : direct_banks),
      .planes_i (located ? planes : direct_planes),
      .side_i   (located ? block_side : {ONLY_BLOCK, in_side_i}),
{%- else %}
      .valid_i  (located),
      .clear_i  (clear),
      .combine_i(matching == REPETITION),
      .closing_i(closing & finished),
      .banks_i  (banks),
      .planes_i (planes),
      .side_i   (block_side),
{%- endif %}
      .certain_i(matching == SHORTENING),
      .ready_o  (pass_ready),
{%- if p.has_gain_control() %}
      .written_o(out_take_o),
      .closing_o(out_closing_o),
      .growth_o (out_terms_o),
      .halve_i  (gain_halve_i),
      .clip_i   (gain_clip_i),
{%- endif %}
      .full_o   (out_valid_o),
      .llrs_o   (out_llrs_o),
      .side_o   (out_side_o),
      .release_i(out_ready_i)
  );
endmodule
