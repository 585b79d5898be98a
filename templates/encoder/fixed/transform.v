// Computes the polar transform x of a word u in place, one stage a cycle. Every stage has the same wiring, a
// perfect shuffle, so the bits are back in their order after n stages.
module transform (
    input  wire clk_i,

    input  wire load_i,
    input  wire [N-1:0] word_i,
    input  wire step_i,
{%- if p.shifts() %}
    input  wire shift_i,  // drops the beat that has been sent
{%- endif %}
    output reg  [N-1:0] bits_o
);
  wire [N-1:0] stepped;

  genvar i;
  generate
    for (i = 0; i < N / 2; i = i + 1) begin : g_butterfly
      assign stepped[2*i+:2] = {bits_o[N/2+i], bits_o[i] ^ bits_o[N/2+i]};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (load_i) bits_o <= word_i;
    else if (step_i) bits_o <= stepped;
{%- if p.shifts() %}
    else if (shift_i) bits_o <= bits_o >> OUT_DATA_BITS;
{%- endif %}
  end
endmodule
