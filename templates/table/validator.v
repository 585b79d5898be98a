{%- let map = p.map() -%}
// Examines an entry before it is enabled, so that the decoder never meets a code that makes no
// sense. Meanwhile it works out the entry's derived fields. It takes {{ map.validation_cycles() }} cycles.
module {{ p.name }}_validator (
    input  wire clk_i,
    input  wire run_i,  // low for at least a cycle between two entries

{%- for register in map.settings() %}{% if register.name != "iterations" %}
    input  wire [{{ register.bits - 1 }}:0] {{ register.name }}_i,
{%- endif %}{% endfor %}

    input  wire [31:0] frozen_i,  // in cycle i of the run, word i of the mask
    input  wire [{{ p.order_bits() - 1 }}:0] order_i,  // and graph i

    output wire derive_o,
    output wire inverse_bit_o,  // the next term of the divider's 1/g
{%- if p.recovers() %}
    output wire [23:0] triangle_o,
{%- endif %}

    output wire done_o,
    output reg  bad_count_o,
    output reg  bad_graph_o,
    output {% if p.recovers() %}reg {% else %}wire{% endif %} bad_format_o
);
  localparam STAGES = {{ p.stages }};
  localparam W = {{ p.stage_bits }};

  reg [8:0] step_q;
  reg [23:0] counts_q;  // the free positions in each nibble of the last word
  reg [5:0] word_free_q, crc_bits_q;
  reg [12:0] free_q, due_q;  // the positions that are not frozen, and how many there should be
  reg [31:0] series_q;

  reg [23:0] counts;
  reg [5:0] word_free, crc_bits;
  reg [{{ (1usize << p.stage_bits) - 1 }}:0] seen;
  reg moved;  // a stage that the code does not have
  integer i;

  always @* begin
    counts = 24'd0;
    word_free = 6'd0;
    crc_bits = 6'd0;
    for (i = 0; i < 32; i = i + 1) begin
      counts[i/4*3+:3] = counts[i/4*3+:3] + {2'd0, ~frozen_i[i]};
      if (crc_i[i]) crc_bits = i[5:0] + 6'd1;
    end
    for (i = 0; i < 8; i = i + 1) word_free = word_free + {3'd0, counts_q[3*i+:3]};
    seen  = {{ 1usize << p.stage_bits }}'d0;
    moved = 1'b0;
    for (i = 0; i < STAGES; i = i + 1) begin
      seen  = seen | {{ 1usize << p.stage_bits }}'d1 << order_i[i*W+:W];
      moved = moved | (i[3:0] >= stages_i && order_i[i*W+:W] != i[W-1:0]);
    end
  end

  wire in_mask = step_q < 9'd1 << stages_i - 4'd5;

  always @(posedge clk_i) begin
    if (!run_i) begin
      step_q <= 9'd0;
      {counts_q, word_free_q, free_q} <= 43'd0;
      series_q <= 32'd1;
      bad_graph_o <= 1'b0;
    end else begin
      step_q <= step_q + 9'd1;
      counts_q <= in_mask ? counts : 24'd0;
      word_free_q <= word_free;
      free_q <= free_q + {7'd0, word_free_q};
      if (step_q < list_i && (moved || !(&seen[STAGES-1:0]))) bad_graph_o <= 1'b1;
      if (derive_o) series_q <= series_q >> 1 ^ crc_i & {32{series_q[0]}};
    end
    crc_bits_q  <= crc_bits;
    bad_count_o <= free_q != due_q;
  end

  assign done_o = step_q == 9'd{{ map.validation_cycles() }};
  assign derive_o = run_i && step_q >= 9'd{{ map.validation_cycles() + 1 - p.chunk() }};
  assign inverse_bit_o = series_q[0];
{% if p.recovers() %}
  wire plain = link_i == 2'd{{ registers::PLAIN }};
  wire uplink = link_i == 2'd{{ registers::UPLINK }};
  wire downlink = ~plain & ~uplink;
  wire segmented = segments_i == 2'd2;
  wire short = uplink && payload_i < 13'd20;
  wire [14:0] block_bits = sent_i >> segmented;

  reg [12:0] data_bits_q;  // of a block, with its parity-check bits

  always @(posedge clk_i) begin
    data_bits_q <= segmented ? payload_i + 13'd1 >> 1
                 : short ? payload_i + 13'd3 : downlink && payload_i < 13'd12 ? 13'd12 : payload_i;
    due_q <= data_bits_q + {7'd0, crc_bits_q};
  end

  // The triangle of TS 38.212, 5.4.1.3 grows until it holds the block. Then the rows that hold
  // nothing come off its bottom, where the first has one place, the next two, and so on.
  reg [14:0] area_q;
  reg [7:0] side_q, rows_q, bottom_q;
  reg [2:0] found_q;  // these parity-check positions are free

  wire [23:0] parities = {parity2_i, parity1_i, parity0_i};
  wire [14:0] spare = area_q - block_bits;
  integer j;

  always @(posedge clk_i) begin
    if (!run_i) begin
      {area_q, side_q, rows_q, bottom_q} <= {15'd0, 8'd0, 8'd0, 8'd1};
    end else if (area_q < block_bits) begin
      {area_q, side_q, rows_q} <= {area_q + {7'd0, side_q} + 15'd1, side_q + 8'd1, side_q + 8'd1};
    end else if (spare >= {7'd0, bottom_q}) begin
      {area_q, rows_q, bottom_q} <= {area_q - {7'd0, bottom_q}, rows_q - 8'd1, bottom_q + 8'd1};
    end

    for (j = 0; j < 3; j = j + 1) begin
      if (!run_i) found_q[j] <= 1'b0;
      else if (in_mask && step_q == {6'd0, parities[8*j+5+:3]}) found_q[j] <= ~frozen_i[parities[8*j+:5]];
    end
  end

  assign triangle_o = {side_q, rows_q, bottom_q - spare[7:0]};

  wire distinct = parity0_i != parity1_i && parity0_i != parity2_i && parity1_i != parity2_i;
  wire repeats = block_bits >= 15'd1 << stages_i;

  always @(posedge clk_i) bad_format_o <= segmented && (!uplink || payload_i < 13'd360 || stages_i < 4'd9)
      || !plain && (stages_i > 4'd10 || block_bits > 15'd8192 || block_bits < {2'd0, free_q})
      || !plain && repeats != (matching_i == 2'd{{ registers::REPETITION }})
      || downlink && (payload_i > 13'd140 || crc_i != 32'h{{ "{:x}"|format(registers::DOWNLINK_CRC) }})
      || short && !(distinct && (&found_q));
{%- else %}
  always @(posedge clk_i) due_q <= payload_i + {7'd0, crc_bits_q};

  assign bad_format_o = 1'b0;
{%- endif %}
endmodule
