{%- let capacity = p.core.payload_capacity() -%}
{%- let w = p.core.output_bits() -%}
{%- let beats = capacity.div_ceil(*w) -%}
{%- let width = self::bits_for(beats - 1) -%}
// Sends a result of any length on the output stream, straight from the checker's words.
// Data is zero beyond the payload, and data and status are zero while no beat is offered.
module {{ p.name }}_unloader (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire load_i,
    input  wire blank_i,  // send zeros for the payload
    input  wire [12:0] length_i,
    input  wire [{{ p.core.status_word().bits() - 1 }}:0] status_i,
    input  wire [{{ capacity - 1 }}:0] payload_i,  // steady while valid_o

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
  localparam LENGTH_BITS = 13;
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1;
  localparam [LENGTH_BITS-1:0] BEAT = W;

  reg [STATUS_BITS-1:0] status_q;
  reg [BEAT_BITS-1:0] beat_q;
  reg [LENGTH_BITS-1:0] left_q;  // payload bits, this beat's included
  reg blank_q;

  wire taken = valid_o & ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else valid_o <= load_i | (valid_o & ~(taken & last_o));

    if (load_i) begin
      status_q <= status_i;
      blank_q <= blank_i;
      left_q <= length_i;
      beat_q <= FIRST;
    end else if (taken) begin
      left_q <= left_q - BEAT;
      beat_q <= beat_q + ONE;
    end
  end

  wire [BEATS*W-1:0] payload = {{ verilog::widen("payload_i", *capacity, beats * w) }};
  wire [W-1:0] beats[0:(1<<BEAT_BITS)-1];

  genvar i;
  generate
    for (i = 0; i < (1 << BEAT_BITS); i = i + 1) begin : g_beat
      assign beats[i] = payload[(i%BEATS)*W+:W];
    end
  endgenerate

  assign last_o = valid_o && (left_q <= BEAT);
  assign data_o = beats[beat_q] & ~({W{1'b1}} << left_q) & {W{valid_o & ~blank_q}};
  assign status_o = status_q & {STATUS_BITS{valid_o}};

`ifndef SYNTHESIS
  {{ p.assert("a_result_never_overwrites_another", "!(load_i && valid_o)") }}
  {{ p.assert("every_beat_has_payload", "!valid_o || (|left_q)") }}
`endif
endmodule
