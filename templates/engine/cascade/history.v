// Keeps a copy of each frame until the first engine's verdict on it, and sends the frames that failed to
// the second engine's input stream. Copies are released in order, so a failed frame holds up the later ones.
module history (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_write_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [LANES*RAW_BITS-1:0] in_llrs_i,
    input  wire in_ended_i,

    input  wire in_verdict_i,  // the first engine is done with the next frame
    input  wire in_failed_i,
{%- if p.has_gain_control %}
    input  wire [SHIFT_BITS-1:0] in_shift_i,
{%- endif %}
    output reg  in_forgotten_o,  // a copy has been released

    // Once the second engine is ready, it stays so for a whole frame.
    output wire out_retry_valid_o,
    output wire out_retry_last_o,
    output reg  [{{ p.second.lanes() }}*LANE_BITS-1:0] out_retry_data_o,
    input  wire out_retry_ready_i
);
  localparam RETRY_LANES = {{ p.second.lanes() }};
  localparam PARTS_LOG2 = $clog2(LANES / RETRY_LANES);  // of the second engine's beats in one stored beat
  localparam ADDRESS_BITS = $clog2(HISTORY_FRAMES) + BEATS_LOG2;
  localparam [ADDRESS_BITS-1:0] FIRST = 0, FRAME = BEATS;
  localparam STEP_BITS = ADDRESS_BITS + PARTS_LOG2;
  localparam [STEP_BITS-1:0] ZERO = 0, ONE = 1, STEPS = BEATS << PARTS_LOG2, LAST_PART = (1 << PARTS_LOG2) - 1;
  localparam [STEP_BITS-1:0] LAST_STEP = {{ p.second.input_beats() - 1 }};  // the number of a frame's last beat for the second engine
  localparam LATENCY = 4;  // from a step to its beat

  reg [ADDRESS_BITS-1:0] write_frame_q;  // the address of the frame's first beat
  reg [STEP_BITS-1:0] step_q;  // the number of the next beat to send, counted over the whole memory
  reg reading_q, sending_q;
  reg [LATENCY:1] valid_q, last_q;

  wire failed;
{%- if p.has_gain_control %}
  wire [SHIFT_BITS-1:0] shift;
{%- endif %}
  wire passed = verdict_valid && !failed;
  wire starts = failed && !sending_q && out_retry_ready_i;
  wire last_step = reading_q && ((step_q & (STEPS - ONE)) == LAST_STEP);
  wire forgets = passed || out_retry_last_o;

  fifo #(.WIDTH(1{% if p.has_gain_control %} + SHIFT_BITS{% endif %}), .ADDRESS_BITS($clog2(HISTORY_FRAMES))) u_verdicts (
{%- if p.has_gain_control %}
      .data_i({in_failed_i, in_shift_i}), .data_o({failed, shift}),
{%- else %}
      .data_i(in_failed_i), .data_o(failed),
{%- endif %}
      .write_i(in_verdict_i), .valid_o(verdict_valid), .ready_i(forgets), .*
  );

  memory #(.WIDTH(LANES * RAW_BITS), .ADDRESS_BITS(ADDRESS_BITS)) u_frames (
      .write_i(in_write_i), .write_address_i(write_frame_q | { {(ADDRESS_BITS - BEAT_BITS){1'b0}}, in_beat_i}),
      .data_i(in_llrs_i), .read_address_i(step_q[PARTS_LOG2+:ADDRESS_BITS]), .data_o(stored_s1), .*
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {write_frame_q, step_q} <= {FIRST, ZERO};
      {reading_q, sending_q, in_forgotten_o} <= 3'b000;
      {valid_q, last_q} <= {(2 * LATENCY){1'b0}};
    end else begin
      if (in_ended_i) write_frame_q <= write_frame_q + FRAME;
      if (passed || reading_q) step_q <= ((passed || last_step) ? (step_q | (STEPS - ONE)) : step_q) + ONE;
      reading_q <= starts || (reading_q && !last_step);
      sending_q <= starts || (sending_q && !out_retry_last_o);
      in_forgotten_o <= forgets;
      {valid_q, last_q} <= {valid_q[LATENCY-1:1], reading_q, last_q[LATENCY-1:1], last_step};
    end
  end

  assign {out_retry_valid_o, out_retry_last_o} = {valid_q[LATENCY], last_q[LATENCY]};

  // The second engine gets the LLRs {% if p.has_gain_control %}as gain control has scaled them, {% endif %}in two's complement.
  function [LANE_BITS-1:0] twos_complement(input [Q-1:0] llr);
    reg [LANE_BITS-1:0] magnitude;
    begin
      magnitude = { {(LANE_BITS - Q + 1){1'b0}}, llr[Q-2:0]};
      twos_complement = llr[Q-1] ? -magnitude : magnitude;
    end
  endfunction

  reg [STEP_BITS-1:0] part_s1_q, part_s2_q;
  reg [LANES*RAW_BITS-1:0] stored_s2_q;
  reg [RETRY_LANES*RAW_BITS-1:0] llrs_s3_q;

  always @(posedge clk_i) begin : convert
    integer part, lane;
    {part_s2_q, part_s1_q} <= {part_s1_q, step_q & LAST_PART};
    stored_s2_q <= stored_s1;
    llrs_s3_q <= stored_s2_q[0+:RETRY_LANES*RAW_BITS];
    for (part = 1; part < LANES / RETRY_LANES; part = part + 1) begin
      if (part_s2_q == part[STEP_BITS-1:0]) llrs_s3_q <= stored_s2_q[part*RETRY_LANES*RAW_BITS+:RETRY_LANES*RAW_BITS];
    end
    for (lane = 0; lane < RETRY_LANES; lane = lane + 1) begin
      out_retry_data_o[lane*LANE_BITS+:LANE_BITS] <=
          twos_complement({% if p.has_gain_control %}scaled(llrs_s3_q[lane*RAW_BITS+:RAW_BITS], shift){% else %}llrs_s3_q[lane*RAW_BITS+:RAW_BITS]{% endif %});
    end
  end

`ifndef SYNTHESIS
  assert the_second_engine_takes_every_beat (.holds_i(!out_retry_valid_o || out_retry_ready_i), .*);
`endif
endmodule
