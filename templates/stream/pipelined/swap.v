// Permutes 2^KEY_BITS words: output word k is input word k XOR key_i. Each two bits of the key take a cycle.
module swap #(
    parameter KEY_BITS = 1,
    parameter WIDTH = 1
) (
    input  wire clk_i,
    input  wire [KEY_BITS-1:0] key_i,
    input  wire [(WIDTH<<KEY_BITS)-1:0] words_i,
    output wire [(WIDTH<<KEY_BITS)-1:0] words_o
);
  localparam WORDS = 1 << KEY_BITS;

  wire [WORDS*WIDTH-1:0] words[0:KEY_BITS]  /* verilator split_var */;

  assign words[0] = words_i;
  assign words_o  = words[KEY_BITS];

  genvar b, k;
  generate
    for (b = 0; b < KEY_BITS; b = b + 1) begin : g_key_bit
      wire crosses;
      wire [WORDS*WIDTH-1:0] crossed;

      delay #(.CYCLES(b / 2)) u_key (.data_i(key_i[b]), .data_o(crosses), .*);

      for (k = 0; k < WORDS; k = k + 1) begin : g_word
        assign crossed[k*WIDTH+:WIDTH] = words[b][(k^(1<<b))*WIDTH+:WIDTH];
      end

      if ((b % 2 == 0) && (b < KEY_BITS - 1)) begin : g_wire
        assign words[b+1] = crosses ? crossed : words[b];
      end else begin : g_register
        reg [WORDS*WIDTH-1:0] words_q;
        always @(posedge clk_i) words_q <= crosses ? crossed : words[b];
        assign words[b+1] = words_q;
      end
    end
  endgenerate
endmodule
