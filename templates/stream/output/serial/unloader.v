{%- let capacity = p.core.payload_capacity() -%}
{%- let w = p.core.output_bits() -%}
{%- let beats = capacity.div_ceil(*w) -%}
{%- let width = self::bits_for(beats - 1) -%}
// Sends a result of any length on the output stream, straight from the checker's words.
// Data is zero beyond the payload, and data and status are zero while no beat is offered.
module unloader (
    input  wire clk_i,
    input  wire rst_ni,

    output wire in_ready_o,
    input  wire in_result_i,
    input  wire in_skip_i,  // send zeros for the payload
    input  wire in_empty_i,  // the frame has no code, and its result is one beat
    input  wire [12:0] code_payload_i,
    input  wire [STATUS_BITS-1:0] in_status_i,
    input  wire [{{ capacity - 1 }}:0] in_payload_i,  // steady while out_valid_o

    output reg  out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [{{ w - 1 }}:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam W = {{ w }};
  localparam BEATS = {{ beats }};
  localparam BEAT_BITS = {{ width }};
  localparam LENGTH_BITS = 13;
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1;
  localparam [LENGTH_BITS-1:0] BEAT = W;

  wire [12:0] length = in_empty_i ? 13'd1 : code_payload_i;

  reg [STATUS_BITS-1:0] status_q;
  reg [BEAT_BITS-1:0] beat_q;
  reg [LENGTH_BITS-1:0] left_q;  // payload bits, this beat's included
  reg blank_q;

  wire taken = out_valid_o & out_ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) out_valid_o <= 1'b0;
    else out_valid_o <= in_result_i | (out_valid_o & ~(taken & out_last_o));

    if (in_result_i) begin
      status_q <= in_status_i;
      blank_q <= in_skip_i;
      left_q <= length;
      beat_q <= FIRST;
    end else if (taken) begin
      left_q <= left_q - BEAT;
      beat_q <= beat_q + ONE;
    end
  end

  wire [BEATS*W-1:0] payload = {{ verilog::widen("in_payload_i", *capacity, beats * w) }};
  wire [W-1:0] beats[0:(1<<BEAT_BITS)-1];

  genvar i;
  generate
    for (i = 0; i < (1 << BEAT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = payload[(i%BEATS)*W+:W];
    end
  endgenerate

  assign in_ready_o = !out_valid_o;
  assign out_last_o = out_valid_o && (left_q <= BEAT);
  assign out_data_o = beats[beat_q] & ~({W{1'b1}} << left_q) & {W{out_valid_o & ~blank_q}};
  assign out_user_o = status_q & {STATUS_BITS{out_valid_o}};

`ifndef SYNTHESIS
  {{ p.assert("a_result_never_overwrites_another", "!(in_result_i && out_valid_o)") }}
  {{ p.assert("every_beat_has_payload", "!out_valid_o || (|left_q)") }}
`endif
endmodule
