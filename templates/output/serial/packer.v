{%- let width = p.chunk_bits() -%}
// Packs the bits that a mask picks from a stream of chunks into full words, the first bit lowest.
// A chunk's bits are in word_o, or wait for more, three cycles after it.
module {{ p.name }}_packer (
    input  wire clk_i,

    input  wire clear_i,
    input  wire [{{ width - 1 }}:0] zeros_i,  // the stream begins with this many zeros

    input  wire [{{ p.chunk() - 1 }}:0] bits_i,
    input  wire [{{ p.chunk() - 1 }}:0] mask_i,
    input  wire flush_i,  // fill the last word with zeros; the mask is empty

    output reg  valid_o,
    output reg  [{{ p.chunk() - 1 }}:0] word_o
);
  localparam W = {{ p.chunk() }};
  localparam GROUPS = W / 16;
  localparam P = {{ width + 1 }};  // the width of a place in two words

  wire [W-1:0] groups;
  wire [5*GROUPS-1:0] counts;

  genvar g;
  generate
    for (g = 0; g < GROUPS; g = g + 1) begin : g_group
      {{ p.name }}_compactor compactor (
          .bits_i (bits_i[16*g+:16]),
          .mask_i (mask_i[16*g+:16]),
          .bits_o (groups[16*g+:16]),
          .count_o(counts[5*g+:5])
      );
    end
  endgenerate

  // The second cycle finds each group's place behind the bits that wait.
  reg [W-1:0] groups_q;
  reg [5*GROUPS-1:0] counts_q;
  reg [P-2:0] fill_q;  // how many bits wait
  reg flush_q;

  reg [P*(GROUPS+1)-1:0] places;
  integer i, span;

  always @* begin
    places[0+:P] = {1'b0, fill_q};
    for (i = 0; i < GROUPS; i = i + 1) places[P*(i+1)+:P] = { {(P - 5){1'b0}}, counts_q[5*i+:5]};
    // Running sums, in logarithmic depth.
    for (span = 1; span <= GROUPS; span = 2 * span) begin
      for (i = 1; i <= GROUPS; i = i + 1) begin
        if ((i & span) != 0) places[P*i+:P] = places[P*i+:P] + places[P*(i/span*span-1)+:P];
      end
    end
  end

  // The third moves the groups there.
  reg [W-1:0] placed_q, waiting_q;
  reg [P*GROUPS-1:0] places_q;
  reg word_done_q;

  reg [2*W-1:0] merged;
  integer j;

  always @* begin
    merged = { {W{1'b0}}, waiting_q};
    for (j = 0; j < GROUPS; j = j + 1) begin
      merged = merged | { {(2 * W - 16){1'b0}}, placed_q[16*j+:16]} << places_q[P*j+:P];
    end
  end

  always @(posedge clk_i) begin
    if (clear_i) begin
      {groups_q, counts_q} <= {(W + 5 * GROUPS){1'b0}};
      {placed_q, places_q, waiting_q} <= {(2 * W + P * GROUPS){1'b0}};
      {flush_q, word_done_q, valid_o} <= 3'b000;
      fill_q <= zeros_i;
    end else begin
      {groups_q, counts_q, flush_q} <= {groups, counts, flush_i};
      {placed_q, places_q} <= {groups_q, places[0+:P*GROUPS]};
      fill_q <= places[P*GROUPS+:P-1];
      word_done_q <= places[P*GROUPS+P-1] | flush_q;
      waiting_q <= word_done_q ? merged[2*W-1:W] : merged[W-1:0];
      valid_o <= word_done_q;
    end
    word_o <= merged[W-1:0];
  end
endmodule
