// Takes the decisions that a stop test looks at, from the layout of their stage to row order.
module sampler (
    input  wire clk_i,
    input  wire [{{ p.tests.len() - 1 }}:0] test_i,  // one-hot or zero
{% for side in p.decisions() %}
    input  wire [N-1:0] {{ side }}_bits_i,
    input  wire [{{ p.n / 2 - 1 }}:0] {{ side }}_erased_i,
{%- endfor %}

    output reg  [N-1:0] decision_o,
    output reg  erased_o  // some PE of the code had no evidence
);

{% include "engine/bpl/parallel/tests.v" %}
{%- if p.programmable() %}

  // The slices that each test's code uses.
{%- for test in p.tests %}
  localparam [N/2-1:0] {{ test.name }}_SLICES = {{ p.slices_of(test) }};
{%- endfor %}
{%- endif %}

  always @(posedge clk_i) begin
    erased_o <=
{%- if p.programmable() %}
{%- for test in p.tests %}
      {% if !loop.first %}| {% endif %}(test_i[{{ test.name }}] & (|({{ test.side }}_erased_i & {{ test.name }}_SLICES)))
{%- endfor %}
{%- else %}
{%- for side in p.decisions() %}
      {% if !loop.first %}| {% endif %}(({{ p.tests_on(*side) }}) & (|{{ side }}_erased_i))
{%- endfor %}
{%- endif %};
    decision_o <=
{%- for test in p.tests %}
      {% if !loop.first %}| {% endif %}({N{test_i[{{ test.name }}]}} & {{ p.in_row_order(test) }})
{%- endfor %};
  end
endmodule
