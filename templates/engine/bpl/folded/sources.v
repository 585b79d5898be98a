  localparam [1:0] NOTHING = 2'd0, CHANNEL = 2'd1, STORED = 2'd2, HALVED = 2'd3;  // the sources
