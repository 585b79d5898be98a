// {% if p.has_checks() %}Checks the CRC of each word that the engine offers, and picks out its payload.
// A word that fails is rejected, unless the engine has marked it as its last resort.
{%- else %}Picks the payload out of each word that the engine offers. This code has no CRC to check.{% endif %}
module checker (
{%- if p.is_registered() %}
    input  wire clk_i,  // the word is steady from the cycle before in_valid_i
{% endif %}
    input  wire in_valid_i,
{%- if p.has_checks() %}
    input  wire in_failed_i,
{%- endif %}
    input  wire [N-1:0] in_word_i,
    output wire in_accept_o,
    output wire in_reject_o,
{%- if p.core.takes_rnti() %}
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
{%- endif %}
{%- if rnti::has_guard(p.core) %}
    output wire in_addressed_o,  // the word passes the CRC bits that no RNTI masks
    output wire [RNTI_BITS-1:0] in_word_rnti_o,  // the RNTI that such a word carries
    input  wire in_refuse_i,  // the RNTI guard rejects the word even if its CRC holds
{%- endif %}

    input  wire out_ready_i,  // the unloader can take a result
{%- if p.core.architecture().rntis > 1 %}
    output wire [RNTIS-1:0] out_fits_o,  // the RNTIs that the word's CRC holds for
{%- endif %}
    output wire [{% if p.core.has_segments() %}SEGMENT{% else %}PAYLOAD{% endif %}_BITS-1:0] out_payload_o
);
{%- if p.has_checks() %}
  syndrome u_syndrome (.word_i(in_word_i), .*);
{% if p.core.takes_rnti() %}
  wire [RNTIS*CHECKS-1:0] expected = rnti_syndromes(in_rnti_i);
  wire [RNTIS-1:0] fits;

  genvar i;
  generate
    for (i = 0; i < RNTIS; i = i + 1) begin : g_fit
      assign fits[i] = syndrome == expected[i*CHECKS+:CHECKS];
    end
{%- if rnti::has_guard(p.core) %}
    // The RNTI's lowest bit masks the last check.
    for (i = 0; i < RNTI_BITS; i = i + 1) begin : g_rnti
      assign in_word_rnti_o[i] = syndrome[CHECKS-1-i];
    end
{%- endif %}
  endgenerate
{% if p.is_registered() %}
  reg crc_fails;

  always @(posedge clk_i) crc_fails <= ~(|fits);
{%- else %}
  wire crc_fails = ~(|fits);
{%- endif %}
{%- else if p.is_registered() %}
  reg [CHECKS-1:0] syndrome_q;

  always @(posedge clk_i) syndrome_q <= syndrome;

  wire crc_fails = |syndrome_q;
{%- else %}
  wire crc_fails = |syndrome;
{%- endif %}
{% if p.core.architecture().rntis > 1 %}
  assign out_fits_o = fits;
{%- endif %}
{%- if rnti::has_guard(p.core) %}
  assign in_addressed_o = ~(|syndrome[CHECKS-RNTI_BITS-1:0]);
{%- endif %}
  assign in_reject_o = in_valid_i & ~in_failed_i & {% if rnti::has_guard(p.core) %}(in_refuse_i | crc_fails){% else %}crc_fails{% endif %};
{%- else %}
  wire unused_frozen_bits = ^in_word_i;

  assign in_reject_o = 1'b0;
{%- endif %}
  assign in_accept_o = in_valid_i & out_ready_i & ~in_reject_o;
  assign out_payload_o = {{ verilog::gather("in_word_i", p.payload_rows().as_slice()) }};
endmodule
