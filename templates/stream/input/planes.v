{%- if p.has_gain_control() %}
  localparam SIZE = {{ p.held_bits() }};

  wire [SIZE-1:0] held[0:W-1];
  wire [SIZE-1:0] clip = {SIZE{clip_i}} & ({{ p.overflow() }});
  // Halving truncates, but leaves a magnitude of 1 as it is, so that no LLR is erased.
  wire [SIZE-1:0] is_one = held[0]{% for plane in 1..p.sum_planes() - 1 %} & ~held[{{ plane }}]{% endfor %};
{%- endif %}
  wire [N-1:0] planes[0:W-1];

  // A message has the low bits of the magnitude, and the sign.
  assign llrs_o = {planes[W-1]{% for bit in (0..p.q - 1).rev() %}, planes[{{ bit }}]{% endfor %}};
