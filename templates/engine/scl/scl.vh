// The sizes and constants that the modules of the SCL engine share.

localparam PATHS = {{ p.engine.paths }};  // the size of the list
localparam PATH_BITS = {{ self::bits_for(p.engine.paths - 1) }};  // the width of a path's number
localparam PATH_SLOTS = 1 << PATH_BITS;  // the numbers of that width, which are two even in a list of one
localparam CROSSBAR_WAYS = {% if p.splits_crossbar() %}2{% else %}1{% endif %};  // the parents that the crossbar gives a path to choose from
localparam LEVEL_BITS = 4;  // the width of a level of the decoding tree; a node of level l has 2^l LLRs
localparam LEVELS = 1 << LEVEL_BITS;  // the numbers of that width
localparam CHUNK_LEVEL = {{ p.shape.pes.ilog2() }};  // the level of a node that is one chunk long
localparam CHUNK = 1 << CHUNK_LEVEL;  // the LLRs that a path computes in a cycle, one in each of its PEs
localparam [LEVEL_BITS-1:0] BANKED_LEVEL = CHUNK_LEVEL + 1;  // the lowest level whose nodes have two chunks
localparam CHUNK_BITS = STAGES - CHUNK_LEVEL;  // the width of a chunk's number in a block
localparam OFFSET_BITS = (CHUNK_BITS > 4) ? CHUNK_BITS : 4;  // the width of a chunk's number in a node or a bank
localparam BANK_ADDRESS_BITS = OFFSET_BITS{% if p.takes_turns() %} + 1{% endif %};  // the width of an address in a path's LLR memory
localparam LEAF_LEVEL = {{ p.leaf_level() }};  // the level of the longest leaf, and the width of a lane's number in it
localparam LEAF = 1 << LEAF_LEVEL;  // the positions of the longest leaf
localparam LEAF_CHUNK = (CHUNK < LEAF) ? CHUNK : LEAF;  // the LLRs of a leaf that arrive in a cycle
localparam LEAF_CHUNKS = LEAF / LEAF_CHUNK;  // the cycles in which the longest leaf arrives
localparam SUM_LANES = {{ p.shape.sum_lanes }};  // the LLRs of a leaf that a path adds up in a cycle, which are called a part
localparam PART_BITS = $clog2(LEAF / SUM_LANES);  // the width of a part's number
localparam ROUNDS = {{ p.rounds().len() }};  // the rounds of the tournament among the longest leaf's bits
localparam MASK_LEVEL = {{ p.shape.mask_lanes.ilog2() }};  // the level of a node that one word of the frozen mask covers
localparam MASK_LANES = 1 << MASK_LEVEL;  // the positions that one word of the frozen mask covers
localparam MASK_ADDRESS_BITS = STAGES - MASK_LEVEL;  // the width of such a word's number
localparam MAG_BITS = Q;  // the width of an LLR's magnitude in the tree, one more than at the channel
localparam LLR_BITS = MAG_BITS + 1;  // the width of such an LLR, whose top bit is its sign
localparam COST_BITS = MAG_BITS{% if p.engine.cost_bits(p.core.own()) > p.core.own().quant().bits() %} + 1{% endif %};  // the width of what one turn of a leaf adds to a path's metric
localparam PATH_METRIC_BITS = MAG_BITS + 2;  // the width of a path's metric; the best path has the lowest
localparam SPAN_LEVEL = {{ p.shape.span.ilog2() }};  // the level of a span, and the width of a place in it
localparam SPAN = 1 << SPAN_LEVEL;  // the positions that one record of a path's history covers
localparam RECORD_BITS = PATH_BITS + SPAN;  // a record is {ancestor path, decided bits of u}
localparam RECORD_INDEX_BITS = {{ self::bits_for(p.core.length() / p.shape.span - 1) }};  // the width of a record's number in a block
localparam POSITION_BITS = CODE_PARITY0_BITS;  // the width of a parity-check bit's position
localparam UNIT_BITS = {{ crate::stream::output::rnti::unit_bits(p.core) }};  // the width of the scale that the RNTI guard takes
localparam KIND_BITS = 3;  // the width of a leaf's kind
localparam [KIND_BITS-1:0] RATE0 = 0;  // a leaf whose positions are all frozen
localparam [KIND_BITS-1:0] PARITY_CHECK = 1;  // a leaf that is one parity-check bit of 5G NR
localparam [KIND_BITS-1:0] REPETITION = 2;  // a leaf in which only the last position is not frozen
localparam [KIND_BITS-1:0] RATE1 = 4;  // a leaf without a frozen position
localparam [KIND_BITS-1:0] SPC = 5;  // a single-parity-check leaf, in which only the first position is frozen

// Each half of a node of 2k chunks begins at address k of its bank. Shorter nodes lie in the banks' upper half.
function [OFFSET_BITS-1:0] node_address(input [LEVEL_BITS-1:0] level);
  if (level >= BANKED_LEVEL) node_address = { {(OFFSET_BITS - 1) {1'b0}}, 1'b1} << (level - BANKED_LEVEL);
  else node_address = {1'b1, {(OFFSET_BITS - 1) {1'b0}}} | { {(OFFSET_BITS - 3) {1'b0}}, level[2:0]};
endfunction

// Whether one number is below another. If they are equal, the answer is `if_equal`. So few bits take fewer LUTs as
// gates than on an FPGA's carry chain. The gates take two bits in each step, which is what a LUT of four inputs can do.
function automatic is_lower(input [PATH_METRIC_BITS-1:0] one, input [PATH_METRIC_BITS-1:0] other, input if_equal);
  /* verilator no_inline_task */  // a list of 32 paths has thousands of these comparators
  reg [1:0] order;  // within a step: whether `one` is below, and whether it is not above
  integer at;
  begin
    is_lower = if_equal;
    order = 2'b01;
    for (at = 0; at < PATH_METRIC_BITS; at = at + 1) begin
      order = (one[at] ^ other[at]) ? {2{other[at]}} : order;
      if (((PATH_METRIC_BITS - at) % 2) == 1) begin
        is_lower = order[1] | (order[0] & is_lower);
        order = 2'b01;
      end
    end
  end
endfunction
