// Finds the longest leaf that begins at a place in a word of the frozen mask. The result follows a cycle later.
module scl_classifier (
    input  wire clk_i,

    input  wire [MASK_LANES-1:0] frozen_i,
{%- if p.has_parity() %}
    input  wire [MASK_LANES-1:0] checks_i,  // the parity-check bits of 5G NR, each of which is a leaf by itself
{%- endif %}
    input  wire [MASK_LEVEL-1:0] place_i,
{%- if p.has_code_of_one_leaf() %}
    input  wire [LEVEL_BITS-1:0] top_level_i,  // the level of the root's children, as the root is never a leaf
{%- endif %}

    output reg  [LEVEL_BITS-1:0] level_o,
    output reg  [KIND_BITS-1:0] kind_o
);
  // The mask from that place on. A lane matters only if the place is a multiple of a length that reaches the lane.
  wire [LEAF-1:0] frozen{% if p.has_parity() %}, checks{% endif %};
  wire [LEAF_LEVEL:0] is_leaf;
  wire [(LEAF_LEVEL+1)*KIND_BITS-1:0] kinds;

  genvar lane, level;
  generate
    for (lane = 0; lane < LEAF; lane = lane + 1) begin : g_lane
      localparam integer LANE = lane, KNOWN = (1 << $clog2(lane + 1)) - 1;

      wire [MASK_LEVEL-1:0] place = (place_i & ~KNOWN[MASK_LEVEL-1:0]) | LANE[MASK_LEVEL-1:0];

      assign frozen[lane] = frozen_i[place];
{%- if p.has_parity() %}
      assign checks[lane] = checks_i[place];
{%- endif %}
    end

    for (level = 1; level <= LEAF_LEVEL; level = level + 1) begin : g_level
      localparam SIZE = 1 << level;

      wire is_summed = &frozen[SIZE-2:0];  // a rate-0 or a repetition node
      wire is_free = !(|frozen[SIZE-1:{% if p.has_spc() %}1{% else %}0{% endif %}]);  // a rate-1 {% if p.has_spc() %}or a single-parity-check {% endif %}node
      wire fits = !(|place_i[level-1:0]){% if p.has_parity() %} && !(|checks[SIZE-1:0]){% endif %}{% if p.has_code_of_one_leaf() %} && (top_level_i >= level){% endif %};

      assign is_leaf[level] = fits && (is_summed || is_free);
      assign kinds[level*KIND_BITS+:KIND_BITS] =
          is_summed ? (frozen[SIZE-1] ? RATE0 : REPETITION) : {% if p.has_spc() %}(frozen[0] ? SPC : RATE1){% else %}RATE1{% endif %};
    end
  endgenerate

  assign is_leaf[0] = 1'b1;
  assign kinds[0+:KIND_BITS] = {% if p.has_parity() %}checks[0] ? PARITY_CHECK : {% endif %}frozen[0] ? RATE0 : RATE1;

  always @(posedge clk_i) begin : choose_longest
    integer k;
    for (k = 0; k <= LEAF_LEVEL; k = k + 1) begin
      if (is_leaf[k]) {level_o, kind_o} <= {k[LEVEL_BITS-1:0], kinds[k*KIND_BITS+:KIND_BITS]};
    end
  end
endmodule
