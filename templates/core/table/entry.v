{%- let map = p.map() -%}
// One entry of the table of codes. Its parameters are its contents after a reset.
//
// The registers module writes it only while it is disabled and no frame uses it, so a frame sees
// one code from its first beat to its result.
module entry #(
{%- for field in p.preloaded(0) %}
    parameter {{ field.range() }}INITIAL_{{ field.name|upper }} = {{ field.bits }}'d0{% if !loop.last %},{% endif %}
{%- endfor %}
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire chosen_i,  // the write is for this entry
{%- for field in p.table_writes() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
{% if p.has_port(Port::Shuffled) %}
    input  wire [GRAPH_BITS-1:0] graph_i,
{%- endif %}
{%- if !p.in_memory() %}
    input  wire [GRAPH_BITS-1:0] read_graph_i,
{%- endif %}
{%- for field in p.stored() %}
    output reg  {{ field.range() }}{{ field.name }}_o,
{%- endfor %}
    output wire busy_o,
    output reg  incomplete_o,  // it has missed a write
{%- if p.has_port(Port::Shuffled) %}
    output wire [ORDER_BITS-1:0] order_o,      // graph graph_i
{%- endif %}
{%- if !p.in_memory() %}
    output wire [ORDER_BITS-1:0] bus_order_o,  // graph read_graph_i
{%- endif %}

    input  wire begin_i,  // a frame for this entry comes in
    input  wire end_i     // one has its result
);
  localparam WORD_BITS = 10;  // of a register's number in the page
  localparam INVERSE_BITS = {{ p.chunk() }};
{%- if !p.in_memory() %}
  localparam DATA_BITS = 32;
  localparam MASK_WORDS = {{ p.n / 32 }};
  localparam GRAPH_SLOTS = {{ 1usize << p.graph_bits }};
{%- if p.stores_graphs() %}
  localparam LIST_SIZE = {{ map.list() }};
{%- endif %}
  localparam [ORDER_BITS-1:0] IDENTITY = {{ p.identity() }};
{%- endif %}

  {{ p.word("control", registers::CONTROL) }}
{%- for register in map.settings() %}
  {{ p.word(register.name, *register.offset) }}
{%- endfor %}
{%- if !p.in_memory() %}
  {{ p.word("frozen", registers::FROZEN) }}
{%- if p.stores_graphs() %}
  {{ p.word("graph", registers::GRAPHS) }}
{%- endif %}
{%- endif %}

  // At most eight frames fit between the input and the checker.
  localparam FRAME_BITS = 4;
  localparam [FRAME_BITS-1:0] NO_FRAMES = 0;

  wire write = chosen_i & write_i;

  reg [FRAME_BITS-1:0] frames_q;
  reg ended_q;  // the checker's verdict comes too late in its cycle to be counted there
{%- if !p.in_memory() %}
  integer i;
{%- endif %}

  assign busy_o = frames_q != NO_FRAMES;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      frames_q <= NO_FRAMES;
      ended_q <= 1'b0;
      incomplete_o <= 1'b0;
{%- for field in p.preloaded(0) %}{% if field.name != "graphs" %}
      {{ field.name }}_o <= INITIAL_{{ field.name|upper }};
{%- endif %}{% endfor %}
    end else begin
      frames_q <= frames_q + { {(FRAME_BITS - 1){1'b0}}, begin_i} - { {(FRAME_BITS - 1){1'b0}}, ended_q};
      ended_q <= end_i;
      if (chosen_i && missed_i) incomplete_o <= 1'b1;
      if (chosen_i && derive_i) begin
        inverse_o <= {inverse_o[INVERSE_BITS-2:0], inverse_bit_i};
{%- if p.has_gain_control() %}
        limit_o <= limit_i;
{%- endif %}
{%- if p.has_rate_recovery() %}
        side_o <= side_i;
        rows_o <= rows_i;
        tail_o <= tail_i;
{%- endif %}
      end
      if (write && (word_i == CONTROL_WORD)) begin
        if (!enabled_o) last_llr_o <= last_llr_i;
        enabled_o <= data_i[0];
        incomplete_o <= 1'b0;
      end
{%- for register in map.settings() %}
      if (write && (word_i == {{ register.name|upper }}_WORD)) {{ register.name }}_o <= data_i[{{ register.bits - 1 }}:0];
{%- endfor %}
{%- if !p.in_memory() %}
      for (i = 0; i < MASK_WORDS; i = i + 1) begin
        if (write && (word_i == FROZEN_WORD + i[WORD_BITS-1:0])) frozen_o[DATA_BITS*i+:DATA_BITS] <= data_i;
      end
{%- endif %}
    end
  end
{%- if !p.in_memory() %}

  // Graph 0 is always the identity, and has no storage.
  wire [ORDER_BITS-1:0] orders[0:GRAPH_SLOTS-1];

  genvar g;
  generate
    for (g = 0; g < GRAPH_SLOTS; g = g + 1) begin : g_graph
{%- if p.stores_graphs() %}
      if ((g > 0) && (g < LIST_SIZE)) begin : g_stored
        localparam [WORD_BITS-1:0] WORD = GRAPH_WORD + 2 * g;  // each graph has two
        reg [ORDER_BITS-1:0] order_q;

        always @(posedge clk_i) begin
          if (!rst_ni) order_q <= INITIAL_GRAPHS[(g-1)*ORDER_BITS+:ORDER_BITS];
{%- if p.stages > 8 %}
          else if (write && (word_i == WORD)) order_q[DATA_BITS-1:0] <= data_i;
          else if (write && (word_i == WORD + 1'b1)) order_q[ORDER_BITS-1:DATA_BITS] <= data_i[ORDER_BITS-DATA_BITS-1:0];
{%- else %}
          else if (write && (word_i == WORD)) order_q <= {{ p.narrow_order("data_i") }};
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
{% if p.has_port(Port::Shuffled) %}
  assign order_o = orders[graph_i];
{%- endif %}
  assign bus_order_o = orders[read_graph_i];
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("a_code_in_use_is_never_written", "!(write && (word_i != CONTROL_WORD) && (enabled_o || busy_o))") }}
  {{ p.assert("an_enabled_entry_is_complete", "!(enabled_o && incomplete_o)") }}
  {{ p.assert("only_an_enabled_entry_takes_frames", "enabled_o || !begin_i") }}
  {{ p.assert("only_a_frame_that_began_ends", "busy_o || !end_i") }}
`endif
endmodule
