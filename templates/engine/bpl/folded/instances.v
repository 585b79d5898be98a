  {{ p.name }}_engine engine (
      .clk_i         (aclk),
      .rst_ni        (aresetn),
      .write_i       (feed),
{%- for signal in p.write_signals() %}
      .{{ "{:14}"|format(signal.input()) }}(feed_{{ signal.name }}),
{%- endfor %}
{% include "engine/bpl/connections.v" %}
