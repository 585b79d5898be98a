// Works out a CRC of any polynomial up to degree 32, a word a cycle. Zeros before a block change
// nothing, and nor do zeros after a block whose CRC holds.
//
// With the first bit as the lowest power, a good block is a multiple of the reciprocal polynomial
// g. Multiplying by the power series 1/g gives a word's quotient at once, with no chain of shifts,
// and the part of quotient times g that overhangs the word is what the next word must cancel.
module divider (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions

    input  wire [CODE_CRC_BITS-1:0] taps_i,  // g without its constant term
    input  wire [CODE_INVERSE_BITS-1:0] inverse_i,  // 1/g, its constant term highest

    input  wire clear_i,
    input  wire valid_i,
    input  wire [CODE_INVERSE_BITS-1:0] word_i,
    output wire [CODE_CRC_BITS-1:0] overhang_o  // a payload's CRC, first bit lowest; zero for a good block
);
  localparam DEGREE = CODE_CRC_BITS;

  reg [DEGREE-1:0] overhang_q, overhang_d;
  reg [DEGREE-1:0] quotient;  // the last bits of the quotient, the latest lowest
  reg [CODE_INVERSE_BITS-1:0] dividend;
  integer i;

  always @* begin
    dividend = word_i;
    dividend[DEGREE-1:0] = word_i[DEGREE-1:0] ^ overhang_q;
    for (i = 0; i < DEGREE; i = i + 1) quotient[i] = ^(dividend & (inverse_i >> i));
    for (i = 0; i < DEGREE; i = i + 1) overhang_d[i] = ^(quotient & (taps_i >> i));
  end

  always @(posedge clk_i) begin
    if (clear_i) overhang_q <= {DEGREE{1'b0}};
    else if (valid_i) overhang_q <= overhang_d;
  end

  assign overhang_o = overhang_q;

`ifndef SYNTHESIS
  assert the_series_begins_with_one (.holds_i(clear_i || !valid_i || inverse_i[CODE_INVERSE_BITS-1]), .*);
`endif
endmodule
