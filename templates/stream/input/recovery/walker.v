{%- let format = p.signals(signals::WALKED.as_slice()) -%}
// Cuts each beat into the planner's steps, and a frame into its segments (TS 38.212, 6.3.1.5).
//
// A frame's first beat waits three cycles for its first step. From then on the planner is ahead,
// so that a beat's release depends on registers alone. A frame's last step comes with its last
// beat, when its framing is known.
module walker (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable() %}
{%- for field in format.iter() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
{% endif %}
    // The beat, as a plane for each bit of an LLR.
    input  wire valid_i,
    input  wire ending_i,
    input  wire malformed_i,
    input  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] beat_i,
    output wire release_o,

    // The step.
    output wire valid_o,
    input  wire ready_i,
    output wire [{{ p.walk() - 1 }}:0] lanes_o,
    output wire [{{ p.input_planes() * p.walk() - 1 }}:0] llrs_o,
    output wire [17:0] ends_o,    // these three are the planner's
    output wire [10:0] row_o,
    output wire [9:0] origin_o,
    output wire opening_o,        // the step is a block's first,
    output wire closing_o,        // or its last,
    output wire second_o,         // in a second segment,
    output wire last_o            // or the frame's last
);
  localparam W = {{ p.walk() }};
  localparam LLR_BITS = {{ p.input_planes() }};  // bits of an LLR
  localparam LANE_COUNT_BITS = 6;
  localparam TRIANGLE_BITS = 8;    // of a row or column of the triangle
  localparam PLACE_BITS = 10;  // places count modulo the largest N
  localparam BLOCK_BITS = 14;  // of a count of a block's LLRs
  localparam [1:0] TWO_SEGMENTS = 2'd2;
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, PUNCTURING = 2'd{{ registers::PUNCTURING }};
{% for field in format.iter() %}
  wire {{ field.range() }}{{ field.name }} = {% if p.programmable() %}{{ field.name }}_i{% else %}{{ field.literal() }}{% endif %};
{%- endfor %}

  wire segmented = segments == TWO_SEGMENTS;
  wire [BLOCK_BITS-1:0] block_bits = segmented ? sent[BLOCK_BITS:1] : sent[BLOCK_BITS-1:0];

  reg triangle_q, segmented_q;
  reg [BLOCK_BITS-1:0] block_bits_q;
  reg [PLACE_BITS-1:0] skipped_q;
  reg [TRIANGLE_BITS-1:0] side_q, rows_q, tail_q;

  always @(posedge clk_i) begin
    triangle_q <= link == UPLINK;
    segmented_q <= segmented;
    block_bits_q <= block_bits;
    // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
    skipped_q <= (matching == PUNCTURING) ? block_bits[PLACE_BITS-1:0] : {PLACE_BITS{1'b0}};
    side_q <= side;
    rows_q <= rows;
    tail_q <= tail;
  end

  reg running_q;  // those registers hold this frame's format
  reg opening_q, second_q;
  reg spent_q;    // only the padding bit of an odd E is left

  wire planned, group_done, block_done;
  wire [LANE_COUNT_BITS-1:0] start, stop;
  wire blank = malformed_i | spent_q;
  wire frame_done = blank | (block_done & (second_q | ~segmented_q));
  wire step = valid_o & ready_i;

  planner planner (
      .clk_i       (clk_i),
      .run_i       (running_q),
      .triangle_i  (triangle_q),
      .block_bits_i(block_bits_q),
      .skipped_i   (skipped_q),
      .side_i      (side_q),
      .rows_i      (rows_q),
      .tail_i      (tail_q),
      .valid_o     (planned),
      .next_i      (step & ~frame_done),
      .start_o     (start),
      .stop_o      (stop),
      .ends_o      (ends_o),
      .row_o       (row_o),
      .origin_o    (origin_o),
      .group_done_o(group_done),
      .block_done_o(block_done)
  );
{% if p.groups() > 1 %}
  localparam GROUP_BITS = {{ p.groups().ilog2() }};

  reg [GROUP_BITS-1:0] group_q;
  wire last_group = &group_q;

  always @(posedge clk_i) begin
    if (!rst_ni || release_o) group_q <= {GROUP_BITS{1'b0}};
    else if (step && group_done) group_q <= group_q + 1'b1;
  end
{% else %}
  wire last_group = 1'b1;
{% endif %}
  genvar b;
  generate
    for (b = 0; b < LLR_BITS; b = b + 1) begin : g_plane
      wire [LANES-1:0] plane = beat_i[b*LANES+:LANES];
      assign llrs_o[b*W+:W] = plane{% if p.groups() > 1 %}[group_q*W+:W]{% endif %};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (!rst_ni || (step && last_o)) running_q <= 1'b0;
    else if (valid_i) running_q <= 1'b1;

    if (!rst_ni) begin
      opening_q <= 1'b1;
      second_q <= 1'b0;
      spent_q <= 1'b0;
    end else if (step) begin
      opening_q <= closing_o;
      second_q <= ~last_o & (second_q | closing_o);
      spent_q <= frame_done & ~ending_i;
    end
  end

  assign valid_o = valid_i & running_q & planned;
  assign lanes_o = {W{~blank}} & ({W{1'b1}} << start) & ~({W{1'b1}} << stop);
  assign opening_o = opening_q;
  assign closing_o = last_o | (block_done & ~frame_done);
  assign second_o = second_q;
  assign last_o = frame_done & ending_i;
  assign release_o = step & (frame_done | (group_done & last_group));

`ifndef SYNTHESIS
  {{ p.assert("a_step_runs_forward_inside_its_group", "!valid_o || ((start <= stop) && (stop <= W))") }}
  {{ p.assert("a_frame_opens_with_its_first_block", "running_q || (opening_q && !second_q && !spent_q)") }}
  {{ p.assert("only_a_segmented_frame_has_a_second_block", "!(valid_i && second_q) || segmented") }}
`endif
endmodule
