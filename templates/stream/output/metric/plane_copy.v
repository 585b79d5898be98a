// Keeps the first LLRs of a block that comes in bit planes, and gives a chunk of them a cycle after its number.
module plane_copy #(
    parameter CHUNK = 8,
    parameter CHUNK_BITS = 1  // of a chunk's number
) (
    input  wire clk_i,

    input  wire take_i,
    input  wire [Q*N-1:0] planes_i,

    input  wire [CHUNK_BITS-1:0] chunk_i,
    output wire [CHUNK*Q-1:0] llrs_o
);
  localparam ROWS = CHUNK << CHUNK_BITS;  // that are kept

  genvar b, i;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      reg [ROWS-1:0] plane_q;
      reg [CHUNK-1:0] bits_q;

      always @(posedge clk_i) begin
        if (take_i) plane_q <= planes_i[b*N+:ROWS];
        bits_q <= plane_q[chunk_i*CHUNK+:CHUNK];
      end

      for (i = 0; i < CHUNK; i = i + 1) begin : g_row
        assign llrs_o[i*Q+b] = bits_q[i];
      end
    end

    if (ROWS < N) begin : g_short
      wire unused_rows = ^planes_i;
    end
  endgenerate
endmodule
