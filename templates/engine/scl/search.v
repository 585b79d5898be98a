// Successive-cancellation list decoding of one block, after Balatsoukas-Stimming et al., "LLR-Based
// Successive Cancellation List Decoding of Polar Codes". Its time depends on the mask alone.
//
// A signal's number is the cycle of a step's passage. A step down reads in 0, crosses from the path
// that holds its parent in 1, and computes in 2. A leaf's turn finds its costs in 2, sorts in 3 and 4,
// and moves the ledger in 5.
module scl_search (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
    input  wire skip_i,
    output wire idle_o,
    output wire done_o,  // until it is taken
    output wire informed_o,
    input  wire taken_i,
{%- if p.has_rnti_guard() %}

    // For the RNTI guard, in the cycle after taken_i.
{%- if p.programmable() %}
    input  wire [7:0] payload_bits_i,
{%- endif %}
    output wire [{{ p.spec.paths() * (p.q + 2) - 1 }}:0] metrics_o,
    output wire reduced_o,
    output wire [{{ p.unit_bits() - 1 }}:0] unit_o,
{%- endif %}

    // The block, steady from the cycle after start_i. Each chunk follows its number by a cycle.
{%- include "engine/scl/code_ports.v" %}
    output wire [{{ p.stages - 4 }}:0] top_chunk_o,
    output wire [{{ p.stages - 4 }}:0] bottom_chunk_o,
    output wire [{{ p.stages - 4 }}:0] frozen_chunk_o,
    input  wire [{{ 8 * p.q - 1 }}:0] top_i,
    input  wire [{{ 8 * p.q - 1 }}:0] bottom_i,
    input  wire [7:0] frozen_i,

    // The paths' history, 32 positions at a time.
    output wire write_o,
    output wire [MASK_INDEX_BITS-1:0] block_o,
    output wire [{{ p.spec.paths() * (32 + p.path_bits()) - 1 }}:0] history_o
);
{% include "engine/scl/sizes.v" %}
  localparam W = Q + 1;  // LLRs have a bit more than the channel's
  localparam CHUNK = 8;
  localparam CHUNK_BITS = {{ p.stages - 3 }};
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam [3:0] CHUNK_LEVEL = 3, PAIR_LEVEL = 4;
  localparam [WORD_BITS-1:0] ONE_WORD = 1;
  localparam [CHUNK_BITS-1:0] ONE_CHUNK = 1;
{% include "engine/scl/leaves.v" %}

  wire descend0, turn0, forks0, right0, root0, fresh0, closes0;
  wire [3:0] level0;
  wire [WORD_BITS-1:0] word0;
  wire [2:0] place0;
  wire [1:0] kind0, fork0;
  wire [CHUNK_BITS-1:0] closed0;
{%- if p.has_checks() %}
  wire [CHUNK-1:0] checks0;
{%- endif %}

  scl_sequencer sequencer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(start_i),
      .skip_i(skip_i),
      .idle_o(idle_o),
      .done_o(done_o),
      .taken_i(taken_i),
{%- if p.programmable() %}
      .stages_i(stages_i),
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
      .has_checks_i(has_checks_i),
      .checks_i(checks_i),
{%- endif %}
      .fetch_o(frozen_chunk_o),
      .frozen_i(frozen_i),
{%- for name in ["descend", "turn", "forks", "level", "word", "place", "right", "root", "fresh", "kind", "fork", "closes", "closed"] %}
      .{{ name }}_o({{ name }}0){% if !loop.last || p.has_checks() %},{% endif %}
{%- endfor %}
{%- if p.has_checks() %}
      .checks_o(checks0)
{%- endif %}
  );

  reg [CHUNK_BITS-1:0] half_q;  // the first chunk of the channel's bottom half

  assign top_chunk_o = {1'b0, word0};
  assign bottom_chunk_o = top_chunk_o | half_q;

  reg clear_q, right1_q, opens2_q;
  reg [2:1] descend_q, closes_q;
  reg [3:1] turn_q;
  reg [5:1] forks_q;
  reg [3:0] level1_q;
  reg [WORD_BITS-1:0] word1_q, write_address2_q;
  reg [2:0] place1_q;
  reg [1:0] kind1_q, kind2_q, fork1_q, fork2_q, write2_q;
  reg [3:1] keep2_q;
  reg [CHUNK-1:0] lanes2_q, reached2_q, reached1, inverted1;
  reg [4*CHUNK-1:0] inverted_q;
  reg [2*CHUNK_BITS-1:0] closed_q;
  integer i, kept;

  // A node's codeword repeats in each part of the chunk whose place has no bit that the node's lacks.
  wire [2:0] within1 = ~(3'b111 << level1_q[1:0]);
  wire [2:0] lane1 = (level1_q == CHUNK_LEVEL) ? {fork1_q, 1'b0} : {1'b0, fork1_q};
  wire opens1 = turn_q[1] && (fork1_q == 2'd0);
  wire [WORD_BITS-1:0] half1 = ONE_WORD << (level1_q - PAIR_LEVEL);

  always @* begin
    for (i = 0; i < CHUNK; i = i + 1) begin
      reached1[i]  = (i[2:0] & ~(place1_q | within1)) == 3'd0;
      inverted1[i] = reached1[i] && ((kind1_q == REPETITION) || ((i[2:0] & within1) == lane1));
    end
  end

  always @(posedge clk_i) begin
    half_q <= ONE_CHUNK << ({% if p.programmable() %}stages_i{% else %}4'd{{ p.stages }}{% endif %} - PAIR_LEVEL);
    clear_q <= idle_o;
    descend_q <= {descend_q[1], descend0};
    closes_q <= rst_ni ? {closes_q[1], closes0} : 2'b00;
    closed_q <= {closed_q[0+:CHUNK_BITS], closed0};
    turn_q <= rst_ni ? {turn_q[2:1], turn0} : 3'd0;
    forks_q <= rst_ni ? {forks_q[4:1], forks0} : 5'd0;
    {level1_q, word1_q, place1_q, right1_q} <= {level0, word0, place0, right0};
    {kind2_q, kind1_q, fork2_q, fork1_q} <= {kind1_q, kind0, fork1_q, fork0};

    write2_q <= (descend_q[1] && (level1_q >= PAIR_LEVEL)) ? ((|(word1_q & half1)) ? 2'b10 : 2'b01) : 2'b00;
    write_address2_q <= word1_q | half1;
    for (kept = 1; kept <= CHUNK_LEVEL; kept = kept + 1) keep2_q[kept] <= descend_q[1] && (level1_q == kept[3:0]);
    opens2_q <= opens1 || clear_q;
    lanes2_q <= ~({CHUNK{1'b1}} << (4'd1 << level1_q[1:0]));
    reached2_q <= reached1 & {CHUNK{opens1}};
    inverted_q <= {inverted_q[0+:3*CHUNK], inverted1};
  end
{%- if p.has_checks() %}

  // A chunk is closed in cycle 2 of the next one's first step, so these are a cycle later still.
  reg [3*CHUNK-1:0] checks_q;

  always @(posedge clk_i) checks_q <= {checks_q[0+:2*CHUNK], checks0};
{%- endif %}

  wire [CHUNK_BITS+1:0] closed2 = {2'b00, closed_q[CHUNK_BITS+:CHUNK_BITS]};
  wire unused_closed = ^{closed2, FROZEN, CHECK, FREE};

  assign write_o = closes_q[2] && (&closed2[1:0]);
  assign block_o = closed2[2+:{{ p.mask_index_bits() }}];

  wire [2*CHUNK*Q-1:0] narrow1 = {bottom_i, top_i};
  wire [2*CHUNK*W-1:0] channel1, owned1[0:PATHS-1];
  wire [PATHS*PATH_BITS-1:0] sources0, sources1, parents5;
  wire [PATHS*CHUNK-1:0] bits2, decided2;
  wire [PATHS*Q-1:0] first3, second3;
  wire [PATHS-1:0] parities2, later3;
  wire [2*PATHS-1:0] inverts5;

  genvar j;
  generate
    for (j = 0; j < 2 * CHUNK; j = j + 1) begin : g_lane
      assign channel1[j*W+:W] = {narrow1[j*Q+Q-1], 1'b0, narrow1[j*Q+:Q-1]};
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      wire [CHUNK*W-1:0] node;

      scl_path path (
          .clk_i           (clk_i),
          .level0_i        (level0),
          .right0_i        (right0),
          .root0_i         (root0),
          .read_address0_i (word0 | (ONE_WORD << (level0 - CHUNK_LEVEL))),
          .own1_o          (owned1[j]),
          .parent1_i       (owned1[(PATHS > 1) ? sources1[j*PATH_BITS+:PATH_BITS] : {PATH_BITS{1'b0}}]),
          .channel1_i      (channel1),
          .bits2_i         (bits2[j*CHUNK+:CHUNK]),
          .descend2_i      (descend_q[2]),
          .write2_i        (write2_q),
          .write_address2_i(write_address2_q),
          .keep2_i         (keep2_q),
          .node3_o         (node)
      );

      scl_leaf leaf (
          .clk_i    (clk_i),
          .node2_i  (node),
          .lanes2_i (lanes2_q),
          .kind2_i  (kind2_q),
          .fork2_i  (fork2_q),
          .parity2_i(parities2[j]),
          .bits2_o  (decided2[j*CHUNK+:CHUNK]),
          .first3_o (first3[j*Q+:Q]),
          .second3_o(second3[j*Q+:Q]),
          .later3_o (later3[j])
      );
    end
  endgenerate

  scl_sorter sorter (
      .clk_i     (clk_i),
      .clear_i   (clear_q),
      .opens2_i  (opens2_q),
      .turn3_i   (turn_q[3]),
      .forks3_i  (forks_q[3]),
      .first3_i  (first3),
      .second3_i (second3),
      .later3_i  (later3),
      .opens0_i  (word0 == {WORD_BITS{1'b0}}),
      .sources0_i(sources0),
      .sources1_o(sources1),
      .parents5_o(parents5),
      .inverts5_o(inverts5),
{%- if p.has_rnti_guard() %}
      .metrics_o (metrics_o),
      .reduced_o (reduced_o),
{%- endif %}
      .informed_o(informed_o)
  );
{%- if p.has_rnti_guard() %}

  // The search's first step reads each of the channel's LLRs once.
  reg first_step1_q;

  always @(posedge clk_i) first_step1_q <= descend0 && root0 && fresh0;

  rnti_scale #(.CHUNK(2 * CHUNK)) scale (
      .clk_i(clk_i),
      .clear_i(clear_q),
      .add_i(first_step1_q),
      .llrs_i(narrow1),
{%- if p.programmable() %}
      .payload_bits_i(payload_bits_i),
{%- endif %}
      .unit_o(unit_o)
  );
{%- endif %}

  scl_ledger ledger (
      .clk_i      (clk_i),
      .clear_i    (clear_q),
      .level0_i   (level0),
      .word0_i    (word0),
      .fresh0_i   (fresh0),
      .sources0_o (sources0),
      .descend1_i (descend_q[1]),
      .level1_i   (level1_q),
      .word1_i    (word1_q),
      .place1_i   (place1_q),
      .right1_i   (right1_q),
      .bits2_o    (bits2),
      .reached2_i (reached2_q),
      .decided2_i (decided2),
{%- if p.has_checks() %}
      .checks2_i  (checks_q[2*CHUNK+:CHUNK]),
{%- endif %}
      .parities2_o(parities2),
      .forks5_i   (forks_q[5]),
      .inverted5_i(inverted_q[3*CHUNK+:CHUNK]),
      .parents5_i (parents5),
      .inverts5_i (inverts5),
      .closes2_i  (closes_q[2]),
      .history2_o (history_o)
  );

`ifndef SYNTHESIS
  {{ p.assert("a_fork_never_meets_another_change_of_the_ledger", "!(forks_q[5] && (descend_q[2] || closes_q[2] || (|reached2_q)))") }}
`endif
endmodule
