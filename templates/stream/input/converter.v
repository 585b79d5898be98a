// Turns a beat into bit planes of sign and magnitude: bit b of lane i is bit b * LANES + i.
{%- if p.has_rate_recovery() %}
// A register holds the beat for rate recovery.
{%- endif %}
module converter (
{%- if p.has_rate_recovery() %}
    input  wire clk_i,
    input  wire in_take_i,
{%- endif %}
    input  wire [IN_DATA_BITS-1:0] in_data_i,
{%- if framing::masks_lanes(p) %}
    input  wire [LANES-1:0] in_used_i,  // the lanes that belong to the frame
{%- endif %}
{%- if p.has_gain_control() && !p.has_rate_recovery() %}
    output wire [TERM_BITS*LANES-1:0] out_terms_o,  // the magnitudes, for gain control
{%- endif %}
    output {% if p.has_rate_recovery() %}reg {% else %}wire{% endif %} [RECEIVED_BITS*LANES-1:0] out_beat_o
);
  localparam GROUP = {{ p.lanes().min(32) }};  // tools limit the passes of one loop

  wire [RECEIVED_BITS*LANES-1:0] planes;

  genvar g, i, b;
  generate
    for (g = 0; g < LANES; g = g + GROUP) begin : g_group
      for (i = g; i < g + GROUP; i = i + 1) begin : g_lane
        wire [RECEIVED_BITS-1:0] llr;

        lane u_lane (.llr_i(in_data_i[i*LANE_BITS+:LANE_BITS]), .llr_o(llr));

        for (b = 0; b < RECEIVED_BITS; b = b + 1) begin : g_bit
          assign planes[b*LANES+i] = llr[b];
        end
      end
    end
  endgenerate
{% if p.has_rate_recovery() %}
  always @(posedge clk_i) if (in_take_i) out_beat_o <= planes;
{%- else %}
  assign out_beat_o = planes;
{%- if p.has_gain_control() %}
  assign out_terms_o = planes[TERM_BITS*LANES-1:0]{% if framing::masks_lanes(p) %} & {TERM_BITS{in_used_i}}{% endif %};
{%- endif %}
{%- endif %}
endmodule
