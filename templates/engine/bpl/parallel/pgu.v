// Permutation generation unit: shuffles a frame for the next graph while the BPU works on this one.
//
// The LLR bits and the frozen mask move together, in one pass. Each order is reached from the one
// before it, so no copy of the frame in natural order is kept.
module pgu (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire load_i,  // take frame_i, and shuffle it for graph_i
    input  wire next_i,  // go on to graph_i
    input  wire [{% if p.programmable() %}{{ p.order_bits() - 1 }}{% else %}{{ p.graph_bits - 1 }}{% endif %}:0] graph_i,{% if p.programmable() %}  // its stage order{% endif %}
    input  wire [{{ p.frame_bits() - 1 }}:0] frame_i,

    output wire ready_o,
    output wire [{{ p.frame_bits() - 1 }}:0] frame_o,
    output wire [ORDER_BITS-1:0] places_o  // where each stage is in frame_o
);
  localparam [ORDER_BITS-1:0] NATURAL = {{ p.identity() }};

  wire [ORDER_BITS-1:0] order{% if p.programmable() %} = graph_i{% endif %};
  wire [STAGES-2:0] route;
  wire busy;
{%- if !p.programmable() %}

  pfg_rom rom (
      .graph_i(graph_i),
      .order_o(order)
  );
{%- endif %}

  decomposer decomposer (
      .clk_i   (clk_i),
      .rst_ni  (rst_ni),
      .start_i (load_i | next_i),
      .places_i(load_i ? NATURAL : places_o),
      .order_i (order),
      .cancel_i(1'b0),
      .run_i   (1'b1),
      .route_o (route),
      .busy_o  (busy),
      .places_o(places_o)
  );

  router #(
      .PLANES({{ p.q + 1 }})
  ) router (
      .clk_i  (clk_i),
      .load_i (load_i),
      .data_i (frame_i),
      .route_i(route),
      .data_o (frame_o)
  );

  assign ready_o = ~busy;
endmodule
