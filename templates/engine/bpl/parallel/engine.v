// The parallel belief-propagation list decoder. It decodes a block on one graph after another, at one stage a cycle,
// and offers each candidate word until the output accepts one. LLRs, the frozen mask and words cross these ports in
// the order of graph 0.
module engine (
    input  wire clk_i,
    input  wire rst_ni,

    // The block on offer. All of these are steady from in_valid_i until in_ready_o.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_skip_i,  // report the block as failed without decoding it
    input  wire [Q*N-1:0] in_llrs_i,  // planes of N bits: the magnitude bits from the lowest, then the signs
    input  wire [SIDE_BITS-1:0] in_side_i,  // comes back with the block's words
{%- if p.has.budget %}
    input  wire [BUDGET_BITS-1:0] in_budget_i,
{%- endif %}
{%- if p.stop_checks_rntis() %}
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
{%- endif %}
{%- if p.has.table %}

    // The table entry of the block on offer.
    input  wire [N-1:0] code_frozen_i,
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_LIST_BITS-1:0] code_list_i,
    input  wire [ITERATION_BITS-1:0] code_iterations_i,
{%- if p.has.kicks || p.stops_by_sign() %}
    input  wire [CODE_CRC_BITS-1:0] code_crc_i,
{%- endif %}
{%- if p.has.kicks %}
    input  wire [KICK_BITS-1:0] code_kicks_i,
    input  wire [KICK_BITS-1:0] code_kick_iterations_i,
{%- endif %}

    // The read of the next graph from the table, which answers in the same cycle.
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
  wire [BLOCK_PLANES*N-1:0] offered_block = { {%- if p.has.table %}code_frozen_i{% else %}FROZEN_MASK{% endif %}, in_llrs_i};
  wire [BLOCK_PLANES*N-1:0] run_block;  // the block that is being decoded, shuffled for its graph
{%- if p.has.crc_in_run %}

  reg first_graph_q;  // the run is on graph 0
  always @(posedge clk_i) if (run_load) first_graph_q <= start_first;
{%- endif %}
{%- if p.stop_checks_rntis() %}

  reg [RNTIS*CHECKS-1:0] good_syndromes_q;
  always @(posedge clk_i) if (start_first) good_syndromes_q <= rnti_syndromes(in_rnti_i);
{%- endif %}
{%- if p.has.table %}

  // The stages of a code, one-hot: of the block on offer, of the block last taken, and of the run that starts.
  localparam [STAGES:MIN_STAGES] SHORTEST = 1, LONGEST = SHORTEST << (STAGES - MIN_STAGES);
  wire [STAGES:MIN_STAGES] offered_stages = SHORTEST << (code_stages_i - MIN_STAGES[CODE_STAGES_BITS-1:0]);
  reg  [STAGES:MIN_STAGES] taken_stages_q;
  wire [STAGES:MIN_STAGES] start_stages = run_is_retry ? taken_stages_q : offered_stages;

  always @(posedge clk_i) if (in_ready_o) taken_stages_q <= offered_stages;
{%- if p.stops_by_sign() %}

  reg taken_has_crc_q, run_has_crc_q;

  always @(posedge clk_i) begin
    if (in_ready_o) taken_has_crc_q <= |code_crc_i;
    if (run_load) run_has_crc_q <= start_graph ? taken_has_crc_q : (|code_crc_i);
  end
{%- endif %}
{%- endif %}

  controller u_controller (.*);

  iteration_counter u_iteration_counter (.*);

  {% if p.has_benes() %}benes{% else %}pgu{% endif %} u_shuffler (.load_i(in_ready_o), .next_i(start_graph), .block_i(offered_block), .*);

  genvar b;
  generate
    for (b = 0; b < BLOCK_PLANES; b = b + 1) begin : g_plane
{%- if p.has.table %}
      // Only the LLRs of a short code are spread out, since the frozen mask enters at stage 0 in every code.
{%- endif %}
      channel u_channel (
          .stages_i?((b < Q) ? start_stages : LONGEST),
          .offered_i(offered_block[b*N+:N]),
          .shuffled_i(shuffled_block[b*N+:N]),
          .data_o(run_block[b*N+:N]),
          .*
      );
    end
  endgenerate

  sequencer u_sequencer (.first_graph_i?(first_graph_q), .*);

  bpu u_bpu (.frozen_i(run_block[Q*N+:N]), .channel_i(run_block[0+:Q*N]), .*);
{%- if p.has.kicks %}

  kick_picker u_kick_picker (.*);
{%- endif %}

  stop u_stop (
      .last_test_i(iteration_begins && iteration_at_limit),
      .frozen_i(run_block[Q*N+:N]),
      .first_graph_i?(first_graph_q),
      .good_syndromes_i?(good_syndromes_q),
      .has_crc_i?(run_has_crc_q),
      .*
  );

  inverse_permutation u_inverse_permutation (.*);
endmodule
