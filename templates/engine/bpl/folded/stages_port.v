{%- if p.programmable() %}
    input  wire [3:0] stages_i,
{%- endif %}
