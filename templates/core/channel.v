// One bit plane of the frame that the BPU is decoding.
module {{ p.name }}_channel (
    input  wire clk_i,
    input  wire load_i,
    input  wire first_graph_i,
    input  wire [{{ p.n - 1 }}:0] loaded_i,
    input  wire [{{ p.n - 1 }}:0] shuffled_i,
    output reg  [{{ p.n - 1 }}:0] data_o
);
  always @(posedge clk_i) if (load_i) data_o <= first_graph_i ? loaded_i : shuffled_i;
endmodule
