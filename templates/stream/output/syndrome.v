// The checks of the CRC, each a parity over {% if column == 0 %}the word u{% else %}the bits of column {{ column }}{% endif %}. A good word gives {% if p.masked() %}its RNTI{% else %}zero{% endif %}.
module {% if column > 0 %}early_{% endif %}syndrome (
    input  wire [N-1:0] word_i,
    output wire [CHECKS-1:0] syndrome_o
);
{%- for check in 0..p.checks %}
  localparam [N-1:0] CHECK{{ check }} = {{ p.check_mask(*check, *column) }};
{%- endfor %}
{% for check in 0..p.checks %}
  assign syndrome_o[{{ check }}] = {% if p.is_odd(*check) %}~{% endif %}^(word_i & CHECK{{ check }});
{%- endfor %}
endmodule
