// Chooses the code bit that a kick pins: the next weak one after the last, going round the rows.
// A sample's words come from the last down, so each word that has such a row replaces the one before.
module picker (
    input  wire clk_i,

    // Each PE's belief about its bottom row, at the stage next to the channel.
    input  wire sample_i,
    input  wire [{{ p.word_bits() - 1 }}:0] word_i,
    input  wire [{{ p.pes() - 1 }}:0] weak_i,
    input  wire [{{ p.pes() - 1 }}:0] negative_i,

    input  wire clear_i,  // a graph starts
    input  wire kick_i,   // release the pinned bit, and pin the last sample's pick

    output reg  [{{ p.word_bits() - 1 }}:0] word_o,
    output reg  [{{ p.pes() - 1 }}:0] pe_o,  // one-hot, or zero for no pin
    output reg  negative_o
);
  localparam PES = {{ p.pes() }};
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam [PES-1:0] NONE = 0, FIRST_PE = 1;

  reg [PES-1:0] last_pe_q, later_pes_q;  // the last pick, and what lies beyond it in its word
  reg picked_before_q;

  reg sample_q, sampling_q;
  reg [WORD_BITS-1:0] word_q;
  reg [PES-1:0] weak_q, later_q, negative_q;

  reg best_is_later_q;
  reg [WORD_BITS-1:0] best_word_q;
  reg [PES-1:0] best_q, best_negative_q, pick_q;
  reg pick_negative_q, found_q;

  wire [PES-1:0] later = (word_i == word_o) ? later_pes_q : {PES{word_i > word_o}};
  wire has_later = |later_q;
  wire better = sample_q && (has_later || ((|weak_q) && !(sampling_q && best_is_later_q)));

  always @(posedge clk_i) begin
    sample_q <= sample_i;
    sampling_q <= sample_q;
    word_q <= word_i;
    weak_q <= weak_i;
    later_q <= weak_i & later & {PES{picked_before_q}};
    negative_q <= negative_i;

    if (better || (sample_q && !sampling_q)) begin
      best_q <= has_later ? later_q : weak_q;
      best_is_later_q <= has_later;
      best_word_q <= word_q;
      best_negative_q <= negative_q;
    end

    pick_q <= best_q & -best_q;
    found_q <= |best_q;
    pick_negative_q <= |(pick_q & best_negative_q);
    later_pes_q <= ~(last_pe_q | (last_pe_q - FIRST_PE));

    if (clear_i) begin
      picked_before_q <= 1'b0;
      pe_o <= NONE;
    end else if (kick_i) begin
      pe_o <= pick_q;
      negative_o <= ~pick_negative_q;
      if (found_q) begin
        picked_before_q <= 1'b1;
        word_o <= best_word_q;
        last_pe_q <= pick_q;
      end
    end
  end
endmodule
