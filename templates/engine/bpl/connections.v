      .full_i        (full),
      .skip_i        (loaded_malformed{% if p.programmable() %} | loaded_empty{% endif %}),
      .side_i        ({{ signals::bundle("loaded_", p.block_side()) }}),
{%- if p.programmable() %}
{%- for signal in p.settings() %}
      .{{ "{:14}"|format(signal.input()) }}(loaded_{{ signal.name }}),
{%- endfor %}
      .coming_graph_o(coming_graph),
      .order_i       (shuffled_order),
{%- endif %}
{%- if p.budgeted() %}
      .block_budget_i(block_budget),
{%- endif %}
      .adopt_o       (adopt),
      .valid_o       ({{ p.bp_prefix() }}valid),
      .failed_o      ({{ p.bp_prefix() }}failed),
      .word_o        ({{ p.bp_prefix() }}word),
      .graph_o       ({{ p.bp_prefix() }}block_graph),
      .iterations_o  (block_iterations),
      .side_o        ({{ signals::bundle("", p.block_side()) }}),
      .accept_i      (accept),
      .reject_i      ({{ p.bp_prefix() }}reject)
  );
