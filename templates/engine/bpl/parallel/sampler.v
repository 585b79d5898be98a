// Registers the hard decisions that this cycle's stop test looks at, and brings them from the layout of their stage
// to row order.
module sampler (
    input  wire clk_i,
    input  wire [TESTS-1:0] test_i,  // one-hot or zero
{% for side in p.tested_sides() %}
    input  wire [N-1:0] {{ side }}_bits_i,
    input  wire [SLICES-1:0] {{ side }}_erased_i,
{%- endfor %}

    output reg  [N-1:0] decision_bits_o,
    output reg  decision_erased_o  // some PE of the code had no evidence
);
{%- if p.has.table %}
  // The slices that each test's code uses.
{%- for test in p.tests %}
  localparam [SLICES-1:0] {{ test.name }}_SLICES = {{ p.slices_of(test) }};
{%- endfor %}
{% endif %}
  always @(posedge clk_i) begin
    decision_erased_o <=
{%- if p.has.table %}
{%- for test in p.tests %}
      {% if !loop.first %}| {% endif %}(test_i[{{ test.name }}] & (|({{ test.side }}_erased_i & {{ test.name }}_SLICES)))
{%- endfor %}
{%- else %}
{%- for side in p.tested_sides() %}
      {% if !loop.first %}| {% endif %}(({{ p.tests_on(side) }}) & (|{{ side }}_erased_i))
{%- endfor %}
{%- endif %};
    decision_bits_o <=
{%- for test in p.tests %}
      {% if !loop.first %}| {% endif %}({N{test_i[{{ test.name }}]}} & {{ p.in_row_order(test) }})
{%- endfor %};
  end
endmodule
