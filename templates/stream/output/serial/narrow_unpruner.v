// Puts each bit of a downlink block at its entry of table 5.3.1.1-1, going through the table four
// entries a cycle. A signal's number is its cycle after the step's.
module unpruner (
    input  wire clk_i,

    input  wire run_i,  // the other inputs are steady while it is set
    input  wire [7:0] pruned_i,
    input  wire [163:0] bits_i,
    output reg  [163:0] bits_o  // from two cycles after the last step
);
  localparam BLOCK_BITS = 164;
  localparam COUNT_BITS = 8;
  localparam WIDTH = 4;
  localparam STEP_BITS = 6;
  localparam [STEP_BITS-1:0] FIRST = 0, ONE = 1, STEPS = {{ 164 / 4 }};

  reg [STEP_BITS-1:0] step_q;
  reg [WIDTH*COUNT_BITS-1:0] entries;

  always @* begin
    case (step_q)
{%- for entries in interleaver::entries(4) %}
      6'd{{ loop.index0 }}: entries = {{ entries }};
{%- endfor %}
      default: entries = {WIDTH * COUNT_BITS{1'b0}};
    endcase
  end

  reg [2:1] valid_q;
  reg [WIDTH-1:0] kept1_q, kept2_q, window2_q, spread2, rest2;
  reg [COUNT_BITS-1:0] taken_q, taking1;
  integer i;

  wire stepping = run_i && (step_q != STEPS);
  wire [BLOCK_BITS-1:0] untaken = bits_i >> taken_q;
  wire unused_bits = ^untaken[BLOCK_BITS-1:WIDTH];

  always @* begin : spread
    integer j;
    taking1 = {COUNT_BITS{1'b0}};
    rest2 = window2_q;
    for (j = 0; j < WIDTH; j = j + 1) begin
      taking1 = taking1 + { {(COUNT_BITS - 1){1'b0}}, kept1_q[j]};
      spread2[j] = rest2[0];
      if (kept2_q[j]) rest2 = rest2 >> 1;
    end
  end

  always @(posedge clk_i) begin
    if (!run_i) step_q <= FIRST;
    else if (stepping) step_q <= step_q + ONE;

    valid_q <= {valid_q[1], stepping};
    for (i = 0; i < WIDTH; i = i + 1) kept1_q[i] <= entries[i*COUNT_BITS+:COUNT_BITS] >= pruned_i;
    kept2_q <= kept1_q;
    taken_q <= valid_q[1] ? (taken_q + taking1) : {COUNT_BITS{1'b0}};
    window2_q <= untaken[WIDTH-1:0];
    if (valid_q[2]) bits_o <= {spread2, bits_o[BLOCK_BITS-1:WIDTH]};
  end
endmodule
