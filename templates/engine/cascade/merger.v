// Holds the second engine of a cascade, as a whole core of its own, and puts its results in the place of
// those that the first engine failed. The two results leave together, beat by beat, so the order is kept.
module merger (
    input  wire clk_i,
    input  wire rst_ni,

    // The frames that the first engine failed.
    input  wire in_retry_valid_i,
    input  wire in_retry_last_i,
    input  wire [{{ p.second.lanes() }}*LANE_BITS-1:0] in_retry_data_i,
    output wire in_retry_ready_o,

    // The first engine's results.
    input  wire in_valid_i,
    input  wire in_last_i,
    input  wire [OUT_DATA_BITS-1:0] in_data_i,
    input  wire [STATUS_BITS-1:0] in_user_i,
    output wire in_ready_o,

    output wire out_valid_o,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o,
    input  wire out_ready_i
);
  wire retried = in_valid_i && !in_user_i[STATUS_GOOD] && !in_user_i[STATUS_FRAMING_ERROR];
  wire unused_second_tag = second_user[STATUS_TAG];

  second u_second (
      .aclk(clk_i), .aresetn(rst_ni), .s_axis_t*(in_retry_*), .s_axis_tuser(1'b0),
      .m_axis_t*(second_*), .m_axis_tready(retried && out_ready_i), .*
  );

  assign out_valid_o = retried ? second_valid : in_valid_i;
  assign out_last_o  = retried ? second_last : in_last_i;
  assign out_data_o  = retried ? second_data : in_data_i;
  assign out_user_o  = retried ? {in_user_i[STATUS_TAG+:TAG_BITS], second_user[STATUS_TAG-1:0]} : in_user_i;
  assign in_ready_o  = out_valid_o && out_ready_i;
endmodule
