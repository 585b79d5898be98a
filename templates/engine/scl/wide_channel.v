// Keeps the block that the parallel engine adopts, in case the SCL engine has to take it over.
module scl_channel (
    input  wire clk_i,

    input  wire [Q*N-1:0] llrs_i,  // bit planes
    input  wire adopt_i,
    input  wire [N-1:0] frozen_i,  // of the adopted block

    // The adopted block. Each chunk of eight rows follows its number by a cycle.
    input  wire [{{ p.stages - 4 }}:0] top_chunk_i,
    input  wire [{{ p.stages - 4 }}:0] bottom_chunk_i,
    input  wire [{{ p.stages - 4 }}:0] frozen_chunk_i,
    output reg  [{{ 8 * p.q - 1 }}:0] top_o,
    output reg  [{{ 8 * p.q - 1 }}:0] bottom_o,
    output reg  [7:0] frozen_o
);
  localparam CHUNK = 8;

  wire [CHUNK*Q-1:0] top, bottom;

  genvar b, i;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      reg [N-1:0] plane_q;

      wire [CHUNK-1:0] tops = plane_q[{top_chunk_i, 3'd0}+:CHUNK];
      wire [CHUNK-1:0] bottoms = plane_q[{bottom_chunk_i, 3'd0}+:CHUNK];

      always @(posedge clk_i) if (adopt_i) plane_q <= llrs_i[b*N+:N];

      for (i = 0; i < CHUNK; i = i + 1) begin : g_row
        assign {bottom[i*Q+b], top[i*Q+b]} = {bottoms[i], tops[i]};
      end
    end
  endgenerate

  always @(posedge clk_i) {top_o, bottom_o, frozen_o} <= {top, bottom, frozen_i[{frozen_chunk_i, 3'd0}+:CHUNK]};
endmodule
