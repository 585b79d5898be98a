// The table of codes of a programmable core, with the AXI4-Lite registers that write it.
module code_table (
    input  wire clk_i,
    input  wire rst_ni,

{% include "core/table/axi_ports.v" %}
{%- for port in p.outer_ports() %}

    // {{ port.purpose() }}
    input  wire [ENTRY_BITS-1:0] {{ port }}_entry_i,
{%- for field in p.port(*port) %}
    output wire {{ field.range() }}{{ port }}_{{ field.name }}_o,
{%- endfor %}
{%- if p.asks(*port, "mask") %}
    input  wire [MASK_INDEX_BITS-1:0] {{ port }}_mask_index_i,
    output wire [MASK_WORD_BITS-1:0] {{ port }}_mask_o,
{%- endif %}
{%- if p.asks(*port, "index") %}
    input  wire [GRAPH_BITS-1:0] {{ port }}_index_i,
{%- if p.in_memory() %}
    output wire [ORDER_BITS-1:0] {{ port }}_order_o,
{%- endif %}
{%- endif %}
{%- endfor %}

    // A frame uses its entry from its first beat to its last block's verdict.
    input  wire in_begin_i,
    input  wire in_end_i,

    // The results, for the counters.
    input  wire in_result_i,
    input  wire in_good_i,
    input  wire in_skip_i,
    input  wire [{{ crate::core::sideband::ITERATION_BITS - 1 }}:0] in_iterations_i
);
{%- if p.in_memory() %}
  wire [ORDER_BITS-1:0] read_bus_order;
{% endif %}
  bus u_bus (.s_axi_*, .write_o(write), .read_o(read), .*);

  registers u_registers (
{%- for field in p.table_writes() %}
      .{{ field.name }}_o(table_{{ field.name }}),
{%- endfor %}
      .result_i(in_result_i), .good_i(in_good_i), .decoded_i(~in_skip_i), .iterations_i(in_iterations_i), .*
  );

  table u_table (
{%- for field in p.table_writes() %}
      .{{ field.name }}_i(table_{{ field.name }}),
{%- endfor %}
      .graph_i?(shuffled_index_i), .begin_i(in_begin_i), .end_i(in_end_i), .*
  );
{%- if p.in_memory() %}

  // The masks and graphs.
  localparam WORD_BITS = 10;  // of a register's number in the page
  {{ p.word("frozen", registers::FROZEN) }}
  {{ p.word("graph", registers::GRAPHS) }}

  wire writes_graph = table_write && (table_word >= GRAPH_WORD);
  wire writes_mask = table_write && (table_word >= FROZEN_WORD) && !writes_graph;

  masks masks (
      .*,
{%- for reader in p.mask_readers() %}
      .{{ reader }}_address_i({ {{- reader }}_entry{{ p.suffix(*reader, "_i") }}, {{ reader }}_mask_index{{ p.suffix(*reader, "_i") }}}),
      .{{ reader }}_word_o({{ reader }}_mask{{ p.suffix(*reader, "_o") }}),
{%- endfor %}
      .write_i(writes_mask),
      .write_address_i({target_entry, table_word[MASK_INDEX_BITS-1:0]}),
      .data_i(table_data)
  );
{%- if p.reads_graphs() %}

  // A graph is a pair of words, with a nibble for each stage.
  wire [{{ 32 * p.map().graph_words() - 1 }}:0] shuffled_nibbles, read_nibbles;
  wire unused_nibbles = ^{shuffled_nibbles, read_nibbles};
{%- for (half, name) in GRAPH_HALVES.iter().enumerate().take(p.map().graph_words()) %}

  {{ name }} {{ name }} (
      .*,
      .shuffled_address_i({shuffled_entry_i, shuffled_index_i}),
      .shuffled_word_o(shuffled_nibbles[{{ 32 * half }}+:32]),
      .read_address_i({read_entry, read_graph}),
      .read_word_o(read_nibbles[{{ 32 * half }}+:32]),
      .write_i(writes_graph && {% if half == 0 %}!{% endif %}table_word[0]),
      .write_address_i({target_entry, table_word[GRAPH_BITS:1]}),
      .data_i(table_data)
  );
{%- endfor %}

  assign shuffled_order_o = {{ p.narrow_order("shuffled_nibbles") }};
  assign read_bus_order = {{ p.narrow_order("read_nibbles") }};
{%- else %}

  // No graph is stored, so each reads as the natural order.
  wire unused_graph = ^read_graph;

  assign read_bus_order = {{ p.identity() }};
{%- endif %}
{%- endif %}
endmodule
