// The list decoder between the loader and the checker.
//
// A frame is {{ p.q + 1 }} planes of N bits: the LLRs' magnitude bits from the lowest, their signs, and the
// frozen mask. LLRs, mask and words cross these ports in the order of graph 0.
module {{ p.name }}_engine (
    input  wire clk_i,
    input  wire rst_ni,

    // The loader holds all of these until adopt_o.
    input  wire full_i,
    input  wire skip_i,
    input  wire [{{ p.q * p.n - 1 }}:0] llrs_i,
    input  wire [{{ p.side_bits() - 1 }}:0] side_i,  // comes back with the frame's words
{%- if p.programmable() %}
{%- for signal in p.settings() %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
{%- endfor %}
{%- else %}
    input  wire [{{ p.n - 1 }}:0] frozen_i,
{%- if p.masked() && p.crc_in_stop_test %}
    input  wire [{{ p.checks - 1 }}:0] expected_i,  // the syndrome of a good word
{%- endif %}
{%- endif %}
{%- if p.budgeted() %}
    input  wire [{{ BUDGET_BITS - 1 }}:0] block_budget_i,
{%- endif %}
    output wire adopt_o,
{%- if p.programmable() %}

    // The table: a graph of the frame that is being adopted, or else of the adopted one.
    output wire [{{ p.graph_bits - 1 }}:0] coming_graph_o,
    input  wire [{{ p.order_bits() - 1 }}:0] order_i,
{%- endif %}

    // The checker answers each word, after any number of cycles. It must accept a failed one.
    output wire valid_o,
    output wire failed_o,
    output wire [{{ p.n - 1 }}:0] word_o,
    output wire [{{ p.graph_bits - 1 }}:0] graph_o,
    output wire [{{ p.total_bits - 1 }}:0] iterations_o,
    output reg  [{{ p.side_bits() - 1 }}:0] side_o,
    input  wire accept_i,
    input  wire reject_i
);
  localparam N = {{ p.n }};
  localparam Q = {{ p.q }};
  localparam STAGES = {{ p.stages }};
  localparam ORDER_BITS = STAGES * {{ p.stage_bits }};
  localparam GRAPH_BITS = {{ p.graph_bits }};
  localparam ITERATION_BITS = {{ p.iteration_bits }};
  localparam TESTS = {{ p.tests.len() }};

  wire start_frame, start_graph, abort, retire, done, candidate;
  wire exhausted, keep, restore, pending, recovered, shuffled;
  wire begin_iteration, advance, read_new, read_forward, last_test, erased;
{%- if p.slots > 0 %}
  wire [{{ p.slots - 1 }}:0] read_slot, write_slot;
{%- endif %}
  wire [GRAPH_BITS-1:0] coming_graph;
  wire [ITERATION_BITS-1:0] iterations, run_iterations;
  wire [TESTS-1:0] test;
  wire [ORDER_BITS-1:0] places;
  wire [N-1:0] decision, run_word;
  wire [(Q+1)*N-1:0] shuffled_frame, frame;

  wire [(Q+1)*N-1:0] loaded_frame = {frozen_i, llrs_i};
  wire start = start_frame | start_graph;
{%- if p.kicks() %}

  localparam KICK_BITS = {{ KICK_BITS }};
  localparam SLICES = {{ p.tile_slices() }};

  wire start_kick, kicks_left, sample, kick, halve, pin_negative;
  wire [N/2/SLICES-1:0] pin_tile;
  wire [SLICES-1:0] pin_slice;
  wire [N/2-1:0] weak_rows, negative_rows;
{%- endif %}
{%- if p.programmable() || p.budgeted() %}

  // A frame's first run takes its settings from the loader, and a later one from copies.
  wire later = start_graph{% if p.kicks() %} | start_kick{% endif %};
{%- endif %}
{%- if p.budgeted() %}

  wire [ITERATION_BITS-1:0] allowance;
{%- endif %}

  always @(posedge clk_i) if (adopt_o) side_o <= side_i;
{%- if p.crc_in_stop_test %}

  reg first_graph_q;
  always @(posedge clk_i) if (start) first_graph_q <= start_frame;
{%- if p.masked() %}

  reg [{{ p.checks - 1 }}:0] expected_q;
  always @(posedge clk_i) if (start_frame) expected_q <= expected_i;
{%- endif %}
{%- endif %}
{%- if p.programmable() %}

  localparam LEAST_STAGES = {{ p.least_stages() }};
  localparam [STAGES:LEAST_STAGES] SHORTEST = 1, LONGEST = SHORTEST << (STAGES - LEAST_STAGES);
  localparam [GRAPH_BITS-1:0] ONE = 1;

  reg [STAGES:LEAST_STAGES] stages_q;
  reg [ITERATION_BITS-1:0] limit_q;
  reg [GRAPH_BITS-1:0] last_graph_q;

  wire [STAGES:LEAST_STAGES] loaded_stages = SHORTEST << (stages_i - LEAST_STAGES[3:0]);
  wire [STAGES:LEAST_STAGES] stages = later ? stages_q : loaded_stages;
  wire [ITERATION_BITS-1:0] limit = later ? limit_q : iterations_i;
  wire unused_list = ^(list_i >> GRAPH_BITS);

  always @(posedge clk_i) begin
    if (adopt_o) begin
      stages_q <= loaded_stages;
      limit_q <= iterations_i;
      last_graph_q <= list_i[GRAPH_BITS-1:0] - ONE;
    end
  end
{%- if p.kicks() %}

  reg [KICK_BITS-1:0] kicks_q, kick_iterations_q;

  always @(posedge clk_i) begin
    if (adopt_o) begin
      kicks_q <= kicks_i;
      kick_iterations_q <= kick_iterations_i;
    end
  end

  wire [KICK_BITS-1:0] kicks = later ? kicks_q : kicks_i;
  wire [ITERATION_BITS-1:0] kick_limit = { {(ITERATION_BITS - KICK_BITS){1'b0}}, later ? kick_iterations_q : kick_iterations_i};
  wire [STAGES:LEAST_STAGES] running_stages;
{%- endif %}
{%- if p.spec.stop() == StopRule::Sign %}

  reg adopted_crc_q, running_crc_q;

  always @(posedge clk_i) begin
    if (adopt_o) adopted_crc_q <= |crc_i;
    if (start) running_crc_q <= start_graph ? adopted_crc_q : (|crc_i);
  end
{%- endif %}

  assign coming_graph_o = coming_graph;
{%- else %}

  wire [ITERATION_BITS-1:0] limit = {{ p.spec.iterations() }};
{%- if p.kicks() %}
  wire [ITERATION_BITS-1:0] kick_limit = {{ p.spec.kick_iterations() }};
  wire [KICK_BITS-1:0] kicks = {{ p.spec.kicks() }};
{%- endif %}
{%- endif %}

  {{ p.name }}_controller controller (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .full_i        (full_i),
      .skip_i        (skip_i),
      .adopt_o       (adopt_o),
{%- if p.programmable() %}
      .last_graph_i  (last_graph_q),
{%- endif %}
{%- if p.budgeted() %}
      .budget_i      (block_budget_i),
      .allowance_o   (allowance),
{%- endif %}
{%- if p.kicks() %}
      .start_kick_o  (start_kick),
      .kicks_left_i  (kicks_left),
{%- endif %}
      .start_frame_o (start_frame),
      .start_graph_o (start_graph),
      .abort_o       (abort),
      .done_i        (done),
      .candidate_i   (candidate),
      .iterations_i  (run_iterations),
      .retire_o      (retire),
      .shuffled_i    (shuffled),
      .coming_graph_o(coming_graph),
      .exhausted_o   (exhausted),
      .keep_o        (keep),
      .restore_o     (restore),
      .pending_o     (pending),
      .failed_o      (failed_o),
      .accept_i      (accept_i),
      .reject_i      (reject_i),
      .graph_o       (graph_o),
      .iterations_o  (iterations_o)
  );
{% if p.benes() %}
  assign shuffled = 1'b1;

  {{ p.name }}_benes shuffler (
      .clk_i   (clk_i),
{%- else %}
  {{ p.name }}_pgu shuffler (
      .clk_i   (clk_i),
      .rst_ni  (rst_ni),
      .ready_o (shuffled),
{%- endif %}
      .load_i  (adopt_o),
      .next_i  (start_graph),
      .graph_i ({% if p.programmable() %}order_i{% else %}coming_graph{% endif %}),
      .frame_i (loaded_frame),
      .frame_o (shuffled_frame),
      .places_o(places)
  );

  genvar b;
  generate
    for (b = 0; b <= Q; b = b + 1) begin : g_plane
      {{ p.name }}_channel channel (
          .clk_i        (clk_i),
          .load_i       (start),
          .first_graph_i(~start_graph),
{%- if p.programmable() %}
          .stages_i     ((b < Q) ? stages : LONGEST),  // the mask enters at stage 0 in every code
{%- endif %}
          .loaded_i     (loaded_frame[b*N+:N]),
          .shuffled_i   (shuffled_frame[b*N+:N]),
          .data_o       (frame[b*N+:N])
      );
    end
  endgenerate

  {{ p.name }}_sequencer sequencer (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .start_i      ((start_frame & ~skip_i) | start_graph{% if p.kicks() %} | start_kick{% endif %}),
      .halt_i       (done),
      .abort_i      (abort),
{%- if p.has_first_graph_tests() %}
      .first_graph_i(first_graph_q),
{%- endif %}
{%- if p.programmable() %}
      .stages_i     (stages),
{%- endif %}
      .limit_i      ({% if p.kicks() %}start_kick ? kick_limit : {% endif %}limit),
{%- if p.budgeted() %}
      .allowance_i  (later ? allowance : block_budget_i),
{%- endif %}
{%- if p.kicks() %}
      .kicks_i      (kicks),
      .kick_limit_i (kick_limit),
      .again_i      (start_kick),
      .kicks_left_o (kicks_left),
      .sample_o     (sample),
      .kick_o       (kick),
{%- if p.programmable() %}
      .stages_o     (running_stages),
{%- endif %}
{%- endif %}
{%- for name in p.controls() %}
      .{{ "{:13}"|format(format!("{name}_o")) }}({{ name }}),
{%- endfor %}
      .test_o       (test),
      .last_test_o  (last_test),
      .iterations_o (iterations)
  );

  {{ p.name }}_bpu bpu (
      .clk_i     (clk_i),
{%- for name in p.controls() %}
      .{{ "{:10}"|format(format!("{name}_i")) }}({{ name }}),
{%- endfor %}
      .test_i    (test),
      .frozen_i  (frame[Q*N+:N]),
      .channel_i (frame[Q*N-1:0]),
{%- if p.kicks() %}
      .pin_tile_i(pin_tile),
      .pin_slice_i(pin_slice),
      .pin_negative_i(pin_negative),
      .weak_o    (weak_rows),
      .negative_o(negative_rows),
{%- endif %}
      .decision_o(decision),
      .erased_o  (erased)
  );
{%- if p.kicks() %}

  {{ p.name }}_picker picker (
      .clk_i     (clk_i),
      .sample_i  (sample),
{%- if p.programmable() %}
      .stages_i  (running_stages),
{%- endif %}
      .weak_i    (weak_rows),
      .negative_i(negative_rows),
      .clear_i   (start),
      .kick_i    (kick | start_kick),
      .tile_o    (pin_tile),
      .slice_o   (pin_slice),
      .negative_o(pin_negative)
  );
{%- endif %}

  {{ p.name }}_stop stop (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .test_i       (test),
      .last_test_i  (last_test),
      .iterations_i (iterations),
      .decision_i   (decision),
      .erased_i     (erased),
      .frozen_i     (frame[Q*N+:N]),
{%- if p.crc_in_stop_test %}
      .first_graph_i(first_graph_q),
{%- if p.masked() %}
      .expected_i   (expected_q),
{%- endif %}
{%- else if p.programmable() && p.spec.stop() == StopRule::Sign %}
      .has_crc_i    (running_crc_q),
{%- endif %}
      .clear_i      (retire | abort),
      .done_o       (done),
      .candidate_o  (candidate),
      .word_o       (run_word),
      .iterations_o (run_iterations)
  );

  {{ p.name }}_recovery recovery (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .plan_i   (start_graph),
      .places_i (places),
{%- if p.kicks() %}
      .replan_i (start_kick),
{%- endif %}
      .cancel_i (exhausted),
      .word_i   (run_word),
      .keep_i   (keep),
      .restore_i(restore),
      .run_i    (pending),
      .ready_o  (recovered),
      .word_o   (word_o)
  );

  assign valid_o = pending & recovered;
endmodule
