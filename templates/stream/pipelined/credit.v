// Counts the free places of a buffer that holds FRAMES frames.
module credit #(
    parameter FRAMES = 2
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire take_i,  // a whole frame has come in
    input  wire give_i,  // a frame has left the buffer
    output wire room_o   // there is a place for a frame after all those that have come in
);
  localparam BITS = $clog2(FRAMES + 1);
  localparam [BITS-1:0] NONE = 0, ONE = 1, ALL = FRAMES;

  reg [BITS-1:0] free_q, free_d;
  reg one_free_q, two_free_q;

  always @* begin
    free_d = free_q + ((take_i == give_i) ? NONE : (take_i ? ~NONE : ONE));
    if (!rst_ni) free_d = ALL;
  end

  always @(posedge clk_i) begin
    free_q <= free_d;
    one_free_q <= free_d != NONE;
    two_free_q <= (free_d >> 1) != NONE;
  end

  assign room_o = take_i ? two_free_q : one_free_q;
endmodule
