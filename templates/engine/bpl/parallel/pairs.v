  // The lower position of each pair that is exchanged in this cycle.
{%- for k in 0..p.stages - 1 %}
  wire [N-1:0] pairs{{ k }} = { {{- p.n >> (k + 2) }}{ {{- 2usize << k }}'d0, { {{- 1usize << k }}{route_i[{{ k }}]}}, {{ 1usize << k }}'d0}};
{%- endfor %}
