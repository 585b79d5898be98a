// The offset of the min-sum rule: max(a - OFFSET, 0). Written as gates, it needs no FPGA carry chain.
module offset #(
    parameter [MAG_BITS-1:0] OFFSET = 0
) (
    input  wire [MAG_BITS-1:0] a_i,
    output wire [MAG_BITS-1:0] reduced_o
);
{%- let bits = p.spec.quant().bits() - 1 %}
  // The borrow into each bit.
  wire borrow0 = 1'b0;
{%- for i in 0..bits %}
  wire borrow{{ i + 1 }} = OFFSET[{{ i }}] ? (~a_i[{{ i }}] | borrow{{ i }}) : (~a_i[{{ i }}] & borrow{{ i }});
{%- endfor %}
  wire [MAG_BITS-1:0] borrows = { {%- for i in (0..bits).rev() %}borrow{{ i }}{% if !loop.last %}, {% endif %}{% endfor -%} };

  assign reduced_o = (a_i ^ OFFSET ^ borrows) & {MAG_BITS{~borrow{{ bits }}}};
endmodule
