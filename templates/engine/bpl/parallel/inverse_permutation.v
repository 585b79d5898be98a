// Brings a candidate word back to the order of graph 0, and keeps graph 0's own word in case every graph fails.
// The sub-routings of the way back are planned while the run is still under way.
module inverse_permutation (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_graph_i,  // a run starts on a later graph
    input  wire [ORDER_BITS-1:0] shuffled_places_i,  // the index bit that each stage has in that graph
{%- if p.has.kicks %}
    input  wire start_kick_i,  // a run starts again on that graph
{%- endif %}
    input  wire [N-1:0] run_word_i,

    input  wire word_cancel_i,  // the run gave no candidate
    input  wire word_keep_i,  // run_word_i is graph 0's
    input  wire word_restore_i,  // take graph 0's word in place of run_word_i
    input  wire word_wanted_i,  // hold the word of the cycle before, and permute it
    output wire word_ready_o,  // the word is in the order of graph 0
    output wire [N-1:0] out_word_o
);
  reg [N-1:0] first_word_q;
  always @(posedge clk_i) if (word_keep_i) first_word_q <= run_word_i;
{%- if p.has.kicks %}

  reg [ORDER_BITS-1:0] places_q;
  always @(posedge clk_i) if (start_graph_i) places_q <= shuffled_places_i;
{%- endif %}

  decomposer u_decomposer (
      .start_i(start_graph_i{% if p.has.kicks %} || start_kick_i{% endif %}),
      .places_i({% if p.has.kicks %}start_kick_i ? places_q : {% endif %}shuffled_places_i),
      .order_i(NATURAL_ORDER),
      .cancel_i(word_cancel_i),
      .enable_i(word_wanted_i),
      .done_o(word_ready_o),
      .places_o(unused_places),
      .*
  );

  // The router's register follows its input while no word is wanted, so its N enables never wait for the stop test.
  router u_router (.load_i(!word_wanted_i), .data_i(word_restore_i ? first_word_q : run_word_i), .data_o(out_word_o), .*);
endmodule
