// {% if p.checks > 0 %}Checks the CRC of a recovered word, and picks out its payload.{% else %}Picks the payload out of a recovered word. This code has no CRC to check.{% endif %}
module {{ p.name }}_checker (
{%- if p.folded() && p.checks > 0 %}
    input  wire clk_i,  // the word is steady from the cycle before valid_i
{%- endif %}
    input  wire valid_i,
    input  wire failed_i,
    input  wire [{{ p.n - 1 }}:0] word_i,
{%- if p.masked() %}
    input  wire [23:0] expected_i,  // the syndrome of a good word
{%- endif %}
    input  wire room_i,  // the unloader can take a result
    output wire accept_o,
    output wire reject_o,
    output wire [{{ p.spec.code().payload_bits() - 1 }}:0] payload_o
);
{%- if p.checks > 0 %}
  localparam CHECKS = {{ p.checks }};

  wire [CHECKS-1:0] syndrome;

  {{ p.name }}_syndrome crc (
      .word_i    (word_i),
      .syndrome_o(syndrome)
  );

  wire broken = {% if p.masked() %}syndrome != expected_i{% else %}|syndrome{% endif %};
{%- if p.folded() %}
  reg broken_q;

  always @(posedge clk_i) broken_q <= broken;
{%- endif %}

  assign reject_o = valid_i & ~failed_i & broken{% if p.folded() %}_q{% endif %};
{%- else %}
  wire unused_inputs = ^{failed_i, word_i};

  assign reject_o = 1'b0;
{%- endif %}
  assign accept_o = valid_i & room_i & ~reject_o;
  assign payload_o = {{ verilog::gather("word_i", p.payload_positions().as_slice()) }};
endmodule
