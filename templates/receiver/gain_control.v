{%- let rule = p.gain_rule() -%}
// Finds how often a candidate's LLRs must be halved to suit the engine. They are halved while the sum of their
// magnitudes is above a limit, but not once many of them are small, as they are under fading.
module gain_control (
    input  wire clk_i,

    input  wire in_load_i,
    input  wire [CODE_STAGES_BITS-1:0] in_stages_i,
    input  wire [NR_COUNT_BITS-1:0] in_coded_bits_i,
    input  wire [SENT_BITS-1:0] in_sent_pairs_i,

    input  wire in_summed_i,
    input  wire in_last_summed_i,
    input  wire [2*COMBINED_BITS-1:0] in_sums_i,

    output reg  in_scaled_o,  // the number of halvings is known
    output reg  [SHIFT_BITS-1:0] out_shift_o
);
  localparam MAGNITUDE_BITS = COMBINED_BITS - 1;
  localparam TOTAL_BITS = MAGNITUDE_BITS + STAGES;
  localparam LIMIT_BITS = {{ rule.most.ilog2() + 1 }} + STAGES;
  localparam COUNT_BITS = STAGES + 1;
  localparam SMALL_CLASSES = {{ rule.small.len() }};  // one class of small LLRs for each of the first halvings
  localparam [LIMIT_BITS-1:0] LEAST_MEAN = {{ rule.least }}, MOST_MEAN = {{ rule.most }};  // the range of the limit, for each position
  localparam [COUNT_BITS-1:0] LONGEST = N;

  // The limits follow from the code, and settle long before they are needed.
  reg [COUNT_BITS-1:0] received_q, redundant_q, least_nonzero_q, most_small_q, floor_q;
  reg [COUNT_BITS:0] middle_q, steep_q;  // signed
  reg [LIMIT_BITS-1:0] wanted_q, raised_q, limit_q;

  wire [LIMIT_BITS-1:0] free = { {(LIMIT_BITS - NR_COUNT_BITS) {1'b0}}, in_coded_bits_i};
  wire [1:0] doublings = {in_stages_i == 9, in_stages_i == 8};  // of the shortest code's 128 positions
  wire [LIMIT_BITS-1:0] least = (LEAST_MEAN << 7) << doublings, most = (MOST_MEAN << 7) << doublings;
  wire [COUNT_BITS-1:0] flat = (redundant_q >> {{ rule.small_shift }}) + 1'b1;

  function [COUNT_BITS-1:0] greater(input [COUNT_BITS-1:0] count, input [COUNT_BITS:0] other);
    greater = (!other[COUNT_BITS] && (other[COUNT_BITS-1:0] > count)) ? other[COUNT_BITS-1:0] : count;
  endfunction

  always @(posedge clk_i) begin : limits
    wanted_q <= {{ verilog::times("free", rule.per_free_bit.clone()) }};
    raised_q <= (wanted_q < least) ? least : wanted_q;
    limit_q <= (raised_q > most) ? most : raised_q;

    received_q <= (|in_sent_pairs_i[SENT_BITS-1:PAIR_BITS]) ? LONGEST : {1'b0, in_sent_pairs_i[PAIR_BITS-1:0], 1'b0};
    redundant_q <= received_q - { {(COUNT_BITS - NR_COUNT_BITS) {1'b0}}, in_coded_bits_i};
    least_nonzero_q <= received_q - (redundant_q >> 1);
    // The small LLRs that are allowed grow with the redundancy, along the highest of three straight lines.
    middle_q <= {1'b0, redundant_q >> 2} - {1'b0, received_q >> 5};
    steep_q <= {1'b0, redundant_q} - {1'b0, received_q >> 1};
    floor_q <= greater(flat, middle_q);
    most_small_q <= greater(floor_q, steep_q);
  end

  // The classes to which a magnitude belongs: the small ones from bit 0 up, and then that of all nonzero LLRs.
  function [SMALL_CLASSES:0] classes(input [MAGNITUDE_BITS-1:0] magnitude);
    classes = {(SMALL_CLASSES + 1) {|magnitude}} & {1'b1{% for bound in rule.small.iter().rev() %}, magnitude < {{ bound }}{% endfor %}};
  endfunction

  wire [MAGNITUDE_BITS-1:0] first = in_sums_i[0+:MAGNITUDE_BITS], second = in_sums_i[COMBINED_BITS+:MAGNITUDE_BITS];
  wire unused_signs = in_sums_i[COMBINED_BITS-1] ^ in_sums_i[2*COMBINED_BITS-1];
  wire [SMALL_CLASSES:0] in_bounds;  // few enough LLRs are small, or enough are nonzero

  reg adds_q, deciding_q;
  reg [3:1] ended_q;
  reg [SMALL_CLASSES:0] first_classes_q, second_classes_q;
  reg [SMALL_CLASSES-1:0] allowed_q;  // each further halving, if the sum asks for it
  reg [COMBINED_BITS-1:0] pair_q;
  reg [TOTAL_BITS-1:0] total_q;

  genvar c;
  generate
    for (c = 0; c <= SMALL_CLASSES; c = c + 1) begin : g_class
      reg [COUNT_BITS-1:0] count_q;
      reg in_bounds_q;

      wire [1:0] members = {first_classes_q[c], second_classes_q[c]};

      always @(posedge clk_i) begin
        if (in_load_i) count_q <= {COUNT_BITS{1'b0}};
        else if (adds_q) count_q <= count_q + { {(COUNT_BITS - 2) {1'b0}}, &members, ^members};
        in_bounds_q <= (c < SMALL_CLASSES) ? (count_q <= most_small_q) : (count_q >= least_nonzero_q);
      end

      assign in_bounds[c] = in_bounds_q;
    end
  endgenerate

  wire halves = deciding_q && allowed_q[0] && (total_q > { {(TOTAL_BITS - LIMIT_BITS) {1'b0}}, limit_q});
  // A block with many erasures is halved once less.
  wire discounts = ended_q[3] && !in_bounds[SMALL_CLASSES];

  always @(posedge clk_i) begin
    {adds_q, ended_q} <= {in_summed_i, ended_q[2:1], in_last_summed_i};
    {first_classes_q, second_classes_q} <= {classes(first), classes(second)};
    pair_q <= {1'b0, first} + {1'b0, second};
    allowed_q <= deciding_q ? {1'b1, allowed_q[SMALL_CLASSES-1:1]} : in_bounds[SMALL_CLASSES-1:0];

    if (in_load_i) begin
      {total_q, out_shift_o} <= {(TOTAL_BITS + SHIFT_BITS) {1'b0}};
      {deciding_q, in_scaled_o} <= 2'b00;
    end else begin
      // The total matters no longer after the first cycle that does not halve.
      if (adds_q) total_q <= total_q + { {(TOTAL_BITS - COMBINED_BITS) {1'b0}}, pair_q};
      else if (deciding_q || discounts) total_q <= total_q >> 1;
      if (halves) out_shift_o <= out_shift_o + 1'b1;
      {deciding_q, in_scaled_o} <= {ended_q[3] || halves, in_scaled_o || (deciding_q && !halves)};
    end
  end
endmodule
