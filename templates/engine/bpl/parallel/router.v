// Planes that load together and go through the same sub-routings. They share their enables.
module router #(
    parameter PLANES = 1
) (
    input  wire clk_i,
    input  wire load_i,
    input  wire [PLANES*{{ p.n }}-1:0] data_i,
    input  wire [{{ p.stages - 2 }}:0] route_i,  // one-hot, or zero to hold
    output wire [PLANES*{{ p.n }}-1:0] data_o
);
  localparam ROUTES = {{ p.stages - 1 }};

{% include "engine/bpl/parallel/pairs.v" %}

  wire [ROUTES-1:0] route = route_i & {ROUTES{~load_i}};
  wire [N-1:0] change = {N{load_i}}
{%- for k in 0..p.stages - 1 %}
      | pairs{{ k }} | (pairs{{ k }} << {{ 1usize << k }})
{%- endfor %};

  genvar b;
  generate
    for (b = 0; b < PLANES; b = b + 1) begin : g_plane
      plane plane (
          .clk_i   (clk_i),
          .load_i  (load_i),
          .data_i  (data_i[b*N+:N]),
          .route_i (route),
          .change_i(change),
          .data_o  (data_o[b*N+:N])
      );
    end
  endgenerate
endmodule
