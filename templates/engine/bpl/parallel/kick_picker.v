// Chooses the code bit that a kick pins: the next one with a weak belief after the last pick, going round the slices.
// The bit is pinned to the opposite of its belief.
//
// The beliefs are sampled in an iteration's first cycle. One more cycle finds the tile, and another the slice in it.
// That is in time for the end of the shortest iteration, so a kick costs no cycle.
module kick_picker (
    input  wire clk_i,

    // Each slice's belief about its bottom row, which is a code bit in an iteration's first cycle.
    input  wire iteration_begins_i,
{%- if p.has.table %}
    input  wire [STAGES:MIN_STAGES] run_stages_i,  // one-hot
{%- endif %}
    input  wire [SLICES-1:0] belief_weak_i,
    input  wire [SLICES-1:0] belief_negative_i,

    input  wire run_load_i,  // a new graph starts, so no bit is pinned
    input  wire kick_i,  // release the pinned bit, and pin the pick from the last sample

    output wire [TILES-1:0] pin_tile_o,  // one-hot: the tile of the pinned bit
    output reg  [TILE_SLICES-1:0] pin_slice_o,  // one-hot: the slice in that tile, or zero if no bit is pinned
    output reg  pin_negative_o  // the bit is pinned to 1
);
  localparam W = TILE_SLICES;
{%- for (kind, count) in [("tiles", "TILES"), ("slices", "W")] %}

  // The {{ kind }} above the lowest one that is set, in logarithmic depth.
  function [{{ count }}-1:0] {{ kind }}_above(input [{{ count }}-1:0] set);
    integer span;
    begin
      {{ kind }}_above = set << 1;
      for (span = 1; span < {{ count }}; span = 2 * span) {{ kind }}_above = {{ kind }}_above | ({{ kind }}_above << span);
    end
  endfunction
{%- endfor %}
{%- if p.has.table %}

  // A code of length N / d uses every d-th slice.
  wire [SLICES-1:0] used = {SLICES{run_stages_i[STAGES]}}
{%- for stages in (p.least_stages()..p.stages).rev() %}
      | { {{- 1usize << (stages - 1) }}{ {{- (p.length >> stages) - 1 }}'d0, run_stages_i[{{ stages }}]}}
{%- endfor %};
{%- endif %}

  // The last pick, and the tiles and slices beyond it. All are zero before the first pick.
  reg [TILES-1:0] last_tile_q, later_tiles_q;
  reg [W-1:0] last_slice_q, later_slices_q;

  reg [SLICES-1:0] weak_s1_q, negative_s1_q;
  reg [TILES-1:0] any_weak_s1, weak_beyond_last_s1, tile_s2_q, tile_s3_q;
  reg [W-1:0] weak_s2, negative_s2, slice_s3_q, negative_s3_q;
  reg same_tile_s2_q;  // the chosen tile is the last pick's, and has a weak slice beyond that pick
  integer t;

  always @* begin
    weak_s2 = {W{1'b0}};
    negative_s2 = {W{1'b0}};
    for (t = 0; t < TILES; t = t + 1) begin
      any_weak_s1[t] = |weak_s1_q[t*W+:W];
      weak_beyond_last_s1[t] = last_tile_q[t] & (|(weak_s1_q[t*W+:W] & later_slices_q));
      weak_s2 = weak_s2 | (weak_s1_q[t*W+:W] & {W{tile_s2_q[t]}});
      negative_s2 = negative_s2 | (negative_s1_q[t*W+:W] & {W{tile_s2_q[t]}});
    end
  end

  wire [TILES-1:0] later_s1 = later_tiles_q & any_weak_s1;
  wire [TILES-1:0] other_tile_s1 =
      (|later_s1) ? (later_s1 & ~tiles_above(later_s1)) : (any_weak_s1 & ~tiles_above(any_weak_s1));
  wire [W-1:0] slices_s2 = same_tile_s2_q ? (weak_s2 & later_slices_q) : weak_s2;

  always @(posedge clk_i) begin
    if (iteration_begins_i) begin
      weak_s1_q <= belief_weak_i{% if p.has.table %} & used{% endif %};
      negative_s1_q <= belief_negative_i;
    end
    later_tiles_q <= tiles_above(last_tile_q);
    later_slices_q <= slices_above(last_slice_q);
    same_tile_s2_q <= |weak_beyond_last_s1;
    tile_s2_q <= (|weak_beyond_last_s1) ? last_tile_q : other_tile_s1;
    tile_s3_q <= tile_s2_q;
    slice_s3_q <= slices_s2 & ~slices_above(slices_s2);
    negative_s3_q <= negative_s2;

    if (run_load_i) begin
      last_tile_q <= {TILES{1'b0}};
      last_slice_q <= {W{1'b0}};
      pin_slice_o <= {W{1'b0}};
    end else if (kick_i) begin
      if (|tile_s3_q) {last_tile_q, last_slice_q} <= {tile_s3_q, slice_s3_q};
      pin_slice_o <= slice_s3_q;
      pin_negative_o <= ~(|(slice_s3_q & negative_s3_q));
    end
  end

  assign pin_tile_o = last_tile_q;
endmodule
