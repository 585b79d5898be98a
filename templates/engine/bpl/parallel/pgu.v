// Permutation generation unit (PGU): shuffles a block for the next graph while the engine decodes on this one.
//
// The LLRs' bit planes and the frozen mask move together, in one pass. Each order is reached from the one before it,
// so no copy of the block in the order of graph 0 is kept.
module pgu (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire load_i,  // take block_i, and shuffle it for the graph
    input  wire next_i,  // shuffle the same block for the graph
    input  wire {% if p.has.table %}[ORDER_BITS-1:0] graph_order_i{% else %}[GRAPH_BITS-1:0] graph_index_i{% endif %},
    input  wire [BLOCK_PLANES*N-1:0] block_i,

    output wire shuffled_valid_o,
    output wire [BLOCK_PLANES*N-1:0] shuffled_block_o,
    output wire [ORDER_BITS-1:0] shuffled_places_o  // the index bit that each stage has in the shuffled block
);
{%- if !p.has.table %}
  pfg_rom u_rom (.graph_i(graph_index_i), .order_o(graph_order));
{% endif %}
  decomposer u_decomposer (
      .start_i(load_i || next_i),
      .places_i(load_i ? NATURAL_ORDER : shuffled_places_o),
      .order_i(graph_order{% if p.has.table %}_i{% endif %}),
      .cancel_i(1'b0),
      .enable_i(1'b1),
      .done_o(shuffled_valid_o),
      .places_o(shuffled_places_o),
      .*
  );

  router #(.PLANES(BLOCK_PLANES)) u_router (.data_i(block_i), .data_o(shuffled_block_o), .*);
endmodule
