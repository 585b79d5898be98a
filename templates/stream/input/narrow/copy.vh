// The sizes of the copy of a block into an engine's memories.

localparam COPY_LANE_BITS = {{ p.writes.rows.ilog2() }};  // of a row's number in one write
localparam COPY_PLACE_BITS = WRITE_ADDRESS_BITS + COPY_LANE_BITS;  // of a place in the engine's memory
