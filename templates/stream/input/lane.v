// Turns one two's-complement input LLR into sign and magnitude, saturated to +-{{ p.own().input_max() }}.
module lane (
    input  wire [LANE_BITS-1:0] llr_i,
    output wire [RECEIVED_BITS-1:0] llr_o
);
  localparam M = RECEIVED_BITS - 1;  // the bits of a magnitude
{%- if p.own().clipped_input() > p.own().input_max() %}
  // A saturated LLR stands for all larger ones too, so it counts as more than full scale.
  localparam [M-1:0] SATURATED = {{ p.own().clipped_input() }};
{%- endif %}

  wire sign = llr_i[LANE_BITS-1];
  wire [LANE_BITS-1:0] magnitude = sign ? -llr_i : llr_i;
{%- if p.own().clipped_input() > p.own().input_max() %}
  wire saturated = magnitude[LANE_BITS-1] || (&magnitude[LANE_BITS-2:0]);

  assign llr_o = {sign, saturated ? SATURATED : magnitude[M-1:0]};
{%- else %}

  assign llr_o = {sign, magnitude[M-1:0] | {M{|magnitude[LANE_BITS-1:M]}}};
{%- endif %}
endmodule
