{%- if !p.programmable() %}  // Bit i is set if position i, in the order of graph 0, is frozen.
  localparam [N-1:0] FROZEN = {{ p.frozen_mask() }};

{% endif %}  {{ p.name }}_engine engine (
      .clk_i         (aclk),
      .rst_ni        (aresetn),
      .full_i        (full),
      .skip_i        (loaded_malformed{% if p.programmable() %} | loaded_empty{% endif %}),
      .llrs_i        (llrs),
      .side_i        ({{ signals::bundle("loaded_", p.block_side()) }}),
{%- if p.programmable() %}
{%- for signal in p.settings() %}
      .{{ "{:14}"|format(signal.input()) }}(loaded_{{ signal.name }}),
{%- endfor %}
      .coming_graph_o(coming_graph),
      .order_i       (shuffled_order),
{%- else %}
      .frozen_i      (FROZEN),
{%- if p.masked() && p.crc_in_stop_test %}
      .expected_i    ({{ p.expected("loaded_rnti") }}),
{%- endif %}
{%- endif %}
{%- if p.budgeted() %}
      .block_budget_i(block_budget),
{%- endif %}
      .adopt_o       (adopt),
      .valid_o       (valid),
      .failed_o      (failed),
      .word_o        (word),
      .graph_o       (block_graph),
      .iterations_o  (block_iterations),
      .side_o        ({{ signals::bundle("", p.block_side()) }}),
      .accept_i      (accept),
      .reject_i      (reject)
  );
