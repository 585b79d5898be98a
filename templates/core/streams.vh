// The layout of a top module's two streams. A field lies at [FIELD +: FIELD_BITS].

localparam IN_DATA_BITS = {{ p.input_bits }};  // of s_axis_tdata
localparam OUT_DATA_BITS = {{ p.output_bits }};  // of m_axis_tdata
localparam USER_BITS = {{ p.user.bits() }};  // of the settings that a frame brings
localparam STATUS_BITS = {{ p.status.bits() }};  // of a result's status
localparam TAG_BITS = {{ p.user.width(Part::Tag) }};
{%- for (word, layout) in p.words() %}
{%- for (part, bits) in layout.parts() %}{% let name = part.constant() %}
localparam {{ word }}_{{ name }} = {{ layout.low(**part) }};  // where this field begins
localparam {{ word }}_{{ name }}_BITS = {{ bits }};
{%- endfor %}
{%- endfor %}
