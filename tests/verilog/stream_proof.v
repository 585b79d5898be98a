// The stream properties of a core with two input beats and 2-bit tags. Data, gaps, stalls, early
// tlast and resets are free, and so is the core's state at power-up. `broken` must never rise.
module stream_proof #(
    parameter IN_BITS = 64,
    parameter OUT_BEATS = 2,
    parameter DEADLINE = 40
) (
    input  wire clk,
    input  wire reset,
    input  wire [IN_BITS-1:0] s_data,
    input  wire s_valid,
    input  wire end_early,
    input  wire m_ready,
    output wire broken
);
  reg started = 1'b0;
  wire resetn = started & ~reset;

  reg second_beat = 1'b0;
  reg [1:0] sent = 0, received = 0, out_beat = 0;
  reg [7:0] waited = 0;
  reg stalled = 1'b0;
  reg [51:0] held = 0;

  wire s_ready, m_valid, m_last;
  wire s_last = second_beat | end_early;
  wire [7:0] m_data;
  wire [41:0] m_user;

  polar_bpl core (
      .aclk         (clk),
      .aresetn      (resetn),
      .s_axis_tdata (s_data),
      .s_axis_tvalid(s_valid),
      .s_axis_tready(s_ready),
      .s_axis_tlast (s_last),
      .s_axis_tuser (sent),
      .m_axis_tdata (m_data),
      .m_axis_tvalid(m_valid),
      .m_axis_tready(m_ready),
      .m_axis_tlast (m_last),
      .m_axis_tuser (m_user)
  );

  wire [51:0] offer = {m_valid, m_last, m_data, m_user};
  wire [1:0] inside_core = sent - received;

  always @(posedge clk) begin
    started <= 1'b1;
    stalled <= resetn & m_valid & ~m_ready;
    held <= offer;
    waited <= !resetn || m_valid || inside_core == 0 ? 0 : waited + 1;
    if (!resetn) begin
      {second_beat, sent, received, out_beat} <= 0;
    end else begin
      if (s_valid && s_ready) begin
        second_beat <= ~s_last;
        sent <= sent + s_last;
      end
      if (m_valid && m_ready) begin
        out_beat <= m_last ? 0 : out_beat + 1;
        received <= received + m_last;
      end
    end
  end

  wire holds_while_stalled = !stalled || offer == held;
  wire in_order_and_once = !m_valid || inside_core != 0 && m_user[41:40] == received;
  wire whole_results = !m_valid || m_last == (out_beat == OUT_BEATS - 1);
  wire three_frames_at_most = inside_core != 3 || !s_ready;
  wire ready_when_empty = inside_core != 0 || s_ready;
  wire never_hangs = waited < DEADLINE;

  assign broken = started & ~(holds_while_stalled & in_order_and_once & whole_results
      & three_frames_at_most & ready_when_empty & never_hangs);
endmodule
