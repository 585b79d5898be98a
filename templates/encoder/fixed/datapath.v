// Encodes the frames of a fixed code.
module datapath (
    input  wire clk_i,
    input  wire rst_ni,

    // The payload's beats, and the frame once it is whole.
    input  wire in_take_i,
    input  wire [{{ p.beat_bits() - 1 }}:0] in_beat_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire in_valid_i,
    output wire in_ready_o,
{%- for signal in p.held() %}{% if signal.name != "entry" %}
    input  wire {{ signal.range() }}in_{{ signal.name }}_i,
{%- endif %}{% endfor %}

    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
{%- let beats = p.encoder.output_beats(p.spec) %}
  localparam COUNT_BITS = {{ self::bits_for(p.stages.max(*beats)) }};
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1, LAST_STAGE = {{ p.stages - 1 }}, LAST_BEAT = {{ beats - 1 }};
  localparam [1:0] IDLE = 2'd0, TRANSFORMING = 2'd1, SENDING = 2'd2;

  reg [1:0] state_q;
  reg [COUNT_BITS-1:0] count_q;  // of stages, and then of beats
  reg sent_malformed;
  reg [{{ p.core.tag_bits() - 1 }}:0] sent_tag;

  wire [{{ p.encoder.input_beats(p.spec) * p.core.output_bits() - 1 }}:0] payload;
  wire unused_padding = ^payload;
{%- if p.checks > 0 %}
  wire [{{ p.all_checks() - 1 }}:0] parities;
  wire [{{ p.all_checks() - 1 }}:0] checks = parities{% if p.core.takes_rnti() %} ^ {{ p.expected("in_rnti_i") }}{% endif %};
{%- endif %}

  wire idle = state_q == IDLE;
  wire taken = out_valid_o && out_ready_i;

  assign in_ready_o = idle && in_valid_i;

  collector collector (
      .clk_i    (clk_i),
      .take_i   (in_take_i),
      .beat_i   (in_beat_i),
      .data_i   (in_data_i),
{%- if p.checks > 0 %}
      .checks_o (parities),
{%- endif %}
      .payload_o(payload)
  );

  wire [{{ p.spec.chain().blocks() }}*N-1:0] codewords;
  wire unused_bits = ^codewords;
{%- for word in p.words() %}

  wire [N-1:0] word{{ loop.index0 }} = {{ word }};

  transform transform{{ loop.index0 }} (
      .clk_i (clk_i),
      .load_i(idle),
      .word_i(word{{ loop.index0 }}),
      .step_i(state_q == TRANSFORMING),
{%- if p.shifts() %}
      .shift_i(taken),
{%- endif %}
      .bits_o(codewords[{{ loop.index0 }}*N+:N])
  );
{%- endfor %}
{%- if p.shifts() %}

  wire [OUT_DATA_BITS-1:0] bits = codewords[OUT_DATA_BITS-1:0];
{%- else %}

  // Rate matching is wiring.
  localparam BEATS = {{ beats }};

  wire [OUT_DATA_BITS-1:0] beats[0:(1<<COUNT_BITS)-1];
  wire [BEATS*OUT_DATA_BITS-1:0] matched = {{ p.matched() }};
  wire [OUT_DATA_BITS-1:0] bits = beats[count_q];

  genvar i;
  generate
    for (i = 0; i < (1 << COUNT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = matched[(i%BEATS)*OUT_DATA_BITS+:OUT_DATA_BITS];
    end
  endgenerate
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) state_q <= IDLE;
    else if (in_ready_o) state_q <= TRANSFORMING;
    else if ((state_q == TRANSFORMING) && (count_q == LAST_STAGE)) state_q <= SENDING;
    else if (taken && out_last_o) state_q <= IDLE;

    if (idle || ((state_q == TRANSFORMING) && (count_q == LAST_STAGE))) count_q <= ZERO;
    else if (taken || (state_q == TRANSFORMING)) count_q <= count_q + ONE;

    if (idle) {sent_malformed, sent_tag} <= {in_malformed_i, in_tag_i};
  end

  assign out_valid_o = state_q == SENDING;
  assign out_last_o = out_valid_o && (count_q == LAST_BEAT);
  assign out_data_o = bits & {OUT_DATA_BITS{out_valid_o && !sent_malformed}};
  assign out_user_o = {{ p.status("sent_", "") }} & { {{- p.streams().status.bits() }}{out_valid_o}};
endmodule
