// {% if p.checks > 0 %}Checks the CRC of a recovered word, and picks out its payload.{% else %}Picks the payload out of a recovered word. This code has no CRC to check.{% endif %}
module checker (
{%- if p.in_memory() && p.checks > 0 %}
    input  wire clk_i,  // the word is steady from the cycle before in_valid_i
{%- endif %}
    input  wire in_valid_i,
    input  wire in_failed_i,
    input  wire [N-1:0] in_word_i,
{%- if p.masked() %}
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
    output wire [{{ p.rntis() - 1 }}:0] out_fits_o,
{%- endif %}
{%- if p.has_rnti_guard() %}
    output wire in_addressed_o,  // the word passes the eight CRC bits that no RNTI masks
    output wire [15:0] in_word_rnti_o,  // the RNTI that it then carries
    input  wire in_refuse_i,  // reject it even if the CRC holds
{%- endif %}
    input  wire out_ready_i,  // the unloader can take a result
    output wire in_accept_o,
    output wire in_reject_o,
    output wire [{{ p.payload_positions().len() - 1 }}:0] out_payload_o
);
{%- if p.checks > 0 %}

  wire [CHECKS-1:0] syndrome;

  syndrome crc (
      .word_i    (in_word_i),
      .syndrome_o(syndrome)
  );
{%- if p.masked() %}

  wire [RNTIS*CHECKS-1:0] expected = rnti_syndromes(in_rnti_i);
  wire broken = ~(|out_fits_o);
{% for index in 0..p.rntis() %}
  assign out_fits_o[{{ index }}] = syndrome == expected[{{ index }}*CHECKS+:CHECKS];
{%- endfor %}
{%- if p.in_memory() %}
  reg broken_q;

  always @(posedge clk_i) broken_q <= broken;
{%- endif %}

  assign in_reject_o = in_valid_i & ~in_failed_i & {% if p.has_rnti_guard() %}(in_refuse_i | {% endif %}broken{% if p.in_memory() %}_q{% endif %}{% if p.has_rnti_guard() %}){% endif %};
{%- if p.has_rnti_guard() %}

  // The RNTI's highest bit masks check 8, and its lowest bit the last check.
  localparam UNMASKED_CHECKS = 8;

  assign in_addressed_o = ~(|syndrome[0+:UNMASKED_CHECKS]);

  genvar i;
  generate
    for (i = 0; i < CHECKS - UNMASKED_CHECKS; i = i + 1) begin : g_rnti
      assign in_word_rnti_o[i] = syndrome[CHECKS-1-i];
    end
  endgenerate
{%- endif %}
{%- else if p.in_memory() %}

  reg [CHECKS-1:0] syndrome_q;

  always @(posedge clk_i) syndrome_q <= syndrome;

  assign in_reject_o = in_valid_i & ~in_failed_i & (|syndrome_q);
{%- else %}

  wire broken = |syndrome;

  assign in_reject_o = in_valid_i & ~in_failed_i & broken;
{%- endif %}
{%- else %}
  wire unused_inputs = ^{in_failed_i, in_word_i};

  assign in_reject_o = 1'b0;
{%- endif %}
  assign in_accept_o = in_valid_i & out_ready_i & ~in_reject_o;
  assign out_payload_o = {{ verilog::gather("in_word_i", p.payload_positions().as_slice()) }};
endmodule
