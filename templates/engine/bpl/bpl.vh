// The constants that the parallel and the folded belief-propagation engine share.

localparam MAG_BITS = Q - 1;  // of a message's magnitude
localparam SIGN = Q - 1;  // the bit of a message that is set if it is negative
localparam [MAG_BITS-1:0] CERTAIN = {MAG_BITS{1'b1}};  // the largest magnitude
localparam [MAG_BITS-1:0] OFFSET_R = {{ p.spec.offset_r() }};  // of the min-sum rule, for messages towards the channel
localparam [MAG_BITS-1:0] OFFSET_L = {{ p.spec.offset_l() }};  // of the min-sum rule, for messages towards u
localparam [ORDER_BITS-1:0] NATURAL_ORDER = {{ p.natural_order() }};  // the stage order of graph 0
localparam ITERATION_BITS = {{ self::bits_for(p.run_iterations()) }};  // of the iteration count of one run
localparam KICK_BITS = CODE_KICKS_BITS;  // of a number of kicks, and of the iterations after one
localparam REJECTION_BITS = {{ self::bits_for(p.crc_tests()) }};  // of a count of words that the CRC has tested
localparam [REJECTION_BITS-1:0] CRC_TESTS = {{ p.crc_tests() }};  // the most words of a block that the CRC may test

// Half of a message, rounded towards zero.
function [Q-1:0] halve(input [Q-1:0] whole);
  halve = {whole[SIGN], whole[MAG_BITS-1:0] >> 1};
endfunction
