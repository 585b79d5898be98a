// The sizes that follow from a core's codes. The decoder and the encoder share them.

localparam STAGES = {{ p.stages() }};  // log2 of the {% if p.table().is_some() %}greatest {% endif %}code length
localparam N = {{ p.length() }};  // the {% if p.table().is_some() %}greatest {% endif %}code length
localparam CHECKS = {{ p.own().code().check_bits() }};  // the CRC and parity-check bits of a block
localparam PAYLOAD_BITS = {{ p.payload_capacity() }};  // of {% if p.table().is_some() %}the longest{% else %}a{% endif %} frame
localparam STAGE_BITS = {{ self::bits_for(p.stages() - 1) }};  // of a stage's number
localparam ORDER_BITS = STAGES * STAGE_BITS;  // of a graph, which is an order of the stages
localparam GRAPH_BITS = {{ p.graph_bits() }};  // of a graph's number in the list
{%- for setting in registers::Setting::ALL %}
localparam CODE_{{ setting.name()|upper }}_BITS = {{ setting.bits() }};  // of the register {{ setting.name()|upper }}
{%- endfor %}
localparam CODE_LAST_LLR_BITS = CODE_SENT_BITS;  // of the number of a frame's last LLR
{%- for name in ["SIDE", "ROWS", "TAIL"] %}
localparam CODE_{{ name }}_BITS = {{ registers::TRIANGLE_BITS }};  // of a size of the channel interleaver's triangle
{%- endfor %}
localparam CODE_INVERSE_BITS = {{ p.check_lanes() }};  // of the power series that divides by a CRC's polynomial
{%- if let Some(table) = p.table() %}
localparam ENTRIES = {{ table.entries().len() }};  // in the table of codes
localparam ENTRY_BITS = {{ self::bits_for(table.entries().len() - 1) }};  // of an entry's number
{%- endif %}
localparam MASK_WORD_BITS = 32;  // the positions in one word of a frozen mask
localparam MASK_INDEX_BITS = {{ self::bits_for(p.length().div_ceil(32) - 1) }};  // of such a word's number
