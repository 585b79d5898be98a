// One bit of each of the N positions, in a register with the n-1 fixed sub-routings (Ren,
// equation 13). Sub-routing k exchanges the positions whose index bits k+1 and k are 01 and 10.
module plane (
    input  wire clk_i,
    input  wire load_i,
    input  wire [N-1:0] data_i,
    input  wire [{{ p.stages - 2 }}:0] route_i,  // one-hot or zero, and zero under load_i
    input  wire [N-1:0] change_i,  // the positions that these two touch
    output reg  [N-1:0] data_o
);
  localparam GROUP = {{ verilog::loop_length(*p.n) }};  // tools limit the passes of one loop

{% include "engine/bpl/parallel/pairs.v" %}

  wire [N-1:0] arriving = (data_i & {N{load_i}})
{%- for k in 0..p.stages - 1 %}
      | ((data_o >> {{ 1usize << k }}) & pairs{{ k }}) | ((data_o & pairs{{ k }}) << {{ 1usize << k }})
{%- endfor %};

  // A choice for each bit, which synthesis turns into that flip-flop's enable.
  reg [N-1:0] data_d;

  genvar g;
  generate
    for (g = 0; g < N; g = g + GROUP) begin : g_group
      integer i;
      always @* for (i = g; i < g + GROUP; i = i + 1) data_d[i] = change_i[i] ? arriving[i] : data_o[i];
    end
  endgenerate

  always @(posedge clk_i) data_o <= data_d;
endmodule
