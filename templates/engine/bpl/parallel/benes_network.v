// One bit plane of the frame, and a Benes network of 2n-1 stages of N/2 switches behind it.
module benes_network (
    input  wire clk_i,
    input  wire load_i,
    input  wire [N-1:0] data_i,
    input  wire [{{ p.benes_bits() - 1 }}:0] cross_i,  // a bit for each switch, stage by stage
    output wire [N-1:0] data_o
);

  reg [N-1:0] x0;
  always @(posedge clk_i) if (load_i) x0 <= data_i;
{% for stage in 0..2 * p.stages - 1 %}
{%- let span = 1usize << benes::switched_bit(*p.stages, *stage) %}
  // Stage {{ stage }} exchanges positions {{ span }} apart.
  localparam [N-1:0] LOWER{{ stage }} = { {{- p.n / 2 / span }}{ {{- span }}'d0, { {{- span }}{1'b1}}}};
  wire [N-1:0] cross{{ stage }} = {{ p.switches(*stage) }};
  wire [N-1:0] other{{ stage }} = ((x{{ stage }} >> {{ span }}) & LOWER{{ stage }}) | ((x{{ stage }} & LOWER{{ stage }}) << {{ span }});
  wire [N-1:0] x{{ stage + 1 }} = (other{{ stage }} & cross{{ stage }}) | (x{{ stage }} & ~cross{{ stage }});
{% endfor %}
  assign data_o = x{{ 2 * p.stages - 1 }};
endmodule
