// max(a - OFFSET, 0). Written as gates, a constant subtraction needs no FPGA carry chain.
module offset #(
    parameter [{{ p.q - 2 }}:0] OFFSET = {{ p.q - 1 }}'d0
) (
    input  wire [{{ p.q - 2 }}:0] a_i,
    output wire [{{ p.q - 2 }}:0] reduced_o
);
  localparam M = {{ p.q - 1 }};

  // Each bit's borrow.
  wire borrow0 = 1'b0;
{%- for i in 0..p.q - 1 %}
  wire borrow{{ i + 1 }} = OFFSET[{{ i }}] ? (~a_i[{{ i }}] | borrow{{ i }}) : (~a_i[{{ i }}] & borrow{{ i }});
{%- endfor %}

  assign reduced_o = (a_i ^ OFFSET ^ { {%- for i in (0..p.q - 1).rev() %}borrow{{ i }}{% if !loop.last %}, {% endif %}{% endfor -%} }) & {M{~borrow{{ p.q - 1 }}}};
endmodule
