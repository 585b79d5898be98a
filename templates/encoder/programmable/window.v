// Holds a payload, and gives a word of its block from any offset, two cycles later. The block's
// check bits follow its payload.
module window (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire take_i,
    input  wire [{{ p.beat_bits() - 1 }}:0] beat_i,
    input  wire [{{ p.core.output_bits() - 1 }}:0] data_i,
{%- if p.has_rate_recovery() %}

    input  wire [12:0] payload_i,
    input  wire masked_i,   // 24 ones stand before the payload
    input  wire replace_i,  // the interleaved block stands in its place
    input  wire [{{ MAX_INTERLEAVED - 1 }}:0] interleaved_i,
{%- endif %}

    input  wire dividing_i,
    input  wire [12:0] offset_i,
    input  wire [12:0] limit_i,  // the offset of the word that ends with the payload
    input  wire [{{ p.chunk_bits() - 1 }}:0] skipped_i,  // so many bits at the bottom are zero
    input  wire [31:0] checks_i,

    output reg  dividing_o,
    output reg  [{{ p.chunk() - 1 }}:0] word_o
);
  localparam W = {{ p.core.output_bits() }};
  localparam BEATS = {{ p.encoder.most_input_beats() }};
  localparam BEAT_BITS = {{ p.beat_bits() }};
  localparam CHUNK = {{ p.chunk() }};
  localparam CHUNK_LOG2 = {{ p.chunk_bits() }};
  localparam OFFSET_BITS = 13;
  localparam CAPACITY = {{ p.core.payload_capacity() }};
  localparam ORIGIN = {{ p.origin() }};  // the offset of the payload's first bit
  localparam PAIRS_LOG2 = {{ p.pairs_log2() }};  // of words
  localparam PAIRS = 1 << PAIRS_LOG2;
  localparam [CHUNK-1:0] ONES = {CHUNK{1'b1}};

  reg [BEATS*W-1:0] payload_q;
  reg [2*CHUNK*PAIRS-1:0] source;
  integer i;

  wire unused_spare = ^payload_q;

  always @(posedge clk_i) begin
    for (i = 0; i < BEATS; i = i + 1) begin
      if (take_i && (beat_i == i[BEAT_BITS-1:0])) payload_q[i*W+:W] <= data_i;
    end
  end
{%- if p.has_rate_recovery() %}

  localparam LEADING_ONES = 24;
  localparam LEAST_DOWNLINK = 12;
  localparam INTERLEAVED = {{ MAX_INTERLEAVED }};
{%- endif %}

  always @* begin
    source = 0;
    source[ORIGIN+:CAPACITY] = payload_q[CAPACITY-1:0];
{%- if p.has_rate_recovery() %}
    source[ORIGIN+:LEAST_DOWNLINK] = payload_q[LEAST_DOWNLINK-1:0] & ~({LEAST_DOWNLINK{1'b1}} << payload_i);
    source[ORIGIN-1-:LEADING_ONES] = {LEADING_ONES{masked_i}};
    if (replace_i) source[ORIGIN+:INTERLEAVED] = interleaved_i;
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

  wire [OFFSET_BITS:0] beyond = {1'b0, offset_i} - {1'b0, limit_i};
  wire [OFFSET_BITS-1:0] later = offset_i + CHUNK[OFFSET_BITS-1:0];
  wire [4*CHUNK-1:0] pairs = {odd_q, even_q, odd_q, even_q};
  wire [CHUNK+31:0] checks = {checks_i, {CHUNK{1'b0}}} >> beyond_q;
  wire unused_bits = ^{beyond, later, checks};

  always @(posedge clk_i) begin
    even_q <= evens[later[CHUNK_LOG2+1+:PAIRS_LOG2]];
    odd_q <= odds[offset_i[CHUNK_LOG2+1+:PAIRS_LOG2]];
    turn_q <= offset_i[CHUNK_LOG2:0];
    skipped_q <= skipped_i;
    beyond_q <= beyond[OFFSET_BITS] ? {(CHUNK_LOG2 + 2){1'b0}} : beyond[CHUNK_LOG2+1:0];
    dividing_q <= rst_ni && dividing_i;

    word_o <= (pairs[{1'b0, turn_q}+:CHUNK] & (ONES << skipped_q) & (ONES >> beyond_q)) | checks[CHUNK-1:0];
    dividing_o <= rst_ni && dividing_q;
  end
endmodule
