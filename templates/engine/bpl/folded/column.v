// One column of PEs, and the messages between its passes. A word is the two rows of each PE.
//
// At stage s the rows lie in the order of their indices rotated right by s bits, so every stage
// has one wiring: a perfect shuffle on the way to the channel, and its inverse on the way back.
// A word of the next stage takes half of each of two words, which lie in different banks.
//
// A message goes forward once. It is then stored at its stage and word, where the next sweep finds
// it as the opposing operand and leaves its own. A signal's number is the cycle of a word's passage.
module column (
    input  wire clk_i,

    // From the sequencer.
    input  wire valid_i,
    input  wire [{{ p.word_bits() - 1 }}:0] word_i,
    input  wire [{{ p.word_bits() - 1 }}:0] last_word_i,
    input  wire [3:0] stage_i,
    input  wire rightward_i,
    input  wire turn_i,
    input  wire odd_i,
    input  wire warm_i,
{%- if p.kicks() %}
    input  wire kicked_i,

    input  wire [{{ p.word_bits() - 1 }}:0] pin_word_i,
    input  wire [{{ p.pes() - 1 }}:0] pin_i,  // one-hot or zero
    input  wire pin_negative_i,
    output wire [{{ p.pes() - 1 }}:0] weak5_o,
    output wire [{{ p.pes() - 1 }}:0] negative5_o,
{%- endif %}

    input  wire [{{ 2 * p.pes() * p.q - 1 }}:0] channel1_i,
    input  wire [{{ 2 * p.pes() - 1 }}:0] frozen1_i,

    output wire [{{ 2 * p.pes() - 1 }}:0] bits5_o,  // the top rows, then the bottom rows
    output wire [{{ p.pes() - 1 }}:0] erased5_o
);
  localparam PES = {{ p.pes() }};
  localparam GROUP = {{ p.group() }};  // the PEs that share a memory
  localparam GROUP_WIDTH = 2 * GROUP * Q;
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam STORED_STAGE_BITS = {{ p.stored_stage_bits() }};  // neither end of the graph is stored
  localparam STORE_BITS = STORED_STAGE_BITS + WORD_BITS;
  localparam WRITING = {{ 4 + p.pipeline() / 2 - 2 }};  // the cycle in which a word's messages go to a bank
  localparam [WORD_BITS-1:0] ONE = 1;
{% include "engine/bpl/folded/sources.v" %}

  // A word's bank and its address there are its lowest bit and the others, or its highest and the others.
  wire upper = |(word_i & ~(last_word_i >> 1));
  wire [WORD_BITS-1:0] by_lowest = word_i & ~ONE;
  wire [WORD_BITS-1:0] by_highest = (word_i << 1) & last_word_i;
  wire [WORD_BITS-1:0] side = ONE & {WORD_BITS{odd_i}};  // each bank has room for two stages
  wire from_left = rightward_i ^ turn_i;  // the last stage ran towards the channel

  wire bank0 = rightward_i ? word_i[0] : upper;
  wire [WORD_BITS-1:0] write_address0 = (rightward_i ? by_lowest : by_highest) | side;
  wire [WORD_BITS-1:0] read_address0 = (from_left ? by_highest : by_lowest) | (side ^ ONE);
  wire [STORE_BITS-1:0] store_address0 = {stage_i[STORED_STAGE_BITS-1:0], word_i};
  wire unused_stage = ^stage_i;
  wire [1:0] source0 = !turn_i ? {% if p.kicks() %}((kicked_i && !rightward_i) ? HALVED : STORED){% else %}STORED{% endif %} : rightward_i ? NOTHING : CHANNEL;
{%- if !p.kicks() %}
  wire [1:0] unused_source = HALVED;
{%- endif %}

  reg [WRITING:1] even_q, odd_q;  // the banks' write enables
  reg [WRITING*WORD_BITS-1:0] write_addresses_q;
  reg [3:1] store_q;
  reg [3*STORE_BITS-1:0] store_addresses_q;
  reg [2:1] rightward_q;
  reg [1:0] wiring1_q;
  reg turn1_q, cold1_q;
{%- if !p.relaxed() %}
  reg [WORD_BITS-1:0] read_address1_q;
{%- endif %}
{%- if p.kicks() %}
  reg pinned1_q;
{%- endif %}

  always @(posedge clk_i) begin
    even_q <= {even_q[WRITING-1:1], valid_i & ~bank0};
    odd_q <= {odd_q[WRITING-1:1], valid_i & bank0};
    write_addresses_q <= {write_addresses_q[0+:(WRITING-1)*WORD_BITS], write_address0};
    store_q <= {store_q[2:1], valid_i & ~turn_i};
    store_addresses_q <= {store_addresses_q[0+:2*STORE_BITS], store_address0};
    rightward_q <= {rightward_q[1], rightward_i};
    wiring1_q <= {from_left, from_left ? upper : word_i[0]};
    turn1_q <= turn_i;
    cold1_q <= ~warm_i;
{%- if !p.relaxed() %}
    read_address1_q <= read_address0;
{%- endif %}
{%- if p.kicks() %}
    pinned1_q <= turn_i && !rightward_i && (word_i == pin_word_i);
{%- endif %}
  end

  // What each PE gave, in the word that each bank reads.
  wire [2*Q-1:0] even2[0:PES-1], odd2[0:PES-1];

  genvar g, i;
  generate
    for (g = 0; g < PES; g = g + GROUP) begin : g_group
      wire [GROUP_WIDTH-1:0] stored1, forward3, messages4, even, odd;
{%- if p.relaxed() %}
      reg [GROUP_WIDTH-1:0] messages5_q, even2_q, odd2_q;

      always @(posedge clk_i) begin
        messages5_q <= messages4;
        even2_q <= even;
        odd2_q <= odd;
      end
{%- endif %}

      {{ p.ram(2 * p.group() * p.q, p.stored_stage_bits() + p.word_bits()) }} store (
          .clk_i(clk_i), .write_i(store_q[3]), .write_address_i(store_addresses_q[2*STORE_BITS+:STORE_BITS]),
          .data_i(forward3), .read_address_i(store_address0), .data_o(stored1)
      );
{%- for bank in ["even", "odd"] %}

      {{ p.ram(2 * p.group() * p.q, p.word_bits()) }} {{ bank }}_bank (
          .clk_i(clk_i), .write_i({{ bank }}_q[WRITING]), .write_address_i(write_addresses_q[(WRITING-1)*WORD_BITS+:WORD_BITS]),
          .data_i({% if p.relaxed() %}messages5_q{% else %}messages4{% endif %}), .read_address_i({% if p.relaxed() %}read_address0{% else %}read_address1_q{% endif %}), .data_o({{ bank }})
      );
{%- endfor %}

      for (i = 0; i < GROUP; i = i + 1) begin : g_pe
        localparam PE = g + i;
        localparam PAIR = (2 * PE) % PES;
        localparam ROW = (PE % 2) * Q;

        assign even2[PE] = even{% if p.relaxed() %}2_q{% endif %}[2*i*Q+:2*Q];
        assign odd2[PE] = odd{% if p.relaxed() %}2_q{% endif %}[2*i*Q+:2*Q];

        // Towards the channel a PE takes the top or the bottom rows of two neighbours. On the way
        // back it takes one row from each bank, from the lower or the upper half of the word.
        wire [2*Q-1:0] first = (PE < PES / 2) ? even2[PAIR] : odd2[PAIR];
        wire [2*Q-1:0] second = (PE < PES / 2) ? even2[PAIR+1] : odd2[PAIR+1];
        wire [2*Q-1:0] tops = {second[0+:Q], first[0+:Q]};
        wire [2*Q-1:0] bottoms = {second[Q+:Q], first[Q+:Q]};
        wire [2*Q-1:0] lower = {odd2[PE/2][ROW+:Q], even2[PE/2][ROW+:Q]};
        wire [2*Q-1:0] higher = {odd2[(PES+PE)/2][ROW+:Q], even2[(PES+PE)/2][ROW+:Q]};

        element element (
            .clk_i(clk_i),
            .source0_i(source0),
            .prior0_i(turn_i & rightward_i),
            .channel1_i(channel1_i[2*PE*Q+:2*Q]),
            .stored1_i(stored1[2*i*Q+:2*Q]),
            .frozen1_i(frozen1_i[2*PE+:2]),
{%- if p.kicks() %}
            .pin1_i(pinned1_q & pin_i[PE]),
            .pin_negative1_i(pin_negative_i),
            .weak5_o(weak5_o[PE]),
            .negative5_o(negative5_o[PE]),
{%- endif %}
            .wiring1_i(wiring1_q),
            .turn1_i(turn1_q),
            .cold1_i(cold1_q),
            .arriving2_i({bottoms, tops, higher, lower}),
            .rightward2_i(rightward_q[2]),
            .forward3_o(forward3[2*i*Q+:2*Q]),
            .message4_o(messages4[2*i*Q+:2*Q]),
            .bits5_o({bits5_o[PES+PE], bits5_o[PE]}),
            .erased5_o(erased5_o[PE])
        );
      end
    end
  endgenerate
endmodule
