  localparam BLOCK_BITS = 164;
  localparam RUNS = {{ interleaver::runs().len() }};
  localparam COUNT_BITS = 8;

  // The positions of each run.
{%- for run in interleaver::runs() %}
  localparam [BLOCK_BITS-1:0] RUN{{ loop.index0 }} = {{ run }};
{%- endfor %}

  reg [RUNS*COUNT_BITS-1:0] shifts_q;  // the entries that are pruned, up to the end of each run

  always @(posedge clk_i) begin
    case ({{ pruned }})
{%- for lost in 1..129 %}
      8'd{{ lost }}: shifts_q <= {{ interleaver::shifts(*lost) }};
{%- endfor %}
      default: shifts_q <= {RUNS*COUNT_BITS{1'b0}};
    endcase
  end
