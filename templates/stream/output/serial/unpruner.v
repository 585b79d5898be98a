// Puts each bit of a downlink block at its entry of table 5.3.1.1-1 of TS 38.212. It steps through the
// table four entries a cycle, which takes less logic than moving all bits at once.
module unpruner (
    input  wire clk_i,

    input  wire run_i,  // the other inputs are steady while this is set
    input  wire [NR_COUNT_BITS-1:0] pruned_i,  // a block of K bits does not use the entries below 164 - K
    input  wire [NR_INTERLEAVED_BITS-1:0] bits_i,
    output reg  [NR_INTERLEAVED_BITS-1:0] bits_o  // from two cycles after the last step
);
  localparam WIDTH = 4;  // the entries of a step
  localparam STEP_BITS = 6;
  localparam [STEP_BITS-1:0] FIRST = 0, ONE = 1, STEPS = {{ 164 / 4 }};

  reg [STEP_BITS-1:0] step_q;
  reg [WIDTH*NR_COUNT_BITS-1:0] entries;

  always @* begin
    case (step_q)
{%- for entries in interleaver::entries(4) %}
      6'd{{ loop.index0 }}: entries = {{ entries }};
{%- endfor %}
      default: entries = {WIDTH * NR_COUNT_BITS{1'b0}};
    endcase
  end

  // Stage 1 counts the entries that the block uses, and stage 2 gives each of them the block's next bit.
  reg [2:1] valid_q;
  reg [WIDTH-1:0] kept_s1_q, kept_s2_q, window_s2_q, spread_s2, rest_s2;
  reg [NR_COUNT_BITS-1:0] taken_q, taking_s1;
  integer i;

  wire stepping = run_i && (step_q != STEPS);
  wire [NR_INTERLEAVED_BITS-1:0] untaken = bits_i >> taken_q;
  wire unused_bits = ^untaken[NR_INTERLEAVED_BITS-1:WIDTH];

  always @* begin : spread
    integer j;
    taking_s1 = {NR_COUNT_BITS{1'b0}};
    rest_s2 = window_s2_q;
    for (j = 0; j < WIDTH; j = j + 1) begin
      taking_s1 = taking_s1 + { {(NR_COUNT_BITS - 1){1'b0}}, kept_s1_q[j]};
      spread_s2[j] = rest_s2[0];
      if (kept_s2_q[j]) rest_s2 = rest_s2 >> 1;
    end
  end

  always @(posedge clk_i) begin
    if (!run_i) step_q <= FIRST;
    else if (stepping) step_q <= step_q + ONE;

    valid_q <= {valid_q[1], stepping};
    for (i = 0; i < WIDTH; i = i + 1) kept_s1_q[i] <= entries[i*NR_COUNT_BITS+:NR_COUNT_BITS] >= pruned_i;
    kept_s2_q <= kept_s1_q;
    taken_q <= valid_q[1] ? (taken_q + taking_s1) : {NR_COUNT_BITS{1'b0}};
    window_s2_q <= untaken[WIDTH-1:0];
    if (valid_q[2]) bits_o <= {spread_s2, bits_o[NR_INTERLEAVED_BITS-1:WIDTH]};
  end
endmodule
