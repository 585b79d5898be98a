// Counts the iterations of a run, and says when the run has reached its limit.
{%- if p.has.kicks %}
// While the graph has kicks left, a kick follows at the limit, and the run goes on with a new limit.
{%- endif %}
module iteration_counter (
    input  wire clk_i,
{%- if p.has.table %}

    // The table entry of the block on offer, which is copied when the block is taken.
    input  wire in_ready_i,
    input  wire [ITERATION_BITS-1:0] code_iterations_i,
{%- if p.has.kicks %}
    input  wire [CODE_CRC_BITS-1:0] code_crc_i,
    input  wire [KICK_BITS-1:0] code_kicks_i,
    input  wire [KICK_BITS-1:0] code_kick_iterations_i,
{%- endif %}
    input  wire run_is_retry_i,  // the run that starts uses that copy
{%- endif %}

    input  wire run_start_i,
{%- if p.has.budget %}
    input  wire [BUDGET_BITS-1:0] run_budget_i,
{%- endif %}
{%- if p.has.kicks %}

    input  wire start_kick_i,  // the run that starts is on the last run's graph, and spends one of its kicks
    input  wire iteration_ends_i,
    output wire kicks_left_o,
    output wire kick_o,  // a new bit is pinned, within a run or at its start
{%- if p.has.folding %}
    output wire kick_clear_o,  // a new graph has begun, so no bit is pinned
{%- endif %}
    output reg  iteration_kicked_o,  // a kick began this iteration
{%- endif %}

    input  wire iteration_tick_i,  // set once in each iteration, before its last cycle
    output wire [ITERATION_BITS-1:0] iteration_count_o,
{%- if p.has.budget && p.has.folding %}
    output wire iteration_spent_o,  // the run has used up the block's budget
{%- endif %}
    output wire iteration_at_limit_o  // the next stop test ends the run, unless a kick comes first
);
  localparam [ITERATION_BITS-1:0] ZERO = 0, ONE = 1;
{%- if p.has.table %}
{%- if p.has.kicks %}

  // An early kick leads to a wrong codeword, which a short CRC may let through. So the CRC's length sets a least
  // number of iterations before the first kick.
  wire [ITERATION_BITS-1:0] least_limit = {% for (bits, least) in LEAST_BEFORE_KICKS %}{% if bits > 0 %}(|(code_crc_i >> {{ bits - 1 }})) ? {{ least }} : {% else %}{{ least }}{% endif %}{% endfor %};
  wire too_early = (|code_kicks_i) && (code_iterations_i < least_limit);
{%- endif %}
  wire [ITERATION_BITS-1:0] entry_limit = {% if p.has.kicks %}too_early ? least_limit : {% endif %}code_iterations_i;
  reg  [ITERATION_BITS-1:0] entry_limit_q;
{%- if p.has.kicks %}
  reg  [KICK_BITS-1:0] entry_kicks_q, entry_kick_limit_q;
{%- endif %}

  always @(posedge clk_i) begin
    if (in_ready_i) entry_limit_q <= entry_limit;
{%- if p.has.kicks %}
    if (in_ready_i) {entry_kicks_q, entry_kick_limit_q} <= {code_kicks_i, code_kick_iterations_i};
{%- endif %}
  end
{%- else %}
  localparam [ITERATION_BITS-1:0] ITERATIONS = {{ p.spec.iterations() }};  // on each graph, before any kick
{%- if p.has.kicks %}
  localparam [ITERATION_BITS-1:0] KICK_ITERATIONS = {{ p.spec.kick_iterations() }};  // after each kick
  localparam [KICK_BITS-1:0] KICKS = {{ p.spec.kicks() }};  // on each graph
{%- endif %}
{%- endif %}

  // The settings of the run that starts.
  wire start = run_start_i{% if p.has.kicks %}, restart = start_kick_i{% endif %};
{%- if p.has.budget %}
  wire [BUDGET_BITS-1:0] budget = run_budget_i;
{%- endif %}
{%- if p.has.kicks %}
  wire [KICK_BITS-1:0] kicks = {% if p.has.table %}run_is_retry_i ? entry_kicks_q : code_kicks_i{% else %}KICKS{% endif %};
  wire [ITERATION_BITS-1:0] kick_limit ={% if p.has.table %}
      { {(ITERATION_BITS - KICK_BITS){1'b0}}, run_is_retry_i ? entry_kick_limit_q : code_kick_iterations_i}{% else %} KICK_ITERATIONS{% endif %};
{%- endif %}
  wire [ITERATION_BITS-1:0] limit = {% if p.has.kicks %}restart ? kick_limit : {% endif %}
{%- if p.has.table %}run_is_retry_i ? entry_limit_q : entry_limit{% else %}ITERATIONS{% endif %};
{%- if p.has.folding %}

  // An iteration of the folded engine is long, so the counters may start a cycle late.
{%- for (name, range) in p.late_settings() %}
  reg {{ range }}{{ name }}_late_q;
  always @(posedge clk_i) {{ name }}_late_q <= {{ name }};
{%- endfor %}
{%- endif %}

  reg [ITERATION_BITS-1:0] count_q, left_q;  // the iterations so far, and those until the limit
{%- if p.has.budget %}
  reg [BUDGET_BITS-1:0] budget_q;

  wire spent = count_q == budget_q;

  always @(posedge clk_i) if ({{ p.late("start") }}) budget_q <= {{ p.late("budget") }};
{%- endif %}
{%- if p.has.kicks %}

  localparam [KICK_BITS-1:0] ONE_KICK = 1;
  reg [KICK_BITS-1:0] kicks_q;
  reg [ITERATION_BITS-1:0] kick_limit_q;

  wire kick_due = (left_q == ZERO) && kicks_left_o{% if p.has.budget %} && !spent{% endif %};
{%- if p.has.folding %}
  reg  kick_due_q;  // there is time for this register, as the tick comes many cycles before the iteration ends
{%- endif %}
  wire kick_in_run = iteration_ends_i && kick_due{% if p.has.folding %}_q{% endif %};

  always @(posedge clk_i) begin
{%- if p.has.folding %}
    kick_due_q <= kick_due;
{%- endif %}
    if ({{ p.late("start") }}) kick_limit_q <= {{ p.late("kick_limit") }};

    if ({{ p.late("start") }} && !{{ p.late("restart") }}) kicks_q <= {{ p.late("kicks") }};
    else if ({{ p.late("start") }} || kick_in_run) kicks_q <= kicks_q - ONE_KICK;

    if ({{ p.late("start") }}) iteration_kicked_o <= 1'b0;
    else if (iteration_ends_i) iteration_kicked_o <= kick_in_run;
  end

  assign kicks_left_o = |kicks_q;
  assign kick_o = kick_in_run || start_kick_i;
{%- if p.has.folding %}
  assign kick_clear_o = {{ p.late("start") }} && !{{ p.late("restart") }};
{%- endif %}
{%- endif %}

  always @(posedge clk_i) begin
    if ({{ p.late("start") }}) begin
      count_q <= ZERO;
      left_q  <= {{ p.late("limit") }};
    end else if (iteration_tick_i) begin
      count_q <= count_q + ONE;
      left_q  <= left_q - ONE;
{%- if p.has.kicks %}
    end else if (kick_in_run) begin
      left_q <= kick_limit_q;
{%- endif %}
    end
  end

  assign iteration_count_o = count_q;
  assign iteration_at_limit_o = {% if p.has.budget %}spent || {% endif %}(left_q == ZERO);
{%- if p.has.budget && p.has.folding %}
  assign iteration_spent_o = spent;
{%- endif %}
endmodule
