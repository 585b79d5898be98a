{%- if p.programmable() %}
    input  wire [3:0] stages_i,
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
    input  wire has_checks_i,
    input  wire [23:0] checks_i,  // the positions of the three parity-check bits
{%- endif %}
