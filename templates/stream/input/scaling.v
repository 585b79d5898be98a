  {{ p.name }}_gain gain (
      .clk_i    (aclk),
      .rst_ni   (aresetn),
      .valid_i  ({% if p.recovers() %}written{% else %}take{% endif %}),
      .closing_i(closing),
      .terms_i  (terms),
      .full_i   (buffered),
      .skip_i   ({{ p.buffer_side() }}_malformed{% if p.programmable() %} | {{ p.buffer_side() }}_empty{% endif %}),
{%- if p.programmable() %}
      .limits_i (buffered_limit),
{%- endif %}
      .halve_o  (halve),
      .clip_o   (clip),
      .full_o   ({% if p.in_memory() %}scaled{% else %}full{% endif %}),
      .release_i({% if p.in_memory() %}copied{% else %}adopt{% endif %})
  );
