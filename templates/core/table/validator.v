// Examines an entry before it is enabled, so that the decoder never meets a code that makes no
// sense. Meanwhile it works out the entry's derived fields. It takes {{ p.map.validation_cycles() }} cycles.
module validator (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions
    input  wire run_i,   // low for at least a cycle between two entries
{% for name in p.validated() %}
    input  wire {{ self::range(name) }}code_{{ name }}_i,
{%- endfor %}
    input  wire [DATA_BITS-1:0] code_frozen_i,  // word i of the frozen mask, in cycle i of the run
{%- if p.has_graphs() %}
    input  wire [CODE_LIST_BITS-1:0] code_list_i,
    input  wire [ORDER_BITS-1:0] code_order_i,  // graph i, in cycle i of the run
{%- endif %}

    output wire table_derive_o,  // the entry takes the derived fields
    output wire table_inverse_bit_o,  // the next term of the divider's 1/g
{%- for name in p.derived() %}
    output wire {{ self::range(name) }}table_{{ name }}_o,
{%- endfor %}

    output reg  bad_count_o,
{%- if p.has_graphs() %}
    output reg  bad_graph_o,
{%- endif %}
{%- if p.has_nr %}
    output reg  bad_format_o,
{%- endif %}
    output wire done_o
);
  localparam DATA_LOG2 = 5;
  localparam NIBBLES = DATA_BITS / 4;

  // The widths of a count of positions in a nibble, a word and a code.
  localparam NIBBLE_SUM_BITS = 3;
  localparam WORD_SUM_BITS = 6;
  localparam COUNT_BITS = CODE_PAYLOAD_BITS;

  localparam STEP_BITS = 9;
  localparam [STEP_BITS-1:0] ONE_STEP = 1;
  localparam [STEP_BITS-1:0] DERIVING_STEP = {{ p.map.validation_cycles() + 1 - p.core.check_lanes() }};
  localparam [STEP_BITS-1:0] LAST_STEP = {{ p.map.validation_cycles() }};
  localparam [DATA_BITS-1:0] CONSTANT_TERM = 1;

  reg [STEP_BITS-1:0] step_q;
  reg [NIBBLES*NIBBLE_SUM_BITS-1:0] counts_q, counts;  // the free positions in each nibble of a word
  reg [WORD_SUM_BITS-1:0] word_free_q, word_free;
  reg [WORD_SUM_BITS-1:0] crc_bits_q, crc_bits;
  reg [COUNT_BITS-1:0] free_q, due_q;  // the positions that are not frozen, and how many there should be
  reg [DATA_BITS-1:0] series_q;

  always @* begin : count
    integer i;
    counts = {NIBBLES*NIBBLE_SUM_BITS{1'b0}};
    word_free = {WORD_SUM_BITS{1'b0}};
    crc_bits = {WORD_SUM_BITS{1'b0}};
    for (i = 0; i < DATA_BITS; i = i + 1) begin
      counts[i/4*NIBBLE_SUM_BITS+:NIBBLE_SUM_BITS] =
          counts[i/4*NIBBLE_SUM_BITS+:NIBBLE_SUM_BITS] + { {(NIBBLE_SUM_BITS - 1){1'b0}}, ~code_frozen_i[i]};
      if (code_crc_i[i]) crc_bits = i[WORD_SUM_BITS-1:0] + 1'b1;
    end
    for (i = 0; i < NIBBLES; i = i + 1) begin
      word_free = word_free
          + { {(WORD_SUM_BITS - NIBBLE_SUM_BITS){1'b0}}, counts_q[i*NIBBLE_SUM_BITS+:NIBBLE_SUM_BITS]};
    end
  end
{%- if p.has_graphs() %}

  localparam STAGE_VALUES = 1 << STAGE_BITS;
  localparam [STAGE_VALUES-1:0] STAGE_ZERO = 1;

  reg [STAGE_VALUES-1:0] seen;  // a bit for each stage that the order names
  reg moved;                    // the order moves a stage that the code does not have

  always @* begin : examine_order
    integer i;
    seen  = {STAGE_VALUES{1'b0}};
    moved = 1'b0;
    for (i = 0; i < STAGES; i = i + 1) begin
      seen  = seen | (STAGE_ZERO << code_order_i[i*STAGE_BITS+:STAGE_BITS]);
      if (code_order_i[i*STAGE_BITS+:STAGE_BITS] != i[STAGE_BITS-1:0]) begin
        moved = moved || (i[CODE_STAGES_BITS-1:0] >= code_stages_i);
      end
    end
  end

  always @(posedge clk_i) begin
    if (!run_i) bad_graph_o <= 1'b0;
    else if ((step_q < code_list_i) && (moved || !(&seen[STAGES-1:0]))) bad_graph_o <= 1'b1;
  end
{%- endif %}

  wire in_mask = step_q < (ONE_STEP << (code_stages_i - DATA_LOG2[CODE_STAGES_BITS-1:0]));
  wire [COUNT_BITS-1:0] check_bits = { {(COUNT_BITS - WORD_SUM_BITS){1'b0}}, crc_bits_q};

  always @(posedge clk_i) begin
    if (!run_i) begin
      step_q <= {STEP_BITS{1'b0}};
      counts_q <= {NIBBLES*NIBBLE_SUM_BITS{1'b0}};
      word_free_q <= {WORD_SUM_BITS{1'b0}};
      free_q <= {COUNT_BITS{1'b0}};
      series_q <= CONSTANT_TERM;
    end else begin
      step_q <= step_q + ONE_STEP;
      counts_q <= in_mask ? counts : {NIBBLES*NIBBLE_SUM_BITS{1'b0}};
      word_free_q <= word_free;
      free_q <= free_q + { {(COUNT_BITS - WORD_SUM_BITS){1'b0}}, word_free_q};
      if (table_derive_o) series_q <= (series_q >> 1) ^ (code_crc_i & {DATA_BITS{series_q[0]}});
    end
    crc_bits_q  <= crc_bits;
    bad_count_o <= free_q != due_q;
  end

  assign done_o = step_q == LAST_STEP;
  assign table_derive_o = run_i && (step_q >= DERIVING_STEP);
  assign table_inverse_bit_o = series_q[0];
{% if p.has_nr %}
  localparam SENT_BITS = CODE_SENT_BITS;
  localparam TRIANGLE_BITS = CODE_SIDE_BITS;
  localparam POSITION_BITS = CODE_PARITY0_BITS;  // of the position of a parity-check bit
  localparam [CODE_STAGES_BITS-1:0] LEAST_SEGMENTED_STAGES = {{ crate::code::nr::LEAST_SEGMENT.ilog2() }};
  localparam [SENT_BITS-1:0] ONE_BIT = 1;
  localparam COPIES_LOG2 = {{ crate::code::selection::MOST_COPIES.ilog2() }};  // rate recovery can add 2^COPIES_LOG2 copies of a bit

  wire plain = code_link_i == LINK_PLAIN;
  wire uplink = code_link_i == LINK_UPLINK;
  wire downlink = (code_link_i == LINK_DOWNLINK) || (code_link_i == LINK_BCH);
  wire matched = code_link_i == LINK_MATCHED;  // a plain code with rate matching
  wire segmented = code_segments_i == NR_TWO_SEGMENTS;
  wire has_parity = uplink && (code_payload_i < NR_LEAST_WITHOUT_PARITY);
  wire [SENT_BITS-1:0] block_bits = code_sent_i >> segmented;

  reg [COUNT_BITS-1:0] data_bits_q;  // of a block, with its parity-check bits

  always @(posedge clk_i) begin
    if (segmented) data_bits_q <= (code_payload_i + 1'b1) >> 1;
    else if (has_parity) data_bits_q <= code_payload_i + NR_PARITY_CHECKS[COUNT_BITS-1:0];
    else if (downlink && (code_payload_i < NR_LEAST_DOWNLINK)) data_bits_q <= NR_LEAST_DOWNLINK[COUNT_BITS-1:0];
    else data_bits_q <= code_payload_i;
    due_q <= data_bits_q + check_bits;
  end

  // The triangle of TS 38.212, 5.4.1.3 grows until it holds the block. Then the rows that hold
  // nothing come off its bottom, where the first has one place, the next two, and so on.
  localparam [TRIANGLE_BITS-1:0] NO_ROWS = 0, ONE_ROW = 1;

  reg [SENT_BITS-1:0] area_q;
  reg [TRIANGLE_BITS-1:0] side_q, rows_q, bottom_q;

  wire [SENT_BITS-1:0] spare = area_q - block_bits;
  wire [SENT_BITS-1:0] bottom_area = { {(SENT_BITS - TRIANGLE_BITS){1'b0}}, bottom_q};
  wire growing = area_q < block_bits;
  wire shrinking = spare >= bottom_area;

  always @(posedge clk_i) begin : triangle
    if (!run_i) begin
      area_q   <= {SENT_BITS{1'b0}};
      side_q   <= NO_ROWS;
      rows_q   <= NO_ROWS;
      bottom_q <= ONE_ROW;
    end else if (growing) begin
      area_q <= area_q + { {(SENT_BITS - TRIANGLE_BITS){1'b0}}, side_q} + ONE_BIT;
      side_q <= side_q + ONE_ROW;
      rows_q <= side_q + ONE_ROW;
    end else if (shrinking) begin
      area_q   <= area_q - bottom_area;
      rows_q   <= rows_q - ONE_ROW;
      bottom_q <= bottom_q + ONE_ROW;
    end
  end

  assign table_side_o = side_q;
  assign table_rows_o = rows_q;
  assign table_tail_o = bottom_q - spare[TRIANGLE_BITS-1:0];

  reg [NR_PARITY_CHECKS-1:0] found_q;  // these parity-check positions are free

  wire [NR_PARITY_CHECKS*POSITION_BITS-1:0] parities = {code_parity2_i, code_parity1_i, code_parity0_i};

  genvar j;
  generate
    for (j = 0; j < NR_PARITY_CHECKS; j = j + 1) begin : g_parity
      wire [POSITION_BITS-1:0] position = parities[j*POSITION_BITS+:POSITION_BITS];
      wire [STEP_BITS-1:0] word = { {(STEP_BITS - POSITION_BITS){1'b0}}, position} >> DATA_LOG2;

      always @(posedge clk_i) begin
        if (!run_i) found_q[j] <= 1'b0;
        else if (in_mask && (step_q == word)) found_q[j] <= ~code_frozen_i[position[DATA_LOG2-1:0]];
      end
    end
  endgenerate

  wire distinct = (code_parity0_i != code_parity1_i) && (code_parity0_i != code_parity2_i)
      && (code_parity1_i != code_parity2_i);
  wire repeats = block_bits >= (ONE_BIT << code_stages_i);

  wire bad_segments = segmented
      && (!uplink || (code_payload_i < NR_LEAST_SEGMENTED) || (code_stages_i < LEAST_SEGMENTED_STAGES));
  wire too_many_copies = ((block_bits - ONE_BIT) >> COPIES_LOG2) >= (ONE_BIT << code_stages_i);
  wire bad_size = (matched ? too_many_copies : (code_stages_i > NR_MOST_STAGES)) || (block_bits > NR_MOST_SENT)
      || (block_bits < { {(SENT_BITS - COUNT_BITS){1'b0}}, free_q});
  wire bad_matching = repeats != (code_matching_i == MATCHING_REPETITION);
  wire bad_downlink = downlink && ((code_payload_i > NR_MOST_DOWNLINK) || (code_crc_i != NR_CRC24C));
  wire bad_parity = has_parity && !(distinct && (&found_q));
{%- if p.core.has_crc_offsets() %}
  wire bad_offset = (uplink || downlink) && (|code_crc_offset_i);
{%- endif %}

  always @(posedge clk_i) begin
    bad_format_o <= bad_segments || (!plain && (bad_size || bad_matching)) || bad_downlink || bad_parity{% if p.core.has_crc_offsets() %} || bad_offset{% endif %};
  end
{%- else %}
  always @(posedge clk_i) due_q <= code_payload_i + check_bits;
{%- endif %}
{%- if let Some(rule) = p.gain_rule() %}

  // Gain control's limit on a sum grows with the free positions, between a least and a most for each position.
  localparam LIMIT_BITS = {{ gain::sum_limit_bits(p.core) }};
  localparam SHARE_BITS = COUNT_BITS + {{ rule.per_free_bit.ilog2() + 1 }};
{%- if !p.has_nr %}
  localparam [SHARE_BITS-1:0] LEAST = {{ rule.least }}, MOST = {{ rule.most }};
{%- endif %}

  reg [SHARE_BITS-1:0] share_q, least_q, most_q;
  reg [LIMIT_BITS-1:0] sum_limit_q;

  wire [SHARE_BITS-1:0] due = { {(SHARE_BITS - COUNT_BITS){1'b0}}, due_q};
{%- if p.has_nr %}

  reg [SHARE_BITS-1:0] positions_q;  // N, less any positions that a plain code does not send

  always @(posedge clk_i) begin
    positions_q <= { {(SHARE_BITS - SENT_BITS){1'b0}}, (matched && !repeats) ? block_bits : (ONE_BIT << code_stages_i)};
  end
{%- endif %}

  always @(posedge clk_i) begin
    share_q <= {{ verilog::times("due", *rule.per_free_bit) }};
{%- if p.has_nr %}
    least_q <= {{ verilog::times("positions_q", *rule.least) }};
    most_q <= {{ verilog::times("positions_q", *rule.most) }};
{%- else %}
    least_q <= LEAST << code_stages_i;
    most_q <= MOST << code_stages_i;
{%- endif %}
    if (share_q < least_q) sum_limit_q <= least_q[LIMIT_BITS-1:0];
    else if (share_q > most_q) sum_limit_q <= most_q[LIMIT_BITS-1:0];
    else sum_limit_q <= share_q[LIMIT_BITS-1:0];
  end

  // Gain control's limits on counts follow from the positions that are received, and how many of them are redundant.
  // The limit on small LLRs is the highest of three straight lines.
  reg [STAGES:0] received_q, half_redundant_q, small_limit_q, nonzero_limit_q;
  reg signed [STAGES+1:0] flat_q, middle_q, steep_q;

  wire [STAGES:0] length = { {STAGES{1'b0}}, 1'b1} << code_stages_i;
  wire [STAGES:0] redundant = received_q - due_q[STAGES:0];

  always @(posedge clk_i) begin
    received_q <= {% if p.has_nr %}(plain || repeats) ? length : block_bits[STAGES:0]{% else %}length{% endif %};
    flat_q <= {1'b0, redundant >> {{ rule.small_shift }}} + 1'b1;
    middle_q <= {1'b0, redundant >> 2} - {1'b0, received_q >> 5};
    steep_q <= {1'b0, redundant} - {1'b0, received_q >> 1};
    half_redundant_q <= redundant >> 1;
    nonzero_limit_q <= received_q - half_redundant_q;
    if ((steep_q > middle_q) && (steep_q > flat_q)) small_limit_q <= steep_q[STAGES:0];
    else small_limit_q <= (middle_q > flat_q) ? middle_q[STAGES:0] : flat_q[STAGES:0];
  end

  assign table_limit_o = {nonzero_limit_q, small_limit_q, sum_limit_q};
{%- endif %}

`ifndef SYNTHESIS
  assert a_run_stops_at_its_last_step (.holds_i(!run_i || (step_q <= LAST_STEP)), .*);
  assert the_verdict_comes_after_the_mask (.holds_i(!(run_i && done_o && in_mask)), .*);
{%- if p.has_nr %}
  assert the_verdict_comes_after_the_triangle (.holds_i(!(run_i && done_o && uplink && !bad_format_o && (growing || shrinking))), .*);
{%- endif %}
`endif
endmodule
