// Turns one two's-complement input LLR into sign and magnitude, saturated to +-{{ p.spec.input_max() }}.
{%- let stretches = p.spec.clipped_input() > p.spec.input_max() %}
{%- if stretches %}
// A saturated one stands for all that are larger too, so it counts as {{ p.spec.clipped_input() }}.
{%- endif %}
module lane (
    input  wire [LANE_BITS-1:0] llr_i,
    output wire [{{ p.input_planes() - 1 }}:0] message_o
);
  localparam W = {{ p.core.lane_bits() }};
  localparam M = {{ p.input_planes() - 1 }};

  wire [W-1:0] magnitude = llr_i[W-1] ? -llr_i : llr_i;
{%- if stretches %}
  wire saturated = magnitude[W-1] || (&magnitude[W-2:0]);

  assign message_o = {llr_i[W-1], saturated ? {{ p.input_planes() - 1 }}'d{{ p.spec.clipped_input() }} : magnitude[M-1:0]};
{%- else %}

  assign message_o = {llr_i[W-1], magnitude[M-1:0] | {M{|magnitude[W-1:M]}}};
{%- endif %}
endmodule
