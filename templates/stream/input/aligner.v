{%- let spare = p.spare_lanes() -%}
{%- let shifts = spare > 0 && !p.are_shortened() -%}
{%- if p.are_shortened() -%}
// Shortening leaves out the positions from {{ p.edge() }} on, so a frame ends inside its last beat. This stage
// sets the rest of that beat to zero, so that gain control does not count it.
{%- else -%}
// Puncturing leaves out the first {{ p.edge() }} positions, so LLR i of a frame belongs to position i + {{ p.edge() }}.
// This stage gives each LLR the beat and the lane of that position, and takes no cycle for it.
{%- endif %}
module aligner (
{%- if shifts %}
    input  wire clk_i,
{% endif %}
{%- if shifts %}
    input  wire in_take_i,
{%- endif %}
    input  wire [INDEX_BITS-1:0] in_index_i,  // the beat's number in its frame
{%- if spare > 0 %}
    input  wire [LANES*LLR_BITS-1:0] in_data_i,
{%- endif %}
{% if p.skipped_beats() > 0 %}
    output wire [INDEX_BITS-1:0] out_index_o{% if spare > 0 %},{% endif %}  // the beat's number in the block
{%- endif %}
{%- if spare > 0 %}
    output wire [LANES*LLR_BITS-1:0] out_data_o
{%- endif %}
);
{%- if p.skipped_beats() > 0 %}
  localparam [INDEX_BITS-1:0] SKIPPED_BEATS = {{ p.skipped_beats() }};  // that hold only punctured bits

  assign out_index_o = in_index_i + SKIPPED_BEATS;
{%- if spare > 0 %}
{% endif %}
{%- endif %}
{%- if spare > 0 %}
  localparam SPARE_BITS = {{ spare }} * LLR_BITS;  // of the lanes that a frame's last beat does not use
  localparam USED_BITS = LANES * LLR_BITS - SPARE_BITS;
  localparam [SPARE_BITS-1:0] ZEROS = 0;
{%- if shifts %}

  // The highest lanes of each beat become the lowest lanes of the next.
  reg [SPARE_BITS-1:0] carried_q;

  always @(posedge clk_i) if (in_take_i) carried_q <= in_data_i[USED_BITS+:SPARE_BITS];

  assign out_data_o = {in_data_i[0+:USED_BITS], (|in_index_i) ? carried_q : ZEROS};
{%- else %}
  localparam [INDEX_BITS-1:0] FINAL_BEAT = {{ p.edge() / p.lanes }};

  assign out_data_o = {(in_index_i == FINAL_BEAT) ? ZEROS : in_data_i[USED_BITS+:SPARE_BITS], in_data_i[0+:USED_BITS]};
{%- endif %}
{%- endif %}
endmodule
