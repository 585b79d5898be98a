{%- if !p.programmable() %}  // Bit i is set if position i, in the order of graph 0, is frozen.
  localparam [N-1:0] FROZEN = {{ p.frozen_mask() }};

{% endif %}  {{ p.name }}_engine engine (
      .clk_i         (aclk),
      .rst_ni        (aresetn),
      .llrs_i        (llrs),
      .frozen_i      ({% if p.programmable() %}loaded_frozen{% else %}FROZEN{% endif %}),
{%- if p.masked() && p.crc_in_stop_test %}
      .expected_i    ({{ p.expected("loaded_rnti") }}),
{%- endif %}
{% include "engine/bpl/connections.v" %}
