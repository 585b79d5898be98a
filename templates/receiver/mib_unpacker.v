// Descrambles and deinterleaves the payload of the broadcast channel (TS 38.212, 7.1.2 and 7.1.1), and so finds the
// master information block (MIB) and the timing bits. The payload of a DCI passes unchanged.
module mib_unpacker (
    input  wire clk_i,

    // in_valid_i is low for a cycle or more between two candidates.
    input  wire in_valid_i,
    input  wire in_passed_i,
    input  wire [NR_MOST_DOWNLINK-1:0] in_payload_i,
    input  wire in_broadcast_i,
    input  wire [SIDE_CELL_ID_BITS-1:0] in_cell_id_i,
    input  wire in_many_blocks_i,  // L_max is 64, so the payload holds the upper bits of the block's index
    input  wire [SIDE_LOW_INDEX_BITS-1:0] in_low_index_i,

    output wire out_valid_o,
    output wire [NR_MOST_DOWNLINK-1:0] out_payload_o
);
  localparam SEQUENCE_BITS = 30;  // enough for the 29 scrambled bits
  localparam [4:0] STEPS = SEQUENCE_BITS / 2 + 2;

  reg [4:0] steps_q;
  reg [SEQUENCE_BITS-1:0] sequence_q;
  reg [BROADCAST_BITS-1:0] fields;

  wire wanted = in_valid_i && in_passed_i && in_broadcast_i;
  wire done = steps_q == STEPS;
  // The third and the second lowest bit of the frame number are not scrambled, and choose the sequence.
  wire [1:0] phase = {{ self::phase() }};

  payload_gold u_gold (
      .start_i(!(|steps_q)), .seed_i({ {(31 - SIDE_CELL_ID_BITS) {1'b0}}, in_cell_id_i}),
      .offset_i({in_many_blocks_i, phase}), .*
  );

  always @(posedge clk_i) begin
    if (!wanted) steps_q <= 5'd0;
    else if (!done) steps_q <= steps_q + 1'b1;
    if (!done) sequence_q <= {bits, sequence_q[SEQUENCE_BITS-1:2]};
  end

  wire [BCH_BITS-1:0] few_flips = {{ self::flips(4) }};
  wire [BCH_BITS-1:0] many_flips = {{ self::flips(64) }};
  wire [BCH_BITS-1:0] interleaved = in_payload_i[BCH_BITS-1:0] ^ (in_many_blocks_i ? many_flips : few_flips);
  wire [BCH_BITS-1:0] payload = {{ self::deinterleaved() }};

  // The MIB holds the upper six bits of the frame number, and is followed by the lower four.
  always @* begin
    fields = {BROADCAST_BITS{1'b0}};
    fields[BROADCAST_MIB+:MIB_BITS] = payload[MIB_BITS-1:0];
    fields[BROADCAST_SFN+:10] = {{ self::frame_number() }};
    fields[BROADCAST_HALF_FRAME] = payload[28];
    fields[BROADCAST_K_SSB_MSB] = payload[29] && !in_many_blocks_i;
    fields[BROADCAST_SSB_INDEX+:6] = { {payload[29], payload[30], payload[31]} & {3{in_many_blocks_i}}, in_low_index_i};
  end

  assign out_valid_o = in_valid_i && (done || !wanted);
  assign out_payload_o = {in_payload_i[NR_MOST_DOWNLINK-1:BROADCAST_BITS], in_broadcast_i ? fields : in_payload_i[BROADCAST_BITS-1:0]};
endmodule
