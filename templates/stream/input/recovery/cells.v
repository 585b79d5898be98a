// One bit plane of the block that is being recovered. Each bank reads and writes one row a cycle.
module cells {% include "stream/input/plane_parameters.v" %}(
    input  wire clk_i,
    input  wire [N-1:0] addressed_i,  // the cells to read,
    input  wire [N-1:0] chosen_i,     // and to write
    input  wire [{{ p.banks() - 1 }}:0] new_i,
    output reg  [{{ p.banks() - 1 }}:0] old_o,
{%- include "stream/input/plane_ports.v" %}
    output wire [N-1:0] data_o  // in the order of graph 0
);
  localparam BANKS = {{ p.banks() }};
  localparam SIZE = {{ p.n }};
  localparam ROWS = SIZE / BANKS;

{% include "stream/input/plane_register.v" %}

  integer row;

  always @* begin
    old_o = {BANKS{1'b0}};
    for (row = 0; row < ROWS; row = row + 1) begin
      old_o = old_o | (data_q[row*BANKS+:BANKS] & addressed_i[row*BANKS+:BANKS]);
    end
  end

  always @(posedge clk_i) data_q <= ({% if p.has_gain_control() %}kept{% else %}data_q{% endif %} & ~chosen_i) | ({ROWS{new_i}} & chosen_i);

  assign data_o = {{ verilog::gather("data_q", p.first_order().sources().as_slice()) }};
endmodule
