// The sizes of wide rate recovery.

localparam STEP_LANES = {{ p.recovery_lanes() }};  // the most LLRs that find their positions in a cycle
localparam STEP_COLUMNS = {{ STEP_COLUMNS }};  // the most columns of the channel interleaver that a step spans
localparam LANE_COUNT_BITS = 6;  // of a lane's number in a step, from 0 to STEP_LANES
localparam ENDS_BITS = (STEP_COLUMNS - 1) * LANE_COUNT_BITS;  // of the ends of all but a step's last column
localparam PLACE_BITS = (STAGES > 10) ? STAGES : 10;  // of a place in the circular buffer
localparam ROW_BITS = PLACE_BITS + 1;  // of a row of the channel interleaver, which may be negative
localparam BLOCK_BITS = CODE_SENT_BITS - 1;  // of a count of a block's LLRs
localparam BANKS = {{ p.banks() }};  // a position's low bits are its bank, and the others its row there
localparam BANK_BITS = {{ p.banks().ilog2() }};  // of a bank's number
localparam PASS_PLANES = RECEIVED_BITS + STAGES - BANK_BITS;  // the bits of an LLR, and above them those of its row
