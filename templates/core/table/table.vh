// The register map and the widths that the modules of the table of codes share.

localparam DATA_BITS = 32;  // of a register
// An address is a page, a register's number in that page, and a byte. Page 1 is entry 0.
localparam BUS_ADDRESS_BITS = {{ p.map.address_bits() }};
localparam WORD_BITS = 10;  // of a register's number in its page
localparam PAGE_BITS = BUS_ADDRESS_BITS - WORD_BITS - 2;  // of a page's number
{%- for (name, offset) in p.offsets() %}
localparam [WORD_BITS-1:0] {{ name|upper }}_WORD = 10'h{{ "{:03x}"|format(offset / 4) }};
{%- endfor %}
localparam CODE_LIMIT_BITS = {{ gain::limits_bits(p.core) }};  // of the three limits of gain control
localparam ITERATION_BITS = {{ crate::core::sideband::ITERATION_BITS }};  // of a result's iteration count
