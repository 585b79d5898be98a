{%- let k = p.spec.chain().payload_bits() -%}
{%- let w = p.core.output_bits() -%}
{%- let beats = p.core.output_beats() -%}
{%- let width = self::bits_for(beats - 1) -%}
// Sends a result on the output stream, while the frame after it is decoded.
// Data and status are zero while no beat is offered.
module {{ p.name }}_unloader (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire load_i,
    input  wire blank_i,  // send zeros for the payload
    input  wire [{{ k - 1 }}:0] payload_i,
    input  wire [{{ p.core.status_word().bits() - 1 }}:0] status_i,

    output reg  valid_o,
    input  wire ready_i,
    output wire last_o,
    output wire [{{ w - 1 }}:0] data_o,
    output wire [{{ p.core.status_word().bits() - 1 }}:0] status_o
);
  localparam W = {{ w }};
  localparam BEATS = {{ beats }};
  localparam BEAT_BITS = {{ width }};
  localparam STATUS_BITS = {{ p.core.status_word().bits() }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ beats - 1 }};

  reg [BEATS*W-1:0] payload_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [BEAT_BITS-1:0] beat_q;
  reg blank_q;

  wire taken = valid_o & ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else valid_o <= load_i | (valid_o & ~(taken & last_o));

    if (load_i) begin
      payload_q <= {{ verilog::widen("payload_i", *k, beats * w) }};
      status_q <= status_i;
      blank_q <= blank_i;
      beat_q <= FIRST;
    end else if (taken) begin
{%- if beats > 1 %}
      payload_q <= payload_q >> W;
{%- endif %}
      beat_q <= beat_q + ONE;
    end
  end

  assign last_o = valid_o && (beat_q == LAST);
  assign data_o = payload_q[W-1:0] & {W{valid_o & ~blank_q}};
  assign status_o = status_q & {STATUS_BITS{valid_o}};

`ifndef SYNTHESIS
  {{ p.assert("a_result_never_overwrites_another", "!(load_i && valid_o)") }}
{%- if beats < 1usize << width %}
  {{ p.assert("a_result_ends_at_its_last_beat", "!valid_o || (beat_q <= LAST)") }}
{%- endif %}
`endif
endmodule
