{%- let map = p.map() -%}
// Examines an entry before it is enabled, so that the decoder never meets a code that makes no
// sense. Meanwhile it works out the entry's derived fields. It takes {{ map.validation_cycles() }} cycles.
module validator (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions
    input  wire run_i,   // low for at least a cycle between two entries

{%- for register in p.validated() %}
    input  wire [{{ register.bits - 1 }}:0] {{ register.name }}_i,
{%- endfor %}

    input  wire [31:0] frozen_i,  // in cycle i of the run, word i of the mask
    input  wire [ORDER_BITS-1:0] order_i,  // and graph i

    output wire derive_o,
    output wire inverse_bit_o,  // the next term of the divider's 1/g
{%- if p.has_gain_control() %}
    output wire [{{ crate::stream::input::gain::limits_bits(p.core) - 1 }}:0] limit_o,  // gain control's limits on nonzero LLRs, small LLRs and their sum
{%- endif %}
{%- if p.has_rate_recovery() %}
    output wire [7:0] side_o,   // the channel interleaver's triangle
    output wire [7:0] rows_o,
    output wire [7:0] tail_o,
{%- endif %}

    output wire done_o,
    output reg  bad_count_o,
    output reg  bad_graph_o,
    output {% if p.has_rate_recovery() %}reg {% else %}wire{% endif %} bad_format_o
);
  localparam STAGES_BITS = 4;  // of a code's number of stages
  localparam DATA_BITS = 32;  // of a word of the mask, and of a polynomial
  localparam DATA_LOG2 = 5;
  localparam NIBBLES = DATA_BITS / 4;

  // The widths of a count of positions in a nibble, a word and a code.
  localparam NIBBLE_SUM_BITS = 3;
  localparam WORD_SUM_BITS = 6;
  localparam COUNT_BITS = 13;

  localparam STEP_BITS = 9;
  localparam [STEP_BITS-1:0] ONE_STEP = 1;
  localparam [STEP_BITS-1:0] DERIVING_STEP = {{ map.validation_cycles() + 1 - p.chunk() }};
  localparam [STEP_BITS-1:0] LAST_STEP = {{ map.validation_cycles() }};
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
          counts[i/4*NIBBLE_SUM_BITS+:NIBBLE_SUM_BITS] + { {(NIBBLE_SUM_BITS - 1){1'b0}}, ~frozen_i[i]};
      if (crc_i[i]) crc_bits = i[WORD_SUM_BITS-1:0] + 1'b1;
    end
    for (i = 0; i < NIBBLES; i = i + 1) begin
      word_free = word_free
          + { {(WORD_SUM_BITS - NIBBLE_SUM_BITS){1'b0}}, counts_q[i*NIBBLE_SUM_BITS+:NIBBLE_SUM_BITS]};
    end
  end

  localparam STAGE_VALUES = 1 << STAGE_BITS;
  localparam [STAGE_VALUES-1:0] STAGE_ZERO = 1;

  reg [STAGE_VALUES-1:0] seen;  // a bit for each stage that the order names
  reg moved;                    // it moves a stage that the code does not have

  always @* begin : examine_order
    integer i;
    seen  = {STAGE_VALUES{1'b0}};
    moved = 1'b0;
    for (i = 0; i < STAGES; i = i + 1) begin
      seen  = seen | (STAGE_ZERO << order_i[i*STAGE_BITS+:STAGE_BITS]);
      moved = moved
          || ((i[STAGES_BITS-1:0] >= stages_i) && (order_i[i*STAGE_BITS+:STAGE_BITS] != i[STAGE_BITS-1:0]));
    end
  end

  wire in_mask = step_q < (ONE_STEP << (stages_i - DATA_LOG2[STAGES_BITS-1:0]));
  wire [COUNT_BITS-1:0] check_bits = { {(COUNT_BITS - WORD_SUM_BITS){1'b0}}, crc_bits_q};

  always @(posedge clk_i) begin
    if (!run_i) begin
      step_q <= {STEP_BITS{1'b0}};
      counts_q <= {NIBBLES*NIBBLE_SUM_BITS{1'b0}};
      word_free_q <= {WORD_SUM_BITS{1'b0}};
      free_q <= {COUNT_BITS{1'b0}};
      series_q <= CONSTANT_TERM;
      bad_graph_o <= 1'b0;
    end else begin
      step_q <= step_q + ONE_STEP;
      counts_q <= in_mask ? counts : {NIBBLES*NIBBLE_SUM_BITS{1'b0}};
      word_free_q <= word_free;
      free_q <= free_q + { {(COUNT_BITS - WORD_SUM_BITS){1'b0}}, word_free_q};
      if ((step_q < list_i) && (moved || !(&seen[STAGES-1:0]))) bad_graph_o <= 1'b1;
      if (derive_o) series_q <= (series_q >> 1) ^ (crc_i & {DATA_BITS{series_q[0]}});
    end
    crc_bits_q  <= crc_bits;
    bad_count_o <= free_q != due_q;
  end

  assign done_o = step_q == LAST_STEP;
  assign derive_o = run_i && (step_q >= DERIVING_STEP);
  assign inverse_bit_o = series_q[0];
{% if p.has_rate_recovery() %}
  localparam SENT_BITS = {{ registers::SENT_BITS }};
  localparam TRIANGLE_BITS = 8;
  localparam POSITION_BITS = 8;  // of a parity-check bit
  localparam [1:0] PLAIN = 2'd{{ registers::PLAIN }}, UPLINK = 2'd{{ registers::UPLINK }};
  localparam [1:0] REPETITION = 2'd{{ registers::REPETITION }};
  localparam [1:0] TWO_SEGMENTS = 2'd2;

  // The limits of TS 38.212.
  localparam PARITY_CHECKS = 3;
  localparam [COUNT_BITS-1:0] LEAST_WITHOUT_PARITY = 20, LEAST_SEGMENTED = 360;  // uplink payloads
  localparam [COUNT_BITS-1:0] LEAST_DOWNLINK = 12, MOST_DOWNLINK = 140;
  localparam [STAGES_BITS-1:0] LEAST_SEGMENTED_STAGES = 9, MOST_STAGES = 10;
  localparam [SENT_BITS-1:0] ONE_BIT = 1, MOST_BLOCK_BITS = 8192;
  localparam [DATA_BITS-1:0] CRC24C = 32'h{{ "{:x}"|format(registers::DOWNLINK_CRC) }};

  wire plain = link_i == PLAIN;
  wire uplink = link_i == UPLINK;
  wire downlink = ~plain & ~uplink;
  wire segmented = segments_i == TWO_SEGMENTS;
  wire short = uplink && (payload_i < LEAST_WITHOUT_PARITY);
  wire [SENT_BITS-1:0] block_bits = sent_i >> segmented;

  reg [COUNT_BITS-1:0] data_bits_q;  // of a block, with its parity-check bits

  always @(posedge clk_i) begin
    if (segmented) data_bits_q <= (payload_i + 1'b1) >> 1;
    else if (short) data_bits_q <= payload_i + PARITY_CHECKS[COUNT_BITS-1:0];
    else if (downlink && (payload_i < LEAST_DOWNLINK)) data_bits_q <= LEAST_DOWNLINK;
    else data_bits_q <= payload_i;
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

  assign side_o = side_q;
  assign rows_o = rows_q;
  assign tail_o = bottom_q - spare[TRIANGLE_BITS-1:0];

  reg [PARITY_CHECKS-1:0] found_q;  // these parity-check positions are free

  wire [PARITY_CHECKS*POSITION_BITS-1:0] parities = {parity2_i, parity1_i, parity0_i};

  genvar j;
  generate
    for (j = 0; j < PARITY_CHECKS; j = j + 1) begin : g_parity
      wire [POSITION_BITS-1:0] position = parities[j*POSITION_BITS+:POSITION_BITS];
      wire [STEP_BITS-1:0] word = { {(STEP_BITS - POSITION_BITS){1'b0}}, position} >> DATA_LOG2;

      always @(posedge clk_i) begin
        if (!run_i) found_q[j] <= 1'b0;
        else if (in_mask && (step_q == word)) found_q[j] <= ~frozen_i[position[DATA_LOG2-1:0]];
      end
    end
  endgenerate

  wire distinct = (parity0_i != parity1_i) && (parity0_i != parity2_i) && (parity1_i != parity2_i);
  wire repeats = block_bits >= (ONE_BIT << stages_i);

  wire bad_segments = segmented && (!uplink || (payload_i < LEAST_SEGMENTED) || (stages_i < LEAST_SEGMENTED_STAGES));
  wire bad_size = (stages_i > MOST_STAGES) || (block_bits > MOST_BLOCK_BITS)
      || (block_bits < { {(SENT_BITS - COUNT_BITS){1'b0}}, free_q});
  wire bad_matching = repeats != (matching_i == REPETITION);
  wire bad_downlink = downlink && ((payload_i > MOST_DOWNLINK) || (crc_i != CRC24C));
  wire bad_parity = short && !(distinct && (&found_q));

  always @(posedge clk_i) begin
    bad_format_o <= bad_segments || (!plain && (bad_size || bad_matching)) || bad_downlink || bad_parity;
  end
{%- else %}
  always @(posedge clk_i) due_q <= payload_i + check_bits;

  assign bad_format_o = 1'b0;
{%- endif %}
{%- if let Some(rule) = p.gain() %}

  // Gain control's limit on a sum grows with the free positions, between a least and a most for each position.
  localparam LIMIT_BITS = {{ p.limit_bits() }};
  localparam SHARE_BITS = COUNT_BITS + {{ rule.per_free_bit.ilog2() + 1 }};
  localparam [SHARE_BITS-1:0] LEAST = {{ rule.least }}, MOST = {{ rule.most }};

  reg [SHARE_BITS-1:0] share_q, least_q, most_q;
  reg [LIMIT_BITS-1:0] sum_limit_q;

  wire [SHARE_BITS-1:0] due = { {(SHARE_BITS - COUNT_BITS){1'b0}}, due_q};

  always @(posedge clk_i) begin
    share_q <= {{ verilog::times("due", *rule.per_free_bit) }};
    least_q <= LEAST << stages_i;
    most_q <= MOST << stages_i;
    if (share_q < least_q) sum_limit_q <= least_q[LIMIT_BITS-1:0];
    else if (share_q > most_q) sum_limit_q <= most_q[LIMIT_BITS-1:0];
    else sum_limit_q <= share_q[LIMIT_BITS-1:0];
  end

  // Its limits on counts follow from the positions that are received, and how many of them are redundant.
  // The limit on small LLRs is the highest of three straight lines.
  reg [STAGES:0] received_q, half_redundant_q, small_limit_q, nonzero_limit_q;
  reg signed [STAGES+1:0] flat_q, middle_q, steep_q;

  wire [STAGES:0] length = { {STAGES{1'b0}}, 1'b1} << stages_i;
  wire [STAGES:0] redundant = received_q - due_q[STAGES:0];

  always @(posedge clk_i) begin
    received_q <= {% if p.has_rate_recovery() %}(plain || repeats) ? length : block_bits[STAGES:0]{% else %}length{% endif %};
    flat_q <= {1'b0, redundant >> {{ rule.small_shift }}} + 1'b1;
    middle_q <= {1'b0, redundant >> 2} - {1'b0, received_q >> 5};
    steep_q <= {1'b0, redundant} - {1'b0, received_q >> 1};
    half_redundant_q <= redundant >> 1;
    nonzero_limit_q <= received_q - half_redundant_q;
    if ((steep_q > middle_q) && (steep_q > flat_q)) small_limit_q <= steep_q[STAGES:0];
    else small_limit_q <= (middle_q > flat_q) ? middle_q[STAGES:0] : flat_q[STAGES:0];
  end

  assign limit_o = {nonzero_limit_q, small_limit_q, sum_limit_q};
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("a_run_stops_at_its_last_step", "!run_i || (step_q <= LAST_STEP)") }}
  {{ p.assert("the_verdict_comes_after_the_mask", "!(run_i && done_o && in_mask)") }}
{%- if p.has_rate_recovery() %}
  {{ p.assert("the_verdict_comes_after_the_triangle", "!(run_i && done_o && uplink && !bad_format_o && (growing || shrinking))") }}
{%- endif %}
`endif
endmodule
