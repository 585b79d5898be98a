{%- let runs = interleaver::runs() -%}
// Puts each bit of a downlink block at its entry of table 5.3.1.1-1. The table is a few rising
// runs, so each run has lost a prefix, and one shift for each run undoes that.
module {{ p.name }}_unpruner (
    input  wire clk_i,

    input  wire [7:0] pruned_i,  // steady from the cycle before bits_i
    input  wire [163:0] bits_i,
    output wire [163:0] bits_o   // anything at the entries below pruned_i
);
  localparam BLOCK_BITS = 164;
  localparam RUNS = {{ runs.len() }};
  localparam COUNT_BITS = 8;

  // The positions of each run.
{%- for run in runs.iter() %}
  localparam [BLOCK_BITS-1:0] RUN{{ loop.index0 }} = {{ run }};
{%- endfor %}

  reg [RUNS*COUNT_BITS-1:0] shifts_q;

  always @(posedge clk_i) begin
    case (pruned_i)
{%- for pruned in 1..129 %}
      8'd{{ pruned }}: shifts_q <= {{ interleaver::shifts(*pruned) }};
{%- endfor %}
      default: shifts_q <= {RUNS*COUNT_BITS{1'b0}};
    endcase
  end

  assign bits_o =
{%- for run in 0..runs.len() %}
      {% if loop.first %} {% else %}|{% endif %} ((bits_i << shifts_q[{{ run }}*COUNT_BITS+:COUNT_BITS]) & RUN{{ run }})
{%- endfor %};
endmodule
