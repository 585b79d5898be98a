{%- let beats = p.edge() % p.beats() -%}
{%- if p.are_shortened() -%}
// Gives the engine the largest positive LLR at the positions from {{ p.edge() }} on, which are shortened.
{%- else -%}
// Gives the engine the LLR 0 at the first {{ p.edge() }} positions, which are punctured.
{%- endif %}
// Lane j of beat t holds position t + BEATS * j, so at most one lane has both missing and received LLRs.
module filler (
{%- if beats > 0 %}
    input  wire clk_i,

    input  wire in_start_i,  // this beat is the first of a frame
{%- endif %}
    input  wire [LANES*SCALED_BITS-1:0] in_transposed_llrs_i,

    output wire [LANES*SCALED_BITS-1:0] out_transposed_llrs_o
);
  localparam EDGE_LANE = {{ p.edge() / p.beats() }};  // in which the missing bits {% if p.are_shortened() %}begin{% else %}end{% endif %}
  localparam [LANES-1:0] EARLY_LANES = ~({LANES{1'b1}} << EDGE_LANE);
  localparam [SCALED_BITS-1:0] MISSING_LLR = {% if p.are_shortened() %}(1 << (SCALED_BITS - 1)) - 1{% else %}0{% endif %};
{%- if beats > 0 %}
  localparam [BEAT_BITS-1:0] EARLY_BEATS = {{ beats }};  // of that lane, whose positions lie before the edge
  localparam [BEAT_BITS-1:0] NONE = 0, ONE = 1;
  localparam [LANES-1:0] FIRST_LANE = 1;

  reg [BEAT_BITS-1:0] left_q;  // the early beats that are still to come

  wire [BEAT_BITS-1:0] left = in_start_i ? EARLY_BEATS : left_q;

  always @(posedge clk_i) left_q <= (left == NONE) ? NONE : (left - ONE);

  wire [LANES-1:0] early = EARLY_LANES | ((FIRST_LANE << EDGE_LANE) & {LANES{left != NONE}});
  wire [LANES-1:0] missing = {% if p.are_shortened() %}~{% endif %}early;
{%- else %}

  wire [LANES-1:0] missing = {% if p.are_shortened() %}~{% endif %}EARLY_LANES;
{%- endif %}

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign out_transposed_llrs_o[lane*SCALED_BITS+:SCALED_BITS] =
          missing[lane] ? MISSING_LLR : in_transposed_llrs_i[lane*SCALED_BITS+:SCALED_BITS];
    end
  endgenerate
endmodule
