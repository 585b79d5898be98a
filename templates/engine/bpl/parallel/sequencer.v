// Counts the cycles of each iteration, and decodes them into the controls of the message stores and the stop tests.
//
// A code of m stages takes m - 1 cycles an iteration. The stores' schedule is symmetric about the middle of an
// iteration, so one counter from each end describes it for every m.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire run_start_i,  // the next cycle is a run's first
    input  wire run_done_i,  // end the run, unless another starts
    input  wire run_abort_i,  // end the run, even if another starts
{%- if p.has_first_graph_tests() %}
    input  wire first_graph_i,  // the run is on graph 0, which has more stop tests
{%- endif %}
{%- if p.has.table %}
    input  wire [STAGES:MIN_STAGES] start_stages_i,  // one-hot: the stages of the code whose run starts
{%- if p.has.kicks %}
    output wire [STAGES:MIN_STAGES] run_stages_o,  // one-hot: the stages of the running code
{%- endif %}
{%- endif %}

    output wire iteration_next_o,  // the next cycle is an iteration's first
    output wire iteration_begins_o,  // this cycle is an iteration's first
    output wire iteration_tick_o,  // the next cycle is an iteration's last
{%- if p.has.kicks %}
    output wire iteration_ends_o,  // this cycle is an iteration's last
    input  wire iteration_kicked_i,
{%- endif %}

    output wire [STORE_CONTROL_BITS-1:0] store_control_o,
    output wire [TESTS-1:0] test_o  // one-hot or zero: this cycle's stop test
);
  localparam CYCLES = STAGES - 1;  // of the longest iteration
  localparam [CYCLES-1:0] IDLE = 0, FIRST_CYCLE = 1;

  // One-hot: the number of cycles before this one in the iteration, and the number after it.
  reg [CYCLES-1:0] before_q, after_q;
  reg warm_q;  // the run's first iteration is over
{%- if p.has.table %}
  reg [STAGES:MIN_STAGES] stages_q;

  always @(posedge clk_i) if (run_start_i) stages_q <= start_stages_i;
{%- endif %}

  wire last_cycle = after_q[0];

  always @(posedge clk_i) begin
    if (!rst_ni || run_abort_i || (run_done_i && !run_start_i)) begin
      before_q <= IDLE;
      after_q  <= IDLE;
    end else if (iteration_next_o) begin
      before_q <= FIRST_CYCLE;
      after_q  <= { {%- if p.has.table %}run_start_i ? start_stages_i : stages_q{% else %}1'b1{% endif %}, {(MIN_STAGES - 2){1'b0}}};
    end else begin
      before_q <= before_q << 1;
      after_q  <= after_q >> 1;
    end

    if (!rst_ni || run_start_i) warm_q <= 1'b0;
    else if (last_cycle) warm_q <= 1'b1;
  end

  assign iteration_next_o = run_start_i | last_cycle;
  assign iteration_begins_o = before_q[0];
  assign iteration_tick_o = after_q[1];
{%- if p.has.kicks %}
  assign iteration_ends_o = last_cycle;
{%- if p.has.table %}
  assign run_stages_o = stages_q;
{%- endif %}
{%- endif %}

  // Each cycle fetches the opposing operand of the next one. In the first half of the first iteration no such
  // message exists yet, and nothing is read.
  wire meeting = |(before_q & (after_q >> 1));  // in the next cycle both columns are at one stage
  wire crossing = |(before_q & after_q);  // in the next cycle the columns have just passed each other

  assign store_control_o[STORE_ADVANCE] = |after_q[CYCLES-1:1];
  assign store_control_o[STORE_READ_NEW] = ~run_start_i & (last_cycle | meeting);
  assign store_control_o[STORE_READ_FORWARD] = ~run_start_i & {% if p.stages > 3 %}((warm_q & before_q[0]) | crossing){% else %}crossing{% endif %};
{%- if p.slots() > 0 %}

  // The slots that the code uses, and those that hold a message of the iteration before.
  wire [SLOTS-1:0] used, kept;
{%- for slot in 0..p.slots() %}
  assign used[{{ slot }}] = {{ p.has_stages(2 * slot + 5) }};
  assign kept[{{ slot }}] = warm_q & {{ p.has_stages(2 * slot + 6) }};
{%- endfor %}

  wire [SLOTS-1:0] reads_kept = kept & before_q[SLOTS:1];

  assign store_control_o[STORE_READ_SLOT+:SLOTS] = {SLOTS{~run_start_i}} & (reads_kept | (used & after_q[SLOTS:1]));
  assign store_control_o[STORE_WRITE_SLOT+:SLOTS] = used & (before_q[SLOTS:1] | after_q[SLOTS:1]);
{%- if p.has.kicks %}
  assign store_control_o[STORE_HALVE] = iteration_kicked_i & (before_q[0] | (|reads_kept));
{%- endif %}
{%- endif %}
{% for test in p.tests %}
  assign test_o[{{ test.name }}] = before_q[{{ test.cycle }}]
{%- if p.has.table %} & stages_q[{{ test.rows.ilog2() }}]{% endif %}
{%- if test.opening %} & warm_q{% endif %}{% if test.first_graph_only %} & first_graph_i{% endif %};
{%- endfor %}

`ifndef SYNTHESIS
  assert one_cycle_at_a_time (.holds_i((before_q & (before_q - FIRST_CYCLE)) == IDLE), .*);
  assert both_counters_run_or_neither (.holds_i((before_q == IDLE) == (after_q == IDLE)), .*);
`endif
endmodule
