// Gives one chunk of a word's codeword, a cycle after the chunk's number.
//
// Bit i of the codeword is the sum of the word's bits whose index has every bit that i has.
module reencoder #(
    parameter CHUNK = 8,
    parameter CHUNK_BITS = 1  // of a chunk's number
) (
    input  wire clk_i,

    input  wire [(CHUNK<<CHUNK_BITS)-1:0] word_i,
{%- if p.table().is_some() %}
    input  wire [CHUNK_BITS-1:0] last_chunk_i,  // of the code, beyond which the word is undefined
{%- endif %}
    input  wire [CHUNK_BITS-1:0] chunk_i,
    output reg  [CHUNK-1:0] codeword_o
);
  localparam CHUNKS = 1 << CHUNK_BITS;

  reg [CHUNK-1:0] codeword;
  reg counts;
  integer at, span;

  always @* begin
    codeword = {CHUNK{1'b0}};
    for (at = 0; at < CHUNKS; at = at + 1) begin
      counts = !(|(chunk_i & ~at[CHUNK_BITS-1:0])){% if p.table().is_some() %} && !(|(at[CHUNK_BITS-1:0] & ~last_chunk_i)){% endif %};
      codeword = codeword ^ (word_i[at*CHUNK+:CHUNK] & {CHUNK{counts}});
    end
    // The stages of the polar transform within the chunk.
    for (span = 1; span < CHUNK; span = 2 * span) begin
      for (at = 0; at < CHUNK; at = at + 1) begin
        if ((at & span) == 0) codeword[at] = codeword[at] ^ codeword[at|span];
      end
    end
  end

  always @(posedge clk_i) codeword_o <= codeword;
endmodule
