{%- let k = p.spec.chain().payload_bits() -%}
{%- let w = p.core.output_bits() -%}
{%- let beats = p.core.output_beats() -%}
{%- let width = self::bits_for(beats - 1) -%}
// Sends a result on the output stream, while the frame after it is decoded.
// Data and status are zero while no beat is offered.
module unloader (
    input  wire clk_i,
    input  wire rst_ni,

    output wire in_ready_o,
    input  wire in_result_i,
    input  wire in_skip_i,  // send zeros for the payload
    input  wire [{{ k - 1 }}:0] in_payload_i,
    input  wire [STATUS_BITS-1:0] in_status_i,

    output reg  out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [{{ w - 1 }}:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam W = {{ w }};
  localparam BEATS = {{ beats }};
  localparam BEAT_BITS = {{ width }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ beats - 1 }};

  reg [BEATS*W-1:0] payload_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [BEAT_BITS-1:0] beat_q;
  reg blank_q;

  wire taken = out_valid_o & out_ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) out_valid_o <= 1'b0;
    else out_valid_o <= in_result_i | (out_valid_o & ~(taken & out_last_o));

    if (in_result_i) begin
      payload_q <= {{ verilog::widen("in_payload_i", *k, beats * w) }};
      status_q <= in_status_i;
      blank_q <= in_skip_i;
      beat_q <= FIRST;
    end else if (taken) begin
{%- if beats > 1 %}
      payload_q <= payload_q >> W;
{%- endif %}
      beat_q <= beat_q + ONE;
    end
  end

  assign in_ready_o = !out_valid_o;
  assign out_last_o = out_valid_o && (beat_q == LAST);
  assign out_data_o = payload_q[W-1:0] & {W{out_valid_o & ~blank_q}};
  assign out_user_o = status_q & {STATUS_BITS{out_valid_o}};

`ifndef SYNTHESIS
  {{ p.assert("a_result_never_overwrites_another", "!(in_result_i && out_valid_o)") }}
{%- if beats < 1usize << width %}
  {{ p.assert("a_result_ends_at_its_last_beat", "!out_valid_o || (beat_q <= LAST)") }}
{%- endif %}
`endif
endmodule
