{%- let streams = p.streams -%}
// The encoder that goes with {{ p.name }}. README.md has its datasheet.
//
// Code     {{ p.spec.describe() }}
// Input    beats of {{ streams.input_bits }} payload bits, bit 0 lowest
// User     {{ streams.user }}
// Output   beats of {{ streams.output_bits }} code bits, bit 0 lowest
// Status   {{ streams.status }}
module {{ p.encoder.name() }} (
{% include "clocking.v" %}
{%- include "streams.v" %}
);
  localparam N = {{ p.n }};
  localparam W = {{ streams.output_bits }};
  localparam TAG_BITS = {{ p.core.tag_bits() }};
  localparam COUNT_BITS = {{ self::bits_for(p.stages.max(p.encoder.output_beats())) }};
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1, LAST_STAGE = {{ p.stages - 1 }}, LAST_BEAT = {{ p.encoder.output_beats() - 1 }};
  localparam [1:0] IDLE = 2'd0, TRANSFORMING = 2'd1, SENDING = 2'd2;

  reg [1:0] state_q;
  reg [COUNT_BITS-1:0] count_q;  // of stages, and then of beats
  reg malformed_q;
  reg [TAG_BITS-1:0] tag_q;

  wire full, malformed;
  wire [{{ streams.user.bits() - 1 }}:0] user;
  wire [{{ p.encoder.input_beats() * streams.input_bits - 1 }}:0] payload;
  wire unused_padding = ^payload;
{%- if p.checks > 0 %}
  wire [{{ p.all_checks() - 1 }}:0] parities;
  wire [{{ p.all_checks() - 1 }}:0] checks = parities{% if p.core.takes_rnti() %} ^ {{ p.rnti_mask() }}{% endif %};
{%- endif %}

  wire idle = state_q == IDLE;
  wire taken = m_axis_tvalid && m_axis_tready;

  {{ p.name }}_collector collector (
      .clk_i      (aclk),
      .rst_ni     (aresetn),
      .data_i     (s_axis_tdata),
      .valid_i    (s_axis_tvalid),
      .last_i     (s_axis_tlast),
      .user_i     (s_axis_tuser),
      .ready_o    (s_axis_tready),
      .full_o     (full),
      .malformed_o(malformed),
      .user_o     (user),
      .payload_o  (payload),
{%- if p.checks > 0 %}
      .checks_o   (parities),
{%- endif %}
      .free_i     (idle)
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

  wire [W-1:0] beat = codewords[W-1:0];
{%- else %}

  // Rate matching is wiring.
  localparam BEATS = {{ p.encoder.output_beats() }};

  wire [W-1:0] beats[0:(1<<COUNT_BITS)-1];
  wire [BEATS*W-1:0] sent = {{ p.sent() }};
  wire [W-1:0] beat = beats[count_q];

  genvar i;
  generate
    for (i = 0; i < (1 << COUNT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = sent[(i%BEATS)*W+:W];
    end
  endgenerate
{%- endif %}

  always @(posedge aclk) begin
    if (!aresetn) state_q <= IDLE;
    else if (idle && full) state_q <= TRANSFORMING;
    else if ((state_q == TRANSFORMING) && (count_q == LAST_STAGE)) state_q <= SENDING;
    else if (taken && m_axis_tlast) state_q <= IDLE;

    if (idle || ((state_q == TRANSFORMING) && (count_q == LAST_STAGE))) count_q <= ZERO;
    else if (taken || (state_q == TRANSFORMING)) count_q <= count_q + ONE;

    if (idle) {malformed_q, tag_q} <= {malformed, user[TAG_BITS-1:0]};
  end

  assign m_axis_tvalid = state_q == SENDING;
  assign m_axis_tlast = m_axis_tvalid && (count_q == LAST_BEAT);
  assign m_axis_tdata = beat & {W{m_axis_tvalid && !malformed_q}};
  assign m_axis_tuser = {tag_q, 6'd0, malformed_q, !malformed_q} & { {{- streams.status.bits() }}{m_axis_tvalid}};
endmodule
