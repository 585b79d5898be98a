// Holds the scrambled LLRs of two slots, so that one can arrive while the other is searched. A slot ends with
// tlast, and any LLRs after its first {{ MAX_CCES }} control channel elements are dropped.
module slot_buffer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [LANES*LANE_BITS-1:0] in_data_i,
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,

    // The older slot, once all of it has arrived.
    output wire out_slot_valid_o,
    output wire [SLOT_PAIR_BITS-1:0] out_slot_pairs_o,  // the pairs of LLRs that it holds
    input  wire out_release_i,  // no candidate needs it any longer

    // A pair of its LLRs follows its address by two cycles.
    input  wire [SLOT_PAIR_BITS-1:0] out_slot_address_i,
    output reg  [2*LANE_BITS-1:0] out_pair_o
);
  localparam WORD_LEVEL = {{ p.lanes.max(2).ilog2() }};  // log2 of the LLRs in a RAM word
  localparam WORD_BITS = LANE_BITS << WORD_LEVEL;
  localparam ADDRESS_BITS = SLOT_PAIR_BITS + 1 - WORD_LEVEL;
  localparam [SLOT_PAIR_BITS:0] NONE = 0, BEAT = LANES, MOST = 2 * SLOT_PAIRS;

  reg write_half_q, read_half_q;
  reg [1:0] full_q;
  reg [SLOT_PAIR_BITS:0] received_q;  // the LLRs of the arriving slot
  reg [SLOT_PAIR_BITS-1:0] first_pairs_q, second_pairs_q;

  wire takes = in_valid_i && in_ready_o;
  wire ends = takes && in_last_i;
  wire [SLOT_PAIR_BITS:0] received_d = (received_q == MOST) ? MOST : (received_q + BEAT);

  assign in_ready_o = rst_ni && !full_q[write_half_q];
  assign out_slot_valid_o = full_q[read_half_q];
  assign out_slot_pairs_o = read_half_q ? second_pairs_q : first_pairs_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {write_half_q, read_half_q, full_q, received_q} <= {4'd0, NONE};
    end else begin
      if (takes) received_q <= in_last_i ? NONE : received_d;
      {write_half_q, read_half_q} <= {write_half_q ^ ends, read_half_q ^ out_release_i};
      full_q <= (full_q | ({1'b0, ends} << write_half_q)) & ~({1'b0, out_release_i} << read_half_q);
    end
    if (ends && !write_half_q) first_pairs_q <= received_d[SLOT_PAIR_BITS:1];
    if (ends && write_half_q) second_pairs_q <= received_d[SLOT_PAIR_BITS:1];
  end
{%- if p.lanes == 1 %}

  // Each word is written twice, and is right when its second LLR has arrived.
  reg [LANE_BITS-1:0] previous_q;

  always @(posedge clk_i) if (takes) previous_q <= in_data_i;
{%- endif %}

  memory #(.WIDTH(WORD_BITS), .ADDRESS_BITS(1 + ADDRESS_BITS)) u_llrs (
      .write_i(takes), .write_address_i({write_half_q, received_q[WORD_LEVEL+:ADDRESS_BITS]}),
      .data_i({% if p.lanes == 1 %}{in_data_i, previous_q}{% else %}in_data_i{% endif %}),
      .read_address_i({read_half_q, out_slot_address_i[WORD_LEVEL-1+:ADDRESS_BITS]}), .data_o(word), .*
  );
{%- if p.lanes > 2 %}

  reg [WORD_LEVEL-2:0] place_q;

  always @(posedge clk_i) begin
    place_q <= out_slot_address_i[WORD_LEVEL-2:0];
    out_pair_o <= word[{place_q, 4'd0}+:2*LANE_BITS];
  end
{%- else %}

  always @(posedge clk_i) out_pair_o <= word;
{%- endif %}

`ifndef SYNTHESIS
  assert only_a_whole_slot_is_released (.holds_i(out_slot_valid_o || !out_release_i), .*);
`endif
endmodule
