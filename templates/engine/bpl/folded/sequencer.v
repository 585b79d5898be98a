// Gives the column its steps, one RAM word of one stage a cycle. An iteration is a sweep from the channel down to
// stage 1, and a sweep back from stage 0. Each stage takes its RAM words from the last index down.
//
// A stage can begin when half of the stage before it is done, which hides the column's pipeline. Where a code has too
// few RAM words for that, the count runs on below zero, and those cycles have no step.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire run_start_i,  // the next cycle is a run's first
    input  wire run_done_i,  // end the run, unless another starts
    input  wire run_abort_i,  // end the run, even if another starts
{%- if p.has.table %}
    input  wire [CODE_STAGES_BITS-1:0] stages_i,  // of the run's code, from its first cycle on
{%- endif %}

    output wire step_valid_o,
    output wire [INDEX_BITS-1:0] step_index_o,  // of the step's RAM word
    output wire [INDEX_BITS-1:0] step_last_index_o,  // of the code's RAM words
    output wire [STORED_STAGE_BITS-1:0] step_stage_o,  // the low bits of the step's stage
    output reg  step_rightward_o,  // the sweep goes towards the channel
    output reg  step_turn_o,  // the stage is a sweep's first
    output reg  step_odd_o,  // changes with each stage
    output reg  step_warm_o,  // the run's first sweep is over
{% if p.has.kicks %}
    output wire iteration_ends_o,  // this cycle is an iteration's last
{%- endif %}
    output wire iteration_tick_o  // this cycle is the last of an iteration's first sweep
);
  localparam COUNT_BITS = INDEX_BITS + 3;  // a count below zero has its highest bit set
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1;
  localparam [COUNT_BITS-1:0] PIPELINE = {{ p.folding.pipeline }};  // the cycles from a step until its messages can be read
  localparam [CODE_STAGES_BITS-1:0] ONE_STAGE = 1;

  reg running_q;
  reg [CODE_STAGES_BITS-1:0] stage_q;
  reg [COUNT_BITS-1:0] count_q;
  reg stage_begins_q, stage_ends_q, leftward_ends_q, rightward_ends_q;

  wire [CODE_STAGES_BITS-1:0] last_stage = {% if p.has.table %}stages_i{% else %}STAGES[CODE_STAGES_BITS-1:0]{% endif %} - ONE_STAGE;
  wire [COUNT_BITS-1:0] first_count = {3'd0, step_last_index_o};
  wire [COUNT_BITS-1:0] half = (first_count >> 1) + ONE;
  wire [COUNT_BITS-1:0] last_count = (half < PIPELINE) ? (half - PIPELINE) : ZERO;
  wire [COUNT_BITS-1:0] count = {% if p.has.table %}stage_begins_q ? first_count : {% endif %}count_q;
  wire stage_ends = running_q && stage_ends_q;
  wire sweep_ends = running_q && (leftward_ends_q || rightward_ends_q);

  // The end of a stage is found a cycle ahead. That is possible because a stage takes four cycles at least.
  wire stage_ends_d = !run_start_i && !stage_begins_q && (count_q == last_count + ONE);

  always @(posedge clk_i) begin
    if (!rst_ni || run_abort_i) running_q <= 1'b0;
    else if (run_start_i || run_done_i) running_q <= run_start_i;

{%- if p.has.table %}

    count_q <= count - ONE;
{%- else %}

    // The count addresses every memory, so no gate follows its register.
    count_q <= (run_start_i || stage_ends) ? first_count : (count - ONE);
{%- endif %}
    stage_begins_q <= run_start_i || stage_ends;
    stage_ends_q <= stage_ends_d;
    leftward_ends_q <= stage_ends_d && !step_rightward_o && (stage_q == ONE_STAGE);
    rightward_ends_q <= stage_ends_d && step_rightward_o && (stage_q == last_stage - ONE_STAGE);

    if (run_start_i) begin
      step_rightward_o <= 1'b0;
      step_turn_o <= 1'b1;
      step_odd_o <= 1'b0;
      step_warm_o <= 1'b0;
    end else if (stage_ends) begin
      step_rightward_o <= step_rightward_o ^ sweep_ends;
      step_turn_o <= sweep_ends;
      step_odd_o <= ~step_odd_o;
      step_warm_o <= step_warm_o || iteration_tick_o;
    end

    // A sweep's first stage stores no messages, so its number may be set a cycle late.
    if (step_turn_o && !step_rightward_o && stage_begins_q) stage_q <= last_stage;
    else if (stage_ends) stage_q <= step_rightward_o ? (stage_q + ONE_STAGE) : (stage_q - ONE_STAGE);
  end

  assign step_valid_o = running_q && !count[COUNT_BITS-1];
  assign step_index_o = count[INDEX_BITS-1:0];
  assign step_last_index_o = {{ p.of_code("last_index") }};
  assign step_stage_o = stage_q[STORED_STAGE_BITS-1:0];
  assign iteration_tick_o = running_q && leftward_ends_q;
{%- if p.has.kicks %}
  assign iteration_ends_o = running_q && rightward_ends_q;
{%- endif %}
endmodule
