// Holds each command's result until the sink takes it. The data is zero unless a word has passed the CRC.
module reporter (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_accept_o,
    input  wire in_scl_i,  // the candidate was decoded
    input  wire in_passed_i,
    input  wire in_good_i,
    input  wire [SIDE_ERROR_BITS-1:0] in_error_i,
    input  wire [WHICH_BITS-1:0] in_which_i,
    input  wire [LIST_INDEX_BITS-1:0] in_list_index_i,
    input  wire [CONFIDENCE_BITS-1:0] in_confidence_i,
    input  wire [TAG_BITS-1:0] in_tag_i,
    input  wire in_last_i,
    input  wire [NR_MOST_DOWNLINK-1:0] in_payload_i,

    output wire [{{ DATA_BITS - 1 }}:0] out_data_o,
    output reg  out_valid_o,
    input  wire out_ready_i,
    output reg  out_last_o,
    output reg  [STATUS_BITS-1:0] out_user_o
);
  reg [NR_MOST_DOWNLINK-1:0] payload_q;
  reg [STATUS_BITS-1:0] status;

  always @* begin
    status = {STATUS_BITS{1'b0}};
    status[STATUS_GOOD] = in_good_i;
    status[STATUS_ERROR+:STATUS_ERROR_BITS] = in_error_i;
    status[STATUS_WHICH_RNTI+:WHICH_BITS] = in_good_i ? in_which_i : {WHICH_BITS{1'b0}};
    status[STATUS_PATH+:LIST_INDEX_BITS] = in_list_index_i;
    status[STATUS_CONFIDENCE+:CONFIDENCE_BITS] = in_confidence_i;
    status[STATUS_TAG+:TAG_BITS] = in_tag_i;
  end

  assign in_accept_o = in_valid_i && !out_valid_o;
  assign out_data_o = { {({{ DATA_BITS }} - NR_MOST_DOWNLINK) {1'b0}}, payload_q};

  always @(posedge clk_i) begin
    out_valid_o <= rst_ni && (out_valid_o ? !out_ready_i : in_valid_i);

    if (!rst_ni) {out_user_o, out_last_o} <= {(STATUS_BITS + 1) {1'b0}};
    else if (in_accept_o) {out_user_o, out_last_o} <= {status, in_last_i};

    if (!rst_ni || (in_accept_o && !in_passed_i)) payload_q <= {NR_MOST_DOWNLINK{1'b0}};
    else if (in_accept_o) payload_q <= in_payload_i;
  end

`ifndef SYNTHESIS
  assert only_a_bad_command_is_skipped (.holds_i(!in_valid_i || (in_scl_i != (|in_error_i))), .*);
`endif
endmodule
