// One bit plane of the LLRs that the BPU is decoding. A code of m stages enters at stage m - 1,
// whose layout wants LLR i on row i * N / 2^m. The rows between hold zero, and stay still.
module {{ p.name }}_channel (
    input  wire clk_i,
    input  wire load_i,
    input  wire first_graph_i,
    input  wire [{{ p.stages }}:5] stages_i,  // one-hot
    input  wire [{{ p.n - 1 }}:0] loaded_i,
    input  wire [{{ p.n - 1 }}:0] shuffled_i,
    output reg  [{{ p.n - 1 }}:0] data_o
);
  localparam N = {{ p.n }};

  wire [N-1:0] x = first_graph_i ? loaded_i : shuffled_i;

  always @(posedge clk_i) begin
    if (load_i) data_o <= {N{stages_i[{{ p.stages }}]}} & x
{%- for m in (5..p.stages).rev() %}
      | {N{stages_i[{{ m }}]}} & {{ wiring::spread(p, *m) }}
{%- endfor %};
  end
endmodule
