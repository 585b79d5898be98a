{%- let relaxed = p.folding.is_relaxed() -%}
// The column of processing elements (PEs), and the memories of their messages. Each step takes one RAM word of one
// stage, which has two rows for each PE. The suffix _sK marks a signal K cycles after its step began.
//
// At stage s the rows lie in the order of their indices rotated right by s bits, so every stage has the same wiring:
// a perfect shuffle on the way to the channel, and its inverse on the way back. A RAM word of the next stage takes
// half of each of two RAM words, which lie in different banks.
//
// A message is a forward operand once. It is then stored at its stage and index, where the next sweep finds it as
// the opposing operand and leaves its own message in its place.
module column (
    input  wire clk_i,

    // The step that begins.
    input  wire step_valid_i,
    input  wire [INDEX_BITS-1:0] step_index_i,
    input  wire [INDEX_BITS-1:0] step_last_index_i,
    input  wire [STORED_STAGE_BITS-1:0] step_stage_i,
    input  wire step_rightward_i,
    input  wire step_turn_i,
    input  wire step_odd_i,
    input  wire step_warm_i,

    input  wire [2*PES*Q-1:0] channel_s1_i,
    input  wire [2*PES-1:0] prior_s1_i,
{%- if p.has.kicks %}

    // The code bit that a kick pins, and each PE's belief about its bottom row, by which that bit is chosen.
    input  wire iteration_kicked_i,
    input  wire [INDEX_BITS-1:0] pin_index_i,
    input  wire [PES-1:0] pin_pe_i,
    input  wire pin_negative_i,
    output wire [PES-1:0] belief_weak_s5_o,
    output wire [PES-1:0] belief_negative_s5_o,
{%- endif %}

    output wire [2*PES-1:0] decision_bits_s5_o,  // the hard decisions on the top rows, then on the bottom rows
    output wire [PES-1:0] decision_erased_s5_o  // the PEs that had no evidence for their decisions
);
  localparam GROUP_BITS = 2 * WRITE_ROWS * Q;  // of the messages of WRITE_ROWS PEs, which share their memories
  localparam STORE_ADDRESS_BITS = STORED_STAGE_BITS + INDEX_BITS;
  localparam STORING = 3;  // the cycle of a step in which its forward operands are stored
  localparam WRITING = {% if relaxed %}5{% else %}4{% endif %};  // the cycle of a step in which its new messages go to a bank
  localparam [INDEX_BITS-1:0] ONE = 1;

  // Towards the channel, the lowest bit of a RAM word's index chooses its bank; towards u, the highest bit does. The
  // other bits are its address there. Each bank has room for two stages, which the address's lowest bit tells apart.
  wire upper = |(step_index_i & ~(step_last_index_i >> 1));
  wire [INDEX_BITS-1:0] by_lowest = step_index_i & ~ONE;
  wire [INDEX_BITS-1:0] by_highest = (step_index_i << 1) & step_last_index_i;
  wire [INDEX_BITS-1:0] parity = ONE & {INDEX_BITS{step_odd_i}};
  wire from_left = step_rightward_i ^ step_turn_i;  // the stage before this one ran towards the channel

  wire odd_bank_s0 = step_rightward_i ? step_index_i[0] : upper;
  wire [INDEX_BITS-1:0] write_address_s0 = (step_rightward_i ? by_lowest : by_highest) | parity;
  wire [INDEX_BITS-1:0] read_address_s0 = (from_left ? by_highest : by_lowest) | (parity ^ ONE);
  wire [STORE_ADDRESS_BITS-1:0] store_address_s0 = {step_stage_i, step_index_i};
  wire [1:0] source_s0 = step_turn_i ? (step_rightward_i ? SOURCE_ZERO : SOURCE_CHANNEL)
      : {% if p.has.kicks %}(iteration_kicked_i && !step_rightward_i) ? SOURCE_HALVED : {% endif %}SOURCE_STORED;

  // Shift registers take the enables and the addresses to the cycles in which the memories are written.
  reg [WRITING:1] write_even_q, write_odd_q;
  reg [WRITING*INDEX_BITS-1:0] write_addresses_q;
  reg [STORING:1] store_q;
  reg [STORING*STORE_ADDRESS_BITS-1:0] store_addresses_q;
  reg [1:0] wiring_s1_q;
  reg turn_s1_q, cold_s1_q, rightward_s1_q, rightward_s2_q{% if p.has.kicks %}, pinned_s1_q{% endif %};
{%- if !relaxed %}
  reg [INDEX_BITS-1:0] read_address_s1_q;
{%- endif %}

  always @(posedge clk_i) begin
    write_even_q <= {write_even_q[WRITING-1:1], step_valid_i & ~odd_bank_s0};
    write_odd_q <= {write_odd_q[WRITING-1:1], step_valid_i & odd_bank_s0};
    write_addresses_q <= {write_addresses_q[0+:(WRITING-1)*INDEX_BITS], write_address_s0};
    store_q <= {store_q[STORING-1:1], step_valid_i & ~step_turn_i};
    store_addresses_q <= {store_addresses_q[0+:(STORING-1)*STORE_ADDRESS_BITS], store_address_s0};
    wiring_s1_q <= {from_left, from_left ? upper : step_index_i[0]};
    {turn_s1_q, cold_s1_q} <= {step_turn_i, ~step_warm_i};
    {rightward_s2_q, rightward_s1_q} <= {rightward_s1_q, step_rightward_i};
{%- if p.has.kicks %}
    pinned_s1_q <= step_turn_i && !step_rightward_i && (step_index_i == pin_index_i);
{%- endif %}
{%- if !relaxed %}
    read_address_s1_q <= read_address_s0;
{%- endif %}
  end

  // The messages that each PE gave in the stage before, as each bank reads them.
  wire [2*Q-1:0] even_s2[0:PES-1], odd_s2[0:PES-1];

  genvar g, i;
  generate
    for (g = 0; g < PES; g = g + WRITE_ROWS) begin : g_group
      wire [GROUP_BITS-1:0] stored_s1, forward_s3, messages_s4, even, odd;
{%- if relaxed %}
      reg [GROUP_BITS-1:0] messages_s5_q, even_q, odd_q;

      always @(posedge clk_i) {messages_s5_q, even_q, odd_q} <= {messages_s4, even, odd};
{%- endif %}

      memory #(.WIDTH(GROUP_BITS), .ADDRESS_BITS(STORE_ADDRESS_BITS)) u_store (
          .write_i(store_q[STORING]), .data_i(forward_s3),
          .write_address_i(store_addresses_q[(STORING-1)*STORE_ADDRESS_BITS+:STORE_ADDRESS_BITS]),
          .read_address_i(store_address_s0), .data_o(stored_s1), .*
      );
{%- for bank in ["even", "odd"] %}

      memory #(.WIDTH(GROUP_BITS), .ADDRESS_BITS(INDEX_BITS)) u_{{ bank }}_bank (
          .write_i(write_{{ bank }}_q[WRITING]), .data_i({% if relaxed %}messages_s5_q{% else %}messages_s4{% endif %}),
          .write_address_i(write_addresses_q[(WRITING-1)*INDEX_BITS+:INDEX_BITS]),
          .read_address_i({% if relaxed %}read_address_s0{% else %}read_address_s1_q{% endif %}), .data_o({{ bank }}), .*
      );
{%- endfor %}

      for (i = 0; i < WRITE_ROWS; i = i + 1) begin : g_pe
        localparam PE = g + i;
        localparam PAIR = (2 * PE) % PES;
        localparam ROW = (PE % 2) * Q;

        assign even_s2[PE] = even{% if relaxed %}_q{% endif %}[2*i*Q+:2*Q];
        assign odd_s2[PE] = odd{% if relaxed %}_q{% endif %}[2*i*Q+:2*Q];

        // Towards the channel a PE takes the top or the bottom rows of two neighbours. On the way back it takes one
        // row from each bank, from the lower or the higher half of the RAM word.
        wire [2*Q-1:0] first = (PE < PES / 2) ? even_s2[PAIR] : odd_s2[PAIR];
        wire [2*Q-1:0] second = (PE < PES / 2) ? even_s2[PAIR+1] : odd_s2[PAIR+1];
        wire [2*Q-1:0] tops = {second[0+:Q], first[0+:Q]};
        wire [2*Q-1:0] bottoms = {second[Q+:Q], first[Q+:Q]};
        wire [2*Q-1:0] lower = {odd_s2[PE/2][ROW+:Q], even_s2[PE/2][ROW+:Q]};
        wire [2*Q-1:0] higher = {odd_s2[(PES+PE)/2][ROW+:Q], even_s2[(PES+PE)/2][ROW+:Q]};

        element u_element (
            .clk_i(clk_i),
            .source_s0_i(source_s0),
            .use_prior_s0_i(step_turn_i & step_rightward_i),
            .channel_s1_i(channel_s1_i[2*PE*Q+:2*Q]),
            .stored_s1_i(stored_s1[2*i*Q+:2*Q]),
            .prior_s1_i(prior_s1_i[2*PE+:2]),
            .pin_s1_i?(pinned_s1_q & pin_pe_i[PE]),
            .pin_negative_i?(pin_negative_i),
            .arriving_s2_i({bottoms, tops, higher, lower}),
            .forward_s3_o(forward_s3[2*i*Q+:2*Q]),
            .message_s4_o(messages_s4[2*i*Q+:2*Q]),
            .belief_*(belief_*_o[PE]),
            .decision_bits_s5_o({decision_bits_s5_o[PES+PE], decision_bits_s5_o[PE]}),
            .decision_erased_s5_o(decision_erased_s5_o[PE]),
            .*(*_q)
        );
      end
    end
  endgenerate
endmodule
