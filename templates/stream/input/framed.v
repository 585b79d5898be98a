{%- decl stream %}{% if p.in_band() %}{% let stream = "framed_" %}{% else %}{% let stream = "s_axis_t" %}{% endif %}
      .valid_i({{ stream }}valid),
      .ready_o({{ stream }}ready),
      .last_i({{ stream }}last),
      .user_i({{ stream }}user),
{%- if p.in_band() %}
      .lanes_i(framed_lanes),
{%- endif %}
