// Works out the syndrome of the CRC, each bit as a parity over {% if p.column == 0 %}the word u{% else %}the bits of the graph's column {{ p.column }}{% endif %}.
// A good word gives {% if p.core.takes_rnti() %}its RNTI{% else %}zero{% endif %}.
module {% if p.column > 0 %}early_{% endif %}syndrome (
    input  wire [N-1:0] word_i,
    output wire [CHECKS-1:0] syndrome_o
);
{%- for check in p.checks() %}
  localparam [N-1:0] CHECK{{ check }} = {{ p.mask(*check) }};
{%- endfor %}
{%- if p.shares_sums() %}

  // The checks of a group share their work. Sum k is the parity of the bits that are covered by just those checks
  // whose places in the group are set in k.
  genvar k;
{%- for group in p.groups() %}

  wire [{{ (1 << group.len()) - 1 }}:1] sums{{ loop.index0 }};

  generate
    for (k = 1; k < {{ 1 << group.len() }}; k = k + 1) begin : g_group{{ loop.index0 }}
      localparam [N-1:0] COVERED =
{%- for check in group.clone() %}{% if !loop.first %}
          &{% endif %} (((k & {{ 1 << loop.index0 }}) != 0) ? CHECK{{ check }} : ~CHECK{{ check }})
{%- endfor %};

      assign sums{{ loop.index0 }}[k] = ^(word_i & COVERED);
    end
  endgenerate
{%- let number = loop.index0 %}
{% for check in group.clone() %}
  assign syndrome_o[{{ check }}] = {% if p.is_odd(*check) %}~{% endif %}^(sums{{ number }} & {{ self::sums_of_check(group.len(), *loop.index0) }});
{%- endfor %}
{%- endfor %}
{%- else %}
{% for check in p.checks() %}
  assign syndrome_o[{{ check }}] = {% if p.is_odd(*check) %}~{% endif %}^(word_i & CHECK{{ check }});
{%- endfor %}
{%- endif %}
endmodule
