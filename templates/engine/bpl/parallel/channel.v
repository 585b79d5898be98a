// Holds one bit plane of the block that is being decoded, shuffled for the graph of the run.
{%- if p.has.table %}
//
// A code of m stages enters at stage m - 1, whose layout has LLR i on row i * N / 2^m. The rows between hold zero,
// so their messages never change.
{%- endif %}
module channel (
    input  wire clk_i,
    input  wire run_load_i,
    input  wire start_graph_i,  // the run is on a later graph, so its plane comes from the shuffler
{%- if p.has.table %}
    input  wire [STAGES:MIN_STAGES] stages_i,  // one-hot: the stages of the run's code
{%- endif %}
    input  wire [N-1:0] offered_i,
    input  wire [N-1:0] shuffled_i,
    output reg  [N-1:0] data_o
);
  wire [N-1:0] chosen = start_graph_i ? shuffled_i : offered_i;

  always @(posedge clk_i) begin
{%- if p.has.table %}
    if (run_load_i) data_o <= ({N{stages_i[STAGES]}} & chosen)
{%- for stages in (p.least_stages()..p.stages).rev() %}
      | ({N{stages_i[{{ stages }}]}} & {{ p.spread("chosen", *stages) }})
{%- endfor %};
{%- else %}
    if (run_load_i) data_o <= chosen;
{%- endif %}
  end
endmodule
