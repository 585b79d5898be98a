// x = u F^(⊗n) in place, a stage a cycle. Every stage has the same wiring, a perfect shuffle, so
// after n of them the bits are back in their order.
module transform (
    input  wire clk_i,

    input  wire load_i,
    input  wire [N-1:0] word_i,
    input  wire step_i,
{%- if p.shifts() %}
    input  wire shift_i,  // a beat has left
{%- endif %}
    output reg  [N-1:0] bits_o
);
  localparam HALF = {{ p.n / 2 }};

  wire [2*HALF-1:0] stepped;

  genvar i;
  generate
    for (i = 0; i < HALF; i = i + 1) begin : g_butterfly
      assign stepped[2*i+:2] = {bits_o[HALF+i], bits_o[i] ^ bits_o[HALF+i]};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (load_i || step_i{% if p.shifts() %} || shift_i{% endif %}) bits_o <= load_i ? word_i : {% if p.shifts() %}!step_i ? (bits_o >> {{ p.encoder.output_bits() }}) : {% endif %}stepped;
  end
endmodule
