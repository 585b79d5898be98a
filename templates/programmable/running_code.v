  // A frame's first graph starts from the loader, and its later ones from these copies.
  reg [3:0] stages_q;
  reg [15:0] limit_q;
  reg [{{ p.graph_bits - 1 }}:0] last_graph_q;

  wire [3:0] starting_stages = start_graph ? stages_q : stages_i;
  wire [{{ p.stages }}:5] stages = {{ p.stages - 4 }}'d1 << starting_stages - 4'd5;
  wire unused_list = ^list_i[8:{{ p.graph_bits }}];

  always @(posedge clk_i) begin
    if (adopt_o) {stages_q, limit_q, last_graph_q} <= {stages_i, iterations_i, list_i[{{ p.graph_bits - 1 }}:0] - {{ p.graph_bits }}'d1};
  end
{%- if p.spec.stop() == StopRule::Sign %}

  reg adopted_crc_q, running_crc_q;

  always @(posedge clk_i) begin
    if (adopt_o) adopted_crc_q <= |crc_i;
    if (start) running_crc_q <= start_graph ? adopted_crc_q : |crc_i;
  end
{%- endif %}

  assign coming_graph_o = coming_graph;
