// Works out where each step of a descent reads its parent: in the paths' banks, or in the channel.
{%- if !p.takes_turns() %}
// The addresses are given a cycle before the step is issued, which leaves the RAMs time for a register at their output.
{%- endif %}
module scl_addresses (
    input  wire clk_i,

    input  wire descend_s0_i,
    input  wire [LEVEL_BITS-1:0] level_s0_i,
    input  wire [CHUNK_BITS-1:0] chunk_s0_i,  // the chunk's number in the node
    input  wire node_ends_s0_i,
    input  wire complete_s0_i,  // this chunk is a leaf's last
    input  wire [STAGES-1:0] position_i,  // where that leaf begins

    output wire [OFFSET_BITS-1:0] parent_address_o,
    output wire [CHUNK_BITS-1:0] channel_chunk_o
);
  reg complete_s1;
  reg [OFFSET_BITS-1:0] address_d, address_q, after_leaf_s0, after_leaf_s1;

  // The node after a leaf is a right child. Its parent is the lowest node in whose left half the leaf lies, so its level
  // is that of the lowest zero in the leaf's last position.
  wire [LEAF_LEVEL-1:0] last_lane = ~({LEAF_LEVEL{1'b1}} << level_s0_i);
  wire [STAGES-1:0] last_position = position_i | { {(STAGES - LEAF_LEVEL) {1'b0}}, last_lane};

  always @* begin : find_next_parent
    reg is_lowest_zero;
    integer k;
    after_leaf_s0 = {OFFSET_BITS{1'b0}};
    for (k = 0; k < STAGES - 1; k = k + 1) begin
      is_lowest_zero = !last_position[k] && (&(last_position | ({STAGES{1'b1}} << k)));
      after_leaf_s0 = after_leaf_s0 | ({OFFSET_BITS{is_lowest_zero}} & node_address(k[LEVEL_BITS-1:0] + 1'b1));
    end
  end

  always @* begin
    if (descend_s0_i) address_d = node_ends_s0_i ? node_address(level_s0_i) : (address_q + 1'b1);
    else address_d = complete_s1 ? after_leaf_s1 : address_q;
  end

  always @(posedge clk_i) {complete_s1, after_leaf_s1, address_q} <= {complete_s0_i, after_leaf_s0, address_d};
{% if p.takes_turns() %}
  assign parent_address_o = address_q;
  assign channel_chunk_o = chunk_s0_i;
{%- else %}
  assign parent_address_o = address_d;
  assign channel_chunk_o = (descend_s0_i && !node_ends_s0_i) ? (chunk_s0_i + 1'b1) : {CHUNK_BITS{1'b0}};
{%- endif %}
endmodule
