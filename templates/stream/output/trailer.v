// Sends each result's status in beats of its own, after the result's data. The status comes with the
// last beat of data, so that beat is not taken from the input until the status has been sent.
module trailer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [OUT_DATA_BITS-1:0] in_data_i,
    input  wire [STATUS_BITS-1:0] in_user_i,

    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output reg  [OUT_DATA_BITS-1:0] out_data_o,
    output wire [OUT_DATA_BITS/8-1:0] out_keep_o
);
  localparam W = OUT_DATA_BITS;
  localparam BEATS = (STATUS_BITS + W - 1) / W;  // of the status
  localparam [BEATS:0] DATA = 1;

  reg [BEATS:0] beat_q;  // one-hot; its lowest bit stands for all beats before the status
  reg [BEATS*W-1:0] status;
  integer i;

  assign out_valid_o = in_valid_i;
  assign out_keep_o = {(W / 8) {1'b1}};
  assign out_last_o = beat_q[BEATS];
  assign in_ready_o = out_ready_i && (out_last_o || !in_last_i);

  always @* begin
    status = {(BEATS * W) {1'b0}};
    status[STATUS_BITS-1:0] = in_user_i;
    out_data_o = in_data_i & {W{beat_q[0]}};
    for (i = 0; i < BEATS; i = i + 1) out_data_o = out_data_o | (status[i*W+:W] & {W{beat_q[i+1]}});
  end

  always @(posedge clk_i) begin
    if (!rst_ni) beat_q <= DATA;
    else if (in_valid_i && in_last_i && out_ready_i) beat_q <= {beat_q[BEATS-1:0], out_last_o};
  end
endmodule
