// The list of permuted factor graphs (PFGs), which is the only part of the core that grows with the list.
// A row gives {% if p.inverts_orders() %}the place of each stage{% else %}the stage at each place{% endif %}, relative to graph 0, with the first in the low bits.
module pfg_rom (
    input  wire [GRAPH_BITS-1:0] graph_i,
    output reg  [ORDER_BITS-1:0] order_o
);
  always @* begin
    case (graph_i)
{%- for order in p.spec.graphs().iter().skip(1) %}
      {{ p.core.graph_bits() }}'d{{ loop.index }}: order_o = {{ p.rom_row(order) }};  // {{ order }}
{%- endfor %}
      default: order_o = NATURAL_ORDER;
    endcase
  end
endmodule
