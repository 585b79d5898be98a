{%- if p.in_band() %}

  wire framed_valid, framed_ready, framed_last;
  wire [{{ p.streams().input_bits / p.lane_bits() - 1 }}:0] framed_lanes;
  wire [{{ p.streams().user.bits() - 1 }}:0] framed_user;

  {{ p.name }}_header header (
      .clk_i  (aclk),
      .rst_ni (aresetn),
      .data_i (s_axis_tdata),
      .keep_i (s_axis_tkeep),
      .valid_i(s_axis_tvalid),
      .last_i (s_axis_tlast),
      .ready_o(s_axis_tready),
      .valid_o(framed_valid),
      .last_o (framed_last),
      .lanes_o(framed_lanes),
      .user_o (framed_user),
      .ready_i(framed_ready)
  );
{%- endif %}
