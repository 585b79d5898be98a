{%- let width = p.chunk_bits() -%}
// Packs the bits that a mask picks from a stream of chunks into full words, the first bit lowest.
// A chunk's bits are in word_o, or wait for more, two cycles after it.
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

  reg [W-1:0] groups_q, waiting_q;
  reg [5*GROUPS-1:0] counts_q;
  reg [{{ width - 1 }}:0] fill_q;  // how many bits wait
  reg flush_q;

  reg [2*W-1:0] merged;
  reg [{{ width }}:0] fill;
  integer i;

  always @* begin
    merged = { {W{1'b0}}, waiting_q};
    fill = {1'b0, fill_q};
    for (i = 0; i < GROUPS; i = i + 1) begin
      merged = merged | { {(2 * W - 16){1'b0}}, groups_q[16*i+:16]} << fill;
      fill = fill + { {{- width - 4 }}'d0, counts_q[5*i+:5]};
    end
  end

  wire word_done = fill[{{ width }}] | flush_q;

  always @(posedge clk_i) begin
    if (clear_i) begin
      {groups_q, waiting_q, counts_q} <= {(2 * W + 5 * GROUPS){1'b0}};
      {flush_q, valid_o} <= 2'b00;
      fill_q <= zeros_i;
    end else begin
      {groups_q, counts_q, flush_q} <= {groups, counts, flush_i};
      waiting_q <= word_done ? merged[2*W-1:W] : merged[W-1:0];
      fill_q <= fill[{{ width - 1 }}:0];
      valid_o <= word_done;
    end
    word_o <= merged[W-1:0];
  end
endmodule
