// Collects the beats of a word u{% if p.checks() > 0 %}, tests its CRC,{% endif %} and gives its payload in beats of the output's width.
// Stage _sN works N cycles after the word is whole, and stage 3 gives the first beat.
module sc_collector (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // a word's first beat comes in the next cycle
    input  wire skip_i,   // when the word is whole: its frame was malformed
    input  wire [LANES-1:0] bits_i,

    output wire out_payload_valid_o,
    output wire out_payload_last_o,
    output reg  [OUT_DATA_BITS-1:0] out_payload_o,
{%- if p.is_retried %}
    output wire out_verdict_o,  // the beat is the first of its payload
    output reg  out_failed_o,   // the frame was whole, but its word fails the CRC
{%- endif %}
    output reg  out_good_o
);
  localparam COUNT_BITS = $clog2(RESULT_BEATS + 1);
  localparam [COUNT_BITS-1:0] FIRST = 0, ONE = 1, LAST = RESULT_BEATS - 1;

  reg [BEATS+3:0] age_q;  // bit t is set t cycles after a word's first beat
  reg [N-1:0] word_q;  // bit t * LANES + j is position t + BEATS * j
  reg [3:1] valid_q;
  reg [3:2] last_q;

  wire whole = age_q[BEATS];
  wire unused_bits = ^{word_q, age_q};  // the frozen positions are not read

  genvar t;
  generate
    for (t = 0; t < BEATS; t = t + 1) begin : g_beat
      always @(posedge clk_i) if (age_q[t]) word_q[t*LANES+:LANES] <= bits_i;
    end
  endgenerate

  reg [RESULT_BEATS*OUT_DATA_BITS-1:0] payload_s1_q;
  reg [OUT_DATA_BITS-1:0] beat_s2_q;
  reg [COUNT_BITS-1:0] count_s1_q;
  reg skip_s1_q, skip_s2_q;

  wire last_s1 = count_s1_q == LAST;

  always @(posedge clk_i) begin : unload
    integer beat;
    age_q   <= rst_ni ? {age_q[BEATS+2:0], start_i} : {(BEATS + 4){1'b0}};
    valid_q <= rst_ni ? {valid_q[2:1], whole || (valid_q[1] && !last_s1)} : 3'b000;
    last_q  <= {last_q[2], last_s1};

    count_s1_q <= whole ? FIRST : (count_s1_q + ONE);
    if (whole) begin
      skip_s1_q <= skip_i;
      payload_s1_q <= {{ p.payload() }};
    end

    skip_s2_q <= skip_s1_q;
    beat_s2_q <= payload_s1_q[0+:OUT_DATA_BITS];
    for (beat = 1; beat < RESULT_BEATS; beat = beat + 1) begin
      if (count_s1_q == beat[COUNT_BITS-1:0]) beat_s2_q <= payload_s1_q[beat*OUT_DATA_BITS+:OUT_DATA_BITS];
    end

    out_payload_o <= skip_s2_q ? {OUT_DATA_BITS{1'b0}} : beat_s2_q;
  end

  assign {out_payload_valid_o, out_payload_last_o} = {valid_q[3], last_q[3]};
{%- if p.checks() > 0 %}

  // Each bit of the syndrome is the parity of the word's bits under a mask. It is added up in parts.
  localparam PART = {{ p.part_bits() }};
  localparam PARTS = N / PART;
  localparam [CHECKS-1:0] GOOD_SYNDROME = {{ p.good_syndrome() }};

  wire [N-1:0] masks[0:CHECKS-1];
{% for mask in p.masks() %}
  assign masks[{{ loop.index0 }}] = {{ mask }};
{%- endfor %}

  reg [CHECKS*PARTS-1:0] parts_s1_q;
  reg [CHECKS-1:0] syndrome_s2_q;

  genvar check;
  generate
    for (check = 0; check < CHECKS; check = check + 1) begin : g_check
      wire [N-1:0] covered = word_q & masks[check];

      always @(posedge clk_i) begin : add
        integer part;
        for (part = 0; part < PARTS; part = part + 1) begin
          if (whole) parts_s1_q[check*PARTS+part] <= ^covered[part*PART+:PART];
        end
        syndrome_s2_q[check] <= ^parts_s1_q[check*PARTS+:PARTS];
      end
    end
  endgenerate

  always @(posedge clk_i) out_good_o <= !skip_s2_q && (syndrome_s2_q == GOOD_SYNDROME);
{%- if p.is_retried %}
  always @(posedge clk_i) out_failed_o <= !skip_s2_q && (syndrome_s2_q != GOOD_SYNDROME);

  assign out_verdict_o = age_q[BEATS+3];
{%- endif %}
{%- else %}

  always @(posedge clk_i) out_good_o <= !skip_s2_q;
{%- endif %}
endmodule
