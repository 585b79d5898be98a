// The Benes network's switch settings for each graph: N/2 bits a stage, the first stage lowest.
module benes_rom (
    input  wire [GRAPH_BITS-1:0] graph_i,
    output reg  [{{ p.benes_bits() - 1 }}:0] cross_o
);
  always @* begin
    case (graph_i)
{%- let rows = p.benes_rows() %}
{%- for row in rows.iter().skip(1) %}
      {{ p.graph_bits }}'d{{ loop.index }}: cross_o = {{ row }};
{%- endfor %}
      default: cross_o = {{ rows[0] }};
    endcase
  end
endmodule
