// The Benes network's switch settings for each graph: N/2 bits a stage, the first stage lowest.
module benes_rom (
    input  wire [GRAPH_BITS-1:0] graph_i,
    output reg  [SWITCHES-1:0] crossed_o
);
  always @* begin
    case (graph_i)
{%- for order in p.spec.graphs().iter().skip(1) %}
      {{ p.core.graph_bits() }}'d{{ loop.index }}: crossed_o = {{ p.benes_row(order) }};
{%- endfor %}
      default: crossed_o = {{ p.benes_row(p.spec.graphs()[0]) }};
    endcase
  end
endmodule
