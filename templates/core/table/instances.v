  wire write, write_whole, write_done, write_refused, read, read_done, read_refused;
  wire [{{ p.map().address_bits() - 1 }}:2] write_address, read_address;
  wire [31:0] write_data, read_data;
{%- for field in p.table_writes() %}
  wire {{ field.range() }}table_{{ field.name }};
{%- endfor %}

  {{ p.name }}_bus bus (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- for signal in p.bus_signals() %}
      .s_axi_{{ signal.field.name }}(s_axi_{{ signal.field.name }}),
{%- endfor %}
      .write_o(write),
      .write_address_o(write_address),
      .write_data_o(write_data),
      .write_whole_o(write_whole),
      .write_done_i(write_done),
      .write_refused_i(write_refused),
      .read_o(read),
      .read_address_o(read_address),
      .read_done_i(read_done),
      .read_refused_i(read_refused),
      .read_data_i(read_data)
  );

  {{ p.name }}_registers registers (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .write_i(write),
      .write_address_i(write_address),
      .write_data_i(write_data),
      .write_whole_i(write_whole),
      .write_done_o(write_done),
      .write_refused_o(write_refused),
      .read_i(read),
      .read_address_i(read_address),
      .read_done_o(read_done),
      .read_refused_o(read_refused),
      .read_data_o(read_data),
{%- for field in p.table_writes() %}
      .{{ field.name }}_o(table_{{ field.name }}),
{%- endfor %}
{%- for name in [Port::Target, Port::Read] %}
      .{{ name }}_entry_o({{ name }}_entry),
{%- for field in p.port(**name) %}
      .{{ name }}_{{ field.name }}_i({{ name }}_{{ field.name }}),
{%- endfor %}
{%- endfor %}
{%- if p.in_memory() %}
      .read_mask_index_o(read_mask_index),
      .read_mask_i(read_mask),
      .read_bus_order_i(read_bus_order),
{%- endif %}
      .read_graph_o(read_graph),
      .result_i(result),
      .good_i(good),
      .decoded_i(~skip),
      .iterations_i(iterations)
  );

  wire [ENTRY_BITS-1:0] checked_entry = entry;
{%- if p.has_bp() %}
  wire [ENTRY_BITS-1:0] shuffled_entry = adopt ? loaded_entry : entry;
{%- endif %}
{%- if !p.in_memory() && p.has_port(Port::Buffered) %}
  wire [ENTRY_BITS-1:0] buffered_entry = loaded_entry;
{%- endif %}

  {{ p.name }}_table codes (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- for field in p.table_writes() %}
      .{{ field.name }}_i(table_{{ field.name }}),
{%- endfor %}
{%- for port in p.ports() %}
      .{{ port }}_entry_i({{ port }}_entry),
{%- for field in p.port(*port) %}
      .{{ port }}_{{ field.name }}_o({{ port }}_{{ field.name }}),
{%- endfor %}
{%- endfor %}
{%- if p.has_port(Port::Shuffled) %}
      .graph_i(coming_graph),
{%- endif %}
{%- if !p.in_memory() %}
      .read_graph_i(read_graph),
{%- endif %}
      .begin_i(frame_begin),
      .end_i(frame_end & ~empty)
  );
{%- if p.in_memory() %}{% include "core/table/memories.v" %}{% endif %}
