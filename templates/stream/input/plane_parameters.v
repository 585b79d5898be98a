{%- if p.gains() || p.wires_shortening() -%} #(
{%- if p.wires_shortening() %}
    parameter [0:0] CERTAIN = 1'b1{% if p.gains() %},{% endif %}  // this bit of the LLR of a known zero
{%- endif %}
{%- if p.gains() %}
    parameter [0:0] HALVES = 1'b1,  // it is a bit of the magnitude,
    parameter [0:0] CLIPS = 1'b1    // and one that a message has
{%- endif %}
) {% endif -%}
