// Collects a frame's LLRs in memory, and holds them for the feeder.
module store (
    input  wire clk_i,

    input  wire in_take_i,
    input  wire [BEAT_INDEX_BITS-1:0] in_index_i,  // the beat's number in its frame
    input  wire [RECEIVED_BITS*LANES-1:0] in_beat_i,  // as bit planes

    // The LLRs of a beat follow its address by two cycles.
    input  wire [BEAT_INDEX_BITS-1:0] out_address_i,
    output reg  [RECEIVED_BITS*LANES-1:0] out_llrs_o
);
  reg take_q;
  reg [BEAT_INDEX_BITS-1:0] index_q;
  reg [RECEIVED_BITS*LANES-1:0] beat_q;
  integer i, b;

  always @(posedge clk_i) begin
    take_q <= in_take_i;
    index_q <= in_index_i;
    for (i = 0; i < LANES; i = i + 1) begin
      for (b = 0; b < RECEIVED_BITS; b = b + 1) beat_q[i*RECEIVED_BITS+b] <= in_beat_i[b*LANES+i];
    end
    out_llrs_o <= read;
  end

  memory #(.WIDTH(RECEIVED_BITS * LANES), .ADDRESS_BITS(BEAT_INDEX_BITS)) u_beats (
      .write_i        (take_q),
      .write_address_i(index_q),
      .data_i         (beat_q),
      .read_address_i (out_address_i),
      .data_o         (read),
      .*
  );
endmodule
