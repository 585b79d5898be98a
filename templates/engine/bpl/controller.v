// Takes each block through the list of graphs. It starts each run, which is one attempt to decode a block on one
// graph, and offers the run's word to the output if the stop rule made it a candidate.
//
// A candidate nearly always passes the CRC, so the next block's first run starts before the output answers. That
// run is speculative: its block stays at the input until the output accepts the current block, and only then is
// in_ready_o set. If the output rejects the word, the speculative run is aborted.
{%- if p.has.kicks %}
//
// When the word of a later graph is rejected, that graph starts again with a kick if it has one left. This needs the
// shuffled block that the datapath holds, so no speculative run starts while such a word awaits its answer.
{%- endif %}
module controller (
    input  wire clk_i,
    input  wire rst_ni,

    // The block on offer. Once it is taken, it is the current block.
    input  wire in_valid_i,
    input  wire in_skip_i,  // report the block as failed without decoding it
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- if p.has.budget %}
    input  wire [BUDGET_BITS-1:0] in_budget_i,
{%- endif %}
{%- if p.has.table %}
    input  wire [CODE_LIST_BITS-1:0] code_list_i,
{%- endif %}
    output wire in_ready_o,

    // The shuffler.
{%- if p.has.table %}
    output wire [ENTRY_BITS-1:0] graph_entry_o,
{%- endif %}
    output wire [GRAPH_BITS-1:0] graph_index_o,  // the graph that the shuffler prepares next
    input  wire shuffled_valid_i,

    // The start of a run.
{%- if p.has.crc_in_run %}
    output wire start_first_o,  // the block on offer starts on graph 0
{%- endif %}
    output wire start_graph_o,  // the current block starts on its next graph
{%- if p.has.kicks %}
    output wire start_kick_o,  // the current block starts again on the same graph
    input  wire kicks_left_i,
{%- endif %}
    output wire run_load_o,  // the datapath takes a new block or a new graph
    output wire run_start_o,  // a run starts, for any reason
{%- if p.has.table %}
    output wire run_is_retry_o,  // the run that starts is not its block's first
{%- endif %}
{%- if p.has.budget %}
    output wire [BUDGET_BITS-1:0] run_budget_o,  // the most iterations that the starting run may take
{%- endif %}

    // The end of a run.
    output wire run_abort_o,  // the speculative run is given up
    input  wire run_done_i,
    input  wire run_candidate_i,
    input  wire [ITERATION_BITS-1:0] run_iterations_i,
{%- if p.has.budget && p.has.folding %}
    input  wire run_spent_i,
{%- endif %}
{%- if p.has.test_limit && p.has.test_limit_in_run %}
    input  wire [REJECTION_BITS-1:0] run_rejections_i,
{%- endif %}
    output wire run_clear_o,  // the run's outcome is taken, or the run is aborted

    // The inverse permutation, which brings a word to the order of graph 0.
{%- if !p.has.folding %}
    output wire word_cancel_o,  // the run ended without a candidate
    output wire word_keep_o,  // graph 0's run ended, and its word is kept in case all graphs fail
    output wire word_restore_o,  // all graphs have failed, so graph 0's word comes back
{%- endif %}
    output wire word_wanted_o,  // a word is due at the output
    input  wire word_ready_i,

    // The word on offer.
    output wire out_valid_o,
    output wire out_failed_o,
    output wire [GRAPH_BITS-1:0] out_list_index_o,
    output wire [TOTAL_BITS-1:0] out_iterations_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire out_accept_i,
    input  wire out_reject_i
);
  localparam [GRAPH_BITS-1:0] FIRST_GRAPH = 0, ONE_GRAPH = 1{% if !p.has.table %}, LAST_GRAPH = {{ p.spec.graphs().len() - 1 }}{% endif %};

  // The states of the datapath.
  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] SPECULATIVE = 2'd1;  // its run is for the block on offer
  localparam [1:0] COMMITTED = 2'd2;  // its run is for the current block

  // The states of the current block.
  localparam [2:0] NONE = 3'd0;
  localparam [2:0] DECODING = 3'd1;
  localparam [2:0] RETRYING = 3'd2;  // it waits for the shuffler to finish its next graph
  localparam [2:0] RESTORING = 3'd3;  // it has failed, and graph 0's word is fetched
  localparam [2:0] CHECKING = 3'd4;  // its candidate is on the way to the output, or awaits an answer
  localparam [2:0] FAILING = 3'd5;  // graph 0's word is offered as a failure
{%- if p.has.kicks %}
  localparam [2:0] KICKING = 3'd6;  // its graph starts again
{%- endif %}

  reg [1:0] run_q, run_d;
  reg [2:0] block_q, block_d;
  reg skipping_q;  // the run stands for a skipped block, and ends at once
  reg [GRAPH_BITS-1:0] graph_q;
  reg [TOTAL_BITS-1:0] iterations_q;

  wire retire = (run_q == COMMITTED) && (run_done_i || skipping_q);
  wire propose = retire && run_candidate_i && !skipping_q;
  wire start_retry = start_graph_o{% if p.has.kicks %} || start_kick_o{% endif %};
{%- if p.has.table %}

  reg  [GRAPH_BITS-1:0] last_graph_q;
  wire unused_list = ^code_list_i[CODE_LIST_BITS-1:GRAPH_BITS];

  always @(posedge clk_i) if (in_ready_o) last_graph_q <= code_list_i[GRAPH_BITS-1:0] - ONE_GRAPH;

  assign graph_entry_o = in_ready_o ? in_side_i[SIDE_ENTRY+:ENTRY_BITS] : out_side_o[SIDE_ENTRY+:ENTRY_BITS];
  assign run_is_retry_o = start_retry;
{%- endif %}
{%- if p.has.budget %}

  reg  [BUDGET_BITS-1:0] budget_q;  // what the current block has left
{%- if p.has.retries %}
  reg  budget_left_q;  // budget_q is not zero
{%- endif %}
  wire spent = {% if p.has.folding %}run_spent_i{% else %}run_iterations_i == budget_q{% endif %};

  always @(posedge clk_i) begin
    if (in_ready_o) budget_q <= in_budget_i;
    else if (retire) budget_q <= budget_q - run_iterations_i;
{%- if p.has.retries %}
    if (retire) budget_left_q <= !spent;
{%- endif %}
  end

  assign run_budget_o = start_retry ? budget_q : in_budget_i;
{%- endif %}
{%- if p.has.test_limit %}

  // A block fails when the CRC rejects the last word that it may test.
  localparam [REJECTION_BITS-1:0] ONE_TEST = 1;
  reg [REJECTION_BITS-1:0] tests_left_q;
  reg rejected_q;  // the answer comes late in its cycle, and the next word is several cycles away

  always @(posedge clk_i) begin
    rejected_q <= out_reject_i;
    if (in_ready_o) tests_left_q <= CRC_TESTS;
    else if (rejected_q) tests_left_q <= tests_left_q - ONE_TEST;
{%- if p.has.test_limit_in_run %}
    else if (retire) tests_left_q <= tests_left_q - run_rejections_i;
{%- endif %}
  end
{%- endif %}

  // Another run follows one without a candidate if goes_on is set, and one with a rejected word if retries is.
  wire graphs_left = graph_q != {% if p.has.table %}last_graph_q{% else %}LAST_GRAPH{% endif %};
  wire goes_on = graphs_left{% if p.has.budget %} && !spent{% endif %};
{%- if p.has.kicks %}
  wire later_graph = graph_q != FIRST_GRAPH;
  wire can_kick = later_graph && kicks_left_i;
{%- endif %}
{%- if p.has.retries %}
  wire retries = {% if p.has.kicks %}(graphs_left || can_kick){% else %}graphs_left{% endif %}
{%- if p.has.budget %} && budget_left_q{% endif %}{% if p.has.test_limit %} && (tests_left_q != ONE_TEST){% endif %};
{%- else %}
  wire retries = 1'b0;  // this engine reports a failure as soon as a word is rejected
{%- endif %}

  // A speculative run may start when the current block neither uses the datapath nor is about to.
{%- if p.has.kicks %}
  wire reserved = (block_q == RETRYING) || (block_q == KICKING) || (later_graph && (block_q == CHECKING));
  wire free = (run_q == IDLE) || (retire && (skipping_q || (run_candidate_i ? !later_graph : !goes_on)));
{%- else %}
  wire reserved = block_q == RETRYING;
  wire free = (run_q == IDLE) || (retire && (skipping_q || run_candidate_i || !goes_on));
{%- endif %}
  wire start_block = in_valid_i && !reserved && free;
{% if p.has.crc_in_run %}
  assign start_first_o = start_block;
{%- endif %}
{%- if p.has.kicks %}
  assign start_kick_o = block_q == KICKING;
{%- endif %}
  assign start_graph_o = (block_q == RETRYING) && shuffled_valid_i;
  assign in_ready_o = (run_q == SPECULATIVE) && (block_q == NONE);
  assign run_load_o = start_block || start_graph_o;
  assign run_start_o = (start_block && !in_skip_i) || start_retry;
  assign run_abort_o = out_reject_i && retries;
  assign run_clear_o = retire || run_abort_o;

  always @* begin : run_states
    run_d = run_q;
    if (run_abort_o) run_d = IDLE;
    else if (start_block) run_d = SPECULATIVE;
    else if (start_retry || in_ready_o) run_d = COMMITTED;
    else if (retire) run_d = IDLE;
  end

  always @* begin : block_states
    block_d = block_q;
    case (block_q)
      NONE: if (in_ready_o) block_d = DECODING;
      DECODING: begin
        if (propose) block_d = CHECKING;
        else if (retire) block_d = (goes_on && !skipping_q) ? RETRYING : RESTORING;
      end
      RETRYING: if (start_graph_o) block_d = DECODING;
{%- if p.has.kicks %}
      KICKING: block_d = DECODING;
{%- endif %}
      RESTORING: block_d = FAILING;
      CHECKING: begin
        if (out_accept_i) block_d = NONE;
        else if (out_reject_i) block_d = !retries ? RESTORING : {% if p.has.kicks %}can_kick ? KICKING : {% endif %}RETRYING;
      end
      FAILING: if (out_accept_i) block_d = NONE;
      default: block_d = NONE;
    endcase
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      run_q   <= IDLE;
      block_q <= NONE;
    end else begin
      run_q   <= run_d;
      block_q <= block_d;
    end

    if (run_load_o) skipping_q <= start_block && in_skip_i;
    if (in_ready_o) out_side_o <= in_side_i;

    if (in_ready_o || (block_q == RESTORING)) graph_q <= FIRST_GRAPH;
    else if (start_graph_o) graph_q <= graph_q + ONE_GRAPH;

    if (in_ready_o) iterations_q <= {TOTAL_BITS{1'b0}};
    else if (retire && !skipping_q) iterations_q <= iterations_q + {{ p.widened("run_iterations_i") }};
  end

  // When a graph starts, the shuffler turns to the one after it.
  assign graph_index_o = (block_q == RETRYING) ? (graph_q + ONE_GRAPH + ONE_GRAPH) : ONE_GRAPH;
{%- if !p.has.folding %}
  assign word_cancel_o = retire && !propose;
  assign word_keep_o = retire && (graph_q == FIRST_GRAPH);
  assign word_restore_o = block_q == RESTORING;
{%- endif %}
  assign word_wanted_o = (block_q == CHECKING) || (block_q == FAILING);
  assign out_valid_o = word_wanted_o && word_ready_i;
  assign out_failed_o = block_q == FAILING;
  assign out_list_index_o = graph_q;
  assign out_iterations_o = iterations_q;

`ifndef SYNTHESIS
  assert a_speculative_block_stays_on_offer (.holds_i((run_q != SPECULATIVE) || in_valid_i), .*);
  assert the_current_block_owns_a_committed_run (.holds_i((run_q == COMMITTED) == (block_q == DECODING)), .*);
  assert a_retry_finds_the_datapath_idle (.holds_i((block_q != RETRYING) || (run_q == IDLE)), .*);
{%- if p.has.budget %}
  assert no_run_exceeds_the_budget (.holds_i(!retire || skipping_q || (run_iterations_i <= budget_q)), .*);
{%- endif %}
{%- if p.has.test_limit %}
  assert a_test_is_left_for_each_word (.holds_i((block_q != CHECKING) || (|tests_left_q)), .*);
{%- endif %}
  assert only_an_offered_word_is_answered (.holds_i(word_wanted_o || !(out_accept_i || out_reject_i)), .*);
  assert a_failure_is_never_rejected (.holds_i(!(out_failed_o && out_reject_i)), .*);
`endif
endmodule
