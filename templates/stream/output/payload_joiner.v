// Joins the payloads of a frame's two segments. The output is whole as the second segment is accepted.
module payload_joiner (
    input  wire clk_i,

    input  wire in_accept_i,
    input  wire [SEGMENT_BITS-1:0] in_payload_i,
    output wire [PAYLOAD_BITS-1:0] out_payload_o
);
  // An odd payload has a filler bit in front (TS 38.212, 5.2.1).
  localparam FILLER_BITS = 2 * SEGMENT_BITS - PAYLOAD_BITS;

  reg [SEGMENT_BITS-1:FILLER_BITS] first_q;

  always @(posedge clk_i) if (in_accept_i) first_q <= in_payload_i[SEGMENT_BITS-1:FILLER_BITS];

  assign out_payload_o = {in_payload_i, first_q};
endmodule
