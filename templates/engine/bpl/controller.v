// Walks a frame through the list of graphs.
//
// A candidate nearly always passes the CRC, so the decoder does not wait for the verdict: it starts on
// the next frame. That frame is speculative, and stays in the loader, until the one before it is
// accepted; then it is adopted. A rejection abandons the speculative run and goes on with the list.
{%- if p.kicks() %}
//
// A later graph whose word is rejected starts again with a kick, while it has any. That needs the
// frame as the BPU holds it, so the BPU does wait for the verdict on such a word.
{%- endif %}
module controller (
    input  wire clk_i,
    input  wire rst_ni,

    // The loader.
    input  wire full_i,
    input  wire skip_i,  // report this frame as failed without decoding it
    output wire adopt_o,
{%- if p.programmable() %}
    input  wire [GRAPH_BITS-1:0] last_graph_i,  // of the adopted frame
{%- endif %}
{%- if p.budgeted() %}
    input  wire [{{ p.iteration_bits - 1 }}:0] budget_i,
    output reg  [{{ p.iteration_bits - 1 }}:0] allowance_o,  // what the adopted frame has left of it
    input  wire spent_i,  // the run that is done has used that up
{%- endif %}

    // The BPU and its stop rule.
    output wire start_frame_o,
    output wire start_graph_o,
{%- if p.kicks() %}
    output wire start_kick_o,
    input  wire kicks_left_i,
{%- endif %}
    output wire abort_o,
    input  wire done_i,
    input  wire candidate_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] iterations_i,
{%- if p.counts_tests() && p.stop_counts_tests() %}
    input  wire [{{ p.test_count_bits() - 1 }}:0] rejections_i,  // the words that failed the CRC within the run
{%- endif %}
    output wire retire_o,

    // The shuffler.
    input  wire shuffled_i,
    output wire [GRAPH_BITS-1:0] coming_graph_o,

    // Recovery.
    output wire exhausted_o,
    output wire keep_o,
    output wire restore_o,

    // The checker, and the adopted frame's status.
    output wire pending_o,
    output wire failed_o,
    input  wire accept_i,
    input  wire reject_i,
    output wire [GRAPH_BITS-1:0] graph_o,
    output wire [TOTAL_BITS-1:0] iterations_o
);
  localparam [GRAPH_BITS-1:0] FIRST = 0, ONE = 1;
{%- if !p.programmable() %}
  localparam [GRAPH_BITS-1:0] LAST = {{ p.spec.graphs().len() - 1 }};
{%- endif %}

  // The run in the BPU.
  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] SPECULATIVE = 2'd1;  // it is for the frame in the loader
  localparam [1:0] COMMITTED = 2'd2;    // it is for the adopted frame

  // The adopted frame.
  localparam [2:0] NONE = 3'd0;
  localparam [2:0] DECODING = 3'd1;
  localparam [2:0] RETRYING = 3'd2;   // it waits for its next graph
  localparam [2:0] RESTORING = 3'd3;  // it has no graph left
  localparam [2:0] CHECKING = 3'd4;   // its word is with recovery or the checker
  localparam [2:0] FAILING = 3'd5;    // graph 0's word is offered as a failure
{%- if p.kicks() %}
  localparam [2:0] KICKING = 3'd6;    // its graph starts again
{%- endif %}

  reg [1:0] run_q, run_d;
  reg [2:0] frame_q, frame_d;
  reg skipping_q;  // the run is for a skipped frame
  reg [GRAPH_BITS-1:0] graph_q;
  reg [TOTAL_BITS-1:0] iterations_q;
{%- if p.budgeted() && !p.hybrid() %}
  reg any_left_q;  // the last run left some of the budget
{%- endif %}
{%- if p.counts_tests() %}

  // The frame fails when the CRC rejects the last word that it may test.
  localparam TEST_BITS = {{ p.test_count_bits() }};
  localparam [TEST_BITS-1:0] CRC_TESTS = {{ p.bp_tests() }}, ONE_TEST = 1;

  reg [TEST_BITS-1:0] tests_left_q;

  always @(posedge clk_i) begin
    if (adopt_o) tests_left_q <= CRC_TESTS;
    else if (reject_i) tests_left_q <= tests_left_q - ONE_TEST;
{%- if p.stop_counts_tests() %}
    else if (retire_o) tests_left_q <= tests_left_q - rejections_i;
{%- endif %}
  end
{%- endif %}

  wire graphs_left = graph_q != {% if p.programmable() %}last_graph_i{% else %}LAST{% endif %};
  wire propose = retire_o && candidate_i && !skipping_q;

  // Whether another run follows one that gave no candidate, and one whose word is rejected.
  wire goes_on = graphs_left{% if p.budgeted() %} && !spent_i{% endif %};
{%- if p.kicks() %}
  wire later = graph_q != FIRST;
  wire again = later && kicks_left_i;
{%- endif %}
{%- if p.hybrid() %}
  wire retries = 1'b0;  // after a wrong codeword the SCL engine takes over
{%- else %}
  wire retries = {% if p.kicks() %}(graphs_left || again){% else %}graphs_left{% endif %}
{%- if p.budgeted() %} && any_left_q{% endif %}{% if p.counts_tests() %} && (tests_left_q != ONE_TEST){% endif %};
{%- endif %}
{% if p.kicks() %}
  wire waiting = (frame_q == RETRYING) || (frame_q == KICKING) || (later && (frame_q == CHECKING));
  wire bpu_free = (run_q == IDLE) || (retire_o && (skipping_q || (candidate_i ? !later : !goes_on)));
{%- else %}
  wire waiting = frame_q == RETRYING;
  wire bpu_free = (run_q == IDLE) || (retire_o && (skipping_q || candidate_i || !goes_on));
{%- endif %}

  assign adopt_o = (run_q == SPECULATIVE) && (frame_q == NONE);
  assign retire_o = (run_q == COMMITTED) && (done_i || skipping_q);
  assign exhausted_o = retire_o && !propose;
  assign keep_o = retire_o && (graph_q == FIRST);
  assign abort_o = reject_i && retries;
  assign start_graph_o = (frame_q == RETRYING) && shuffled_i;
  assign start_frame_o = full_i && !waiting && bpu_free;
{%- if p.kicks() %}
  assign start_kick_o = frame_q == KICKING;
{%- endif %}

  always @* begin : run_states
    run_d = run_q;
    if (abort_o) run_d = IDLE;
    else if (start_frame_o) run_d = SPECULATIVE;
    else if (start_graph_o{% if p.kicks() %} || start_kick_o{% endif %} || adopt_o) run_d = COMMITTED;
    else if (retire_o) run_d = IDLE;
  end

  always @* begin : frame_states
    frame_d = frame_q;
    case (frame_q)
      NONE: if (adopt_o) frame_d = DECODING;
      DECODING: begin
        if (propose) frame_d = CHECKING;
        else if (retire_o) frame_d = (goes_on && !skipping_q) ? RETRYING : RESTORING;
      end
      RETRYING: if (start_graph_o) frame_d = DECODING;
{%- if p.kicks() %}
      KICKING: frame_d = DECODING;
{%- endif %}
      RESTORING: frame_d = FAILING;
      CHECKING: begin
        if (accept_i) frame_d = NONE;
        else if (reject_i) frame_d = !retries ? RESTORING : {% if p.kicks() %}again ? KICKING : {% endif %}RETRYING;
      end
      FAILING: if (accept_i) frame_d = NONE;
      default: frame_d = NONE;
    endcase
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      run_q   <= IDLE;
      frame_q <= NONE;
    end else begin
      run_q   <= run_d;
      frame_q <= frame_d;
    end

    if (start_frame_o || start_graph_o) skipping_q <= start_frame_o && skip_i;

    if (adopt_o || restore_o) graph_q <= FIRST;
    else if (start_graph_o) graph_q <= graph_q + ONE;

    if (adopt_o) iterations_q <= {TOTAL_BITS{1'b0}};
    else if (retire_o && !skipping_q) iterations_q <= iterations_q + {{ verilog::widen("iterations_i", *p.iteration_bits, *p.total_bits) }};
{%- if p.budgeted() %}

    if (adopt_o) allowance_o <= budget_i;
    else if (retire_o) allowance_o <= allowance_o - iterations_i;
{%- if !p.hybrid() %}
    if (retire_o) any_left_q <= !spent_i;
{%- endif %}
{%- endif %}
  end

  // When a graph starts, the shuffler turns to the one after it.
  assign coming_graph_o = (frame_q == RETRYING) ? (graph_q + ONE + ONE) : ONE;
  assign restore_o = frame_q == RESTORING;
  assign pending_o = (frame_q == CHECKING) || (frame_q == FAILING);
  assign failed_o = frame_q == FAILING;
  assign graph_o = graph_q;
  assign iterations_o = iterations_q;

`ifndef SYNTHESIS
  {{ p.assert("a_speculative_frame_stays_in_the_loader", "(run_q != SPECULATIVE) || full_i") }}
  {{ p.assert("the_adopted_frame_owns_a_committed_run", "(run_q == COMMITTED) == (frame_q == DECODING)") }}
  {{ p.assert("a_retry_finds_the_bpu_idle", "(frame_q != RETRYING) || (run_q == IDLE)") }}
{%- if p.budgeted() %}
  {{ p.assert("no_run_exceeds_the_budget", "!retire_o || skipping_q || (iterations_i <= allowance_o)") }}
{%- endif %}
{%- if p.counts_tests() %}
  {{ p.assert("a_test_is_left_for_each_word", "(frame_q != CHECKING) || (|tests_left_q)") }}
{%- endif %}
  {{ p.assert("only_an_offered_word_gets_a_verdict", "pending_o || !(accept_i || reject_i)") }}
  {{ p.assert("a_failure_is_never_rejected", "!(failed_o && reject_i)") }}
`endif
endmodule
