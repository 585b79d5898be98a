{%- let entry_bits = self::bits_for(p.entries.len() - 1) -%}
// The table of codes of a programmable core, with a read port for each stage that a frame passes.
module code_table (
    input  wire clk_i,
    input  wire rst_ni,

    // The register map's writes, which go to the entry target_entry_i.
{%- for (name, comment) in p.writes() %}
    input  wire {{ self::range(name) }}table_{{ name }}_i,{{ comment }}
{%- endfor %}
{%- for read in p.reads %}

    // This port reads the entry of {{ read.port.purpose() }}.{% if p.is_registered(read) %} Its fields follow a cycle later.{% endif %}
    input  wire [ENTRY_BITS-1:0] {{ read.port }}_entry_i,
{%- for name in p.multiplexed(read) %}
    output reg  {{ self::range(name) }}{{ read.port }}_{{ name }}_o,
{%- endfor %}
{%- if read.asks("mask") %}
    input  wire [MASK_INDEX_BITS-1:0] {{ read.port }}_mask_index_i,
    output wire [MASK_WORD_BITS-1:0] {{ read.port }}_mask_o,  // that word of the frozen mask, a cycle later
{%- endif %}
{%- if read.asks("order") %}
    input  wire [GRAPH_BITS-1:0] {{ read.port }}_index_i,  // the graph whose order is read
{%- if p.in_ram %}
    output wire [ORDER_BITS-1:0] {{ read.port }}_order_o,  // that order, a cycle later
{%- endif %}
{%- endif %}
{%- endfor %}

    input  wire in_begin_i,  // a frame begins to use the entry offered_entry_i
    input  wire in_end_i,  // a frame stops using the entry in_entry_i
    input  wire [ENTRY_BITS-1:0] in_entry_i
);
{%- for (index, spec) in p.entries.iter().enumerate() %}

  // {% if let Some(spec) = spec %}{{ spec.describe() }}{% else %}This entry is empty after a reset.{% endif %}
  entry #(
{%- for (name, value) in p.contents(spec.as_ref()) %}
      .INITIAL_{{ name|upper }}({{ value }}),
{%- endfor %}
  ) u_entry{{ index }} (
      .chosen_i(target_entry_i == {{ entry_bits }}'d{{ index }}), .code_*(entry{{ index }}_*), .*,
      .begin_i(in_begin_i && (offered_entry_i == {{ entry_bits }}'d{{ index }})), .end_i(in_end_i && (in_entry_i == {{ entry_bits }}'d{{ index }}))
  );
{%- endfor %}
{%- for read in p.reads %}{% if !p.multiplexed(read).is_empty() %}

  always @{% if p.is_registered(read) %}(posedge clk_i){% else %}*{% endif %} begin : select_{{ read.port }}
    case ({{ read.port }}_entry_i)
{%- for index in (0..p.entries.len()).rev() %}
      {% if loop.last %}default{% else %}{{ entry_bits }}'d{{ index }}{% endif %}: begin
{%- for name in p.multiplexed(read) %}
        {{ read.port }}_{{ name }}_o {% if p.is_registered(read) %}<{% endif %}= entry{{ index }}_{% if name == "order" %}{{ read.port }}_{% endif %}{{ name }};
{%- endfor %}
      end
{%- endfor %}
    endcase
  end
{%- endif %}{% endfor %}
{%- if p.in_ram %}

  wire writes_graph = table_write_i && (table_word_i >= GRAPH_WORD);
  wire writes_mask = table_write_i && (table_word_i >= FROZEN_WORD) && !writes_graph;

  masks u_masks (
      .write_i(writes_mask), .write_address_i({target_entry_i, table_word_i[MASK_INDEX_BITS-1:0]}), .*,
{%- for port in p.readers("mask") %}
      .{{ port }}_address_i({ {{- port }}_entry_i, {{ port }}_mask_index_i}), .{{ port }}_word_o({{ port }}_mask_o),
{%- endfor %}
  );
{%- if p.has_graphs() %}

  // A graph takes one or two words, with a nibble for each stage.
{%- for port in p.readers("order") %}
  wire [{{ p.map.graph_words() }}*DATA_BITS-1:0] {{ port }}_nibbles;
  wire unused_{{ port }}_nibbles = ^{{ port }}_nibbles;

  assign {{ port }}_order_o = {{ p.narrow_order(format!("{port}_nibbles").as_str()) }};
{% endfor %}
{%- for (half, name) in GRAPH_HALVES.iter().enumerate().take(p.map.graph_words()) %}
  {{ name }} u_{{ name }} (
      .write_i(writes_graph && {% if half == 0 %}!{% endif %}table_word_i[0]), .write_address_i({target_entry_i, table_word_i[GRAPH_BITS:1]}), .*,
{%- for port in p.readers("order") %}
      .{{ port }}_address_i({ {{- port }}_entry_i, {{ port }}_index_i}), .{{ port }}_word_o({{ port }}_nibbles[{{ half }}*DATA_BITS+:DATA_BITS]),
{%- endfor %}
  );
{%- endfor %}
{%- endif %}
{%- endif %}
endmodule
