// Counts the cycles of each iteration, and decodes them for the BPU.
//
// A code of m stages takes m - 1 cycles an iteration. The store's schedule is symmetric about the
// middle of an iteration, so a counter from each end describes it for every m.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // the next cycle is a run's first
    input  wire halt_i,   // end the run, unless one starts
    input  wire abort_i,  // end the run, even if one starts
{%- if p.has_first_graph_tests() %}
    input  wire first_graph_i,
{%- endif %}
{%- if p.programmable() %}
    input  wire [{{ p.stages }}:{{ p.least_stages() }}] stages_i,  // one-hot, of the run that starts
{%- endif %}
{%- if p.kicks() %}
    input  wire kicked_i,
{%- if p.programmable() %}
    output wire [{{ p.stages }}:{{ p.least_stages() }}] stages_o,
{%- endif %}
    output wire halve_o,
{%- endif %}

    output wire begin_iteration_o,
    output wire advance_o,
    output wire read_new_o,
    output wire read_forward_o,
{%- if p.slots > 0 %}
    output wire [{{ p.slots - 1 }}:0] read_slot_o,
    output wire [{{ p.slots - 1 }}:0] write_slot_o,
{%- endif %}

    output wire [{{ p.tests.len() - 1 }}:0] test_o,
    output wire first_cycle_o,
    output wire counting_o,  // the iteration is complete at the end of the next cycle
    output wire last_cycle_o
);
  localparam LEAST_STAGES = {{ p.least_stages() }};
  localparam CYCLES = STAGES - 1;  // of the longest iteration
  localparam [CYCLES-1:0] IDLE = 0, FIRST_CYCLE = 1;

{% include "engine/bpl/parallel/tests.v" %}
{% if p.programmable() %}
  reg [STAGES:LEAST_STAGES] stages_q;

  always @(posedge clk_i) if (start_i) stages_q <= stages_i;

  wire [STAGES:LEAST_STAGES] stages = stages_q;
  wire [STAGES:LEAST_STAGES] coming_stages = start_i ? stages_i : stages_q;
{%- else %}
  wire [STAGES:LEAST_STAGES] stages = 1'b1;
  wire [STAGES:LEAST_STAGES] coming_stages = stages;
{%- endif %}

  // One-hot: the cycles before this one in the iteration, and those after it.
  reg [CYCLES-1:0] before_q, after_q;
  reg warm_q;  // the first iteration is over

  wire last_cycle = after_q[0];

  always @(posedge clk_i) begin
    if (!rst_ni || abort_i || (halt_i && !start_i)) begin
      before_q <= IDLE;
      after_q  <= IDLE;
    end else if (start_i || last_cycle) begin
      before_q <= FIRST_CYCLE;
      after_q  <= {coming_stages, {(LEAST_STAGES - 2){1'b0}}};
    end else begin
      before_q <= before_q << 1;
      after_q  <= after_q >> 1;
    end

    if (!rst_ni || start_i) warm_q <= 1'b0;
    else if (last_cycle) warm_q <= 1'b1;
  end

  // Each cycle fetches the next one's opposing operand. In the first half of the first iteration
  // no such message exists yet, and nothing is read.
  wire meeting = |(before_q & (after_q >> 1));  // next, both columns are at one stage
  wire crossing = |(before_q & after_q);        // next, they have passed each other

  assign begin_iteration_o = start_i | last_cycle;
  assign advance_o = |after_q[CYCLES-1:1];
  assign read_new_o = ~start_i & (last_cycle | meeting);
  assign read_forward_o = ~start_i & {% if p.stages > 3 %}((warm_q & before_q[0]) | crossing){% else %}crossing{% endif %};
{%- if p.slots > 0 %}

  localparam SLOTS = {{ p.slots }};

  // The slots that the code uses, and those whose message outlives an iteration.
  wire [SLOTS-1:0] used, kept;
{%- for slot in 0..p.slots %}
  assign used[{{ slot }}] = {{ p.has_stages(2 * slot + 5) }};
  assign kept[{{ slot }}] = warm_q & {{ p.has_stages(2 * slot + 6) }};
{%- endfor %}

  assign read_slot_o  = {SLOTS{~start_i}} & ((kept & before_q[SLOTS:1]) | (used & after_q[SLOTS:1]));
  assign write_slot_o = used & (before_q[SLOTS:1] | after_q[SLOTS:1]);
{%- if p.kicks() %}
  assign halve_o = kicked_i & (before_q[0] | (|(kept & before_q[SLOTS:1])));
{%- endif %}
{%- endif %}
{% for test in p.tests %}
  assign test_o[{{ test.name }}] = before_q[{{ test.cycle }}]
{%- if p.programmable() %} & stages[{{ test.rows.ilog2() }}]{% endif %}
{%- if test.opening %} & warm_q{% endif %}{% if test.first_graph_only %} & first_graph_i{% endif %};
{%- endfor %}
  assign first_cycle_o = before_q[0];
  assign counting_o = after_q[1];
  assign last_cycle_o = last_cycle;
{%- if p.kicks() && p.programmable() %}
  assign stages_o = stages_q;
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("one_cycle_at_a_time", "(before_q & (before_q - FIRST_CYCLE)) == IDLE") }}
  {{ p.assert("both_counters_run_or_neither", "(before_q == IDLE) == (after_q == IDLE)") }}
`endif
endmodule
