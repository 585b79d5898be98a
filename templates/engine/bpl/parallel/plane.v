// A register with one bit for each of the N rows, which can apply any of the fixed sub-routings to itself (Ren et
// al., equation 13). Sub-routing k exchanges the rows whose index bits k + 1 and k are 01 and 10.
module plane (
    input  wire clk_i,
    input  wire load_i,
    input  wire [N-1:0] data_i,
    input  wire [ROUTES-1:0] route_i,  // one-hot or zero, and zero while load_i is set
    input  wire [N-1:0] change_i,  // the rows that the load or the sub-routing writes
    output reg  [N-1:0] data_o
);
  localparam LOOP_ROWS = {{ verilog::loop_length(*p.length) }};  // some tools limit the passes of one loop
{% for k in 0..p.stages - 1 %}
  wire [N-1:0] pairs{{ k }} = PAIRS{{ k }} & {N{route_i[{{ k }}]}};
{%- endfor %}
  wire [N-1:0] arriving = (data_i & {N{load_i}})
{%- for k in 0..p.stages - 1 %}
      | ((data_o >> {{ 1usize << k }}) & pairs{{ k }}) | ((data_o & pairs{{ k }}) << {{ 1usize << k }})
{%- endfor %};

  // Each bit has a choice of its own, which synthesis turns into that flip-flop's enable.
  reg [N-1:0] data_d;

  genvar g;
  generate
    for (g = 0; g < N; g = g + LOOP_ROWS) begin : g_rows
      integer i;
      always @* for (i = g; i < g + LOOP_ROWS; i = i + 1) data_d[i] = change_i[i] ? arriving[i] : data_o[i];
    end
  endgenerate

  always @(posedge clk_i) data_o <= data_d;
endmodule
