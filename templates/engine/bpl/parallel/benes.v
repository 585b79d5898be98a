// The baseline shuffler. It keeps a block as it came, and sends it through a Benes network for each graph.
module benes (
    input  wire clk_i,

    input  wire load_i,  // take block_i, and shuffle it for the graph
    input  wire next_i,  // shuffle the same block for the graph
    input  wire [GRAPH_BITS-1:0] graph_index_i,
    input  wire [BLOCK_PLANES*N-1:0] block_i,

    output wire shuffled_valid_o,
    output wire [BLOCK_PLANES*N-1:0] shuffled_block_o,
    output wire [ORDER_BITS-1:0] shuffled_places_o  // the index bit that each stage has in the shuffled block
);
  reg [GRAPH_BITS-1:0] graph_q;

  always @(posedge clk_i) if (load_i || next_i) graph_q <= graph_index_i;

  pfg_rom u_rom (.graph_i(graph_q), .order_o(shuffled_places_o));

  benes_rom u_control (.graph_i(graph_q), .*);

  genvar b;
  generate
    for (b = 0; b < BLOCK_PLANES; b = b + 1) begin : g_plane
      benes_network u_network (.data_i(block_i[b*N+:N]), .data_o(shuffled_block_o[b*N+:N]), .*);
    end
  endgenerate

  assign shuffled_valid_o = 1'b1;
endmodule
