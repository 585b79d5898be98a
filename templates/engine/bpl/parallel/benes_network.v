// A register for one bit plane of a block, and behind it a Benes network of 2 * STAGES - 1 stages of N/2 switches.
module benes_network (
    input  wire clk_i,
    input  wire load_i,
    input  wire [N-1:0] data_i,
    input  wire [SWITCHES-1:0] crossed_i,  // a bit for each switch, stage by stage
    output wire [N-1:0] data_o
);
  reg [N-1:0] data_q;

  always @(posedge clk_i) if (load_i) data_q <= data_i;

  wire [N-1:0] x0 = data_q;
{% for stage in 0..2 * p.stages - 1 %}
{%- let bit = benes::switched_bit(*p.stages, *stage) %}{% let span = 1usize << bit %}
  // Stage {{ stage }} exchanges positions {{ span }} apart.
  wire [N-1:0] cross{{ stage }} = {{ p.switches(*stage) }};
  wire [N-1:0] other{{ stage }} = ((x{{ stage }} >> {{ span }}) & TOP_ROWS{{ bit }}) | ((x{{ stage }} & TOP_ROWS{{ bit }}) << {{ span }});
  wire [N-1:0] x{{ stage + 1 }} = (other{{ stage }} & cross{{ stage }}) | (x{{ stage }} & ~cross{{ stage }});
{% endfor %}
  assign data_o = x{{ 2 * p.stages - 1 }};
endmodule
