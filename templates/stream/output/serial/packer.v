{%- let width = p.chunk_bits() -%}
// Packs the bits that a mask picks from a stream of chunks into full words, the first bit lowest.
// A chunk's bits are in word_o, or wait for more, three cycles after it.
module packer (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions

    input  wire clear_i,
    input  wire [{{ width - 1 }}:0] zeros_i,  // the stream begins with this many zeros

    input  wire [{{ p.chunk() - 1 }}:0] bits_i,
    input  wire [{{ p.chunk() - 1 }}:0] mask_i,
    input  wire flush_i,  // fill the last word with zeros; the mask is empty

    output reg  valid_o,
    output reg  [{{ p.chunk() - 1 }}:0] word_o
);
  localparam W = {{ p.chunk() }};
  localparam GROUP = 16;  // the positions of one compactor
  localparam GROUPS = W / GROUP;
  localparam COUNT_BITS = 5;
  localparam P = {{ width + 1 }};  // the width of a place in two words

  wire [W-1:0] groups;
  wire [COUNT_BITS*GROUPS-1:0] counts;

  genvar g;
  generate
    for (g = 0; g < GROUPS; g = g + 1) begin : g_group
      compactor compactor (
          .bits_i (bits_i[GROUP*g+:GROUP]),
          .mask_i (mask_i[GROUP*g+:GROUP]),
          .bits_o (groups[GROUP*g+:GROUP]),
          .count_o(counts[COUNT_BITS*g+:COUNT_BITS])
      );
    end
  endgenerate

  // The second cycle finds each group's place behind the bits that wait.
  reg [W-1:0] groups_q;
  reg [COUNT_BITS*GROUPS-1:0] counts_q;
  reg [P-2:0] fill_q;  // how many bits wait
  reg flush_q;

  reg [P*(GROUPS+1)-1:0] places;
  integer i, span;

  always @* begin
    places[0+:P] = {1'b0, fill_q};
    for (i = 0; i < GROUPS; i = i + 1) begin
      places[P*(i+1)+:P] = { {(P - COUNT_BITS){1'b0}}, counts_q[COUNT_BITS*i+:COUNT_BITS]};
    end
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
      merged = merged | ({ {(2 * W - GROUP){1'b0}}, placed_q[GROUP*j+:GROUP]} << places_q[P*j+:P]);
    end
  end

  always @(posedge clk_i) begin
    if (clear_i) begin
      groups_q <= {W{1'b0}};
      counts_q <= {COUNT_BITS*GROUPS{1'b0}};
      flush_q <= 1'b0;
      placed_q <= {W{1'b0}};
      places_q <= {P*GROUPS{1'b0}};
      fill_q <= zeros_i;
      word_done_q <= 1'b0;
      waiting_q <= {W{1'b0}};
      valid_o <= 1'b0;
    end else begin
      groups_q <= groups;
      counts_q <= counts;
      flush_q <= flush_i;
      placed_q <= groups_q;
      places_q <= places[0+:P*GROUPS];
      fill_q <= places[P*GROUPS+:P-1];
      word_done_q <= places[P*GROUPS+P-1] | flush_q;
      waiting_q <= word_done_q ? merged[2*W-1:W] : merged[W-1:0];
      valid_o <= word_done_q;
    end
    word_o <= merged[W-1:0];
  end

`ifndef SYNTHESIS
  {{ p.assert("a_flush_brings_no_bits", "clear_i || !flush_i || !(|mask_i)") }}
  {{ p.assert("a_flush_never_meets_a_full_word", "clear_i || !(flush_q && places[P*GROUPS+P-1])") }}
`endif
endmodule
