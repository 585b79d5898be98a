// One bit plane of the frame that is being loaded. The wiring of its output takes the bits from
// the order in which they were sent to that of graph 0.
{%- if p.spec.chain().rate_matching().is_some() %}
// This format repeats no bit, so that is all of its rate recovery (TS 38.212, 5.4.1).
{%- endif %}
module buffer {% include "stream/input/plane_parameters.v" %}(
    input  wire clk_i,
    input  wire take_i,
    input  wire [LANES-1:0] beat_i,
{%- include "stream/input/plane_ports.v" %}
    output wire [N-1:0] data_o
);
{%- let sent = p.spec.chain().transmitted_bits() %}
  localparam SIZE = {{ p.core.input_beats() }} * LANES;

{% include "stream/input/plane_register.v" %}
{%- if sent < p.core.lanes() && !p.has_gain_control() %}
  wire unused_padding = ^data_q[SIZE-1:{{ sent }}];
{%- endif %}

  always @(posedge clk_i) begin
    if (take_i) data_q <= {% if p.core.input_beats() > 1 %}{beat_i, data_q[SIZE-1:LANES]}{% else %}beat_i{% endif %};
{%- if p.has_gain_control() %}
    else data_q <= kept;
{%- endif %}
  end

  assign data_o = {{ p.wired_positions() }};
endmodule
