// Puts each bit of a downlink block at its entry of table 5.3.1.1-1. The table is a few rising
// runs, so each run has lost a prefix, and one shift for each run undoes that.
module unpruner (
    input  wire clk_i,

    input  wire [7:0] pruned_i,  // steady from the cycle before bits_i
    input  wire [163:0] bits_i,
    output wire [163:0] bits_o   // anything at the entries below pruned_i
);
{% let pruned = "pruned_i" %}{% let shifts = interleaver::pruned_before() %}{% include "stream/output/serial/runs.v" %}

  assign bits_o =
{%- for run in 0..interleaver::runs().len() %}
      {% if loop.first %} {% else %}|{% endif %} ((bits_i << shifts_q[{{ run }}*COUNT_BITS+:COUNT_BITS]) & RUN{{ run }})
{%- endfor %};
endmodule
