// {% if p.undoes %}Puts each bit of a downlink block at its entry of{% else %}Closes the gaps in a downlink block whose bits stand at their entries of{% endif %} table 5.3.1.1-1 of TS 38.212.
//
// A block of K bits uses only the entries from 164 - K up; the others are pruned. The table is a few
// rising runs, so each run loses a prefix, and one shift for each run {% if p.undoes %}undoes that{% else %}leaves the block at the top{% endif %}.
module {% if p.undoes %}un{% endif %}pruner (
    input  wire clk_i,

    input  wire [NR_COUNT_BITS-1:0] pruned_i,  // 164 - K, steady from the cycle before bits_i
    input  wire [NR_INTERLEAVED_BITS-1:0] bits_i,  {%- if !p.undoes %}  // zero at the pruned entries{% endif %}
    output wire [NR_INTERLEAVED_BITS-1:0] bits_o  {%- if p.undoes %}  // undefined at the pruned entries{% endif %}
);
  localparam RUNS = {{ p.runs.len() }};

  // The positions of each run.
{%- for run in p.runs %}
  localparam [NR_INTERLEAVED_BITS-1:0] RUN{{ loop.index0 }} = {{ run }};
{%- endfor %}

  reg [RUNS*NR_COUNT_BITS-1:0] shifts_q;

  always @(posedge clk_i) begin
    case (pruned_i)
{%- for shifts in p.shifts %}
      8'd{{ loop.index }}: shifts_q <= {{ shifts }};
{%- endfor %}
      default: shifts_q <= {(RUNS * NR_COUNT_BITS) {1'b0}};
    endcase
  end

  assign bits_o =
{%- for run in 0..p.runs.len() %}{% let shift = format!("shifts_q[{run}*NR_COUNT_BITS+:NR_COUNT_BITS]") %}
      {% if loop.first %} {% else %}|{% endif %} {% if p.undoes %}((bits_i << {{ shift }}) & RUN{{ run }}){% else %}((bits_i & RUN{{ run }}) << {{ shift }}){% endif %}
{%- endfor %};
endmodule
