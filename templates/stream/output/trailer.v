{%- let streams = p.streams() -%}
// Sends each result's status after its bits, whose last beat waits until then.
module trailer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    input  wire in_last_i,
    input  wire [{{ streams.output_bits - 1 }}:0] in_data_i,
    input  wire [{{ streams.status.bits() - 1 }}:0] in_user_i,
    output wire in_ready_o,

    output wire out_valid_o,
    output wire [OUT_DATA_BITS/8-1:0] out_keep_o,
    output wire out_last_o,
    output reg  [{{ streams.output_bits - 1 }}:0] out_data_o,
    input  wire out_ready_i
);
  localparam W = {{ streams.output_bits }};
  localparam BEATS = {{ streams.trailer_beats() }};
  localparam [BEATS:0] PAYLOAD = 1;

  reg [BEATS:0] beat_q;  // one-hot; its lowest bit stands for all beats before the status
  integer i;

  wire [BEATS*W-1:0] status = {{ verilog::widen("in_user_i", streams.status.bits(), streams.trailer_beats() * streams.output_bits) }};

  assign out_valid_o = in_valid_i;
  assign out_keep_o = {(OUT_DATA_BITS / 8) {1'b1}};
  assign out_last_o  = beat_q[BEATS];
  assign in_ready_o = out_ready_i && (out_last_o || !in_last_i);

  always @* begin
    out_data_o = in_data_i & {W{beat_q[0]}};
    for (i = 0; i < BEATS; i = i + 1) out_data_o = out_data_o | (status[i*W+:W] & {W{beat_q[i+1]}});
  end

  always @(posedge clk_i) begin
    if (!rst_ni) beat_q <= PAYLOAD;
    else if (in_valid_i && in_last_i && out_ready_i) beat_q <= {beat_q[BEATS-1:0], out_last_o};
  end
endmodule
