// What the stages and the engine of a decoder pass to each other.

localparam Q = {{ p.core.own().quant().bits() }};  // the bits of an LLR inside the engine
localparam LANES = {{ p.core.lanes() }};  // the LLRs of an input beat
localparam LANE_BITS = {{ p.core.lane_bits() }};  // of an LLR on the input stream
localparam RNTIS = {{ p.core.architecture().rntis }};  // that each downlink frame is checked against
localparam BUDGET_BITS = {{ BUDGET_BITS }};  // of a limit on iterations
localparam LIST_INDEX_BITS = {{ self::bits_for(p.core.own().engine().list_size() - 1) }};  // of the number of the graph or path that gave a word
localparam TOTAL_BITS = {{ self::bits_for(p.most_iterations()) }};  // of a block's iteration count
{%- for (field, low) in p.side %}
localparam SIDE_{{ field.name|upper }} = {{ low }};  // in the side fields: {{ field.meaning }}
{%- endfor %}
localparam FRAME_SIDE_BITS = {{ p.frame_side_bits }};  // of the side fields, which go with a frame through the core
localparam SIDE_BITS = {{ p.side_bits }};  // of the side fields, which go with a block through the core
{%- if let Some(writes) = p.core.writes() %}
localparam WRITE_ROWS = {{ writes.rows }};  // the LLRs that the input writes into the engine at once
localparam WRITE_ADDRESS_BITS = {{ self::bits_for(writes.places(p.core.own()) / writes.rows - 1) }};  // of such a write
{%- endif %}
// Bit i is set if the engine's row i is frozen.
localparam [N-1:0] FROZEN_MASK = {{ p.frozen_mask() }};
{%- if p.core.takes_rnti() && p.core.table().is_none() %}

// The syndrome of a good word, for each RNTI. The RNTI's highest bit masks the first of the last
// 16 CRC bits (TS 38.212, 7.3.2).
function [RNTIS*CHECKS-1:0] rnti_syndromes(input [RNTIS*RNTI_BITS-1:0] rntis);
  integer place;
  begin
    rnti_syndromes = {(RNTIS * CHECKS) {1'b0}};
    for (place = 0; place < RNTIS * RNTI_BITS; place = place + 1) begin
      rnti_syndromes[(place/RNTI_BITS+1)*CHECKS-1-place%RNTI_BITS] = rntis[place];
    end
  end
endfunction
{%- endif %}
