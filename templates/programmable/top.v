{%- let k = p.core.payload_capacity() -%}
// Belief-propagation list decoder for polar codes, after Ren et al., "High-Throughput Flexible
// Belief Propagation List Decoder for Polar Codes". README.md is its datasheet.
//
{%- if p.programmable() %}
// Codes    a table of {{ p.entries() }}, with N = 32 to {{ p.n }}{% if p.recovers() %}, plain or 5G NR{% endif %}; registers.md describes it
// Decoder  at most {{ p.spec.graphs().len() }} graphs, Q{{ p.spec.quant() }}
{%- else %}
// Code     {{ p.describe() }}
// Decoder  {{ p.spec.graphs().len() }} graphs of at most {{ p.spec.iterations() }} iterations, Q{{ p.spec.quant() }}
{%- endif %}
// Input    beats of {{ p.core.lanes() }} LLRs in {{ p.core.lane_bits() }}-bit two's complement, LLR 0 lowest; positive means 0
// User     {{ p.user_fields() }}
// Output   beats of {{ p.core.output_bits() }} payload bits, bit 0 lowest
// Status   [0] good, [1] framing error, {% if p.programmable() %}[2] empty entry, {% endif %}[15:8] graph, [39:16] iterations, [{{ p.status_bits() - 1 }}:40] tag
// Command  polargen --config polargen.toml --out .
module {{ p.name }} (
    input  wire aclk,
    input  wire aresetn,
{% if p.programmable() %}
{% include "programmable/axi_ports.v" %}
{% endif %}
    input  wire [{{ p.input_bits() - 1 }}:0] s_axis_tdata,
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire s_axis_tlast,
    input  wire [{{ p.core.user_bits() - 1 }}:0] s_axis_tuser,

    output wire [{{ p.core.output_bits() - 1 }}:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast,
    output wire [{{ p.status_bits() - 1 }}:0] m_axis_tuser
);
  // A block's side data, as the loader and then the checker see it.
{%- for field in p.block_side() %}
  wire {{ field.range() }}loaded_{{ field.name }}, {{ field.name }};
{%- endfor %}

  wire take, full, adopt, valid, failed, accept, reject, good;
  wire [{{ p.q * p.n - 1 }}:0] llrs;
  wire [{{ p.n - 1 }}:0] word;
  wire [{{ k - 1 }}:0] payload;
  wire [{{ p.graph_bits - 1 }}:0] block_graph;
  wire [{{ p.total_bits - 1 }}:0] block_iterations;
  wire [7:0] graph;
  wire [23:0] iterations;
{%- if p.programmable() %}

  // The table's read ports.
  wire [{{ p.entry_bits() - 1 }}:0] offered_entry, target_entry, read_entry;
  wire [{{ p.graph_bits - 1 }}:0] coming_graph, read_graph;
{%- for port in p.ports() %}
{%- for field in port.fields %}
  wire {{ field.range() }}{{ port.name }}_{{ field.name }};
{%- endfor %}
{%- endfor %}
{%- else %}

  // Bit i is set if position i, in the order of graph 0, is frozen.
  wire [{{ p.n - 1 }}:0] loaded_frozen = {{ p.frozen_mask() }};
{%- endif %}

  wire skip = malformed{% if p.programmable() %} | empty{% endif %};
  wire frame_end = accept{% if p.recovers() %} & last{% endif %};
  wire result = frame_end{% if p.core.loader() != Loader::Shifting %} & ~silent{% endif %};
  wire [{{ p.status_bits() - 1 }}:0] status = {tag, iterations, graph, {% if p.programmable() %}5'd0, empty{% else %}6'd0{% endif %}, malformed, good};

{% include "programmable/top_input.v" %}

  {{ p.name }}_engine engine (
      .clk_i         (aclk),
      .rst_ni        (aresetn),
      .full_i        (full),
      .skip_i        (loaded_malformed{% if p.programmable() %} | loaded_empty{% endif %}),
      .frame_i       ({loaded_frozen, llrs}),
      .side_i        ({{ p.bundle("loaded_", p.block_side().as_slice()) }}),
{%- if p.programmable() %}
{%- for field in p.port("loaded") %}{% if field.name != "frozen" %}
      .{{ "{:14}"|format(field.input()) }}(loaded_{{ field.name }}),
{%- endif %}{% endfor %}
      .coming_graph_o(coming_graph),
      .order_i       (shuffled_order),
{%- else if p.masked() && p.crc_in_stop_test %}
      .expected_i    ({{ p.expected("loaded_rnti") }}),
{%- endif %}
      .adopt_o       (adopt),
      .valid_o       (valid),
      .failed_o      (failed),
      .word_o        (word),
      .graph_o       (block_graph),
      .iterations_o  (block_iterations),
      .side_o        ({{ p.bundle("", p.block_side().as_slice()) }}),
      .accept_i      (accept),
      .reject_i      (reject)
  );

{% include "programmable/top_output.v" %}
{%- if p.programmable() %}

{% include "programmable/top_table.v" %}
{%- endif %}
endmodule
