// Counts the cycles and iterations of the run on one graph, and decodes them for the BPU.
module {{ p.name }}_sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // the next cycle is a run's first
    input  wire halt_i,   // end the run, unless one starts
    input  wire abort_i,  // end the run, even if one starts
{%- if p.has_first_graph_tests() %}
    input  wire first_graph_i,
{%- endif %}

    output wire [{{ p.control_bits() - 1 }}:0] control_o,
    output wire [{{ p.tests.len() - 1 }}:0] test_o,
    output wire last_test_o,
    output wire [{{ p.iteration_bits - 1 }}:0] iterations_o  // complete at the end of this cycle
);
  localparam CYCLES = {{ p.stages - 1 }};  // of one iteration
  localparam [{{ p.iteration_bits - 1 }}:0] LIMIT = {{ p.iteration_bits }}'d{{ p.spec.iterations() }};

  reg [CYCLES-1:0] cycle_q;  // one-hot; all zero while idle
  reg [{{ p.iteration_bits - 1 }}:0] iterations_q;
  reg warm_q;  // the first iteration is over

  wire last_cycle = cycle_q[CYCLES-1];

  always @(posedge clk_i) begin
    if (!rst_ni || abort_i) cycle_q <= {CYCLES{1'b0}};
    else if (start_i) cycle_q <= {{ p.stages - 1 }}'d1;
    else if (halt_i) cycle_q <= {CYCLES{1'b0}};
    else cycle_q <= {cycle_q[CYCLES-2:0], last_cycle};

    if (!rst_ni || start_i) begin
      iterations_q <= {{ p.iteration_bits }}'d0;
      warm_q <= 1'b0;
    end else begin
      if (cycle_q[CYCLES-2]) iterations_q <= iterations_q + {{ p.iteration_bits }}'d1;
      if (last_cycle) warm_q <= 1'b1;
    end
  end

  // Each cycle fetches the next one's opposing operand. In the first half of the first iteration
  // no such message exists yet, and nothing is read.
  wire advance = |cycle_q[CYCLES-2:0];
{%- let middle = p.stages / 2 - 1 %}
{%- if p.stages % 2 == 0 %}
  wire read_new = last_cycle;
  wire read_forward = warm_q & cycle_q[0] | cycle_q[{{ middle }}];
{%- else %}
  wire read_new = last_cycle | cycle_q[{{ middle }}];  // next, both columns are at the middle stage
  wire read_forward = {% if middle > 0 %}warm_q & cycle_q[0]{% else %}1'b0{% endif %};
{%- endif %}
{%- if p.slots > 0 %}
  wire [{{ p.slots - 1 }}:0] read_slot, write_slot;
{%- for slot in 0..p.slots %}
  assign read_slot[{{ slot }}] = {% if slot + 1 < middle %}warm_q & cycle_q[{{ slot + 1 }}] | {% endif %}cycle_q[{{ p.stages - 3 - slot }}];
  assign write_slot[{{ slot }}] = cycle_q[{{ slot + 1 }}] | cycle_q[{{ p.stages - 3 - slot }}];
{%- endfor %}

  assign control_o = {
    write_slot, {read_slot, read_forward, read_new} & { {{- p.slots + 2 }}{~start_i}}, advance, start_i | last_cycle
  };
{%- else %}

  assign control_o = { {read_forward, read_new} & {2{~start_i}}, advance, start_i | last_cycle};
{%- endif %}
{% for test in p.tests %}
  assign test_o[{{ loop.index0 }}] = cycle_q[{{ test.cycle }}]{% if test.opening %} & warm_q{% endif %}{% if test.first_graph_only %} & first_graph_i{% endif %};
{%- endfor %}
  assign last_test_o = cycle_q[0] && iterations_q == LIMIT;
  assign iterations_o = iterations_q;
endmodule
