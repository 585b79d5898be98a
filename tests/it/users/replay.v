// Plays beats.hex, each {last, tag, data}, into the design that RustHDL wrote, and prints its output.
module replay;
  parameter BEATS = 1;
  reg [72:0] beats[0:BEATS-1];
  reg clk = 0, resetn = 0;
  integer sent = 0;
  wire ready, valid, last;
  wire [7:0] data;
  wire [47:0] status;

  top dut (
      .aclk(clk), .aresetn(resetn),
      .s_axis_tdata(beats[sent][63:0]), .s_axis_tuser(beats[sent][71:64]), .s_axis_tlast(beats[sent][72]),
      .s_axis_tvalid(sent < BEATS), .s_axis_tready(ready),
      .m_axis_tdata(data), .m_axis_tuser(status), .m_axis_tlast(last),
      .m_axis_tvalid(valid), .m_axis_tready(1'b1)
  );

  initial begin
    $readmemh("beats.hex", beats);
    repeat (2 * 1500) #1 clk = ~clk;
  end

  always @(posedge clk) begin
    resetn <= 1;
    if (resetn && ready && sent < BEATS) sent <= sent + 1;
    if (resetn && valid) $display("%h %h %h", last, status, data);
  end
endmodule
