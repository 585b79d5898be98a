{%- decl framed -%}
{%- if p.recovers() %}{% let framed = "held_" %}{% else %}{% let framed = "loaded_" %}{% endif -%}
{%- decl filled -%}
{%- if p.gains() %}{% let filled = "buffered" %}{% else %}{% let filled = "full" %}{% endif -%}
{%- decl received -%}
{%- if p.reverses() %}{% let received = "sent_llrs" %}{% else %}{% let received = "llrs" %}{% endif %}  wire [Q*N-1:0] llrs;
{%- if p.reverses() %}
  wire [Q*N-1:0] sent_llrs;
{%- endif %}
{% include "stream/input/framing.v" %}

  {{ p.name }}_loader loader (
      .clk_i (aclk),
      .take_i({% if p.addressed() %}{{ verilog::widen("take", 1, p.n / p.core.lanes()) }} << index{% else %}take{% endif %}),
      .beat_i(s_axis_tdata),
{%- if p.gains() && !p.recovers() %}
      .used_i({{ p.used_lanes() }}),
      .magnitudes_o(terms),
      .halve_i(halve),
      .clip_i(clip),
{%- endif %}
      .llrs_o({% if p.recovers() %}beat{% else %}{{ received }}{% endif %})
  );
{%- if p.recovers() %}

  {{ p.name }}_rate_recovery rate_recovery (
      .clk_i       (aclk),
      .rst_ni      (aresetn),
{%- if p.programmable() %}
{%- for signal in p.port(Port::Held) %}
      .{{ "{:12}"|format(signal.input()) }}(held_{{ signal.name }}),
{%- endfor %}
      .plain_i     (held_plain),
      .index_i     (index),
{%- endif %}
      .valid_i     (held),
      .ending_i    (held_ending),
      .malformed_i (held_malformed),
      .beat_i      (beat),
      .frame_side_i({{ signals::bundle("held_", p.frame_side()) }}),
      .release_o   (released),
{%- if p.gains() %}
      .written_o   (written),
      .closing_o   (closing),
      .growth_o    (terms),
      .halve_i     (halve),
      .clip_i      (clip),
{%- endif %}
      .full_o      ({{ filled }}),
      .llrs_o      ({{ received }}),
      .block_side_o({{ signals::bundle("loaded_", p.block_side()) }}),
      .release_i   (adopt)
  );
{%- endif %}
{%- if p.gains() %}

{% include "stream/input/scaling.v" %}
{%- endif %}
{%- if p.budgeted() %}

{% include "stream/input/budget.v" %}
{%- endif %}
{%- if p.reverses() %}

  genvar b;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      {{ p.name }}_reverser reverser (
          .stages_i({% if p.recovers() %}(buffered_link != 2'd{{ registers::PLAIN }}) ? 4'd0 : {% endif %}buffered_stages),
          .data_i  (sent_llrs[b*N+:N]),
          .data_o  (llrs[b*N+:N])
      );
    end
  endgenerate
{%- endif %}
