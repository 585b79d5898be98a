// Places a frame's payload and check bits in the word u, transforms it, and sends the code bits.
module sender (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire [PAYLOAD_BITS-1:0] in_payload_i,
{%- if p.checks() > 0 %}
    input  wire [FRAME_CHECKS-1:0] in_checks_i,
{%- endif %}
{%- if p.spec.rnti().is_some() %}
    input  wire [RNTI_BITS-1:0] in_rnti_i,
{%- endif %}
    input  wire in_malformed_i,
    input  wire [TAG_BITS-1:0] in_tag_i,

    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam BLOCKS = {{ p.spec.chain().blocks() }};
  localparam BEATS = {{ p.encoder.output_beats(p.spec) }};
  localparam COUNT_BITS = {{ self::bits_for(p.spec.code().stages().max(p.encoder.output_beats(p.spec))) }};
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1, LAST_STAGE = STAGES - 1, LAST_BEAT = BEATS - 1;
  localparam [1:0] IDLE = 2'd0, TRANSFORMING = 2'd1, SENDING = 2'd2;

  reg [1:0] state_q, state_d;
  reg [COUNT_BITS-1:0] count_q;  // of the transform's stages, and then of the beats
  reg malformed_q;
  reg [TAG_BITS-1:0] tag_q;

  wire idle = state_q == IDLE;
  wire transforming = state_q == TRANSFORMING;
  wire transformed = transforming && (count_q == LAST_STAGE);
  wire taken = out_valid_o && out_ready_i;
{%- if p.checks() > 0 %}
  wire [FRAME_CHECKS-1:0] checks = in_checks_i{% if p.spec.rnti().is_some() %} ^ {{ self::rnti_mask("in_rnti_i") }}{% endif %};
{%- endif %}
  wire [BLOCKS*N-1:0] codewords;
{%- for word in p.words() %}

  wire [N-1:0] word{{ loop.index0 }} = {{ word }};

  transform u_transform{{ loop.index0 }} (
      .load_i(idle), .word_i(word{{ loop.index0 }}), .step_i(transforming), .shift_i?(taken), .bits_o(codewords[{{ loop.index0 }}*N+:N]), .*
  );
{%- endfor %}

  wire unused_code_bits = ^codewords;  // not every bit is read
{%- if p.shifts() %}
  wire [OUT_DATA_BITS-1:0] bits = codewords[OUT_DATA_BITS-1:0];
{%- else %}

  // Rate matching and bit reversal are only wiring.
  wire [BEATS*OUT_DATA_BITS-1:0] matched = {{ p.matched() }};
  wire [OUT_DATA_BITS-1:0] beats[0:(1<<COUNT_BITS)-1];
  wire [OUT_DATA_BITS-1:0] bits = beats[count_q];

  genvar i;
  generate
    for (i = 0; i < (1 << COUNT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = matched[(i%BEATS)*OUT_DATA_BITS+:OUT_DATA_BITS];
    end
  endgenerate
{%- endif %}

  always @* begin
    state_d = state_q;
    if (in_ready_o) state_d = TRANSFORMING;
    else if (transformed) state_d = SENDING;
    else if (taken && out_last_o) state_d = IDLE;
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;
    if (idle || transformed) count_q <= ZERO;
    else if (taken || transforming) count_q <= count_q + ONE;
    if (idle) {malformed_q, tag_q} <= {in_malformed_i, in_tag_i};
  end

  assign in_ready_o = idle && in_valid_i;
  assign out_valid_o = state_q == SENDING;
  assign out_last_o = out_valid_o && (count_q == LAST_BEAT);
  assign out_data_o = bits & {OUT_DATA_BITS{out_valid_o && !malformed_q}};
  assign out_user_o = status_word(malformed_q, tag_q) & {STATUS_BITS{out_valid_o}};
endmodule
