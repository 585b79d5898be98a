// The sizes and constants that the modules of the SCL engine share.

localparam PATHS = {{ p.engine.paths }};  // the size of the list
localparam PATH_BITS = {{ self::bits_for(p.engine.paths - 1) }};  // the width of a path's number
localparam PATH_SLOTS = 1 << PATH_BITS;  // the numbers of that width, which are two even in a list of one
localparam LEVEL_BITS = 4;  // the width of a level of the decoding tree; a node of level l has 2^l LLRs
localparam CHUNK_LEVEL = {{ CHUNK.ilog2() }};  // the level of a node that is one chunk long
localparam CHUNK = 1 << CHUNK_LEVEL;  // the LLRs that a path computes in a cycle, and the longest leaf
localparam CHUNK_BITS = STAGES - CHUNK_LEVEL;  // the width of a chunk's number in a block
localparam OFFSET_BITS = CHUNK_BITS - 1;  // the width of a chunk's number in a node below the root
localparam PLACE_BITS = CHUNK_LEVEL;  // the width of a position in a chunk
localparam MAG_BITS = Q;  // the width of an LLR's magnitude in the tree, one more than at the channel
localparam LLR_BITS = MAG_BITS + 1;  // the width of such an LLR, whose top bit is its sign
localparam COST_BITS = MAG_BITS;  // the width of what one decision adds to a path's metric
localparam PATH_METRIC_BITS = COST_BITS + 2;  // the width of a path's metric; the best path has the lowest
localparam TURN_BITS = {{ MOST_FORKS.ilog2() }};  // the width of a turn's number in a leaf
localparam TRACE_LEVEL = {{ TRACE_SPAN.ilog2() }};  // the level of a node that one record of history covers
localparam TRACE_SPAN = 1 << TRACE_LEVEL;  // the positions that one record of a path's history covers
localparam RECORD_BITS = PATH_BITS + TRACE_SPAN;  // a record is {ancestor path, decided bits of u}
localparam RECORD_INDEX_BITS = {{ self::bits_for(p.core.length() / TRACE_SPAN - 1) }};  // the width of a record's number in a block
localparam POSITION_BITS = CODE_PARITY0_BITS;  // the width of a parity-check bit's position
localparam UNIT_BITS = {{ crate::stream::output::rnti::unit_bits(p.core) }};  // the width of the scale that the RNTI guard takes
localparam KIND_BITS = 2;  // the width of a leaf's kind
localparam [KIND_BITS-1:0] RATE0 = 0;  // a leaf whose positions are all frozen
localparam [KIND_BITS-1:0] PARITY_CHECK = 1;  // a leaf that is one parity-check bit
localparam [KIND_BITS-1:0] REPETITION = 2;  // a leaf in which only the last position is not frozen
localparam [KIND_BITS-1:0] RATE1 = 3;  // a leaf without a frozen position

// The lanes of a chunk that a leaf of this level fills.
function [CHUNK-1:0] leaf_lanes(input [1:0] leaf_level);
  leaf_lanes = ~({CHUNK{1'b1}} << (4'd1 << leaf_level));
endfunction
