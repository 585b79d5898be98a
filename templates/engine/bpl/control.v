  localparam ITERATION_BITS = {{ p.iteration_bits }};
{%- if p.kicks() %}
  localparam KICK_BITS = {{ KICK_BITS }};
{%- endif %}

  wire start_frame, start_graph, abort, retire, done, candidate;
  wire exhausted, keep, restore, pending, shuffled, counting, last_cycle, at_limit;
  wire [GRAPH_BITS-1:0] coming_graph;
  wire [ITERATION_BITS-1:0] iterations, run_iterations{% if p.budgeted() %}, allowance{% endif %};
{%- if p.budgeted() && p.in_memory() %}
  wire spent, run_spent;
{%- endif %}
{%- if p.counts_tests() && p.stop_counts_tests() %}
  wire [{{ p.test_count_bits() - 1 }}:0] run_rejections;
{%- endif %}
{%- if p.kicks() %}
  wire start_kick, kicks_left, kick, kicked;
{%- else %}
  wire unused_last_cycle = last_cycle;
{%- endif %}

  // A frame's first run takes its settings from the input, and a later one from copies.
  wire later = start_graph{% if p.kicks() %} | start_kick{% endif %};
  wire start = start_frame | start_graph;
  wire start_run = (start_frame & ~in_skip_i) | later;

  always @(posedge clk_i) if (in_ready_o) out_side_o <= in_side_i;
{%- if p.programmable() %}

  localparam [GRAPH_BITS-1:0] ONE = 1;

  reg [ITERATION_BITS-1:0] limit_q;
  reg [GRAPH_BITS-1:0] last_graph_q;
{%- if p.kicks() %}
  reg [KICK_BITS-1:0] kicks_q, kick_iterations_q;

  // A kick that comes too early leads to a wrong codeword, which a short CRC may let through.
  wire [ITERATION_BITS-1:0] least_before_kicks = {{ p.least_before_kicks("code_crc_i") }};
  wire too_early = (|code_kicks_i) && (code_iterations_i < least_before_kicks);
  wire [ITERATION_BITS-1:0] entry_limit = too_early ? least_before_kicks : code_iterations_i;
  wire unused_crc = ^code_crc_i;
{%- else %}
  wire [ITERATION_BITS-1:0] entry_limit = code_iterations_i;
{%- endif %}

  always @(posedge clk_i) begin
    if (in_ready_o) begin
      limit_q <= entry_limit;
      last_graph_q <= code_list_i[GRAPH_BITS-1:0] - ONE;
{%- if p.kicks() %}
      kicks_q <= code_kicks_i;
      kick_iterations_q <= code_kick_iterations_i;
{%- endif %}
    end
  end

  wire unused_list = ^(code_list_i >> GRAPH_BITS);
  wire [ITERATION_BITS-1:0] limit = later ? limit_q : entry_limit;
{%- if p.kicks() %}
  wire [KICK_BITS-1:0] kicks = later ? kicks_q : code_kicks_i;
  wire [ITERATION_BITS-1:0] kick_limit = { {(ITERATION_BITS - KICK_BITS){1'b0}}, later ? kick_iterations_q : code_kick_iterations_i};
{%- endif %}

  assign graph_entry_o = in_ready_o ? in_side_i[SIDE_ENTRY+:ENTRY_BITS] : out_side_o[SIDE_ENTRY+:ENTRY_BITS];
  assign graph_index_o = coming_graph;
{%- else %}

  wire [ITERATION_BITS-1:0] limit = {{ p.spec.iterations() }};
{%- if p.kicks() %}
  wire [ITERATION_BITS-1:0] kick_limit = {{ p.spec.kick_iterations() }};
  wire [KICK_BITS-1:0] kicks = {{ p.spec.kicks() }};
{%- endif %}
{%- endif %}

  controller controller (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .full_i        (in_valid_i),
      .skip_i        (in_skip_i),
      .adopt_o       (in_ready_o),
{%- if p.programmable() %}
      .last_graph_i  (last_graph_q),
{%- endif %}
{%- if p.budgeted() %}
      .budget_i      (in_budget_i),
      .allowance_o   (allowance),
      .spent_i       ({% if p.in_memory() %}run_spent{% else %}run_iterations == allowance{% endif %}),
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
{%- if p.counts_tests() && p.stop_counts_tests() %}
      .rejections_i  (run_rejections),
{%- endif %}
      .retire_o      (retire),
      .shuffled_i    (shuffled),
      .coming_graph_o(coming_graph),
      .exhausted_o   (exhausted),
      .keep_o        (keep),
      .restore_o     (restore),
      .pending_o     (pending),
      .failed_o      (out_failed_o),
      .accept_i      (out_accept_i),
      .reject_i      (out_reject_i),
      .graph_o       (out_list_index_o),
      .iterations_o  (out_iterations_o)
  );

  wire [ITERATION_BITS-1:0] first_leg = {% if p.kicks() %}start_kick ? kick_limit : {% endif %}limit;
{%- if p.budgeted() %}
  wire [ITERATION_BITS-1:0] run_allowance = later ? allowance : in_budget_i;
{%- endif %}
{%- decl late %}
{%- if p.in_memory() %}{% let late = "_late_q" %}

  // A folded iteration is long, so the legs may hear of a run a cycle late.
{%- for signal in p.run_signals() %}
  reg {{ signal.range() }}{{ signal.name }}{{ late }};
{%- endfor %}

  always @(posedge clk_i) begin
{%- for signal in p.run_signals() %}
    {{ signal.name }}{{ late }} <= {{ signal.name }};
{%- endfor %}
  end
{%- else %}{% let late = "" %}
{%- endif %}

  legs legs (
      .clk_i       (clk_i),
      .start_i     (start_run{{ late }}),
      .limit_i     (first_leg{{ late }}),
{%- if p.budgeted() %}
      .allowance_i (run_allowance{{ late }}),
{%- if p.in_memory() %}
      .spent_o     (spent),
{%- endif %}
{%- endif %}
{%- if p.kicks() %}
      .kicks_i     (kicks{{ late }}),
      .kick_limit_i(kick_limit{{ late }}),
      .again_i     (start_kick{{ late }}),
      .last_cycle_i(last_cycle),
      .kicks_left_o(kicks_left),
      .kick_o      (kick),
      .kicked_o    (kicked),
{%- endif %}
      .counting_i  (counting),
      .iterations_o(iterations),
      .at_limit_o  (at_limit)
  );
