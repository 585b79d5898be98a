// The list of permuted factor graphs: the only part of the core that grows with the list.
// {% if p.benes() %}A row gives the place of each stage{% else %}A row gives the stage at each place{% endif %}, the first in the low bits, relative to graph 0.
module pfg_rom (
    input  wire [GRAPH_BITS-1:0] graph_i,
    output reg  [ORDER_BITS-1:0] order_o
);
  always @* begin
    case (graph_i)
{%- let rows = p.rom_rows() %}
{%- for (row, order) in rows.iter().zip(p.spec.graphs()).skip(1) %}
      {{ p.graph_bits }}'d{{ loop.index }}: order_o = {{ row }};  // {{ order }}
{%- endfor %}
      default: order_o = {{ p.identity() }};
    endcase
  end
endmodule
