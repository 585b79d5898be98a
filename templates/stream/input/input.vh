// The sizes that the input stages share. An LLR here is a sign above a magnitude.

localparam RECEIVED_BITS = {{ self::received_bits(p) }};  // of one received LLR, as sign and magnitude
localparam STORED_BITS = {{ self::stored_bits(p) }};  // of a stored LLR, which is the sum of any repetitions
localparam LANES_LOG2 = {{ p.lanes().ilog2() }};
localparam BEAT_INDEX_BITS = {{ self::bits_for((p.length() / p.lanes()).max(1) - 1) }};  // of a beat's number in a block of N LLRs
