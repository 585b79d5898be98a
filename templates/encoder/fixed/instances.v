{%- let beats = p.encoder.output_beats(p.spec) %}  localparam COUNT_BITS = {{ self::bits_for(p.stages.max(*beats)) }};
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
  wire [{{ p.all_checks() - 1 }}:0] checks = parities{% if p.core.takes_rnti() %} ^ {{ p.expected("rnti") }}{% endif %};
{%- endif %}

  wire idle = state_q == IDLE;
  wire taken = sent_valid && sent_ready;

  assign released = idle && full;

  {{ p.name }}_collector collector (
      .clk_i    (aclk),
      .take_i   (take),
      .beat_i   (beat),
      .data_i   (s_axis_tdata),
{%- if p.checks > 0 %}
      .checks_o (parities),
{%- endif %}
      .payload_o(payload)
  );

  wire [{{ p.spec.chain().blocks() }}*N-1:0] codewords;
  wire unused_bits = ^codewords;
{%- for word in p.words() %}

  wire [N-1:0] word{{ loop.index0 }} = {{ word }};

  {{ p.name }}_transform transform{{ loop.index0 }} (
      .clk_i (aclk),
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

  wire [W-1:0] bits = codewords[W-1:0];
{%- else %}

  // Rate matching is wiring.
  localparam BEATS = {{ beats }};

  wire [W-1:0] beats[0:(1<<COUNT_BITS)-1];
  wire [BEATS*W-1:0] matched = {{ p.matched() }};
  wire [W-1:0] bits = beats[count_q];

  genvar i;
  generate
    for (i = 0; i < (1 << COUNT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = matched[(i%BEATS)*W+:W];
    end
  endgenerate
{%- endif %}

  always @(posedge aclk) begin
    if (!aresetn) state_q <= IDLE;
    else if (released) state_q <= TRANSFORMING;
    else if ((state_q == TRANSFORMING) && (count_q == LAST_STAGE)) state_q <= SENDING;
    else if (taken && sent_last) state_q <= IDLE;

    if (idle || ((state_q == TRANSFORMING) && (count_q == LAST_STAGE))) count_q <= ZERO;
    else if (taken || (state_q == TRANSFORMING)) count_q <= count_q + ONE;

    if (idle) {sent_malformed, sent_tag} <= {malformed, tag};
  end

  assign sent_valid = state_q == SENDING;
  assign sent_last = sent_valid && (count_q == LAST_BEAT);
  assign sent_data = bits & {W{sent_valid && !sent_malformed}};
  assign sent_status = {{ p.status("sent_", "") }} & { {{- p.streams().status.bits() }}{sent_valid}};
