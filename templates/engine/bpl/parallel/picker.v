// Chooses the code bit that a kick pins: the next weak one after the last, going round the slices.
//
// A sample gives its pick in two more cycles: one finds the tile, and one the slice in it. That is
// in time for the end of the shortest iteration, so a kick costs no cycle.
module picker (
    input  wire clk_i,

    // Each slice's belief about its bottom row, which is the channel's in an iteration's first cycle.
    input  wire sample_i,
{%- if p.programmable() %}
    input  wire [{{ p.stages }}:{{ p.least_stages() }}] stages_i,  // one-hot
{%- endif %}
    input  wire [{{ p.n / 2 - 1 }}:0] weak_i,
    input  wire [{{ p.n / 2 - 1 }}:0] negative_i,

    input  wire clear_i,  // a graph starts
    input  wire kick_i,   // release the pinned bit, and pin the last sample's pick

    // The pinned slice. Both are one-hot; with no pin, slice_o is zero.
    output wire [{{ p.tiles() - 1 }}:0] tile_o,
    output reg  [{{ p.tile_slices() - 1 }}:0] slice_o,
    output reg  negative_o
);
  localparam SLICES = {{ p.tile_slices() }};
  localparam TILES = {{ p.tiles() }};
{%- for kind in ["TILES", "SLICES"] %}

  // The {{ kind|lower }} above the lowest one that is set, in logarithmic depth.
  function [{{ kind }}-1:0] {{ kind|lower }}_above(input [{{ kind }}-1:0] set);
    integer span;
    begin
      {{ kind|lower }}_above = set << 1;
      for (span = 1; span < {{ kind }}; span = 2 * span) {{ kind|lower }}_above = {{ kind|lower }}_above | ({{ kind|lower }}_above << span);
    end
  endfunction
{%- endfor %}

  reg [TILES*SLICES-1:0] weak_q, negative_q;
  reg [TILES-1:0] last_tile_q, found_tile_q, picked_tile_q;
  reg [SLICES-1:0] last_slice_q, picked_slice_q, picked_negatives_q;
  reg same_tile_q;  // the found tile is the last pick's, and has a weak slice beyond it
{%- if p.programmable() %}

  // A short code uses every so-manieth slice.
  wire [TILES*SLICES-1:0] used = {TILES * SLICES{stages_i[{{ p.stages }}]}}
{%- for stages in (p.least_stages()..p.stages).rev() %}
      | { {{- 1usize << (stages - 1) }}{ {{- (p.n >> stages) - 1 }}'d0, stages_i[{{ stages }}]}}
{%- endfor %};
{%- endif %}

  // What lies beyond the last pick. Before the first, nothing does.
  reg [TILES-1:0] later_tiles_q;
  reg [SLICES-1:0] later_slices_q;

  reg [TILES-1:0] any, same;
  reg [SLICES-1:0] found, found_negative;
  integer t;

  always @* begin
    found = {SLICES{1'b0}};
    found_negative = {SLICES{1'b0}};
    for (t = 0; t < TILES; t = t + 1) begin
      any[t] = |weak_q[t*SLICES+:SLICES];
      same[t] = last_tile_q[t] & (|(weak_q[t*SLICES+:SLICES] & later_slices_q));
      found = found | (weak_q[t*SLICES+:SLICES] & {SLICES{found_tile_q[t]}});
      found_negative = found_negative | (negative_q[t*SLICES+:SLICES] & {SLICES{found_tile_q[t]}});
    end
  end

  wire [TILES-1:0] later = later_tiles_q & any;
  wire [TILES-1:0] other_tile = (|later) ? (later & ~tiles_above(later)) : (any & ~tiles_above(any));
  wire [SLICES-1:0] slices = same_tile_q ? (found & later_slices_q) : found;

  always @(posedge clk_i) begin
    if (sample_i) begin
      weak_q <= weak_i{% if p.programmable() %} & used{% endif %};
      negative_q <= negative_i;
    end
    later_tiles_q <= tiles_above(last_tile_q);
    later_slices_q <= slices_above(last_slice_q);
    same_tile_q <= |same;
    found_tile_q <= (|same) ? last_tile_q : other_tile;
    picked_tile_q <= found_tile_q;
    picked_slice_q <= slices & ~slices_above(slices);
    picked_negatives_q <= found_negative;

    if (clear_i) begin
      last_tile_q <= {TILES{1'b0}};
      last_slice_q <= {SLICES{1'b0}};
      slice_o <= {SLICES{1'b0}};
    end else if (kick_i) begin
      if (|picked_tile_q) last_tile_q <= picked_tile_q;
      if (|picked_tile_q) last_slice_q <= picked_slice_q;
      slice_o <= picked_slice_q;
      negative_o <= ~(|(picked_slice_q & picked_negatives_q));
    end
  end

  assign tile_o = last_tile_q;
endmodule
