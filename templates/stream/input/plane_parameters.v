{%- if p.has_gain_control() || p.wires_shortening() -%} #(
{%- if p.wires_shortening() %}
    parameter [0:0] CERTAIN = 1'b1{% if p.has_gain_control() %},{% endif %}  // this bit of the LLR of a known zero
{%- endif %}
{%- if p.has_gain_control() %}
    parameter [0:0] HALVES = 1'b1,  // it is a bit of the magnitude,
    parameter [0:0] CLIPS = 1'b1    // and one that a message has
{%- endif %}
) {% endif -%}
