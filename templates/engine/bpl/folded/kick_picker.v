// Chooses the code bit that a kick pins: the next one with a weak belief after the last pick, going round the rows.
// The bit is pinned to the opposite of its belief.
//
// The beliefs come a RAM word a cycle, from the last index down. So each RAM word that has a suitable row replaces
// the best one so far. The suffix _sK marks a signal K cycles after the column began its step.
module kick_picker (
    input  wire clk_i,

    // Each PE's belief about its bottom row, at the stage next to the channel.
    input  wire belief_valid_s5_i,
    input  wire [INDEX_BITS-1:0] belief_index_s5_i,
    input  wire [PES-1:0] belief_weak_s5_i,
    input  wire [PES-1:0] belief_negative_s5_i,
    input  wire [PES-1:0] used_pes_i,

    input  wire kick_clear_i,  // a new graph has begun, so no bit is pinned
    input  wire kick_i,  // release the pinned bit, and pin the pick from the latest beliefs

    output reg  [INDEX_BITS-1:0] pin_index_o,  // the RAM word of the pinned bit
    output reg  [PES-1:0] pin_pe_o,  // one-hot: its PE, or zero if no bit is pinned
    output reg  pin_negative_o  // the bit is pinned to 1
);
  localparam [PES-1:0] NO_PE = 0, FIRST_PE = 1;

  // The last pick, and the PEs beyond it in its RAM word.
  reg picked_before_q;
  reg [PES-1:0] last_pe_q, later_pes_q;

  // The weak rows of one RAM word, and those of them that lie beyond the last pick.
  reg valid_s6_q, valid_s7_q;
  reg [INDEX_BITS-1:0] index_s6_q;
  reg [PES-1:0] weak_s6_q, later_s6_q, negative_s6_q;

  // The best RAM word so far, and the first of its suitable rows.
  reg best_is_later_q, found_q, pick_negative_q;
  reg [INDEX_BITS-1:0] best_index_q;
  reg [PES-1:0] best_q, best_negative_q, pick_q;

  wire [PES-1:0] weak_s5 = belief_weak_s5_i & used_pes_i;
  wire [PES-1:0] later_s5 = (belief_index_s5_i == pin_index_o) ? later_pes_q : {PES{belief_index_s5_i > pin_index_o}};
  wire has_later = |later_s6_q;
  wire better = valid_s6_q && (has_later || ((|weak_s6_q) && !(valid_s7_q && best_is_later_q)));

  always @(posedge clk_i) begin
    {valid_s7_q, valid_s6_q} <= {valid_s6_q, belief_valid_s5_i};
    index_s6_q <= belief_index_s5_i;
    weak_s6_q <= weak_s5;
    later_s6_q <= weak_s5 & later_s5 & {PES{picked_before_q}};
    negative_s6_q <= belief_negative_s5_i;

    if (better || (valid_s6_q && !valid_s7_q)) begin
      best_q <= has_later ? later_s6_q : weak_s6_q;
      best_is_later_q <= has_later;
      best_index_q <= index_s6_q;
      best_negative_q <= negative_s6_q;
    end

    pick_q <= best_q & -best_q;
    found_q <= |best_q;
    pick_negative_q <= |(pick_q & best_negative_q);
    later_pes_q <= ~(last_pe_q | (last_pe_q - FIRST_PE));

    if (kick_clear_i) begin
      picked_before_q <= 1'b0;
      pin_pe_o <= NO_PE;
    end else if (kick_i) begin
      pin_pe_o <= pick_q;
      pin_negative_o <= ~pick_negative_q;
      if (found_q) {picked_before_q, pin_index_o, last_pe_q} <= {1'b1, best_index_q, pick_q};
    end
  end
endmodule
