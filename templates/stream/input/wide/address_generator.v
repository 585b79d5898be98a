// Cuts each beat into the planner's steps, and a frame into its segments (TS 38.212, 6.3.1.5).
//
// A frame's first beat waits three cycles for its first step. From then on the planner is ahead,
// so that a beat's release depends on registers alone. A frame's last step comes with its last
// beat, when its framing is known.
module address_generator (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable %}
{%- for field in ["link", "matching", "segments", "sent", "side", "rows", "tail"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}
{% endif %}
    // The beat, as a plane for each bit of an LLR.
    input  wire in_valid_i,
    input  wire in_ending_i,
    input  wire in_malformed_i,
    input  wire [RECEIVED_BITS*LANES-1:0] in_beat_i,
    input  wire [FRAME_SIDE_BITS-1:0] in_side_i,
    output wire in_ready_o,

    // The step.
    output wire out_valid_o,
    input  wire out_ready_i,
    output wire [STEP_LANES-1:0] out_lanes_o,
    output wire [RECEIVED_BITS*STEP_LANES-1:0] out_llrs_o,
    output wire [ENDS_BITS-1:0] out_ends_o,  // the lane after each of the step's first three columns
    output wire [ROW_BITS-1:0] out_row_o,  // the row that lane 0 would have in the first column
    output wire [PLACE_BITS-1:0] out_origin_o,  // the place of the top of the first column
    output wire out_opening_o,  // the step is the first of its block
    output wire out_closing_o,  // the step is the last of its block
    output wire [SIDE_BITS-1:0] out_side_o
);
  wire segmented = {{ p.field("segments") }} == NR_TWO_SEGMENTS;
  wire [BLOCK_BITS-1:0] block_bits =
      segmented ? {{ p.field("sent") }}[BLOCK_BITS:1] : {{ p.field("sent") }}[BLOCK_BITS-1:0];

  reg triangle_q, segmented_q;
  reg [BLOCK_BITS-1:0] block_bits_q;
  reg [PLACE_BITS-1:0] skipped_q;
  reg [TRIANGLE_BITS-1:0] side_q, rows_q, tail_q;

  always @(posedge clk_i) begin
    triangle_q <= {{ p.interleaved() }};
    segmented_q <= segmented;
    block_bits_q <= block_bits;
    // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
    skipped_q <= ({{ p.field("matching") }} == MATCHING_PUNCTURING) ? block_bits[PLACE_BITS-1:0] : {PLACE_BITS{1'b0}};
    side_q <= {{ p.field("side") }};
    rows_q <= {{ p.field("rows") }};
    tail_q <= {{ p.field("tail") }};
  end

  reg running_q;  // the registers above hold this frame's format
  reg opening_q, second_q;
  reg spent_q;    // only the padding bit of an odd E is left

  wire blank = in_malformed_i | spent_q;
  wire frame_done = blank | (block_done & (second_q | ~segmented_q));
  wire last_step = frame_done & in_ending_i;
  wire step = out_valid_o & out_ready_i;

  planner u_planner (.run_i(running_q), .format_*(*_q), .next_i(step && !frame_done), .valid_o(planned),
      .ends_o(out_ends_o), .row_o(out_row_o), .origin_o(out_origin_o), .*);
{% if p.core.lanes() > p.core.recovery_lanes() %}
  localparam GROUP_BITS = $clog2(LANES / STEP_LANES);

  reg [GROUP_BITS-1:0] group_q;  // a beat is cut into groups of STEP_LANES lanes
  wire last_group = &group_q;

  always @(posedge clk_i) begin
    if (!rst_ni || in_ready_o) group_q <= {GROUP_BITS{1'b0}};
    else if (step && group_done) group_q <= group_q + 1'b1;
  end
{% else %}
  wire last_group = 1'b1;
{% endif %}
  genvar b;
  generate
    for (b = 0; b < RECEIVED_BITS; b = b + 1) begin : g_plane
      wire [LANES-1:0] plane = in_beat_i[b*LANES+:LANES];
      assign out_llrs_o[b*STEP_LANES+:STEP_LANES] = plane{% if p.core.lanes() > p.core.recovery_lanes() %}[group_q*STEP_LANES+:STEP_LANES]{% endif %};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (!rst_ni || (step && last_step)) running_q <= 1'b0;
    else if (in_valid_i) running_q <= 1'b1;

    if (!rst_ni) begin
      opening_q <= 1'b1;
      second_q <= 1'b0;
      spent_q <= 1'b0;
    end else if (step) begin
      opening_q <= out_closing_o;
      second_q <= ~last_step & (second_q | out_closing_o);
      spent_q <= frame_done & ~in_ending_i;
    end
  end

  assign out_valid_o = in_valid_i & running_q & planned;
  assign out_lanes_o = {STEP_LANES{~blank}} & ({STEP_LANES{1'b1}} << start) & ~({STEP_LANES{1'b1}} << stop);
  assign out_opening_o = opening_q;
  assign out_closing_o = last_step | (block_done & ~frame_done);
  assign out_side_o = {last_step, second_q, in_side_i};
  assign in_ready_o = step & (frame_done | (group_done & last_group));

`ifndef SYNTHESIS
  assert a_step_runs_forward_inside_its_group (.holds_i(!out_valid_o || ((start <= stop) && (stop <= STEP_LANES))), .*);
  assert a_frame_opens_with_its_first_block (.holds_i(running_q || (opening_q && !second_q && !spent_q)), .*);
  assert only_a_segmented_frame_has_a_second_block (.holds_i(!(in_valid_i && second_q) || segmented), .*);
`endif
endmodule
