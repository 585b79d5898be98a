{%- if p.gains() %}
  localparam SIZE = {{ p.held_bits() }};

  wire [SIZE-1:0] held[0:W-1];
  wire [SIZE-1:0] clip = {SIZE{clip_i}} & ({{ p.overflow() }});
{%- endif %}
  wire [N-1:0] planes[0:W-1];

  // A message has the low bits of the magnitude, and the sign.
  assign llrs_o = {planes[W-1]{% for bit in (0..p.q - 1).rev() %}, planes[{{ bit }}]{% endfor %}};
