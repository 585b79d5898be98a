// Sends a result on the output stream, while the next frame is decoded.
// Data is zero beyond the payload, and data and status are zero while no beat is offered.
module unloader (
    input  wire clk_i,
    input  wire rst_ni,

    output wire in_ready_o,
    input  wire in_result_i,
    input  wire in_skip_i,  // the frame was not decoded, so its payload is sent as zeros
    input  wire [STATUS_BITS-1:0] in_status_i,
    input  wire [PAYLOAD_BITS-1:0] in_payload_i,{% if p.has_table %}  // it is not copied, so it must be steady while out_valid_o
    input  wire in_empty_i,  // the frame has no code, and its result is one beat
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
{%- endif %}

    output reg  out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam W = OUT_DATA_BITS;
  localparam BEATS = {{ p.beats }};  // of {% if p.has_table %}the longest{% else %}a{% endif %} payload
  localparam BEAT_BITS = {{ self::bits_for(p.beats - 1) }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1{% if !p.has_table %}, LAST = {{ p.beats - 1 }}{% endif %};

  reg [STATUS_BITS-1:0] status_q;
  reg [BEAT_BITS-1:0] beat_q;
  reg blank_q;

  wire taken = out_valid_o & out_ready_i;
  wire [BEATS*W-1:0] payload = {{ verilog::widen("in_payload_i", *p.payload_bits, p.beats * p.beat_bits) }};

  always @(posedge clk_i) begin
    if (!rst_ni) out_valid_o <= 1'b0;
    else out_valid_o <= in_result_i | (out_valid_o & ~(taken & out_last_o));

    if (in_result_i) begin
      status_q <= in_status_i;
      blank_q <= in_skip_i;
      beat_q <= FIRST;
    end else if (taken) begin
      beat_q <= beat_q + ONE;
    end
  end
{% if p.has_table %}
  localparam [CODE_PAYLOAD_BITS-1:0] ONE_BIT = 1, WHOLE_BEAT = W;

  reg [CODE_PAYLOAD_BITS-1:0] left_q;  // the payload bits in this beat and the later ones
  wire [W-1:0] beats[0:(1<<BEAT_BITS)-1];

  always @(posedge clk_i) begin
    if (in_result_i) left_q <= in_empty_i ? ONE_BIT : code_payload_i;
    else if (taken) left_q <= left_q - WHOLE_BEAT;
  end

  genvar i;
  generate
    for (i = 0; i < (1 << BEAT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = payload[(i%BEATS)*W+:W];
    end
  endgenerate

  assign out_last_o = out_valid_o && (left_q <= WHOLE_BEAT);
  assign out_data_o = beats[beat_q] & ~({W{1'b1}} << left_q) & {W{out_valid_o & ~blank_q}};
{%- else %}
  reg [W-1:0] data_q;
{%- if p.beats > 1 %}

  // A multiplexer of the later beats takes a third of the LUTs of a shift register.
  reg [BEATS*W-1:W] later_q;
  wire [W-1:0] next_beats[0:(1<<BEAT_BITS)-1];

  genvar i;
  generate
    for (i = 0; i < (1 << BEAT_BITS); i = i + 1) begin : g_beat
      assign next_beats[i] = later_q[((i%(BEATS-1))+1)*W+:W];
    end
  endgenerate

  always @(posedge clk_i) begin
    if (in_result_i) {later_q, data_q} <= payload;
    else if (taken) data_q <= next_beats[beat_q];
  end
{%- else %}

  always @(posedge clk_i) if (in_result_i) data_q <= payload;
{%- endif %}

  assign out_last_o = out_valid_o && (beat_q == LAST);
  assign out_data_o = data_q & {W{out_valid_o & ~blank_q}};
{%- endif %}
  assign out_user_o = status_q & {STATUS_BITS{out_valid_o}};
  assign in_ready_o = !out_valid_o;

`ifndef SYNTHESIS
  assert a_result_never_overwrites_another (.holds_i(!(in_result_i && out_valid_o)), .*);
{%- if p.has_table %}
  assert every_beat_has_payload (.holds_i(!out_valid_o || (|left_q)), .*);
{%- else if p.beats < 1usize << self::bits_for(p.beats - 1) %}
  assert a_result_ends_at_its_last_beat (.holds_i(!out_valid_o || (beat_q <= LAST)), .*);
{%- endif %}
`endif
endmodule
