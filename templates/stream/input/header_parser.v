// Takes each packet's settings from its first beats, which the framer then never sees.
// A packet that ends within its header goes on as an empty beat, and so as a framing error. The
// bytes that its header lacks are zero.
module header_parser (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [IN_DATA_BITS-1:0] in_data_i,
    input  wire [IN_DATA_BITS/8-1:0] in_keep_i,
    input  wire in_valid_i,
    input  wire in_last_i,
    output wire in_ready_o,

    output wire out_valid_o,
    output wire out_last_o,
    output wire [KEPT_LANES-1:0] out_lanes_o,  // the lanes that the beat has
    output wire [USER_BITS-1:0] out_user_o,
    input  wire out_ready_i
);
  localparam LANE_BYTES = IN_DATA_BITS / KEPT_LANES / 8;
  localparam [HEADER_BEATS:0] FIRST = 1;

  reg [HEADER_BEATS:0] beat_q;  // one-hot; its top bit stands for all later beats
  reg [USER_BITS-1:0] header_q;
  reg cut_q;  // the packet has ended within its header

  wire passing = beat_q[HEADER_BEATS];
  wire unused_bits = ^in_data_i;

  assign out_valid_o = cut_q || (passing && in_valid_i);
  assign out_last_o = cut_q || in_last_i;
  assign in_ready_o = !cut_q && (passing ? out_ready_i : rst_ni);
  assign out_user_o = header_q;

  wire take = in_valid_i && in_ready_o;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= FIRST;
      cut_q  <= 1'b0;
    end else begin
      if (take && (in_last_i || !passing)) beat_q <= in_last_i ? FIRST : (beat_q << 1);
      cut_q <= cut_q ? !out_ready_i : (take && in_last_i && !passing);
    end
  end

  integer i;
  always @(posedge clk_i) begin
    for (i = 0; i < USER_BITS; i = i + 1) begin
      if (take && (beat_q[0] || beat_q[i/IN_DATA_BITS])) begin
        header_q[i] <= beat_q[i/IN_DATA_BITS] && in_keep_i[i%IN_DATA_BITS/8] && in_data_i[i%IN_DATA_BITS];
      end
    end
  end

  genvar lane;
  generate
    for (lane = 0; lane < KEPT_LANES; lane = lane + 1) begin : g_lane
      assign out_lanes_o[lane] = !cut_q && (&in_keep_i[lane*LANE_BYTES+:LANE_BYTES]);
    end
  endgenerate
endmodule
