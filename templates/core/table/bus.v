// Makes the AXI4-Lite handshakes. It holds one write and one read, each until the register map answers.
// A write with no strobe, which width converters add, is answered here with OKAY and does nothing.
// The bus is not ready during a reset; no other input reaches an output without a register between.
module bus (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [BUS_ADDRESS_BITS-1:0] s_axi_awaddr,
    input  wire s_axi_awvalid,
    output wire s_axi_awready,
    input  wire [DATA_BITS-1:0] s_axi_wdata,
    input  wire [DATA_BITS/8-1:0] s_axi_wstrb,
    input  wire s_axi_wvalid,
    output wire s_axi_wready,
    output wire [1:0] s_axi_bresp,
    output wire s_axi_bvalid,
    input  wire s_axi_bready,
    input  wire [BUS_ADDRESS_BITS-1:0] s_axi_araddr,
    input  wire s_axi_arvalid,
    output wire s_axi_arready,
    output wire [DATA_BITS-1:0] s_axi_rdata,
    output wire [1:0] s_axi_rresp,
    output wire s_axi_rvalid,
    input  wire s_axi_rready,

    output wire write_valid_o,
    output reg  [BUS_ADDRESS_BITS-1:2] write_address_o,
    output reg  [DATA_BITS-1:0] write_data_o,
    output reg  write_whole_o,  // all four strobes are set
    input  wire write_done_i,
    input  wire write_refused_i,

    output wire read_valid_o,
    output reg  [BUS_ADDRESS_BITS-1:2] read_address_o,
    input  wire read_done_i,
    input  wire read_refused_i,
    input  wire [DATA_BITS-1:0] read_data_i
);
  localparam [1:0] OKAY = 2'b00, REFUSED = {% if p.core.answers_okay() %}OKAY;  // only the register REFUSAL shows a refusal{% else %}2'b10;  // SLVERR{% endif %}

  reg has_address_q, has_data_q, has_strobe_q, has_read_q;
  reg bvalid_q, write_refused_q, rvalid_q, read_refused_q;
  reg [DATA_BITS-1:0] rdata_q;

  wire unused_byte_addresses = ^{s_axi_awaddr[1:0], s_axi_araddr[1:0]};
  wire has_write = has_address_q & has_data_q & ~bvalid_q;
  wire write_ends = write_done_i | (has_write & ~has_strobe_q);

  always @(posedge clk_i) begin : write_channels
    if (!rst_ni) begin
      has_address_q <= 1'b0;
      has_data_q <= 1'b0;
      bvalid_q <= 1'b0;
      write_refused_q <= 1'b0;
    end else begin
      has_address_q <= has_address_q ? ~write_ends : s_axi_awvalid;
      has_data_q <= has_data_q ? ~write_ends : s_axi_wvalid;
      bvalid_q <= write_ends | (bvalid_q & ~s_axi_bready);
      if (write_ends) write_refused_q <= write_done_i & write_refused_i;
    end

    if (s_axi_awvalid && s_axi_awready) write_address_o <= s_axi_awaddr[BUS_ADDRESS_BITS-1:2];
    if (s_axi_wvalid && s_axi_wready) begin
      write_data_o  <= s_axi_wdata;
      write_whole_o <= &s_axi_wstrb;
      has_strobe_q  <= |s_axi_wstrb;
    end
  end

  always @(posedge clk_i) begin : read_channels
    if (!rst_ni) begin
      has_read_q <= 1'b0;
      rvalid_q <= 1'b0;
      read_refused_q <= 1'b0;
      rdata_q <= {DATA_BITS{1'b0}};
    end else begin
      has_read_q <= has_read_q ? ~read_done_i : s_axi_arvalid;
      rvalid_q <= read_done_i | (rvalid_q & ~s_axi_rready);
      if (read_done_i) begin
        read_refused_q <= read_refused_i;
        rdata_q <= read_data_i;
      end
    end

    if (s_axi_arvalid && s_axi_arready) read_address_o <= s_axi_araddr[BUS_ADDRESS_BITS-1:2];
  end

  assign write_valid_o = has_write & has_strobe_q;
  assign read_valid_o = has_read_q & ~rvalid_q;

  assign s_axi_awready = ~has_address_q & rst_ni;
  assign s_axi_wready = ~has_data_q & rst_ni;
  assign s_axi_bvalid = bvalid_q;
  assign s_axi_bresp = write_refused_q ? REFUSED : OKAY;
  assign s_axi_arready = ~has_read_q & rst_ni;
  assign s_axi_rvalid = rvalid_q;
  assign s_axi_rresp = read_refused_q ? REFUSED : OKAY;
  assign s_axi_rdata = rdata_q;

`ifndef SYNTHESIS
  assert only_an_offered_write_is_answered (.holds_i(write_valid_o || !write_done_i), .*);
  assert only_an_offered_read_is_answered (.holds_i(read_valid_o || !read_done_i), .*);
`endif
endmodule
