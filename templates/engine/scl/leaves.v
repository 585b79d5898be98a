  localparam [1:0] FROZEN = 2'd0, CHECK = 2'd1, REPETITION = 2'd2, FREE = 2'd3;  // the kinds of leaf
