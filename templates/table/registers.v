{%- let map = p.map() -%}
{%- let top = map.address_bits() - 1 -%}
{%- let pages = map.address_bits() - 12 -%}
// The register map, which registers.md describes: it decides each write, and answers each read.
//
// An entry takes writes only while it is disabled and its last frame has left. A write that comes
// too early waits for that, but no longer than PATIENCE cycles, so the bus never hangs.
//
// Each access takes three cycles, so that the bus does not limit the decoder's clock. A write is
// decoded, decided and carried out; a read is addressed, fetched and answered.
module {{ p.name }}_registers (
    input  wire clk_i,
    input  wire rst_ni,

    // The bus.
    input  wire write_i,
    input  wire [{{ top }}:2] write_address_i,
    input  wire [31:0] write_data_i,
    input  wire write_whole_i,
    output reg  write_done_o,
    output wire write_refused_o,
    input  wire read_i,
    input  wire [{{ top }}:2] read_address_i,
    output wire read_done_o,
    output reg  read_refused_o,
    output reg  [31:0] read_data_o,

    // The table.
{%- for field in p.table_writes() %}
    output wire {{ field.range() }}{{ field.name }}_o,
{%- endfor %}
{%- for name in [Port::Target, Port::Read] %}
    output wire [{{ p.entry_bits() - 1 }}:0] {{ name }}_entry_o,
{%- for field in p.port(**name) %}
    input  wire {{ field.range() }}{{ name }}_{{ field.name }}_i,
{%- endfor %}
{%- endfor %}
    output wire [{{ p.graph_bits - 1 }}:0] read_graph_o,

    // Each result's status, for the counters.
    input  wire result_i,
    input  wire good_i,
    input  wire decoded_i,
    input  wire [23:0] iterations_i
);
  localparam [12:0] PATIENCE = 13'd{{ registers::PATIENCE }};
  localparam [63:0] IDENTITY = 64'h{{ "{:x}"|format(map.identity()) }};
  localparam [{{ pages - 1 }}:0] GLOBAL = {{ pages }}'d0;
{% for register in map.globals() %}
  localparam [9:0] {{ register.name|upper }}_WORD = 10'h{{ "{:03x}"|format(register.offset / 4) }};
{%- endfor %}
{% for register in map.entry_registers() %}
  localparam [9:0] {{ register.name|upper }}_WORD = 10'h{{ "{:03x}"|format(register.offset / 4) }};
{%- endfor %}

  localparam [3:0] NONE = 4'd0;
{%- for refusal in Refusal::ALL %}
  localparam [3:0] {{ refusal.name()|upper }} = 4'd{{ refusal.code() }};
{%- endfor %}

  function is_entry(input [{{ pages - 1 }}:0] page);
    is_entry = page != GLOBAL{% if p.entries() + 1 < 1usize << pages %} && page <= {{ pages }}'d{{ p.entries() }}{% endif %};
  endfunction

  function is_frozen(input [9:0] word);
    is_frozen = word >= 10'h{{ "{:03x}"|format(registers::FROZEN / 4) }} && word < 10'h{{ "{:03x}"|format(registers::FROZEN / 4 + p.n / 32) }};
  endfunction

  function is_graph(input [9:0] word);
    is_graph = word >= 10'h{{ "{:03x}"|format(registers::GRAPHS / 4) }} && word <= 10'h{{ "{:03x}"|format(registers::GRAPHS / 4 + 2 * map.list() - 2 + (p.stages - 1) / 8) }}{% if p.stages <= 8 %} && !word[0]{% endif %};
  endfunction

  wire [{{ pages - 1 }}:0] write_page = write_address_i[{{ top }}:12], read_page = read_address_i[{{ top }}:12];
  wire [9:0] write_word = write_address_i[11:2], read_word = read_address_i[11:2];
  wire [31:0] value = write_data_i;

  // What is wrong with the write, whatever the state of the table.
  reg [3:0] flaw;
  reg stages_exist;
  integer i;

  always @* begin
    stages_exist = 1'b1;
    for (i = 0; i < 8; i = i + 1) begin
      if (value[4*i+:4] > ({write_word[0], i[2:0]} < 4'd{{ p.stages }} ? 4'd{{ p.stages - 1 }} : 4'd0)) stages_exist = 1'b0;
    end

    flaw = UNMAPPED;
    if (write_page == GLOBAL) begin
      case (write_word)
{%- for register in map.globals() %}
        {{ register.name|upper }}_WORD: flaw = {{ p.flaw(register) }};
{%- endfor %}
        default: flaw = UNMAPPED;
      endcase
    end else if (is_entry(write_page)) begin
      case (write_word)
{%- for register in map.entry_registers() %}
        {{ register.name|upper }}_WORD: flaw = {{ p.flaw(register) }};
{%- endfor %}
        default: begin
          if (is_frozen(write_word)) flaw = NONE;
          else if (!is_graph(write_word)) flaw = UNMAPPED;
          else if (write_word[8:1] == 8'd0) flaw = value == IDENTITY[32*write_word[0]+:32] ? NONE : RANGE;
          else flaw = stages_exist ? NONE : RANGE;
        end
      endcase
    end
    if (!write_whole_i && (flaw == NONE || flaw == RANGE)) flaw = PARTIAL;
  end

  reg [3:0] flaw_q, outcome_q;
  reg [12:0] waited_q;
  reg [{{ p.entry_bits() - 1 }}:0] target_entry_q;
  reg decoded_q, validating_q, write_q, missed_q, clear_q;

  wire validated, bad_count, bad_graph, bad_format;

  wire control = write_word == CONTROL_WORD;
  wire guarded = flaw_q == NONE && write_page != GLOBAL && !(control && (!value[0] || target_enabled_i));
  wire [3:0] obstacle = !guarded ? flaw_q
                      : target_enabled_i ? ENABLED : target_incomplete_i ? INCOMPLETE : target_busy_i ? BUSY : NONE;
  wire enabling = guarded && control && obstacle == NONE;
  wire [3:0] refusal = !enabling ? obstacle : bad_format ? FORMAT : bad_count ? COUNT : bad_graph ? GRAPH : NONE;

  wire deciding = decoded_q & ~write_done_o;
  wire decided = deciding && (enabling ? validating_q & validated : obstacle != BUSY || waited_q == PATIENCE);

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {decoded_q, validating_q, write_done_o, write_q, missed_q, clear_q} <= 6'd0;
    end else begin
      decoded_q <= write_i & ~write_done_o;
      validating_q <= deciding & enabling & ~decided;
      write_done_o <= decided;
      write_q <= decided && refusal == NONE && write_page != GLOBAL;
      clear_q <= decided && refusal == NONE && write_page == GLOBAL && write_word == CLEAR_WORD;
      // An entry that has missed a write is a mix of two codes.
      missed_q <= decided && refusal != NONE && is_entry(write_page) && !target_enabled_i && !enabling;
    end

    flaw_q <= flaw;
    target_entry_q <= write_page[{{ p.entry_bits() - 1 }}:0] - {{ p.entry_bits() }}'d1;  // page 1 is entry 0
    outcome_q <= refusal;
    waited_q <= write_i ? waited_q + 13'd1 : 13'd0;
  end

  assign write_refused_o = outcome_q != NONE;
  assign target_entry_o = target_entry_q;
  assign write_o = write_q;
  assign missed_o = missed_q;
  assign word_o = write_word;
  assign data_o = value;

  // The table's read port, which the validator borrows. Its data follows an address by two cycles.
  reg [1:0] reading_q, fetching_q;
  reg [8:0] fetch_q;  // the word of the mask, and the graph, that the validator needs next
  reg [{{ p.entry_bits() - 1 }}:0] read_entry_q;
  reg [{{ p.graph_bits - 1 }}:0] read_graph_q;
{%- if p.n > 32 %}
  reg [{{ p.stages - 6 }}:0] frozen_index_q;
{%- endif %}
  reg [31:0] frozen_q;
  reg [{{ p.order_bits() - 1 }}:0] order_q;
{%- for register in map.settings() %}
  reg [{{ register.bits - 1 }}:0] {{ register.name }}_q;
{%- endfor %}

  always @(posedge clk_i) begin
    reading_q <= {reading_q[0], 1'b1} & {2{rst_ni & read_i & ~read_done_o & ~validating_q}};
    fetching_q <= {fetching_q[0], 1'b1} & {2{validating_q}};
    fetch_q <= validating_q ? fetch_q + 9'd1 : 9'd0;

    read_entry_q <= validating_q ? target_entry_q : read_page[{{ p.entry_bits() - 1 }}:0] - {{ p.entry_bits() }}'d1;
    read_graph_q <= validating_q ? fetch_q[{{ p.graph_bits - 1 }}:0] : read_word[{{ p.graph_bits }}:1];
{%- if p.n > 32 %}
    frozen_index_q <= validating_q ? fetch_q[{{ p.stages - 6 }}:0] : read_word[{{ p.stages - 6 }}:0];
{%- endif %}

    frozen_q <= read_frozen_i{% if p.n > 32 %}[32*frozen_index_q+:32]{% endif %};
    order_q <= read_bus_order_i;
{%- for register in map.settings() %}
    {{ register.name }}_q <= read_{{ register.name }}_i;
{%- endfor %}
  end

  assign read_entry_o = read_entry_q;
  assign read_graph_o = read_graph_q;
  assign read_done_o = reading_q[1];

  wire [63:0] order = {{ p.widen_order("order_q") }};

  {{ p.name }}_validator validator (
      .clk_i(clk_i),
      .run_i(validating_q & fetching_q[1]),
{%- for register in map.settings() %}{% if register.name != "iterations" %}
      .{{ register.name }}_i({{ register.name }}_q),
{%- endif %}{% endfor %}
      .frozen_i(frozen_q),
      .order_i(order_q),
      .derive_o(derive_o),
      .inverse_bit_o(inverse_bit_o),
{%- if p.recovers() %}
      .triangle_o(triangle_o),
{%- endif %}
      .done_o(validated),
      .bad_count_o(bad_count),
      .bad_graph_o(bad_graph),
      .bad_format_o(bad_format)
  );

  reg [31:0] frame_count_q, failure_count_q, error_count_q, iteration_count_q;
  reg [3:0] refusal_q;
  reg result_q, failure_q, error_q;
  reg [23:0] spent_q;

  // A result in the cycle of a clear is counted afresh.
  wire [31:0] kept = {32{~clear_q}};

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {frame_count_q, failure_count_q, error_count_q, iteration_count_q} <= 128'd0;
      {result_q, failure_q, error_q} <= 3'b000;
      refusal_q <= NONE;
    end else begin
      {result_q, failure_q, error_q} <= {3{result_i}} & {1'b1, decoded_i & ~good_i, ~decoded_i};
      frame_count_q <= (frame_count_q & kept) + {31'd0, result_q};
      failure_count_q <= (failure_count_q & kept) + {31'd0, failure_q};
      error_count_q <= (error_count_q & kept) + {31'd0, error_q};
      iteration_count_q <= (iteration_count_q & kept) + {8'd0, spent_q & {24{result_q}}};
      refusal_q <= write_done_o && write_refused_o ? outcome_q : refusal_q & kept[3:0];
    end
    spent_q <= iterations_i;
  end

  always @* begin
    read_refused_o = 1'b0;
    read_data_o = 32'd0;
    if (read_page == GLOBAL) begin
      case (read_word)
        ID_WORD: read_data_o = 32'h{{ "{:08x}"|format(registers::ID) }};
        SHAPE_WORD: read_data_o = 32'h{{ "{:08x}"|format(map.shape()) }};
        REFUSAL_WORD: read_data_o = {28'd0, refusal_q};
        CLEAR_WORD: read_data_o = 32'd0;
        FRAME_COUNT_WORD: read_data_o = frame_count_q;
        FAILURE_COUNT_WORD: read_data_o = failure_count_q;
        ERROR_COUNT_WORD: read_data_o = error_count_q;
        ITERATION_COUNT_WORD: read_data_o = iteration_count_q;
        default: read_refused_o = 1'b1;
      endcase
    end else if (is_entry(read_page)) begin
      case (read_word)
        CONTROL_WORD: read_data_o = {31'd0, read_enabled_i};
        STATUS_WORD: read_data_o = {30'd0, read_incomplete_i, read_busy_i};
{%- for register in map.settings() %}
        {{ register.name|upper }}_WORD: read_data_o[{{ register.bits - 1 }}:0] = {{ register.name }}_q;
{%- endfor %}
        default: begin
          if (is_frozen(read_word)) read_data_o = frozen_q;
          else if (is_graph(read_word)) read_data_o = order[32*read_word[0]+:32];
          else read_refused_o = 1'b1;
        end
      endcase
    end else begin
      read_refused_o = 1'b1;
    end
  end
endmodule
