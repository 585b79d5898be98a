// Lets a frame into the pipeline only when every buffer on its way has room for it, so that nothing
// behind this stage ever has to wait. It also turns the LLRs into sign and magnitude.
module admission (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_take_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    // The framer holds a frame that has ended, and takes no further beat, until in_ready_o.
    input  wire in_valid_i,
    output wire in_ready_o,

    output reg  out_write_o,
    output reg  [BEAT_BITS-1:0] out_beat_o,
    output reg  [LANES*RAW_BITS-1:0] out_llrs_o,
    output wire out_ended_o,  // this beat is the last of a frame

    // Each of these says that a frame has left one of the buffers.
{%- if p.history_frames.is_some() %}
    input  wire out_forgotten_i,
{%- endif %}
    input  wire out_transposed_i,
    input  wire out_sent_i
);
  reg held_q;  // the framer already held this frame in the cycle before

  assign out_ended_o = in_valid_i && !held_q;
  assign in_ready_o = in_valid_i && buffer_room && result_room{% if p.history_frames.is_some() %} && history_room{% endif %};

  credit #(.FRAMES(BUFFER_FRAMES)) u_buffer (.take_i(out_ended_o), .give_i(out_transposed_i), .room_o(buffer_room), .*);

  credit #(.FRAMES(RESULT_FRAMES)) u_results (.take_i(out_ended_o), .give_i(out_sent_i), .room_o(result_room), .*);
{%- if p.history_frames.is_some() %}

  credit #(.FRAMES(HISTORY_FRAMES)) u_history (.take_i(out_ended_o), .give_i(out_forgotten_i), .room_o(history_room), .*);
{%- endif %}

  // The magnitude of a two's-complement value, limited to what RAW_BITS can hold. Negating inverts
  // every bit above the lowest one that is set.
  function [RAW_BITS-1:0] sign_and_magnitude(input [LANE_BITS-1:0] llr);
    reg [LANE_BITS-1:0] magnitude;
    reg inverts;
    integer i;
    begin
      inverts = 1'b0;
      for (i = 0; i < LANE_BITS; i = i + 1) begin
        magnitude[i] = llr[i] ^ inverts;
        inverts = inverts || (llr[i] && llr[LANE_BITS-1]);
      end
      sign_and_magnitude = {llr[LANE_BITS-1], magnitude[RAW_BITS-2:0]};
      if (|magnitude[LANE_BITS-1:RAW_BITS-1]) sign_and_magnitude[RAW_BITS-2:0] = {(RAW_BITS - 1){1'b1}};
    end
  endfunction

  always @(posedge clk_i) begin : convert
    integer lane;
    held_q <= rst_ni && in_valid_i && !in_ready_o;
    out_write_o <= rst_ni && in_take_i;
    out_beat_o <= in_beat_i;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      out_llrs_o[lane*RAW_BITS+:RAW_BITS] <= sign_and_magnitude(in_data_i[lane*LANE_BITS+:LANE_BITS]);
    end
  end
endmodule
