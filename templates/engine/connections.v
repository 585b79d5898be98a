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
      .valid_o       (valid),
      .failed_o      (failed),
      .word_o        (word),
      .graph_o       (block_graph),
      .iterations_o  (block_iterations),
      .side_o        ({{ signals::bundle("", p.block_side()) }}),
      .accept_i      (accept),
      .reject_i      (reject)
  );
