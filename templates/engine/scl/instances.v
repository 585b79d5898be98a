{%- decl port -%}
{%- if p.has_bp() %}{% let port = "checked" %}{% else %}{% let port = "loaded" %}{% endif -%}
{%- if !p.has_bp() %}  wire unused_places = ^{feed_location, feed_frozen};

  assign block_iterations = {TOTAL_BITS{1'b0}};

{% endif %}{% if p.has_rnti_guard() %}  wire [{{ p.metric_bits() - 1 }}:0] metric;
  wire [{{ p.unit_bits() - 1 }}:0] margin_unit;

{% endif %}  {{ p.name }}_scl_engine {% if p.has_bp() %}fallback{% else %}engine{% endif %} (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- if p.in_memory() %}
      .write_i(feed),
      .rows_i(feed_rows[{{ p.stages - p.group_bits() - 1 }}:0]),
      .llrs_i(feed_{% if p.has_bp() %}row_{% endif %}llrs),
      .frozen_i(feed_prior),
{%- else %}
      .llrs_i(llrs),
      .frozen_i({% if p.programmable() %}checked_frozen{% else %}FROZEN{% endif %}),
{%- endif %}
{%- if p.has_bp() %}
      .adopt_i(adopt),
      .skip_i(malformed{% if p.programmable() %} | empty{% endif %}),
      .bp_valid_i(bp_valid),
      .bp_failed_i(bp_failed),
      .bp_word_i(bp_word),
      .bp_graph_i(bp_block_graph),
      .bp_reject_o(bp_reject),
{%- else %}
      .full_i(full),
      .skip_i(loaded_malformed{% if p.programmable() %} | loaded_empty{% endif %}),
      .side_i({{ signals::bundle("loaded_", p.block_side()) }}),
      .adopt_o(adopt),
      .side_o({{ signals::bundle("", p.block_side()) }}),
{%- endif %}
{%- if p.programmable() %}
      .stages_i({{ port }}_stages),
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
      .has_checks_i(({{ port }}_link == 2'd{{ registers::UPLINK }}) && ({{ port }}_payload < 13'd20)),
      .checks_i({ {{- port }}_parity2, {{ port }}_parity1, {{ port }}_parity0}),
{%- endif %}
      .valid_o(valid),
      .failed_o(failed),
      .word_o(word),
      .graph_o(block_graph),
      .scl_o(block_scl),
{%- if p.has_rnti_guard() %}
{%- if p.programmable() %}
      .payload_bits_i({{ port }}_payload[7:0]),
{%- endif %}
      .metric_o(metric),
      .unit_o(margin_unit),
{%- endif %}
      .accept_i(accept),
      .reject_i(reject)
  );
