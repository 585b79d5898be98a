// Collects a frame's payload, and works out its check bits as the beats arrive.
module collector (
    input  wire clk_i,

    input  wire in_take_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
{% if p.checks() > 0 %}
    output reg  [FRAME_CHECKS-1:0] out_checks_o,  // before any RNTI is added
{%- endif %}
    output wire [PAYLOAD_BITS-1:0] out_payload_o
);
  reg [IN_BEATS*IN_DATA_BITS-1:0] beats_q;

  always @(posedge clk_i) begin
    if (in_take_i) beats_q <= {% if p.encoder.most_input_beats() > 1 %}{in_data_i, beats_q[IN_BEATS*IN_DATA_BITS-1:IN_DATA_BITS]}{% else %}in_data_i{% endif %};
  end

  assign out_payload_o = beats_q[PAYLOAD_BITS-1:0];
{%- if p.spec.chain().payload_bits() % p.encoder.core.output_bits() > 0 %}
  wire unused_spare_bits = ^beats_q[IN_BEATS*IN_DATA_BITS-1:PAYLOAD_BITS];
{%- endif %}
{%- if p.checks() > 0 %}

  // Each CRC or parity-check bit is the parity of some payload bits. A mask selects those of one beat.
  localparam [FRAME_CHECKS-1:0] CHECKS_OF_ZEROS = {{ p.checks_of_zeros() }};

  reg [FRAME_CHECKS*IN_DATA_BITS-1:0] masks;

  always @* begin
    case (in_beat_i)
{%- for masks in p.masks() %}
      {% if loop.last %}default{% else %}{{ loop.index0 }}{% endif %}: masks = {{ masks }};
{%- endfor %}
    endcase
  end

  wire [FRAME_CHECKS-1:0] so_far = (|in_beat_i) ? out_checks_o : CHECKS_OF_ZEROS;

  always @(posedge clk_i) begin : add_beat
    integer i;
    for (i = 0; i < FRAME_CHECKS; i = i + 1) begin
      if (in_take_i) out_checks_o[i] <= so_far[i] ^ (^(in_data_i & masks[i*IN_DATA_BITS+:IN_DATA_BITS]));
    end
  end
{%- else %}
  wire unused_beat = ^in_beat_i;
{%- endif %}
endmodule
