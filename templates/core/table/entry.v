{%- let holds_graphs = p.has_graphs() && !p.in_ram -%}
// One entry of the table of codes. Its parameters INITIAL_* are its contents after a reset.
//
// The register map writes an entry only while it is disabled and no frame uses it, so a frame sees
// one code from its first beat to its result.
module entry #(
{%- for (name, _) in p.contents(None) %}
    parameter {% if name == "graphs" %}[{{ p.map.list() }}*ORDER_BITS-1:0] {% else %}{{ self::range(name) }}{% endif %}INITIAL_{{ name|upper }} = 0{% if !loop.last %},{% endif %}
{%- endfor %}
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire chosen_i,  // the write is for this entry
{%- for (name, comment) in p.writes() %}
    input  wire {{ self::range(name) }}table_{{ name }}_i,{{ comment }}
{%- endfor %}
{% for name in p.stored() %}
    output reg  {{ self::range(name) }}code_{{ name }}_o,
{%- endfor %}
    output wire code_busy_o,  // a frame uses the entry
    output reg  code_incomplete_o,  // the entry has missed a write
{%- for port in p.readers("order") %}{% if holds_graphs %}
    input  wire [GRAPH_BITS-1:0] {{ port }}_index_i,
    output wire [ORDER_BITS-1:0] code_{{ port }}_order_o,  // the graph {{ port }}_index_i
{%- endif %}{% endfor %}

    input  wire begin_i,  // a frame begins to use the entry
    input  wire end_i  // a frame stops using it
);
  localparam FRAME_BITS = 4;  // at most eight frames fit between the input and the checker
  localparam [FRAME_BITS-1:0] NO_FRAMES = 0;

  reg [FRAME_BITS-1:0] frames_q;
  reg ended_q;  // the checker's verdict comes too late in its cycle to be counted there

  wire write = chosen_i & table_write_i;

  assign code_busy_o = frames_q != NO_FRAMES;

  always @(posedge clk_i) begin{% if !p.in_ram %} : update
    integer i;{% endif %}
    if (!rst_ni) begin
      frames_q <= NO_FRAMES;
      ended_q <= 1'b0;
      code_incomplete_o <= 1'b0;
{%- for name in p.stored() %}
      code_{{ name }}_o <= INITIAL_{{ name|upper }};
{%- endfor %}
    end else begin
      frames_q <= frames_q + { {(FRAME_BITS - 1) {1'b0}}, begin_i} - { {(FRAME_BITS - 1) {1'b0}}, ended_q};
      ended_q <= end_i;
      if (chosen_i && table_missed_i) code_incomplete_o <= 1'b1;
      if (chosen_i && table_derive_i) begin
        code_inverse_o <= {code_inverse_o[CODE_INVERSE_BITS-2:0], table_inverse_bit_i};
{%- for name in p.derived() %}
        code_{{ name }}_o <= table_{{ name }}_i;
{%- endfor %}
      end
      if (write && (table_word_i == CONTROL_WORD)) begin
        if (!code_enabled_o) code_last_llr_o <= table_last_llr_i;
        code_enabled_o <= table_data_i[0];
        code_incomplete_o <= 1'b0;
      end
{%- for register in p.map.settings() %}{% let name = register.name.to_uppercase() %}
      if (write && (table_word_i == {{ name }}_WORD)) begin
        code_{{ register.name }}_o <= table_data_i[CODE_{{ name }}_BITS-1:0];
      end
{%- endfor %}
{%- if !p.in_ram %}
      for (i = 0; i < N / DATA_BITS; i = i + 1) begin
        if (write && (table_word_i == FROZEN_WORD + i[WORD_BITS-1:0])) begin
          code_frozen_o[DATA_BITS*i+:DATA_BITS] <= table_data_i;
        end
      end
{%- endif %}
    end
  end
{%- if holds_graphs %}

  // Graph 0 is always the natural order, and has no storage. Slots beyond the list repeat it.
  wire [ORDER_BITS-1:0] orders[0:(1<<GRAPH_BITS)-1];

  genvar g;
  generate
    for (g = 0; g < (1 << GRAPH_BITS); g = g + 1) begin : g_graph
{%- if p.map.list() > 1 %}
      if ((g > 0) && (g < {{ p.map.list() }})) begin : g_stored
        localparam [WORD_BITS-1:0] WORD = GRAPH_WORD + 2 * g;  // each graph has two registers
        reg [ORDER_BITS-1:0] order_q;

        always @(posedge clk_i) begin
          if (!rst_ni) order_q <= INITIAL_GRAPHS[g*ORDER_BITS+:ORDER_BITS];
{%- if p.map.graph_words() > 1 %}
          else if (write && (table_word_i == WORD)) order_q[DATA_BITS-1:0] <= table_data_i;
          else if (write && (table_word_i == WORD + 1'b1))
            order_q[ORDER_BITS-1:DATA_BITS] <= table_data_i[ORDER_BITS-DATA_BITS-1:0];
{%- else %}
          else if (write && (table_word_i == WORD)) order_q <= {{ p.narrow_order("table_data_i") }};
{%- endif %}
        end

        assign orders[g] = order_q;
      end else begin : g_natural
        assign orders[g] = INITIAL_GRAPHS[0+:ORDER_BITS];
      end
{%- else %}
      assign orders[g] = INITIAL_GRAPHS;
{%- endif %}
    end
  endgenerate
{% for port in p.readers("order") %}
  assign code_{{ port }}_order_o = orders[{{ port }}_index_i];
{%- endfor %}
{%- endif %}

`ifndef SYNTHESIS
  wire writes_code = write && (table_word_i != CONTROL_WORD);

  assert a_code_in_use_is_never_written (.holds_i(!(writes_code && (code_enabled_o || code_busy_o))), .*);
  assert an_enabled_entry_is_complete (.holds_i(!(code_enabled_o && code_incomplete_o)), .*);
  assert only_an_enabled_entry_takes_frames (.holds_i(code_enabled_o || !begin_i), .*);
  assert only_a_frame_that_began_ends (.holds_i(code_busy_o || !end_i), .*);
`endif
endmodule
