// Builds one chunk of the word u in each cycle: spreads the next data bits over the chunk's positions
// that are not frozen{% if p.has_nr %}, and adds any parity-check bits{% endif %}. Stage _sN works N cycles after the chunk was issued.
module expander (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.core.check_lanes() > 32 %}
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
{%- endif %}
{%- if p.has_nr %}
    input  wire has_parity_i,
    input  wire [NR_PARITY_CHECKS*CODE_PARITY0_BITS-1:0] parity_positions_i,
{%- endif %}

    input  wire issued_valid_i,
    input  wire issued_final_i,
    input  wire [INDEX_BITS-1:0] issued_index_i,
    input  wire [CHUNK-1:0] frozen_i,  // in stage 1

    // Stage 4 gives the number of data bits that the chunk takes, and stage 6 gets those bits.
    output wire counted_valid_o,
    output wire counted_final_o,
    output wire [CHUNK_LOG2:0] counted_bits_o,
    input  wire [CHUNK-1:0] word_i,

    // Stage 7 gives the chunk.
    output wire chunk_valid_o,
    output wire chunk_final_o,
    output wire [INDEX_BITS-1:0] chunk_index_o,
    output wire [CHUNK-1:0] chunk_bits_o
);
  localparam COUNT_BITS = CHUNK_LOG2 + 1;
  localparam GROUP = 8, GROUP_LOG2 = 3, GROUPS = CHUNK / GROUP;

  reg [7:1] valid_q, final_q;
  reg [7*INDEX_BITS-1:0] index_q;

  always @(posedge clk_i) begin
    valid_q <= rst_ni ? {valid_q[6:1], issued_valid_i} : 7'd0;
    final_q <= rst_ni ? {final_q[6:1], issued_valid_i && issued_final_i} : 7'd0;
    index_q <= {index_q[0+:6*INDEX_BITS], issued_index_i};
  end

  assign {counted_valid_o, counted_final_o} = {valid_q[4], final_q[4]};
  assign {chunk_valid_o, chunk_final_o} = {valid_q[7], final_q[7]};
  assign chunk_index_o = index_q[6*INDEX_BITS+:INDEX_BITS];
{%- if p.core.check_lanes() > 32 %}

  // A code can be shorter than a chunk, and its frozen mask means nothing beyond its end.
  reg [CHUNK-1:0] within_q;

  always @(posedge clk_i) begin : find_length
    integer i;
    for (i = 0; i < CHUNK; i = i + 1) within_q[i] <= (i >> code_stages_i) == 0;
  end
{%- endif %}
{%- if p.has_nr %}

  localparam POSITION_BITS = CODE_PARITY0_BITS;
  localparam [CHUNK-1:0] LOWEST = 1;

  reg [CHUNK-1:0] parity_s0;
  reg [7*CHUNK-1:0] parity_q;  // the positions of parity-check bits, in stages 1 to 7

  always @* begin : find_parity
    integer i;
    reg [POSITION_BITS+INDEX_BITS-1:0] position;
    parity_s0 = {CHUNK{1'b0}};
    for (i = 0; i < NR_PARITY_CHECKS; i = i + 1) begin
      position = { {INDEX_BITS{1'b0}}, parity_positions_i[i*POSITION_BITS+:POSITION_BITS]};
      if (has_parity_i && ((position >> CHUNK_LOG2) == { {POSITION_BITS{1'b0}}, issued_index_i})) begin
        parity_s0 = parity_s0 | (LOWEST << position[CHUNK_LOG2-1:0]);
      end
    end
  end

  always @(posedge clk_i) parity_q <= {parity_q[0+:6*CHUNK], parity_s0};
{%- endif %}

  // Each group of positions takes its bits from where the groups before it end.
  reg [5*CHUNK-1:0] data_q;  // the positions that take data, in stages 2 to 6
  reg [GROUPS*COUNT_BITS-1:0] counts_s2, counts_s3_q, ends_s3, ends_s4_q, ends_s5_q, ends_s6_q;
  reg [CHUNK-1:0] spread_s6, spread_s7_q;

  wire [CHUNK-1:0] data_s1 = ~frozen_i{% if p.core.check_lanes() > 32 %} & within_q{% endif %}{% if p.has_nr %} & ~parity_q[0+:CHUNK]{% endif %};
  wire [CHUNK-1:0] data_s6 = data_q[4*CHUNK+:CHUNK];
  wire [(GROUPS+1)*COUNT_BITS-1:0] starts_s6 = {ends_s6_q, {COUNT_BITS{1'b0}}};
  wire [2*CHUNK-1:0] word_s6 = { {CHUNK{1'b0}}, word_i};

  always @* begin : count
    integer i;
    counts_s2 = {GROUPS*COUNT_BITS{1'b0}};
    for (i = 0; i < CHUNK; i = i + 1) begin
      counts_s2[i/GROUP*COUNT_BITS+:GROUP_LOG2+1] =
          counts_s2[i/GROUP*COUNT_BITS+:GROUP_LOG2+1] + { {GROUP_LOG2{1'b0}}, data_q[i]};
    end
  end

  always @* begin : sum
    integer span, i;
    ends_s3 = counts_s3_q;
    for (span = 1; span < GROUPS; span = span * 2) begin
      for (i = 0; i < GROUPS; i = i + 1) begin
        if ((i & span) != 0) begin
          ends_s3[i*COUNT_BITS+:COUNT_BITS] =
              ends_s3[i*COUNT_BITS+:COUNT_BITS] + ends_s3[((i & ~span) | (span - 1))*COUNT_BITS+:COUNT_BITS];
        end
      end
    end
  end

  always @* begin : spread
    integer group, i;
    reg [GROUP-1:0] bits;
    reg [GROUP_LOG2-1:0] taken;
    for (group = 0; group < GROUPS; group = group + 1) begin
      bits  = word_s6[starts_s6[group*COUNT_BITS+:COUNT_BITS]+:GROUP];
      taken = {GROUP_LOG2{1'b0}};
      for (i = group * GROUP; i < (group + 1) * GROUP; i = i + 1) begin
        spread_s6[i] = data_s6[i] && bits[taken];
        taken = taken + { {(GROUP_LOG2 - 1){1'b0}}, data_s6[i]};
      end
    end
  end

  always @(posedge clk_i) begin
    data_q <= {data_q[0+:4*CHUNK], data_s1};
    {ends_s6_q, ends_s5_q, ends_s4_q, counts_s3_q} <= {ends_s5_q, ends_s4_q, ends_s3, counts_s2};
    spread_s7_q <= spread_s6;
  end

  assign counted_bits_o = ends_s4_q[(GROUPS-1)*COUNT_BITS+:COUNT_BITS];
{%- if p.has_nr %}

  // A parity-check bit is the XOR of the data bits that lie a multiple of five positions before it
  // (TS 38.212, 5.3.1.2). The sums of the chunk before stand below this one's.
  localparam PERIOD = 5;

  reg [PERIOD-1:0] carried_q;
  reg [CHUNK+PERIOD-1:0] sums_s7;

  always @* begin : add_fifths
    integer span;
    sums_s7 = {spread_s7_q, carried_q};
    for (span = PERIOD; span < CHUNK + PERIOD; span = span * 2) sums_s7 = sums_s7 ^ (sums_s7 << span);
  end

  always @(posedge clk_i) carried_q <= chunk_valid_o ? sums_s7[CHUNK+:PERIOD] : {PERIOD{1'b0}};

  assign chunk_bits_o = spread_s7_q | (sums_s7[PERIOD+:CHUNK] & parity_q[6*CHUNK+:CHUNK]);
{%- else %}
  assign chunk_bits_o = spread_s7_q;
{%- endif %}
endmodule
