{%- let map = p.map() -%}
// One entry of the table of codes. Its parameters are its contents after a reset.
//
// The registers module writes it only while it is disabled and no frame uses it, so a frame sees
// one code from its first beat to its result.
module {{ p.name }}_entry #(
{%- for field in p.preloaded(0) %}
    parameter {{ field.range() }}{{ field.name|upper }} = {{ field.bits }}'d0{% if !loop.last %},{% endif %}
{%- endfor %}
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire chosen_i,  // the write is for this entry
{%- for field in p.table_writes() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}

    input  wire [{{ p.graph_bits - 1 }}:0] graph_i,
    input  wire [{{ p.graph_bits - 1 }}:0] read_graph_i,
{%- for field in p.stored() %}
    output reg  {{ field.range() }}{{ field.name }}_o,
{%- endfor %}
    output wire busy_o,
    output reg  incomplete_o,  // it has missed a write
    output wire [{{ p.order_bits() - 1 }}:0] order_o,      // graph graph_i
    output wire [{{ p.order_bits() - 1 }}:0] bus_order_o,  // graph read_graph_i

    input  wire begin_i,  // a frame for this entry comes in
    input  wire end_i     // one has its result
);
  localparam ORDER_BITS = {{ p.order_bits() }};
  localparam [ORDER_BITS-1:0] IDENTITY = {{ p.identity() }};

  wire write = chosen_i & write_i;

  reg [3:0] frames_q;  // at most seven fit between the input and the checker
  integer i;

  assign busy_o = frames_q != 4'd0;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      frames_q <= 4'd0;
      incomplete_o <= 1'b0;
{%- for field in p.preloaded(0) %}{% if field.name != "graphs" %}
      {{ field.name }}_o <= {{ field.name|upper }};
{%- endif %}{% endfor %}
    end else begin
      frames_q <= frames_q + {3'd0, begin_i} - {3'd0, end_i};
      if (chosen_i && missed_i) incomplete_o <= 1'b1;
      if (chosen_i && derive_i) inverse_o <= {inverse_o[{{ p.chunk() - 2 }}:0], inverse_bit_i};
{%- if p.recovers() %}
      if (chosen_i && derive_i) {side_o, rows_o, tail_o} <= triangle_i;
{%- endif %}
      if (write && word_i == 10'h{{ "{:03x}"|format(registers::CONTROL / 4) }}) {enabled_o, incomplete_o} <= {data_i[0], 1'b0};
{%- for register in map.settings() %}
      if (write && word_i == 10'h{{ "{:03x}"|format(register.offset / 4) }}) {{ register.name }}_o <= data_i[{{ register.bits - 1 }}:0];
{%- endfor %}
      for (i = 0; i < {{ p.n / 32 }}; i = i + 1) begin
        if (write && word_i == 10'h{{ "{:03x}"|format(registers::FROZEN / 4) }} + i[9:0]) frozen_o[32*i+:32] <= data_i;
      end
    end
  end

  // Graph 0 is always the identity, and has no storage.
  wire [ORDER_BITS-1:0] orders[0:{{ (1usize << p.graph_bits) - 1 }}];

  genvar g;
  generate
    for (g = 0; g < {{ 1usize << p.graph_bits }}; g = g + 1) begin : g_graph
{%- if map.list() > 1 %}
      if (g > 0 && g < {{ map.list() }}) begin : g_stored
        localparam [9:0] WORD = {{ registers::GRAPHS / 4 }} + 2 * g;
        reg [ORDER_BITS-1:0] order_q;

        always @(posedge clk_i) begin
          if (!rst_ni) order_q <= GRAPHS[(g-1)*ORDER_BITS+:ORDER_BITS];
{%- if p.stages > 8 %}
          else if (write && word_i == WORD) order_q[31:0] <= data_i;
          else if (write && word_i == WORD + 10'd1) order_q[ORDER_BITS-1:32] <= data_i[ORDER_BITS-33:0];
{%- else %}
          else if (write && word_i == WORD) order_q <= {{ p.narrow_order("data_i") }};
{%- endif %}
        end

        assign orders[g] = order_q;
      end else begin : g_identity
        assign orders[g] = IDENTITY;
      end
{%- else %}
      assign orders[g] = IDENTITY;
{%- endif %}
    end
  endgenerate

  assign order_o = orders[graph_i];
  assign bus_order_o = orders[read_graph_i];
endmodule
