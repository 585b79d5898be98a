// Takes the effect of a CRC's start value and final mask off the packed words of a block. Together they
// add a constant to the CRC, and without it the block is a multiple of the polynomial, as the divider needs.
module offset_remover (
    input  wire clk_i,

    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
    input  wire [CODE_CRC_OFFSET_BITS-1:0] code_crc_offset_i,  // the constant, its first bit lowest

    input  wire clear_i,  // the next word is a block's first
    input  wire valid_i,
    input  wire [CHUNK-1:0] word_i,
    output wire [CHUNK-1:0] word_o
);
  localparam COUNT_BITS = CODE_PAYLOAD_BITS - CHUNK_LOG2;
  localparam [COUNT_BITS-1:0] NONE = 0, ONE = 1;

  reg [COUNT_BITS-1:0] ahead_q;  // the words before the one in which the CRC begins
  reg begins_q, continues_q;     // the next word is that one, or the one after it
  reg [CHUNK-1:0] first_part_q, second_part_q;

  wire [COUNT_BITS-1:0] ahead_d = clear_i ? code_payload_i[CHUNK_LOG2+:COUNT_BITS] : (ahead_q - ONE);

  always @(posedge clk_i) begin
    {second_part_q, first_part_q} <=
        { {(2 * CHUNK - CODE_CRC_OFFSET_BITS){1'b0}}, code_crc_offset_i} << code_payload_i[CHUNK_LOG2-1:0];
    if (clear_i || valid_i) begin
      ahead_q <= ahead_d;
      begins_q <= ahead_d == NONE;
      continues_q <= begins_q && !clear_i;
    end
  end

  assign word_o = word_i ^ (first_part_q & {CHUNK{begins_q}}) ^ (second_part_q & {CHUNK{continues_q}});
endmodule
