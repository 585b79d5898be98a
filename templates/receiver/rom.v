// {{ p.comment }}
module {{ p.name }} (
    input  wire clk_i,
    input  wire [{{ p.address_bits() - 1 }}:0] address_i,
    output reg  [NR_COUNT_BITS-1:0] value_o  // follows its address by a cycle
);
  always @(posedge clk_i) begin
    case (address_i)
{%- for (address, value) in p.entries %}
      {{ p.address_bits() }}'d{{ address }}: value_o <= 8'd{{ value }};
{%- endfor %}
      default: value_o <= 8'd255;
    endcase
  end
endmodule
