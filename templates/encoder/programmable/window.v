// Holds a payload, and reads a word from any offset of its block, with a latency of two cycles.
// In the block, the CRC follows the payload.
module window (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_take_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire [CODE_CRC_BITS-1:0] crc_i,
{%- if p.has_nr %}

    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
    input  wire masked_i,   // 24 ones stand before the payload
    input  wire replace_i,  // the interleaved block stands in the payload's place
    input  wire [NR_INTERLEAVED_BITS-1:0] interleaved_i,
{%- endif %}

    input  wire read_dividing_i,
    input  wire [OFFSET_BITS-1:0] read_offset_i,
    input  wire [OFFSET_BITS-1:0] read_limit_i,  // the offset of the word that ends with the payload
    input  wire [CHUNK_LOG2-1:0] read_skipped_i,  // so many bits at the bottom of the word are zero

    output reg  word_dividing_o,  // read_dividing_i, in step with the word
    output reg  [CHUNK-1:0] word_o
);
  localparam PAIRS_LOG2 = {{ p.window_pairs_log2() }};  // the window is so many pairs of words
  localparam PAIRS = 1 << PAIRS_LOG2;
  localparam [CHUNK-1:0] ONES = {CHUNK{1'b1}};

  reg [IN_BEATS*IN_DATA_BITS-1:0] payload_q;
  reg [2*CHUNK*PAIRS-1:0] source;
  integer i;

  wire unused_spare = ^payload_q;

  always @(posedge clk_i) begin
    for (i = 0; i < IN_BEATS; i = i + 1) begin
      if (in_take_i && (in_beat_i == i[BEAT_BITS-1:0])) payload_q[i*IN_DATA_BITS+:IN_DATA_BITS] <= in_data_i;
    end
  end

  always @* begin
    source = 0;
    source[ORIGIN+:PAYLOAD_BITS] = payload_q[PAYLOAD_BITS-1:0];
{%- if p.has_nr %}
    source[ORIGIN+:NR_LEAST_DOWNLINK] =
        payload_q[NR_LEAST_DOWNLINK-1:0] & ~({NR_LEAST_DOWNLINK{1'b1}} << code_payload_i);
    source[ORIGIN-1-:NR_CRC_BITS] = {NR_CRC_BITS{masked_i}};
    if (replace_i) source[ORIGIN+:NR_INTERLEAVED_BITS] = interleaved_i;
{%- endif %}
  end

  // The bits from any offset lie in one even and one odd word.
  wire [CHUNK-1:0] evens[0:PAIRS-1], odds[0:PAIRS-1];

  genvar pair;
  generate
    for (pair = 0; pair < PAIRS; pair = pair + 1) begin : g_pair
      assign {odds[pair], evens[pair]} = source[2*CHUNK*pair+:2*CHUNK];
    end
  endgenerate

  reg [CHUNK-1:0] even_q, odd_q;
  reg [CHUNK_LOG2:0] turn_q;
  reg [CHUNK_LOG2-1:0] skipped_q;
  reg [CHUNK_LOG2+1:0] beyond_q;  // the word's bits after the payload
  reg dividing_q;

  wire [OFFSET_BITS:0] beyond = {1'b0, read_offset_i} - {1'b0, read_limit_i};
  wire [OFFSET_BITS-1:0] later = read_offset_i + CHUNK[OFFSET_BITS-1:0];
  wire [4*CHUNK-1:0] pairs = {odd_q, even_q, odd_q, even_q};
  wire [CHUNK+CODE_CRC_BITS-1:0] checks = {crc_i, {CHUNK{1'b0}}} >> beyond_q;
  wire unused_bits = ^{beyond, later, checks};

  always @(posedge clk_i) begin
    even_q <= evens[later[CHUNK_LOG2+1+:PAIRS_LOG2]];
    odd_q <= odds[read_offset_i[CHUNK_LOG2+1+:PAIRS_LOG2]];
    turn_q <= read_offset_i[CHUNK_LOG2:0];
    skipped_q <= read_skipped_i;
    beyond_q <= beyond[OFFSET_BITS] ? {(CHUNK_LOG2 + 2){1'b0}} : beyond[CHUNK_LOG2+1:0];
    dividing_q <= rst_ni && read_dividing_i;

    word_o <= (pairs[{1'b0, turn_q}+:CHUNK] & (ONES << skipped_q) & (ONES >> beyond_q)) | checks[CHUNK-1:0];
    word_dividing_o <= rst_ni && dividing_q;
  end
endmodule
