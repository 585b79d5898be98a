// The baseline shuffler: keeps the frame as it came, and sends it through a Benes network.
module benes (
    input  wire clk_i,

    input  wire load_i,  // take frame_i, and shuffle it for graph_i
    input  wire next_i,  // go on to graph_i
    input  wire [GRAPH_BITS-1:0] graph_i,
    input  wire [{{ p.frame_bits() - 1 }}:0] frame_i,

    output wire [{{ p.frame_bits() - 1 }}:0] frame_o,
    output wire [ORDER_BITS-1:0] places_o  // where each stage is in frame_o
);
  localparam PLANES = {{ p.q + 1 }};
  localparam SWITCHES = {{ p.benes_bits() }};

  reg  [GRAPH_BITS-1:0] graph_q;
  wire [SWITCHES-1:0] settings;

  always @(posedge clk_i) if (load_i || next_i) graph_q <= graph_i;

  pfg_rom rom (
      .graph_i(graph_q),
      .order_o(places_o)
  );

  benes_rom control (
      .graph_i(graph_q),
      .cross_o(settings)
  );

  genvar b;
  generate
    for (b = 0; b < PLANES; b = b + 1) begin : g_plane
      benes_network network (
          .clk_i  (clk_i),
          .load_i (load_i),
          .data_i (frame_i[b*N+:N]),
          .cross_i(settings),
          .data_o (frame_o[b*N+:N])
      );
    end
  endgenerate
endmodule
