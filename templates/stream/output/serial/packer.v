// Packs the bits that a mask picks from a stream of chunks into full words, the first bit lowest.
// Three cycles after a chunk, its bits are in word_o or are waiting for more bits to fill a word.
module packer (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions

    input  wire clear_i,
    input  wire [CHUNK_LOG2-1:0] zeros_i,  // the stream begins with this many zeros

    input  wire [CHUNK-1:0] bits_i,
    input  wire [CHUNK-1:0] mask_i,
    input  wire flush_i,  // fill the last word with zeros; the mask is empty

    output reg  valid_o,
    output reg  [CHUNK-1:0] word_o
);
  localparam GROUPS = CHUNK / GROUP;
  localparam P = CHUNK_LOG2 + 1;  // the bits of a place in two words

  // Stage 1 moves the picked bits of each group to the group's bottom.
  wire [CHUNK-1:0] groups;
  wire [GROUP_COUNT_BITS*GROUPS-1:0] counts;

  genvar g;
  generate
    for (g = 0; g < GROUPS; g = g + 1) begin : g_group
      compactor u_compactor (
          .bits_i(bits_i[GROUP*g+:GROUP]), .mask_i(mask_i[GROUP*g+:GROUP]),
          .bits_o(groups[GROUP*g+:GROUP]), .count_o(counts[GROUP_COUNT_BITS*g+:GROUP_COUNT_BITS])
      );
    end
  endgenerate

  // Stage 2 finds each group's place behind the bits that wait.
  reg [CHUNK-1:0] groups_s2_q;
  reg [GROUP_COUNT_BITS*GROUPS-1:0] counts_s2_q;
  reg [P-2:0] fill_q;  // how many bits wait
  reg flush_s2_q;

  reg [P*(GROUPS+1)-1:0] places;
  integer i, span;

  always @* begin
    places[0+:P] = {1'b0, fill_q};
    for (i = 0; i < GROUPS; i = i + 1) begin
      places[P*(i+1)+:P] = { {(P - GROUP_COUNT_BITS){1'b0}}, counts_s2_q[GROUP_COUNT_BITS*i+:GROUP_COUNT_BITS]};
    end
    // The places are running sums of the counts, made in logarithmic depth.
    for (span = 1; span <= GROUPS; span = 2 * span) begin
      for (i = 1; i <= GROUPS; i = i + 1) begin
        if ((i & span) != 0) places[P*i+:P] = places[P*i+:P] + places[P*(i/span*span-1)+:P];
      end
    end
  end

  // Stage 3 moves the groups to their places.
  reg [CHUNK-1:0] groups_s3_q, waiting_q;
  reg [P*GROUPS-1:0] places_s3_q;
  reg word_done_s3_q;

  reg [2*CHUNK-1:0] merged;
  integer j;

  always @* begin
    merged = { {CHUNK{1'b0}}, waiting_q};
    for (j = 0; j < GROUPS; j = j + 1) begin
      merged = merged | ({ {(2 * CHUNK - GROUP){1'b0}}, groups_s3_q[GROUP*j+:GROUP]} << places_s3_q[P*j+:P]);
    end
  end

  always @(posedge clk_i) begin
    if (clear_i) begin
      groups_s2_q <= {CHUNK{1'b0}};
      counts_s2_q <= {GROUP_COUNT_BITS*GROUPS{1'b0}};
      flush_s2_q <= 1'b0;
      groups_s3_q <= {CHUNK{1'b0}};
      places_s3_q <= {P*GROUPS{1'b0}};
      fill_q <= zeros_i;
      word_done_s3_q <= 1'b0;
      waiting_q <= {CHUNK{1'b0}};
      valid_o <= 1'b0;
    end else begin
      groups_s2_q <= groups;
      counts_s2_q <= counts;
      flush_s2_q <= flush_i;
      groups_s3_q <= groups_s2_q;
      places_s3_q <= places[0+:P*GROUPS];
      fill_q <= places[P*GROUPS+:P-1];
      word_done_s3_q <= places[P*GROUPS+P-1] | flush_s2_q;
      waiting_q <= word_done_s3_q ? merged[2*CHUNK-1:CHUNK] : merged[CHUNK-1:0];
      valid_o <= word_done_s3_q;
    end
    word_o <= merged[CHUNK-1:0];
  end

`ifndef SYNTHESIS
  assert a_flush_brings_no_bits (.holds_i(clear_i || !flush_i || !(|mask_i)), .*);
  assert a_flush_never_meets_a_full_word (.holds_i(clear_i || !(flush_s2_q && places[P*GROUPS+P-1])), .*);
`endif
endmodule
