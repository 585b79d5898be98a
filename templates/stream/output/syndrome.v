// Works out the syndrome of the CRC, each bit as a parity over {% if p.column == 0 %}the word u{% else %}the bits of the graph's column {{ p.column }}{% endif %}.
// A good word gives {% if p.core.takes_rnti() %}its RNTI{% else %}zero{% endif %}.
module {% if p.column > 0 %}early_{% endif %}syndrome (
    input  wire [N-1:0] word_i,
    output wire [CHECKS-1:0] syndrome_o
);
{%- for check in p.checks() %}
  localparam [N-1:0] CHECK{{ check }} = {{ p.mask(*check) }};
{%- endfor %}
{% for check in p.checks() %}
  assign syndrome_o[{{ check }}] = {% if p.is_odd(*check) %}~{% endif %}^(word_i & CHECK{{ check }});
{%- endfor %}
endmodule
