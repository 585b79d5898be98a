{%- decl framed -%}
{%- if p.recovers() %}{% let framed = "held_" %}{% else %}{% let framed = "buffered_" %}{% endif -%}
{%- decl filled -%}
{%- if p.gains() %}{% let filled = "buffered" %}{% else %}{% let filled = "scaled" %}{% endif %}  // The block in the store, which the feeder copies once it is scaled.
  wire scaled, copied;
{%- for signal in p.block_side() %}
  wire {{ signal.range() }}buffered_{{ signal.name }};
{%- endfor %}
  wire [{{ p.index_bits() - 1 }}:0] stored_index;
  wire [{{ p.sum_planes() * p.core.lanes() - 1 }}:0] stored_llrs;

  // Its writes into the engine.
  wire feed;
{%- for signal in p.write_signals() %}
  wire {{ signal.range() }}feed_{{ signal.name }};
{%- endfor %}
{%- if p.keeps_channel() %}
  wire [{{ p.group() * p.q - 1 }}:0] feed_row_llrs;
{%- endif %}

{% include "stream/input/framing.v" %}
{%- if p.recovers() %}

  wire step_certain, step_combine, step_closing, step_second, step_last;
  wire [{{ p.core.lanes() - 1 }}:0] step_lanes;
  wire [{{ p.stages - 1 }}:0] step_position;
  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] step_llrs;

  {{ p.name }}_loader loader (
      .clk_i (aclk),
      .take_i(take),
      .beat_i(s_axis_tdata),
      .llrs_o(beat)
  );

  {{ p.name }}_walker walker (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- if p.programmable() %}
{%- for signal in p.port(Port::Held) %}
      .{{ signal.input() }}(held_{{ signal.name }}),
{%- endfor %}
      .plain_i(held_plain),
      .index_i(index),
{%- endif %}
      .valid_i(held),
      .ending_i(held_ending),
      .malformed_i(held_malformed),
      .beat_i(beat),
      .release_o(released),
{%- for name in ["lanes", "position", "llrs", "certain", "combine", "closing", "second", "last"] %}
      .{{ name }}_o(step_{{ name }}),
{%- endfor %}
      .free_i(copied)
  );

  {{ p.name }}_store store (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- for name in ["lanes", "position", "llrs", "certain", "combine", "closing"] %}
      .{{ name }}_i(step_{{ name }}),
{%- endfor %}
      .side_i({step_last, step_second, {{ signals::bundle("held_", p.frame_side()) }}}),
{%- if p.gains() %}
      .written_o(written),
      .closing_o(closing),
      .growth_o(terms),
{%- endif %}
      .full_o({{ filled }}),
      .side_o({{ signals::bundle("buffered_", p.block_side()) }}),
      .index_i(stored_index),
      .llrs_o(stored_llrs),
      .release_i(copied)
  );
{%- else %}

  {{ p.name }}_store store (
      .clk_i        (aclk),
      .take_i       (take),
      .taken_index_i(index),
      .beat_i       (s_axis_tdata),
{%- if p.gains() %}
      .magnitudes_o (terms),
{%- endif %}
      .index_i      (stored_index),
      .llrs_o       (stored_llrs)
  );
{%- endif %}
{%- if p.gains() %}

  wire unused_clip = clip;  // the feeder clips as it copies

{% include "stream/input/scaling.v" %}
{%- endif %}

  {{ p.name }}_feeder feeder (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .full_i(scaled),
      .skip_i(buffered_malformed{% if p.programmable() %} | buffered_empty{% endif %}),
      .side_i({{ signals::bundle("buffered_", p.block_side()) }}),
{%- if p.gains() %}
      .halve_i(halve),
{%- endif %}
{%- if p.programmable() %}
      .stages_i(buffered_stages),
      .mask_index_o(buffered_mask_index),
      .mask_i(buffered_mask),
{%- if p.reverses() %}
      .reversed_i({% if p.recovers() %}buffered_link == 2'd{{ registers::PLAIN }}{% else %}1'b1{% endif %}),
{%- endif %}
{%- endif %}
      .index_o(stored_index),
      .beat_i(stored_llrs),
      .release_o(copied),
      .write_o(feed),
{%- for signal in p.write_signals() %}
      .{{ signal.name }}_o(feed_{{ signal.name }}),
{%- endfor %}
{%- if p.keeps_channel() %}
      .row_llrs_o(feed_row_llrs),
{%- endif %}
      .full_o(full),
      .side_o({{ signals::bundle("loaded_", p.block_side()) }}),
      .release_i(adopt)
  );
{%- if p.budgeted() %}

{% include "stream/input/budget.v" %}
{%- endif %}
