// Counts the conflicts of each block, and keeps the count until the meter has measured that block. A conflict
// is a repeated LLR that is zero, or opposes the sum of the earlier ones for its bit. The confidence loses one
// step for every 2^PENALTY_SHIFT conflicts, so a frame without errors still shows repetitions that are not its own.
module conflict_counter (
    input  wire clk_i,
    input  wire rst_ni,

    // Rate recovery.
    input  wire [CONFLICT_LANES-1:0] in_conflicts_i,
    input  wire in_summed_i,  // these are the last additions of a block

    input  wire in_accept_i,  // the checker accepts the word of the oldest block
    output wire [PENALTY_BITS-1:0] out_penalty_o  // of the block that was accepted last, from two cycles later
);
  // There is a slot for each block from rate recovery to the meter.
  localparam SLOT_BITS = {{ self::bits_for(self::blocks_held(p.core) + 3) }};
  localparam [SLOT_BITS-1:0] FIRST_SLOT = 0, ONE_SLOT = 1;
  localparam COUNT_BITS = PENALTY_BITS + PENALTY_SHIFT;
  localparam [COUNT_BITS-1:0] NONE = 0;

  reg [CONFLICT_LANES-1:0] conflicts_s1_q;
  reg [COUNT_BITS-1:0] ones_s1, ones_s2_q, count_q;
  reg [2:1] summed_q;
  reg [SLOT_BITS-1:0] write_slot_q, read_slot_q;
  integer lane;

  always @* begin
    ones_s1 = NONE;
    for (lane = 0; lane < CONFLICT_LANES; lane = lane + 1) begin
      ones_s1 = ones_s1 + {NONE[COUNT_BITS-1:1], conflicts_s1_q[lane]};
    end
  end

  wire [COUNT_BITS-1:0] count_s2 = count_q + ones_s2_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      conflicts_s1_q <= {CONFLICT_LANES{1'b0}};
      ones_s2_q <= NONE;
      count_q <= NONE;
      summed_q <= 2'b00;
      write_slot_q <= ONE_SLOT;
      read_slot_q <= FIRST_SLOT;
    end else begin
      conflicts_s1_q <= in_conflicts_i;
      ones_s2_q <= ones_s1;
      count_q <= summed_q[2] ? NONE : count_s2;
      summed_q <= {summed_q[1], in_summed_i};
      if (summed_q[2]) write_slot_q <= write_slot_q + ONE_SLOT;
      if (in_accept_i) read_slot_q <= read_slot_q + ONE_SLOT;
    end
  end

  ram #(.WIDTH(PENALTY_BITS), .ADDRESS_BITS(SLOT_BITS)) u_penalties (
      .write_i(summed_q[2]), .write_address_i(write_slot_q), .data_i(count_s2[PENALTY_SHIFT+:PENALTY_BITS]),
      .read_address_i(read_slot_q), .data_o(out_penalty_o), .*
  );
endmodule
