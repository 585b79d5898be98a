
  // The table's read ports.
  localparam ENTRY_BITS = {{ p.entry_bits() }};

  wire [ENTRY_BITS-1:0] offered_entry, target_entry, read_entry;
  wire [GRAPH_BITS-1:0] {% if p.has_bp() %}coming_graph, {% endif %}read_graph;
{%- for port in p.ports() %}
{%- for signal in p.port(*port) %}
  wire {{ signal.range() }}{{ port }}_{{ signal.name }};
{%- endfor %}
{%- endfor %}
{%- if p.in_memory() %}
  wire [{{ p.mask_index_bits() - 1 }}:0] {% if !p.encodes %}buffered_mask_index, {% endif %}checked_mask_index, read_mask_index;
  wire [31:0] {% if !p.encodes %}buffered_mask, {% endif %}checked_mask, read_mask;
  wire [{{ p.order_bits() - 1 }}:0] {% if p.has_bp() %}shuffled_order, {% endif %}read_bus_order;
{%- endif %}
