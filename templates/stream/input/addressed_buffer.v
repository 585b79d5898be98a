// One bit plane of the frame that is being loaded. Each beat has its place, whatever the frame's length.
module buffer {% include "stream/input/plane_parameters.v" %}(
    input  wire clk_i,
    input  wire [{{ p.n / p.core.lanes() - 1 }}:0] take_i,  // one-hot
    input  wire [LANES-1:0] beat_i,
{%- include "stream/input/plane_ports.v" %}
    output wire [N-1:0] data_o
);
  localparam SIZE = {{ p.n }};
  localparam BEATS = SIZE / LANES;
  localparam GROUP = {{ verilog::loop_length(p.n / p.core.lanes()) }};  // tools limit the passes of one loop

{% include "stream/input/plane_register.v" %}

  genvar g;
  generate
    for (g = 0; g < BEATS; g = g + GROUP) begin : g_group
      integer i;

      always @(posedge clk_i) begin
        for (i = g; i < g + GROUP; i = i + 1) begin
          if (take_i[i]) data_q[i*LANES+:LANES] <= beat_i;
{%- if p.has_gain_control() %}
          else data_q[i*LANES+:LANES] <= kept[i*LANES+:LANES];
{%- endif %}
        end
      end
    end
  endgenerate

  assign data_o = data_q;
endmodule
