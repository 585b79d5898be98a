// x = u F^(⊗n), for a code of any length, as the chunks of u come in order.
//
// Bit j of x is the XOR of every bit of u whose index has all the ones of j. So a chunk is
// transformed by itself, and then added to each chunk of x whose index has no other ones than its own.
module transform (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire open_i,
    input  wire blank_i,  // no chunk will come for the block that opens
    output reg  free_o,

    input  wire valid_i,
    input  wire final_i,
    input  wire [{{ p.index_bits() - 1 }}:0] index_i,
    input  wire [{{ p.chunk() - 1 }}:0] chunk_i,

    output reg  full_o,
    output reg  [N-1:0] bits_o,
    input  wire release_i
);
  localparam CHUNK = {{ p.chunk() }};
  localparam CHUNKS = {{ p.n / p.chunk() }};
  localparam INDEX_BITS = {{ p.index_bits() }};

  reg [CHUNK-1:0] transformed, transformed_q;
  reg [CHUNKS-1:0] adds_q, begins_q;
  reg final_q;

  always @* begin : butterflies
    integer span, i;
    transformed = chunk_i;
    for (span = 1; span < CHUNK; span = span * 2) begin
      for (i = 0; i < CHUNK; i = i + 1) begin
        if ((i & span) == 0) transformed[i] = transformed[i] ^ transformed[i|span];
      end
    end
  end

  always @(posedge clk_i) begin : accumulate
    integer i;
    transformed_q <= transformed;
    for (i = 0; i < CHUNKS; i = i + 1) begin
      adds_q[i] <= valid_i && (&(index_i | ~i[INDEX_BITS-1:0]));
      begins_q[i] <= index_i == i[INDEX_BITS-1:0];
      if (adds_q[i]) bits_o[i*CHUNK+:CHUNK] <= transformed_q ^ (bits_o[i*CHUNK+:CHUNK] & {CHUNK{!begins_q[i]}});
    end
  end

  always @(posedge clk_i) begin
    final_q <= rst_ni && final_i;
    free_o  <= !rst_ni || release_i || (free_o && !open_i);
    full_o  <= rst_ni && (final_q || (open_i && blank_i) || (full_o && !release_i));
  end

`ifndef SYNTHESIS
  {{ p.assert("a_block_opens_in_a_free_transform", "free_o || !open_i") }}
  {{ p.assert("chunks_come_for_an_open_block", "!valid_i || !(free_o || full_o)") }}
`endif
endmodule
