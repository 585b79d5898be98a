// The downlink's input interleaver (TS 38.212, 5.3.1.1). Its output follows the CRC by two cycles.
//
// The words of the first pass leave a block of K bits at the top of 164 bits, and fixed wiring puts those
// in the order of table 5.3.1.1-1. The entries below 164 - K must then be pruned.
module interleaver (
    input  wire clk_i,

    input  wire [NR_COUNT_BITS-1:0] payload_length_i,
    input  wire [RNTI_BITS-1:0] rnti_i,

    input  wire word_dividing_i,
    input  wire [CHUNK-1:0] word_i,
    input  wire [NR_CRC_BITS-1:0] crc_i,  // its first bit is lowest

    output reg  [NR_INTERLEAVED_BITS-1:0] interleaved_o  // the block is at the top
);

  reg [NR_COUNT_BITS-1:0] pruned;  // 164 - K
  reg [NR_MOST_DOWNLINK-1:0] payload_q;
  reg [NR_INTERLEAVED_BITS-1:0] ordered_q;

  wire [CHUNK+NR_MOST_DOWNLINK-1:0] shifted = {word_i, payload_q};
  wire unused_shifted = ^shifted;
  wire [NR_CRC_BITS-1:0] mask = {{ self::rnti_mask("rnti_i") }};
  wire [NR_INTERLEAVED_BITS-1:0] block = {crc_i ^ mask, payload_q} & ({NR_INTERLEAVED_BITS{1'b1}} << pruned);

  always @(posedge clk_i) begin
    pruned <= NR_MOST_DOWNLINK[NR_COUNT_BITS-1:0] - nr_padded(payload_length_i);
    if (word_dividing_i) payload_q <= shifted[CHUNK+:NR_MOST_DOWNLINK];
    ordered_q <= {{ verilog::gather("block", &nr::input_order()) }};
    interleaved_o <= closed;
  end

  pruner u_pruner (.pruned_i(pruned), .bits_i(ordered_q), .bits_o(closed), .*);
endmodule
