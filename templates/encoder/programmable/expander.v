// Builds a chunk of u in each cycle: spreads a word's bits over the positions that take data{% if p.has_rate_recovery() %}, and
// adds any parity-check bits{% endif %}. A signal's number is its cycle after the chunk's.
module expander (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.chunk() > 32 %}
    input  wire [3:0] stages_i,
{%- endif %}
{%- if p.has_rate_recovery() %}
    input  wire has_parity_i,
    input  wire [23:0] parity_i,  // three positions
{%- endif %}

    input  wire valid_i,
    input  wire final_i,
    input  wire [{{ p.index_bits() - 1 }}:0] index_i,
    input  wire [{{ p.chunk() - 1 }}:0] frozen_i,  // in cycle 1

    // In cycle 4, the number of data bits that it takes; in cycle 6, those bits.
    output wire counted_o,
    output wire counted_final_o,
    output wire [{{ p.chunk_bits() }}:0] count_o,
    input  wire [{{ p.chunk() - 1 }}:0] word_i,

    // In cycle 7.
    output wire valid_o,
    output wire final_o,
    output wire [{{ p.index_bits() - 1 }}:0] index_o,
    output wire [{{ p.chunk() - 1 }}:0] chunk_o
);
  localparam CHUNK = {{ p.chunk() }};
  localparam CHUNK_LOG2 = {{ p.chunk_bits() }};
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam COUNT_BITS = CHUNK_LOG2 + 1;
  localparam GROUP = 8, GROUP_LOG2 = 3, GROUPS = CHUNK / GROUP;

  reg [7:1] valid_q, final_q;
  reg [7*INDEX_BITS-1:0] index_q;

  always @(posedge clk_i) begin
    valid_q <= rst_ni ? {valid_q[6:1], valid_i} : 7'd0;
    final_q <= rst_ni ? {final_q[6:1], valid_i && final_i} : 7'd0;
    index_q <= {index_q[0+:6*INDEX_BITS], index_i};
  end

  assign {counted_o, counted_final_o} = {valid_q[4], final_q[4]};
  assign {valid_o, final_o, index_o} = {valid_q[7], final_q[7], index_q[6*INDEX_BITS+:INDEX_BITS]};
{%- if p.chunk() > 32 %}

  // The mask means nothing beyond a short code.
  reg [CHUNK-1:0] within_q;

  always @(posedge clk_i) begin : find_length
    integer i;
    for (i = 0; i < CHUNK; i = i + 1) within_q[i] <= (i >> stages_i) == 0;
  end
{%- endif %}
{%- if p.has_rate_recovery() %}

  localparam POSITION_BITS = 8;
  localparam [CHUNK-1:0] LOWEST = 1;

  reg [CHUNK-1:0] parity0;
  reg [7*CHUNK-1:0] parity_q;  // the positions of parity-check bits, in cycles 1 to 7

  always @* begin : find_parity
    integer i;
    reg [POSITION_BITS+INDEX_BITS-1:0] position;
    parity0 = {CHUNK{1'b0}};
    for (i = 0; i < 3; i = i + 1) begin
      position = { {INDEX_BITS{1'b0}}, parity_i[i*POSITION_BITS+:POSITION_BITS]};
      if (has_parity_i && ((position >> CHUNK_LOG2) == { {POSITION_BITS{1'b0}}, index_i})) begin
        parity0 = parity0 | (LOWEST << position[CHUNK_LOG2-1:0]);
      end
    end
  end

  always @(posedge clk_i) parity_q <= {parity_q[0+:6*CHUNK], parity0};
{%- endif %}

  // Each group of positions takes its bits from where the groups before it end.
  reg [5*CHUNK-1:0] data_q;  // the positions that take data, in cycles 2 to 6
  reg [GROUPS*COUNT_BITS-1:0] counts2, counts3_q, ends3, ends4_q, ends5_q, ends6_q;
  reg [CHUNK-1:0] spread6, spread7_q;

  wire [CHUNK-1:0] data1 = ~frozen_i{% if p.chunk() > 32 %} & within_q{% endif %}{% if p.has_rate_recovery() %} & ~parity_q[0+:CHUNK]{% endif %};
  wire [CHUNK-1:0] data6 = data_q[4*CHUNK+:CHUNK];
  wire [(GROUPS+1)*COUNT_BITS-1:0] starts6 = {ends6_q, {COUNT_BITS{1'b0}}};
  wire [2*CHUNK-1:0] word6 = { {CHUNK{1'b0}}, word_i};

  always @* begin : count
    integer i;
    counts2 = {GROUPS*COUNT_BITS{1'b0}};
    for (i = 0; i < CHUNK; i = i + 1) begin
      counts2[i/GROUP*COUNT_BITS+:GROUP_LOG2+1] = counts2[i/GROUP*COUNT_BITS+:GROUP_LOG2+1] + { {GROUP_LOG2{1'b0}}, data_q[i]};
    end
  end

  always @* begin : sum
    integer span, i;
    ends3 = counts3_q;
    for (span = 1; span < GROUPS; span = span * 2) begin
      for (i = 0; i < GROUPS; i = i + 1) begin
        if ((i & span) != 0) begin
          ends3[i*COUNT_BITS+:COUNT_BITS] = ends3[i*COUNT_BITS+:COUNT_BITS] + ends3[((i & ~span) | (span - 1))*COUNT_BITS+:COUNT_BITS];
        end
      end
    end
  end

  always @* begin : spread
    integer group, i;
    reg [GROUP-1:0] bits;
    reg [GROUP_LOG2-1:0] taken;
    for (group = 0; group < GROUPS; group = group + 1) begin
      bits  = word6[starts6[group*COUNT_BITS+:COUNT_BITS]+:GROUP];
      taken = {GROUP_LOG2{1'b0}};
      for (i = group * GROUP; i < (group + 1) * GROUP; i = i + 1) begin
        spread6[i] = data6[i] && bits[taken];
        taken = taken + { {(GROUP_LOG2 - 1){1'b0}}, data6[i]};
      end
    end
  end

  always @(posedge clk_i) begin
    data_q <= {data_q[0+:4*CHUNK], data1};
    {ends6_q, ends5_q, ends4_q, counts3_q} <= {ends5_q, ends4_q, ends3, counts2};
    spread7_q <= spread6;
  end

  assign count_o = ends4_q[(GROUPS-1)*COUNT_BITS+:COUNT_BITS];
{%- if p.has_rate_recovery() %}

  // A parity-check bit is the XOR of the data bits that lie a multiple of five positions before it
  // (TS 38.212, 5.3.1.2). The sums of the chunk before stand below this one's.
  localparam PERIOD = 5;

  reg [PERIOD-1:0] carried_q;
  reg [CHUNK+PERIOD-1:0] sums7;

  always @* begin : add_fifths
    integer span;
    sums7 = {spread7_q, carried_q};
    for (span = PERIOD; span < CHUNK + PERIOD; span = span * 2) sums7 = sums7 ^ (sums7 << span);
  end

  always @(posedge clk_i) carried_q <= valid_o ? sums7[CHUNK+:PERIOD] : {PERIOD{1'b0}};

  assign chunk_o = spread7_q | (sums7[PERIOD+:CHUNK] & parity_q[6*CHUNK+:CHUNK]);
{%- else %}
  assign chunk_o = spread7_q;
{%- endif %}
endmodule
