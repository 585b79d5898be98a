// One bit plane of the frame that the BPU is decoding.
{%- if p.programmable() %} A code of m stages enters at stage m - 1,
// whose layout wants LLR i on row i * N / 2^m. The rows between hold zero, and stay still.
{%- endif %}
module channel (
    input  wire clk_i,
    input  wire load_i,
    input  wire first_graph_i,
{%- if p.programmable() %}
    input  wire [{{ p.stages }}:{{ p.least_stages() }}] stages_i,  // one-hot
{%- endif %}
    input  wire [N-1:0] loaded_i,
    input  wire [N-1:0] shuffled_i,
    output reg  [N-1:0] data_o
);

  wire [N-1:0] chosen = first_graph_i ? loaded_i : shuffled_i;

  always @(posedge clk_i) begin
{%- if p.programmable() %}
    if (load_i) data_o <= ({N{stages_i[{{ p.stages }}]}} & chosen)
{%- for stages in (p.least_stages()..p.stages).rev() %}
      | ({N{stages_i[{{ stages }}]}} & {{ p.spread("chosen", *stages) }})
{%- endfor %};
{%- else %}
    if (load_i) data_o <= chosen;
{%- endif %}
  end
endmodule
