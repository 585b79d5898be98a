// A writable memory of WORDS words, written a 32-bit column at a time and read whole, in
// flip-flops. synthesis_tables.py uses it to price a list that can be changed after tape-out.
module control_memory #(
    parameter WORDS = 8,
    parameter COLUMNS = 1
) (
    input  wire clk_i,
    input  wire write_i,
    input  wire [15:0] column_i,
    input  wire [$clog2(WORDS)-1:0] word_i,
    input  wire [31:0] data_i,
    output wire [32*COLUMNS-1:0] data_o
);
  genvar c;
  generate
    for (c = 0; c < COLUMNS; c = c + 1) begin : g_column
      control_column #(WORDS) column (clk_i, write_i && column_i == c, word_i, data_i, data_o[32*c+:32]);
    end
  endgenerate
endmodule

module control_column #(
    parameter WORDS = 8
) (
    input  wire clk_i,
    input  wire write_i,
    input  wire [$clog2(WORDS)-1:0] word_i,
    input  wire [31:0] data_i,
    output wire [31:0] data_o
);
  reg [31:0] words[0:WORDS-1];

  always @(posedge clk_i) if (write_i) words[word_i] <= data_i;

  assign data_o = words[word_i];
endmodule
