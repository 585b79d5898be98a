// One bit of each of the N positions, in a register with the n-1 fixed sub-routings (Ren,
// equation 13). Sub-routing k exchanges the positions whose index bits k+1 and k are 01 and 10.
module {{ p.name }}_plane (
    input  wire clk_i,
    input  wire load_i,
    input  wire [{{ p.n - 1 }}:0] data_i,
    input  wire [{{ p.stages - 2 }}:0] route_i,  // one-hot, or zero to hold
    output reg  [{{ p.n - 1 }}:0] data_o
);
  localparam N = {{ p.n }};

  // The lower position of each pair that is exchanged in this cycle.
{%- for k in 0..p.stages - 1 %}
  wire [N-1:0] pairs{{ k }} = { {{- p.n >> (k + 2) }}{ {{- 2usize << k }}'d0, { {{- 1usize << k }}{route_i[{{ k }}]}}, {{ 1usize << k }}'d0}};
{%- endfor %}

  wire [N-1:0] moving =
{%- for k in 0..p.stages - 1 %}
      {% if loop.first %} {% else %}|{% endif %} pairs{{ k }} | pairs{{ k }} << {{ 1usize << k }}
{%- endfor %};

  always @(posedge clk_i) begin
    if (load_i) data_o <= data_i;
    else data_o <= data_o & ~moving
{%- for k in 0..p.stages - 1 %}
        | (data_o >> {{ 1usize << k }}) & pairs{{ k }} | (data_o & pairs{{ k }}) << {{ 1usize << k }}
{%- endfor %};
  end
endmodule
