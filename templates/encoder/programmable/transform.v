// Computes the polar transform x of a word u of any length, as the chunks of u arrive in order.
//
// Bit j of x is the XOR of every bit of u whose index has all the ones of j. So each chunk is transformed
// by itself, and is then added to every chunk of x whose index has no ones beyond those of its own index.
module transform (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire open_i,
    input  wire blank_i,  // no chunk will come for the block that opens
    output reg  free_o,

    input  wire chunk_valid_i,
    input  wire chunk_final_i,
    input  wire [INDEX_BITS-1:0] chunk_index_i,
    input  wire [CHUNK-1:0] chunk_bits_i,

    output reg  out_valid_o,
    output reg  [N-1:0] out_codeword_o,
    input  wire out_ready_i
);
  localparam CHUNKS = N / CHUNK;

  reg [CHUNK-1:0] transformed, transformed_q;
  reg [CHUNKS-1:0] adds_q, begins_q;
  reg final_q;

  always @* begin : butterflies
    integer span, i;
    transformed = chunk_bits_i;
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
      adds_q[i] <= chunk_valid_i && (&(chunk_index_i | ~i[INDEX_BITS-1:0]));
      begins_q[i] <= chunk_index_i == i[INDEX_BITS-1:0];
      if (adds_q[i]) begin
        out_codeword_o[i*CHUNK+:CHUNK] <= transformed_q ^ (out_codeword_o[i*CHUNK+:CHUNK] & {CHUNK{!begins_q[i]}});
      end
    end
  end

  always @(posedge clk_i) begin
    final_q <= rst_ni && chunk_final_i;
    free_o  <= !rst_ni || out_ready_i || (free_o && !open_i);
    out_valid_o  <= rst_ni && (final_q || (open_i && blank_i) || (out_valid_o && !out_ready_i));
  end

`ifndef SYNTHESIS
  assert a_block_opens_in_a_free_transform (.holds_i(free_o || !open_i), .*);
  assert chunks_come_for_an_open_block (.holds_i(!chunk_valid_i || !(free_o || out_valid_o)), .*);
`endif
endmodule
