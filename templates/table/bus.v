{%- let top = p.map().address_bits() - 1 -%}
// The AXI4-Lite handshakes. It holds one write and one read, each until the registers answer.
// It is not ready during a reset; no other input reaches an output without a register between.
module {{ p.name }}_bus (
    input  wire clk_i,
    input  wire rst_ni,

{% include "table/axi_ports.v" %}

    output wire write_o,
    output reg  [{{ top }}:2] write_address_o,
    output reg  [31:0] write_data_o,
    output reg  write_whole_o,  // all four strobes are set
    input  wire write_done_i,
    input  wire write_refused_i,

    output wire read_o,
    output reg  [{{ top }}:2] read_address_o,
    input  wire read_done_i,
    input  wire read_refused_i,
    input  wire [31:0] read_data_i
);
  reg has_address_q, has_data_q, has_read_q;
  reg bvalid_q, write_refused_q, rvalid_q, read_refused_q;
  reg [31:0] rdata_q;

  wire unused_byte_addresses = ^{s_axi_awaddr[1:0], s_axi_araddr[1:0]};

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {has_address_q, has_data_q, has_read_q} <= 3'b000;
      {bvalid_q, write_refused_q, rvalid_q, read_refused_q} <= 4'b0000;
      rdata_q <= 32'd0;
    end else begin
      has_address_q <= has_address_q ? ~write_done_i : s_axi_awvalid;
      has_data_q <= has_data_q ? ~write_done_i : s_axi_wvalid;
      has_read_q <= has_read_q ? ~read_done_i : s_axi_arvalid;
      bvalid_q <= write_done_i | bvalid_q & ~s_axi_bready;
      rvalid_q <= read_done_i | rvalid_q & ~s_axi_rready;
      if (write_done_i) write_refused_q <= write_refused_i;
      if (read_done_i) {read_refused_q, rdata_q} <= {read_refused_i, read_data_i};
    end

    if (s_axi_awvalid && s_axi_awready) write_address_o <= s_axi_awaddr[{{ top }}:2];
    if (s_axi_wvalid && s_axi_wready) {write_whole_o, write_data_o} <= {&s_axi_wstrb, s_axi_wdata};
    if (s_axi_arvalid && s_axi_arready) read_address_o <= s_axi_araddr[{{ top }}:2];
  end

  assign write_o = has_address_q & has_data_q & ~bvalid_q;
  assign read_o = has_read_q & ~rvalid_q;

  assign s_axi_awready = ~has_address_q & rst_ni;
  assign s_axi_wready = ~has_data_q & rst_ni;
  assign s_axi_bvalid = bvalid_q;
  assign s_axi_bresp = {write_refused_q, 1'b0};  // SLVERR or OKAY
  assign s_axi_arready = ~has_read_q & rst_ni;
  assign s_axi_rvalid = rvalid_q;
  assign s_axi_rresp = {read_refused_q, 1'b0};
  assign s_axi_rdata = rdata_q;
endmodule
