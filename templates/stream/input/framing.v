  wire take;
{%- if p.programmable() %}
  wire frame_begin;
{%- endif %}
{%- if p.indexes() %}
  wire [{{ p.index_bits() - 1 }}:0] index;
{%- endif %}
{%- if p.gains() %}
  wire buffered, closing, halve, clip{% if p.recovers() %}, written{% endif %};
  wire [{{ p.gain_terms() * p.term_planes() - 1 }}:0] terms;
{%- endif %}
{%- if p.recovers() %}

  // The beat that is in rate recovery.
  wire held, held_ending, {% if p.programmable() %}held_plain, {% endif %}released;
{%- for signal in p.frame_side() %}
  wire {{ signal.range() }}held_{{ signal.name }};
{%- endfor %}
  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] beat;
{%- endif %}
{%- include "stream/input/heading.v" %}

  {{ p.name }}_framer framer (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- include "stream/input/framed.v" %}
      .take_o(take),
{%- if p.gains() && !p.recovers() %}
      .closing_o(closing),
{%- endif %}
{%- for signal in p.frame_side() %}
      .{{ signal.name }}_o({{ framed }}{{ signal.name }}),
{%- endfor %}
{%- if p.programmable() %}
      .offered_entry_o(offered_entry),
{%- for signal in p.port(Port::Offered) %}
      .{{ signal.name }}_i(offered_{{ signal.name }}),
{%- endfor %}
      .begin_o(frame_begin),
{%- endif %}
{%- if p.indexes() %}
      .index_o(index),
{%- endif %}
{%- if p.recovers() %}
      .full_o(held),
      .ending_o(held_ending),
{%- if p.programmable() %}
      .plain_o(held_plain),
{%- endif %}
      .release_i(released)
{%- else %}
      .full_o({{ filled }}),
      .release_i({% if p.in_memory() %}copied{% else %}adopt{% endif %})
{%- endif %}
  );
