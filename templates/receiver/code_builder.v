// Works out a candidate's code: which positions of the word u are frozen, and which bit of the payload or the CRC
// each other position carries. A signal's suffix _sN says how many cycles ago its step began.
//
// First the builder cuts the input interleaver down to K bits (TS 38.212, 5.3.1.1). It then walks through the
// positions. A position is free if fewer than K of the usable ones are more reliable, and it takes the next bit of
// the interleaver.
module code_builder (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_load_i,
    input  wire [2:0] in_level_i,
    input  wire in_shortens_i,
    input  wire [NR_COUNT_BITS-1:0] in_coded_bits_i,
    output reg  in_built_o,

    // A pair of the frozen mask follows its number by a cycle.
    input  wire [PAIR_BITS-1:0] out_mask_pair_i,
    output wire [1:0] out_mask_o,

    // Each bit of the payload and the CRC, with its position.
    output reg  out_placed_o,
    output wire [NR_COUNT_BITS-1:0] out_placed_bit_o,
    output reg  [STAGES-1:0] out_placed_position_o
);
  localparam [STAGES-1:0] LAST_ENTRY = NR_INTERLEAVED_BITS - 1;

  reg [2:0] cutting_q;  // bit N belongs to stage N
  reg [3:0] walking_q;
  reg keeps_s2, frozen_s3, frozen_s4;
  reg [STAGES-1:0] step_s0, step_s1, step_s2, step_s3, last_position_q;
  reg [STAGES+1:0] first_rank_q;  // where this code's table begins among the ranks
  reg [NR_COUNT_BITS-1:0] dropped_q, bit_s2, rank_s2, kept_q, free_q;

  wire cut = cutting_q[0] && (step_s0 == LAST_ENTRY);

  interleaver_table u_interleaver (.address_i(step_s0[NR_COUNT_BITS-1:0]), .value_o(entry_s1), .*);

  rank_table u_ranks (.address_i(first_rank_q | {2'b00, step_s0}), .value_o(rank_s1), .*);

  memory #(.WIDTH(NR_COUNT_BITS), .ADDRESS_BITS(NR_COUNT_BITS)) u_order (
      .write_i(cutting_q[2] && keeps_s2), .write_address_i(kept_q), .data_i(bit_s2), .read_address_i(free_q),
      .data_o(out_placed_bit_o), .*
  );

  ram #(.WIDTH(2), .ADDRESS_BITS(PAIR_BITS)) u_mask (
      .write_i(walking_q[3] && step_s3[0]), .write_address_i(step_s3[STAGES-1:1]), .data_i({frozen_s3, frozen_s4}),
      .read_address_i(out_mask_pair_i), .data_o(out_mask_o), .*
  );

  always @(posedge clk_i) begin
    case (in_level_i)
{%- for (level, punctured, shortened) in tables::first_ranks() %}
      {% if loop.last %}default{% else %}3'd{{ level.ilog2() }}{% endif %}: first_rank_q <= {% if punctured != shortened %}in_shortens_i ? {{ shortened }} : {% endif %}{{ punctured }};
{%- endfor %}
    endcase
    last_position_q <= {in_level_i > 3'd1, in_level_i > 3'd0, {(STAGES - 2) {1'b1}}};
    dropped_q <= NR_INTERLEAVED_BITS[NR_COUNT_BITS-1:0] - in_coded_bits_i;

    if (!rst_ni) {cutting_q, walking_q, out_placed_o} <= 8'd0;
    else begin
      cutting_q <= {cutting_q[1:0], in_load_i || (cutting_q[0] && !cut)};
      walking_q <= {walking_q[2:0], cut || (walking_q[0] && (step_s0 != last_position_q))};
      out_placed_o <= walking_q[3] && !frozen_s3;
    end
    in_built_o <= !in_load_i && (in_built_o || (walking_q[3] && !walking_q[2]));

    step_s0 <= (in_load_i || cut) ? {STAGES{1'b0}} : (step_s0 + 1'b1);
    {out_placed_position_o, step_s3, step_s2, step_s1} <= {step_s3, step_s2, step_s1, step_s0};
    {keeps_s2, bit_s2} <= {1'b1, entry_s1} - {1'b0, dropped_q};
    {frozen_s4, frozen_s3, rank_s2} <= {frozen_s3, rank_s2 >= in_coded_bits_i, rank_s1};

    if (in_load_i) {kept_q, free_q} <= {(2 * NR_COUNT_BITS) {1'b0}};
    else begin
      if (cutting_q[2] && keeps_s2) kept_q <= kept_q + 1'b1;
      if (walking_q[3] && !frozen_s3) free_q <= free_q + 1'b1;
    end
  end

`ifndef SYNTHESIS
  assert each_bit_gets_a_position (.holds_i(!(walking_q[3] && !walking_q[2]) || (kept_q == free_q + {7'd0, !frozen_s3})), .*);
`endif
endmodule
