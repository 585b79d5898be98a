// The widths that the modules of the serial checker share.

localparam CHUNK = CODE_INVERSE_BITS;  // the positions that the checker takes in a cycle
localparam CHUNK_LOG2 = $clog2(CHUNK);
localparam GROUP = 16;  // the positions of one compactor
localparam GROUP_COUNT_BITS = 5;  // of a count of such positions
localparam POSITION_BITS = 14;  // of a position in a word, or a few chunks beyond its end
