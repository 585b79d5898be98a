// Registers for several bit planes, which load together and go through the same sub-routings. They share the logic
// that works out which rows change.
module router #(
    parameter PLANES = 1
) (
    input  wire clk_i,
    input  wire load_i,
    input  wire [PLANES*N-1:0] data_i,
    input  wire [ROUTES-1:0] route_i,  // one-hot, or zero to hold the data
    output wire [PLANES*N-1:0] data_o
);
  wire [ROUTES-1:0] route = route_i & {ROUTES{~load_i}};
  wire [N-1:0] change = {N{load_i}}
{%- for k in 0..p.stages - 1 %}
      | ({N{route_i[{{ k }}]}} & (PAIRS{{ k }} | (PAIRS{{ k }} << {{ 1usize << k }})))
{%- endfor %};

  genvar b;
  generate
    for (b = 0; b < PLANES; b = b + 1) begin : g_plane
      plane u_plane (.data_i(data_i[b*N+:N]), .data_o(data_o[b*N+:N]), .*);
    end
  endgenerate
endmodule
