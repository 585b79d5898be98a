// The sizes and layouts that the modules of the 5G control receiver share. They handle LLRs in pairs.

localparam Q = {{ p.quant().bits() }};  // the bits of an LLR inside the engine
localparam LANES = {{ p.lanes }};  // the LLRs of an input beat
localparam LANE_BITS = 8;  // of an LLR on the input stream
localparam TAG_BITS = {{ p.core.tag_bits() }};  // of the user's tag
localparam RNTIS = {{ MAX_RNTIS }};  // that each candidate is checked against
localparam CCE_PAIRS = {{ CCE_LLRS / 2 }};  // the pairs of LLRs in a control channel element (CCE)
localparam SLOT_PAIRS = {{ MAX_CCES }} * CCE_PAIRS;  // the most pairs that are kept of a slot
localparam SLOT_PAIR_BITS = $clog2(SLOT_PAIRS);  // of a pair's number in a slot
localparam SENT_BITS = $clog2(16 * CCE_PAIRS);  // of a pair's number in a candidate
localparam PAIR_BITS = STAGES - 1;  // of a pair's number in a code block
localparam COMBINED_BITS = LANE_BITS + 3;  // of the sum of a code bit's LLRs, of which there are up to four
localparam SHIFT_BITS = 4;  // of the number of times that gain control halves a block
localparam PAGE_BITS = 2;  // of a page's number; each candidate under way has a page in the memories
localparam WRITE_ROWS = 2;  // the LLRs that are written into the engine at once
localparam WRITE_ADDRESS_BITS = PAIR_BITS;  // of such a write
localparam LIST_INDEX_BITS = {{ self::bits_for(p.paths() - 1) }};  // of the number of the path that gave a word
localparam WHICH_BITS = $clog2(RNTIS);  // of an RNTI's number
localparam CONFIDENCE_BITS = {{ confidence::BITS }};  // one before the binary point, and the others after it
localparam METER_SUM_BITS = STAGES + Q - 1;  // of a sum of a block's LLR magnitudes
localparam PENALTY_BITS = 4;  // of the steps that a confidence loses for conflicts between repeated LLRs
localparam MIB_BITS = {{ broadcast::MIB_BITS }};  // of the master information block
localparam BCH_BITS = {{ broadcast::PAYLOAD_BITS }};  // of the broadcast channel's payload
{%- for (word, layout) in p.layouts() %}

localparam {{ word }}_BITS = {{ layout.bits() }};
{%- for (field, low) in layout.placed() %}
localparam {{ word }}_{{ field.name|upper }} = {{ low }};  // where this field begins
localparam {{ word }}_{{ field.name|upper }}_BITS = {{ field.bits }};
{%- endfor %}
{%- endfor %}
