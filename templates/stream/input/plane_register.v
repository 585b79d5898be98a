  reg [SIZE-1:0] data_q;
{%- if p.has_gain_control() %}

  wire [SIZE-1:0] kept = (HALVES && halve_i) ? upper_i : (data_q | (clip_i & {SIZE{CLIPS}}));

  assign held_o = data_q;
{%- endif %}
