  localparam BLOCK_BITS = 164;
  localparam RUNS = {{ interleaver::runs().len() }};
  localparam COUNT_BITS = 8;

  // The positions of each run.
{%- for run in interleaver::runs() %}
  localparam [BLOCK_BITS-1:0] RUN{{ loop.index0 }} = {{ run }};
{%- endfor %}

  reg [RUNS*COUNT_BITS-1:0] shifts_q;

  always @(posedge clk_i) begin
    case ({{ pruned }})
{%- for shift in shifts %}
      8'd{{ loop.index }}: shifts_q <= {{ shift }};
{%- endfor %}
      default: shifts_q <= {RUNS*COUNT_BITS{1'b0}};
    endcase
  end
