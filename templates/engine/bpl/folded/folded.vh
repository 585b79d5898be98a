// The constants of the folded engine. Its memories hold RAM words of two rows for each processing element (PE).
// A place is the room for one row. A code fills two RAM words at least, so a shorter one is spread over them.

localparam PE_BITS = {{ p.folding.pes.ilog2() }};  // of a PE's number
localparam PES = 1 << PE_BITS;  // the processing elements
localparam PLACE_BITS = {{ p.place_bits() }};  // of the number of a place, which is the room for one row in memory
localparam INDEX_BITS = PLACE_BITS - PE_BITS - 1;  // of the index of a RAM word, which has two rows for each PE
localparam WRITE_LANE_BITS = PLACE_BITS - WRITE_ADDRESS_BITS;  // of a row's number within one write
localparam SLOT_BITS = 2;  // of a slot's number in the channel memory; the high bit is set for a later graph
localparam STORED_STAGE_BITS = {{ self::bits_for(p.core.stages() - 3) }};  // enough to tell apart the stages whose messages are stored
localparam [1:0] SOURCE_ZERO = 2'd0;  // a source of a PE's operand: zero, or the largest value for a frozen bit
localparam [1:0] SOURCE_CHANNEL = 2'd1;  // a source of a PE's operand: the channel's LLRs
localparam [1:0] SOURCE_STORED = 2'd2;  // a source of a PE's operand: the message that the last sweep left
localparam [1:0] SOURCE_HALVED = 2'd3;  // a source of a PE's operand: half of the stored message, after a kick
localparam [CODE_STAGES_BITS-1:0] FULL_STAGES = PE_BITS + 2;  // of the shortest code that fills two RAM words
{%- if p.has.table %}

// Each row of a code takes 2^spread places.
function [CODE_STAGES_BITS-1:0] spread_of(input [CODE_STAGES_BITS-1:0] code_stages);
  spread_of = (code_stages < FULL_STAGES) ? (FULL_STAGES - code_stages) : {CODE_STAGES_BITS{1'b0}};
endfunction

// The number of a code's last place.
function [PLACE_BITS-1:0] last_place_of(input [CODE_STAGES_BITS-1:0] code_stages);
  last_place_of = ~({PLACE_BITS{1'b1}} << (code_stages{% if !p.spreads().is_empty() %} + spread_of(code_stages){% endif %}));
endfunction

// The index of a code's last RAM word.
function [INDEX_BITS-1:0] last_index_of(input [CODE_STAGES_BITS-1:0] code_stages);
  integer k;
  for (k = 0; k < INDEX_BITS; k = k + 1) begin
    last_index_of[k] = (k == 0) || (code_stages >= FULL_STAGES + k[CODE_STAGES_BITS-1:0]);
  end
endfunction
{%- else %}
localparam [CODE_STAGES_BITS-1:0] SPREAD = PLACE_BITS - STAGES;  // each row of the code takes 2^SPREAD places
localparam [PLACE_BITS-1:0] LAST_PLACE = {PLACE_BITS{1'b1}};
localparam [INDEX_BITS-1:0] LAST_INDEX = {INDEX_BITS{1'b1}};  // of the RAM words of a stage
{%- endif %}

// Where a place lies in memory: {RAM word, half, PE}. The places of the code's second half are the bottom rows.
function [PLACE_BITS-1:0] locate(input [PLACE_BITS-1:0] place, input [PLACE_BITS-1:0] last);
  locate = {place[PLACE_BITS-2:PE_BITS] & last[PLACE_BITS-1:PE_BITS+1], |(place & ~(last >> 1)), place[PE_BITS-1:0]};
endfunction
