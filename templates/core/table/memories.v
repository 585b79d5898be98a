

  // The masks and graphs.
  localparam WORD_BITS = 10;  // of a register's number in the page
  localparam MASK_INDEX_BITS = {{ p.mask_index_bits() }};
  {{ p.word("frozen", registers::FROZEN) }}
  {{ p.word("graph", registers::GRAPHS) }}

  wire writes_graph = table_write && (table_word >= GRAPH_WORD);
  wire writes_mask = table_write && (table_word >= FROZEN_WORD) && !writes_graph;

  {{ p.name }}_masks masks (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- for reader in p.mask_readers() %}
      .{{ reader }}_address_i({ {{- reader }}_entry, {{ reader }}_mask_index}),
      .{{ reader }}_word_o({{ reader }}_mask),
{%- endfor %}
      .write_i(writes_mask),
      .write_address_i({target_entry, table_word[MASK_INDEX_BITS-1:0]}),
      .data_i(table_data)
  );
{%- if p.has_bp() %}

  // A graph is a pair of words, with a nibble for each stage.
  wire [{{ 32 * p.map().graph_words() - 1 }}:0] shuffled_nibbles, read_nibbles;
  wire unused_nibbles = ^{shuffled_nibbles, read_nibbles};
{%- for (half, name) in GRAPH_HALVES.iter().enumerate().take(p.map().graph_words()) %}

  {{ p.name }}_{{ name }} {{ name }} (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .shuffled_address_i({shuffled_entry, coming_graph}),
      .shuffled_word_o(shuffled_nibbles[{{ 32 * half }}+:32]),
      .read_address_i({read_entry, read_graph}),
      .read_word_o(read_nibbles[{{ 32 * half }}+:32]),
      .write_i(writes_graph && {% if half == 0 %}!{% endif %}table_word[0]),
      .write_address_i({target_entry, table_word[GRAPH_BITS:1]}),
      .data_i(table_data)
  );
{%- endfor %}

  assign shuffled_order = {{ p.narrow_order("shuffled_nibbles") }};
  assign read_bus_order = {{ p.narrow_order("read_nibbles") }};
{%- else %}

  // No graph is stored, so each reads as the natural order.
  wire unused_graph = ^read_graph;

  assign read_bus_order = {{ p.identity() }};
{%- endif %}
