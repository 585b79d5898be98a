{%- let beats = p.encoder.input_beats(p.spec) -%}
// Collects a payload, and works out its check bits as the beats come.
module collector (
    input  wire clk_i,

    input  wire take_i,
    input  wire [{{ p.beat_bits() - 1 }}:0] beat_i,
    input  wire [{{ p.core.output_bits() - 1 }}:0] data_i,
{% if p.checks > 0 %}
    output reg  [{{ p.all_checks() - 1 }}:0] checks_o,  // of each segment, before any RNTI
{%- endif %}
    output reg  [{{ beats * p.core.output_bits() - 1 }}:0] payload_o
);
  localparam W = {{ p.core.output_bits() }};
  localparam BEATS = {{ beats }};

  always @(posedge clk_i) begin
    if (take_i) payload_o <= {% if beats > 1 %}{data_i, payload_o[BEATS*W-1:W]}{% else %}data_i[BEATS*W-1:0]{% endif %};
  end
{%- if p.checks > 0 %}

  // Every check is a parity: of the CRC, or a parity-check bit. These are a beat's bits in each.
  localparam ALL_CHECKS = {{ p.all_checks() }};
  localparam [ALL_CHECKS-1:0] OF_ZEROS = {{ p.constant() }};

  reg [ALL_CHECKS*W-1:0] masks;
  integer i;

  always @* begin
    case (beat_i)
{%- for masks in p.masks() %}
      {% if loop.last %}default{% else %}{{ p.beat_bits() }}'d{{ loop.index0 }}{% endif %}: masks = {{ masks }};
{%- endfor %}
    endcase
  end

  always @(posedge clk_i) begin
    for (i = 0; i < ALL_CHECKS; i = i + 1) begin
      if (take_i) checks_o[i] <= ((|beat_i) ? checks_o[i] : OF_ZEROS[i]) ^ (^(data_i & masks[i*W+:W]));
    end
  end
{%- else %}

  wire unused_beat = ^beat_i;
{%- endif %}
endmodule
