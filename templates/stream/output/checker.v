// {% if p.checks > 0 %}Checks the CRC of a recovered word, and picks out its payload.{% else %}Picks the payload out of a recovered word. This code has no CRC to check.{% endif %}
module {{ p.name }}_checker (
{%- if p.in_memory() && p.checks > 0 %}
    input  wire clk_i,  // the word is steady from the cycle before valid_i
{%- endif %}
    input  wire valid_i,
    input  wire failed_i,
    input  wire [{{ p.n - 1 }}:0] word_i,
{%- if p.masked() %}
    input  wire [{{ 24 * p.rntis() - 1 }}:0] expected_i,  // the syndrome of a good word, for each RNTI
    output wire [{{ p.rntis() - 1 }}:0] fits_o,
{%- endif %}
{%- if p.has_rnti_guard() %}
    output wire addressed_o,  // the word passes the eight CRC bits that no RNTI masks
    output wire [15:0] word_rnti_o,  // the RNTI that it then carries
    input  wire refuse_i,  // reject it even if the CRC holds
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
{%- if p.masked() %}

  wire broken = ~(|fits_o);
{% for index in 0..p.rntis() %}
  assign fits_o[{{ index }}] = syndrome == expected_i[{{ index }}*CHECKS+:CHECKS];
{%- endfor %}
{%- if p.in_memory() %}
  reg broken_q;

  always @(posedge clk_i) broken_q <= broken;
{%- endif %}

  assign reject_o = valid_i & ~failed_i & {% if p.has_rnti_guard() %}(refuse_i | {% endif %}broken{% if p.in_memory() %}_q{% endif %}{% if p.has_rnti_guard() %}){% endif %};
{%- if p.has_rnti_guard() %}

  // The RNTI's highest bit masks check 8, and its lowest bit the last check.
  localparam UNMASKED_CHECKS = 8;

  assign addressed_o = ~(|syndrome[0+:UNMASKED_CHECKS]);

  genvar i;
  generate
    for (i = 0; i < CHECKS - UNMASKED_CHECKS; i = i + 1) begin : g_rnti
      assign word_rnti_o[i] = syndrome[CHECKS-1-i];
    end
  endgenerate
{%- endif %}
{%- else if p.in_memory() %}

  reg [CHECKS-1:0] syndrome_q;

  always @(posedge clk_i) syndrome_q <= syndrome;

  assign reject_o = valid_i & ~failed_i & (|syndrome_q);
{%- else %}

  wire broken = |syndrome;

  assign reject_o = valid_i & ~failed_i & broken;
{%- endif %}
{%- else %}
  wire unused_inputs = ^{failed_i, word_i};

  assign reject_o = 1'b0;
{%- endif %}
  assign accept_o = valid_i & room_i & ~reject_o;
  assign payload_o = {{ verilog::gather("word_i", p.payload_positions().as_slice()) }};
endmodule
