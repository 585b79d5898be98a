// The belief-propagation list decoder, folded onto {{ p.folding.pes }} processing elements. It decodes a block on one graph after
// another, and offers each candidate word until the output accepts one. Blocks and words cross these ports in the
// order of graph 0.
module engine (
    input  wire clk_i,
    input  wire rst_ni,

    // The writes of a block into the channel memory, which end before in_valid_i is set.
    input  wire in_write_i,
{%- for (name, width) in WRITE_FIELDS %}
    input  wire [{{ width }}-1:0] in_{{ name }}_i,
{%- endfor %}

    // The block on offer. All of these are steady from in_valid_i until in_ready_o.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_skip_i,  // report the block as failed without decoding it
    input  wire [SIDE_BITS-1:0] in_side_i,  // comes back with the block's words
{%- if p.has.budget %}
    input  wire [BUDGET_BITS-1:0] in_budget_i,
{%- endif %}
{%- if p.has.table %}

    // The table entry of the block on offer.
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_LIST_BITS-1:0] code_list_i,
    input  wire [ITERATION_BITS-1:0] code_iterations_i,
{%- if p.has.kicks %}
    input  wire [CODE_CRC_BITS-1:0] code_crc_i,
    input  wire [KICK_BITS-1:0] code_kicks_i,
    input  wire [KICK_BITS-1:0] code_kick_iterations_i,
{%- endif %}

    // The read of the next graph from the table, which answers a cycle later.
    output wire [ENTRY_BITS-1:0] graph_entry_o,
    output wire [GRAPH_BITS-1:0] graph_index_o,
    input  wire [ORDER_BITS-1:0] graph_order_i,
{%- endif %}

    // The word on offer. The output answers after any number of cycles, and must accept a failed word.
    output wire out_valid_o,
    output wire out_failed_o,
    output wire [N-1:0] out_word_o,
    output wire [GRAPH_BITS-1:0] out_list_index_o,
    output wire [TOTAL_BITS-1:0] out_iterations_o,
    output wire [SIDE_BITS-1:0] out_side_o,
    input  wire out_accept_i,
    input  wire out_reject_i
);
  // The channel memory has a pair of slots for graph 0 and a pair for later graphs. Each pair is used in turn.
  reg in_slot_q;  // of the first pair: the one that the input fills
  reg taken_slot_q;  // of the first pair: the one that holds the block last taken
  reg shuffled_slot_q;  // of the second pair: the one that the shuffler fills
  reg [SLOT_BITS-1:0] run_slot_q;  // the slot that is being decoded
  reg skipped_q;  // the block last taken is not decoded, so its word is not waited for
  reg [ORDER_BITS-1:0] order_q;  // of that block's latest graph

  wire [SLOT_BITS-1:0] word_slot = (|out_list_index_o) ? {1'b1, ~shuffled_slot_q} : {1'b0, taken_slot_q};

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      in_slot_q <= 1'b0;
      shuffled_slot_q <= 1'b0;
    end else begin
      if (in_ready_o) in_slot_q <= ~in_slot_q;
      if (start_graph) shuffled_slot_q <= ~shuffled_slot_q;
    end

    if (in_ready_o) {taken_slot_q, skipped_q} <= {in_slot_q, in_skip_i};
    if (run_load) run_slot_q <= start_graph ? {1'b1, shuffled_slot_q} : {1'b0, in_slot_q};
    if (start_graph) order_q <= shuffled_order;
  end
{%- if p.has.table %}

  reg [CODE_STAGES_BITS-1:0] taken_stages_q, run_stages_q;

  always @(posedge clk_i) begin
    if (in_ready_o) taken_stages_q <= code_stages_i;
    if (run_load) run_stages_q <= start_graph ? taken_stages_q : code_stages_i;
  end
{%- endif %}

  controller u_controller (.word_ready_i(word_ready || skipped_q), .*);

  iteration_counter u_iteration_counter (.*);

  shuffler u_shuffler (
      .in_slot_i(in_slot_q), .start_i(in_ready_o || start_graph), .slot_i(taken_slot_q), .stages_i?(taken_stages_q), .*
  );

  channel u_channel (.in_slot_i(in_slot_q), .shuffled_slot_i(shuffled_slot_q), .run_slot_i(run_slot_q), .*);

  sequencer u_sequencer (.stages_i?(run_stages_q), .*);

  column u_column (.*);

  stop u_stop (.stages_i?(run_stages_q), .*);
{%- if p.has.kicks %}

  kick_picker u_kick_picker (.*);
{%- endif %}

  inverse_permutation u_inverse_permutation (.run_slot_i(run_slot_q), .order_i(order_q), .stages_i?(taken_stages_q), .*);
endmodule
