// Holds the results of a pipelined core until the sink takes them, and joins each to its frame's tag.
// The admission stage makes sure that there is room.
module result_queue (
    input  wire clk_i,
    input  wire rst_ni,

    // A frame has come in.
    input  wire in_ended_i,
    input  wire in_malformed_i,
    input  wire [TAG_BITS-1:0] in_tag_i,

    // The beats of the payloads, in the order of the frames.
    input  wire in_payload_valid_i,
    input  wire in_payload_last_i,
    input  wire [OUT_DATA_BITS-1:0] in_payload_i,
    input  wire in_good_i,
    output reg  in_sent_o,  // a result has left

    output wire out_valid_o,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output reg  [STATUS_BITS-1:0] out_user_o,
    input  wire out_ready_i
);
  wire sending_last = out_last_o && out_ready_i;
  wire good, malformed;
  wire [TAG_BITS-1:0] tag;

  fifo #(.WIDTH(2 + OUT_DATA_BITS), .ADDRESS_BITS($clog2(RESULT_FRAMES * RESULT_BEATS))) u_beats (
      .write_i(in_payload_valid_i), .data_i({in_payload_last_i, in_good_i, in_payload_i}),
      .valid_o(out_valid_o), .data_o({out_last_o, good, out_data_o}), .ready_i(out_ready_i), .*
  );

  fifo #(.WIDTH(1 + TAG_BITS), .ADDRESS_BITS($clog2(RESULT_FRAMES))) u_tags (
      .write_i(in_ended_i), .data_i({in_malformed_i, in_tag_i}),
      .valid_o(unused_tag_valid), .data_o({malformed, tag}), .ready_i(sending_last), .*
  );

  always @(posedge clk_i) in_sent_o <= rst_ni && sending_last;

  always @* begin
    out_user_o = {STATUS_BITS{1'b0}};
    out_user_o[STATUS_GOOD] = good;
    out_user_o[STATUS_FRAMING_ERROR] = malformed;
    out_user_o[STATUS_TAG+:TAG_BITS] = tag;
  end
endmodule
