{%- if p.has_gain_control() %}
          .halve_i(halve_i),
          .upper_i((b == 0) ? (held[1] | is_one) : (b < W - 2) ? held[(b+1)%W] : {SIZE{1'b0}}),
          .clip_i (clip),
          .held_o (held[b]),
{%- endif %}
