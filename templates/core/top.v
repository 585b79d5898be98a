{%- if p.has_bp() -%}
// Belief-propagation list decoder for polar codes, after Ren et al., "High-Throughput Flexible
// Belief Propagation List Decoder for Polar Codes". README.md is its datasheet.
{%- else -%}
// Successive-cancellation list decoder for polar codes. README.md is its datasheet.
{%- endif %}
//
{%- if p.programmable() %}
// Codes    a table of {{ p.map().entries() }}, with N = 32{% if p.n > 32 %} to {{ p.n }}{% endif %}{% if p.recovers() %}, plain or 5G NR{% endif %}; registers.md describes it
// Decoder  {% if p.has_bp() %}at most {{ crate::spec::plural(p.spec.graphs().len(), "graph") }}, {% endif %}{% if p.has_scl() %}SCL with {{ crate::spec::plural(p.spec.paths(), "path") }}, {% endif %}Q{{ p.spec.quant() }}
{%- else %}
// Code     {{ p.spec.describe() }}
// Decoder  {{ p.spec.describe_effort() }}; Q{{ p.spec.quant() }}
{%- endif %}
{%- if p.spec.pes().is_some() %}
// Engine   one column of {{ p.pes() }} processing elements
{%- endif %}
// Input    beats of {{ crate::spec::plural(p.core.lanes(), "LLR") }} in {{ p.core.lane_bits() }}-bit two's complement, LLR 0 lowest; positive means 0
// {% if p.in_band() %}Header {% else %}User   {% endif %}  {{ p.core.user_word() }}
// Output   beats of {{ p.core.output_bits() }} payload bits, bit 0 lowest
// {% if p.in_band() %}Trailer{% else %}Status {% endif %}  {% if p.has_bp() %}{{ p.core.status_word() }}{% else %}{{ p.core.status_word().to_string().replace("graph", "path").replace("iterations", "zeros") }}{% endif %}
// Command  polargen --config polargen.toml --out .
module {{ p.name }} (
{% include "clocking.v" %}
{%- include "streams.v" %}
);
  localparam N = {{ p.n }};
{%- if !p.in_memory() %}
  localparam Q = {{ p.q }};  // bits of a message
{%- endif %}
{%- if p.programmable() || p.has_bp() %}
  localparam GRAPH_BITS = {{ p.graph_bits }};
{%- endif %}
  localparam TOTAL_BITS = {{ p.total_bits }};  // of a block's iterations

  // What goes with a block, as it enters the engine and as it leaves.
{%- for signal in p.block_side() %}
  wire {{ signal.range() }}loaded_{{ signal.name }}, {{ signal.name }};
{%- endfor %}

  // The input holds a block for the engine until it is adopted.
  wire full, adopt;

  // The engine offers words until the output accepts one.
  wire valid, failed, accept, reject;
  wire [N-1:0] word;
  wire [{% if p.has_scl() %}{{ p.answer_bits() - 1 }}{% else %}GRAPH_BITS-1{% endif %}:0] block_graph;
  wire [TOTAL_BITS-1:0] block_iterations;
{%- if p.has_scl() %}
  wire block_scl;
{%- endif %}
{%- if p.keeps_channel() %}

  // The words of belief propagation, which pass through the {% if p.hybrid() %}SCL engine{% else %}RNTI scorer{% endif %}.
  wire bp_valid, bp_failed, bp_reject;
  wire [N-1:0] bp_word;
  wire [GRAPH_BITS-1:0] bp_block_graph;
{%- endif %}
{%- if p.programmable() %}
{% include "core/table/ports.v" %}
{%- endif %}
{%- for part in p.parts %}

{{ part.trim_end() }}
{%- endfor %}
endmodule
