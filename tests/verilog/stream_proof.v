// The stream properties of a core with two input beats and 2-bit tags. Data, gaps, stalls, early
// tlast and resets are free, and so is the core's state at power-up. With PROGRAMMABLE defined,
// so is each frame's entry, and with BUS set, all that a manager can do on the bus.
module stream_proof #(
    parameter IN_BITS = 64,
    parameter OUT_BEATS = 2,
    parameter DEADLINE = 40,
    parameter BUS = 0
) (
    input wire clk,
    input wire reset,
`ifdef PROGRAMMABLE
    input wire [7:0] entry,
    input wire [13:0] awaddr, araddr,
    input wire [31:0] wdata,
    input wire [3:0] wstrb,
    input wire awvalid, wvalid, bready, arvalid, rready,
`endif
    input wire [IN_BITS-1:0] s_data,
    input wire s_valid,
    input wire end_early,
    input wire m_ready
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

`ifdef PROGRAMMABLE
  wire awready, wready, bvalid, arready, rvalid;
  wire [1:0] bresp, rresp;
  wire [31:0] rdata;
  wire [2:0] write_response = {bvalid, bresp};
  wire [34:0] read_response = {rvalid, rresp, rdata};

  reg write_stalled = 1'b0, read_stalled = 1'b0;
  reg [2:0] write_held = 0;
  reg [34:0] read_held = 0;
  reg [1:0] addresses = 0, words = 0, reads = 0;  // that have no response yet

  wire empty = m_user[2];

  always @(posedge clk) begin
    write_stalled <= resetn & bvalid & ~bready;
    read_stalled <= resetn & rvalid & ~rready;
    write_held <= write_response;
    read_held <= read_response;
    addresses <= resetn ? addresses + (awvalid & awready) - (bvalid & bready) : 0;
    words <= resetn ? words + (wvalid & wready) - (bvalid & bready) : 0;
    reads <= resetn ? reads + (arvalid & arready) - (rvalid & rready) : 0;
  end

  always @* begin
    if (!resetn) bus_not_ready_in_reset: assert (!(awready || wready || arready));
    if (write_stalled) write_response_holds: assert (write_response == write_held);
    if (read_stalled) read_response_holds: assert (read_response == read_held);
    if (started && bvalid) one_response_a_write: assert (addresses != 0 && words != 0);
    if (started && rvalid) one_response_a_read: assert (reads != 0);
  end
`else
  wire empty = 1'b0;
`endif

  polar_bpl core (
      .aclk         (clk),
      .aresetn      (resetn),
`ifdef PROGRAMMABLE
      .s_axi_awaddr (awaddr),
      .s_axi_awvalid(awvalid & BUS[0]),
      .s_axi_awready(awready),
      .s_axi_wdata  (wdata),
      .s_axi_wstrb  (wstrb),
      .s_axi_wvalid (wvalid & BUS[0]),
      .s_axi_wready (wready),
      .s_axi_bresp  (bresp),
      .s_axi_bvalid (bvalid),
      .s_axi_bready (bready),
      .s_axi_araddr (araddr),
      .s_axi_arvalid(arvalid & BUS[0]),
      .s_axi_arready(arready),
      .s_axi_rdata  (rdata),
      .s_axi_rresp  (rresp),
      .s_axi_rvalid (rvalid),
      .s_axi_rready (rready),
      .s_axis_tuser ({entry, sent}),
`else
      .s_axis_tuser (sent),
`endif
      .s_axis_tdata (s_data),
      .s_axis_tvalid(s_valid),
      .s_axis_tready(s_ready),
      .s_axis_tlast (s_last),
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
    waited <= (!resetn || m_valid || inside_core == 0) ? 0 : waited + 1;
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

  always @* begin
    if (!resetn) not_ready_in_reset: assert (!s_ready);
    if (resetn && inside_core == 0) ready_when_empty: assert (s_ready);
    if (inside_core == 3) three_frames_at_most: assert (!s_ready);
    if (stalled) holds_while_stalled: assert (offer == held);
    if (started && m_valid) in_order_and_once: assert (inside_core != 0 && m_user[41:40] == received);

    // A write can change the length of a result and the time that it takes.
    if (!BUS) begin
      if (started && m_valid) whole_results: assert (m_last == (empty || out_beat == OUT_BEATS - 1));
      never_hangs: assert (waited < DEADLINE);
    end
  end
endmodule
