// Belief-propagation unit: two columns of N/2 PEs, which cross the graph in opposite directions,
// a stage a cycle. Slice j holds one PE of each column.
//
// At stage s the rows lie in the order of their indices rotated right by s bits, so the two rows
// of a butterfly always meet in one slice. One fixed wiring then serves every stage: a perfect
// shuffle for R messages and its inverse for L messages.
module {{ p.name }}_bpu (
    input  wire clk_i,
    input  wire [{{ p.control_bits() - 1 }}:0] control_i,
    input  wire [{{ p.tests.len() - 1 }}:0] test_i,  // which stop test this cycle has, if any

    input  wire [{{ p.n - 1 }}:0] frozen_i,
    input  wire [{{ p.q * p.n - 1 }}:0] channel_i,  // bit b of LLR i is bit b * N + i

    // The last cycle's test: the bits left of its stage, in row order.
    output reg  [{{ p.n - 1 }}:0] decision_o,
    output reg  erased_o
);
  localparam N = {{ p.n }};
  localparam Q = {{ p.q }};
{% for bit in 0..p.q %}
  wire [N-1:0] c{{ bit }} = channel_i[{{ bit }}*N+:N];
{%- endfor %}

  // The messages that leave slice j, as bottom row and top row, and its decisions.
{%- for j in 0..p.n / 2 %}
  wire [Q-1:0] r{{ 2 * j + 1 }}, r{{ 2 * j }}, l{{ 2 * j + 1 }}, l{{ 2 * j }};
  wire [{{ 3 * p.decisions().len() - 1 }}:0] d{{ j }};
{%- endfor %}
{%- for j in 0..p.n / 2 %}

  {{ p.name }}_slice slice{{ j }} (
      .clk_i(clk_i), .control_i(control_i), .frozen_i(frozen_i[{{ 2 * j + 1 }}:{{ 2 * j }}]), .decision_o(d{{ j }}),
      .channel_i({ {{- wiring::channel(p, j + p.n / 2) }},
                  {{ wiring::channel(p, *j) -}} }),
      .r_i({r{{ wiring::r_source(p, 2 * j + 1) }}, r{{ wiring::r_source(p, 2 * j) }}}), .r_o({r{{ 2 * j + 1 }}, r{{ 2 * j }}}),
      .l_i({l{{ wiring::l_source(p, 2 * j + 1) }}, l{{ wiring::l_source(p, 2 * j) }}}), .l_o({l{{ 2 * j + 1 }}, l{{ 2 * j }}})
  );
{%- endfor %}

  always @(posedge clk_i) begin
    decision_o <=
{%- for test in p.tests %}
      // The {{ test.side|upper }} column at stage {{ test.stage }}{% if p.programmable() %}, for a code of {{ test.rows }} bits{% endif %}
      {% if !loop.first %}| {% endif %}{N{test_i[{{ loop.index0 }}]}} & {{ wiring::decisions(p, test) }}
{%- endfor %};
    erased_o <=
{%- if p.programmable() %}
{%- for test in p.tests %}
      {% if !loop.first %}| {% endif %}test_i[{{ loop.index0 }}] & (|{{ wiring::erasures_of(p, test) }})
{%- endfor %}
{%- else %}
{%- for side in p.decisions() %}
      {% if !loop.first %}| {% endif %}(|(test_i & {{ p.tests_on(*side) }})) & (|{{ wiring::erasures(p, *side) }})
{%- endfor %}
{%- endif %};
  end
endmodule
