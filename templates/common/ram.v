// A memory with one write port and one read port, for synthesis to infer. Data follows its address
// by a cycle. The core uses no word that is read as it is written, and none that was never written.
module {% if p %}block_{% endif %}ram #(
    parameter WIDTH = 1,
    parameter ADDRESS_BITS = 1
) (
    input  wire clk_i,

    input  wire write_i,
    input  wire [ADDRESS_BITS-1:0] write_address_i,
    input  wire [WIDTH-1:0] data_i,

    input  wire [ADDRESS_BITS-1:0] read_address_i,
    output reg  [WIDTH-1:0] data_o
);
  // The attributes are for {% if p %}Vivado, {% endif %}Yosys, Quartus and Synplify, in this order. They spare the logic that
  // would define a read of the word that is being written{% if p %}, and ask for block RAM{% endif %}.
  (* {% if p %}ram_style = "block", {% endif %}no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "{% if p %}block_ram,{% endif %}no_rw_check" *)
  reg [WIDTH-1:0] words_q[0:(1<<ADDRESS_BITS)-1];

  always @(posedge clk_i) begin
    if (write_i) words_q[write_address_i] <= data_i;
    data_o <= words_q[read_address_i];
`ifndef SYNTHESIS
    // synthesis translate_off
    if (write_i && (write_address_i == read_address_i)) data_o <= {WIDTH{1'bx}};
    // synthesis translate_on
`endif
  end
endmodule
