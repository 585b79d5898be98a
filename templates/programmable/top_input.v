{%- decl framed -%}
{%- if p.recovers() %}{% let framed = "held_" %}{% else %}{% let framed = "loaded_" %}{% endif -%}
{%- if p.recovers() %}  // The beat that is in rate recovery.
  wire held, held_ending, released;
{%- for field in p.frame_side() %}
  wire {{ field.range() }}held_{{ field.name }};
{%- endfor %}
  wire [{{ p.q * p.core.lanes() - 1 }}:0] beat;
{% endif %}
{%- if p.programmable() %}  wire frame_begin;
  wire [{{ p.index_bits() - 1 }}:0] index;
{% endif %}
  {{ p.name }}_framer framer (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .valid_i(s_axis_tvalid),
      .ready_o(s_axis_tready),
      .last_i(s_axis_tlast),
      .take_o(take),
{%- if p.core.loader() == Loader::Shifting %}
      .tag_i(s_axis_tuser),
      .malformed_o(loaded_malformed),
      .tag_o({% if p.masked() %}{loaded_rnti, loaded_tag}{% else %}loaded_tag{% endif %}),
{%- else %}
      .user_i(s_axis_tuser),
{%- for field in p.frame_side() %}
      .{{ field.name }}_o({{ framed }}{{ field.name }}),
{%- endfor %}
{%- endif %}
{%- if p.programmable() %}
      .offered_entry_o(offered_entry),
{%- for field in p.port("offered") %}
      .{{ field.name }}_i(offered_{{ field.name }}),
{%- endfor %}
      .begin_o(frame_begin),
      .index_o(index),
{%- endif %}
{%- if p.recovers() %}
      .full_o(held),
      .ending_o(held_ending),
      .release_i(released)
{%- else %}
      .full_o(full),
      .release_i(adopt)
{%- endif %}
  );

  {{ p.name }}_loader loader (
      .clk_i (aclk),
      .take_i({% if p.programmable() && !p.recovers() %}{{ verilog::widen("take", 1, p.n / p.core.lanes()) }} << index{% else %}take{% endif %}),
      .beat_i(s_axis_tdata),
      .llrs_o({% if p.recovers() %}beat{% else %}llrs{% endif %})
  );
{%- if p.recovers() %}

  {{ p.name }}_rate_recovery rate_recovery (
      .clk_i       (aclk),
      .rst_ni      (aresetn),
{%- if p.programmable() %}
{%- for field in p.port("held") %}
      .{{ "{:12}"|format(field.input()) }}(held_{{ field.name }}),
{%- endfor %}
      .empty_i     (held_empty),
      .index_i     (index),
{%- endif %}
      .valid_i     (held),
      .ending_i    (held_ending),
      .malformed_i (held_malformed),
      .beat_i      (beat),
      .frame_side_i({{ p.bundle("held_", p.frame_side().as_slice()) }}),
      .release_o   (released),
      .full_o      (full),
      .llrs_o      (llrs),
      .block_side_o({{ p.bundle("loaded_", p.block_side().as_slice()) }}),
      .release_i   (adopt)
  );
{%- endif %}
