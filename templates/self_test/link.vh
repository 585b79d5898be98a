// The streams of the self-test's link, and the settings of a run.

localparam PAYLOAD_BEAT_BITS = {{ p.core.output_bits() }};  // of a beat into the encoder or out of the decoder
localparam CODE_BEAT_BITS = {{ p.encoder.output_bits() }};  // of a beat out of the encoder
localparam LANES = {{ p.core.lanes() }};  // the LLRs of a beat into the decoder
localparam LANE_BITS = {{ p.core.lane_bits() }};  // of one such LLR
localparam SEED_BITS = 32;
localparam RANDOM_BITS = 32;  // that a random generator gives in a step
localparam LEVEL_BITS = 16;  // of the mean and the deviation of the LLRs
