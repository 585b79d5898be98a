// What the modules of the streaming SC engine share.

localparam M = SCALED_BITS - 1;  // the bits of an LLR's magnitude. Its sign stands above them
localparam TIME_BITS = {{ p.time_bits() }};  // of the cycle counter, from which each module finds its place in a frame
