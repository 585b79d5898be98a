{%- let map = p.map() -%}
{%- let top = map.address_bits() - 1 -%}
{%- let pages = map.address_bits() - 12 -%}
// The register map, which registers.md describes: it decides each write, and answers each read.
//
// An entry takes writes only while it is disabled and its last frame has left. A write that comes
// too early waits for that, but no longer than PATIENCE cycles, so the bus never hangs.
//
// Each access takes three cycles or more, so that the bus does not limit the decoder's clock. A write is
// decoded, decided and carried out; a read is addressed, fetched and answered.
module registers (
    input  wire clk_i,
    input  wire rst_ni,

    // The bus.
    input  wire write_i,
    input  wire [{{ top }}:2] write_address_i,
    input  wire [31:0] write_data_i,
    input  wire write_whole_i,
    output wire write_done_o,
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
    output wire [ENTRY_BITS-1:0] {{ name }}_entry_o,
{%- for field in p.port(**name) %}
    input  wire {{ field.range() }}{{ name }}_{{ field.name }}_i,
{%- endfor %}
{%- endfor %}
{%- if p.in_memory() %}
    output wire [MASK_INDEX_BITS-1:0] read_mask_index_o,  // the table's memories answer a cycle later
    input  wire [31:0] read_mask_i,
    input  wire [ORDER_BITS-1:0] read_bus_order_i,
{%- endif %}
    output wire [GRAPH_BITS-1:0] read_graph_o,

    // Each result's status, for the counters.
    input  wire result_i,
    input  wire good_i,
    input  wire decoded_i,
    input  wire [23:0] iterations_i
);
  localparam DATA_BITS = 32;

  // An address is a page, and a word in it. Page 1 is entry 0.
  localparam PAGE_BITS = {{ pages }};
  localparam WORD_BITS = 10;
  localparam [PAGE_BITS-1:0] GLOBAL = 0{% if p.entries() + 1 < 1usize << pages %}, LAST_PAGE = {{ p.entries() }}{% endif %};
{% for register in map.globals() %}
  {{ p.word(register.name, *register.offset) }}
{%- endfor %}
{% for register in map.entry_registers() %}
  {{ p.word(register.name, *register.offset) }}
{%- endfor %}
  {{ p.word("frozen", registers::FROZEN) }}
  {{ p.word("last_frozen", registers::FROZEN + p.n / 8 - 4) }}
  {{ p.word("graph", registers::GRAPHS) }}
  {{ p.word("last_graph", registers::GRAPHS + 8 * (map.list() - 1) + 4 * (map.graph_words() - 1)) }}

  localparam [DATA_BITS-1:0] ID = 32'h{{ "{:08x}"|format(registers::ID) }};
  localparam [DATA_BITS-1:0] SHAPE = 32'h{{ "{:08x}"|format(map.shape()) }};

  // A graph is a pair of words, with a nibble for each stage. Graph 0 is always the identity.
  localparam NIBBLE = 4;
  localparam NIBBLES = DATA_BITS / NIBBLE;
  localparam GRAPH_NUMBER_BITS = 8;
  localparam [NIBBLE-1:0] LAST_STAGE = {{ p.stages - 1 }};
  localparam [2*DATA_BITS-1:0] IDENTITY = 64'h{{ "{:x}"|format(map.identity()) }};

  localparam REFUSAL_BITS = 4;
  localparam [REFUSAL_BITS-1:0] NONE = 0;
{%- for refusal in Refusal::ALL %}
  localparam [REFUSAL_BITS-1:0] {{ refusal.name()|upper }} = {{ refusal.code() }};
{%- endfor %}

  function is_entry(input [PAGE_BITS-1:0] page);
    is_entry = {% if p.entries() + 1 < 1usize << pages %}(page != GLOBAL) && (page <= LAST_PAGE){% else %}page != GLOBAL{% endif %};
  endfunction

  function is_frozen(input [WORD_BITS-1:0] word);
    is_frozen = (word >= FROZEN_WORD) && (word <= LAST_FROZEN_WORD);
  endfunction

  function is_graph(input [WORD_BITS-1:0] word);
    is_graph = (word >= GRAPH_WORD) && (word <= LAST_GRAPH_WORD){% if p.stages <= 8 %} && !word[0]{% endif %};
  endfunction

  wire [PAGE_BITS-1:0] write_page, read_page;
  wire [WORD_BITS-1:0] write_word, read_word;
  wire [DATA_BITS-1:0] value = write_data_i;

  assign {write_page, write_word} = write_address_i;
  assign {read_page, read_word} = read_address_i;

  // What is wrong with the write, whatever the state of the table.
  reg [REFUSAL_BITS-1:0] flaw;
  reg stages_exist;
  integer i;

  wire first_graph = write_word[GRAPH_NUMBER_BITS:1] == {GRAPH_NUMBER_BITS{1'b0}};

  always @* begin : decode_write
    stages_exist = 1'b1;
    for (i = 0; i < NIBBLES; i = i + 1) begin
      if (value[NIBBLE*i+:NIBBLE] > (({write_word[0], i[NIBBLE-2:0]} <= LAST_STAGE) ? LAST_STAGE : {NIBBLE{1'b0}})) begin
        stages_exist = 1'b0;
      end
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
          else if (first_graph) flaw = (value == IDENTITY[DATA_BITS*write_word[0]+:DATA_BITS]) ? NONE : RANGE;
          else flaw = stages_exist ? NONE : RANGE;
        end
      endcase
    end
    if (!write_whole_i && ((flaw == NONE) || (flaw == RANGE))) flaw = PARTIAL;
  end

  // The write on the bus.
  localparam [1:0] DECODING = 2'd0;    // if there is one
  localparam [1:0] DECIDING = 2'd1;    // it stays here while its entry is busy
  localparam [1:0] VALIDATING = 2'd2;  // it enables an entry
  localparam [1:0] ANSWERING = 2'd3;   // it is carried out, unless it is refused

  localparam WAIT_BITS = 13;
  localparam [WAIT_BITS-1:0] PATIENCE = {{ registers::PATIENCE }};

  reg [1:0] state_q, state_d;
  reg [REFUSAL_BITS-1:0] flaw_q, obstacle, refusal, outcome_q;
  reg [WAIT_BITS-1:0] waited_q;
  reg [ENTRY_BITS-1:0] target_entry_q;
  reg write_q, missed_q, clear_q;

  wire validated, bad_count, bad_graph, bad_format;

  wire validating = state_q == VALIDATING;
  wire control = write_word == CONTROL_WORD;
  wire guarded = (flaw_q == NONE) && (write_page != GLOBAL) && !(control && (!value[0] || target_enabled_i));
  wire enabling = guarded && control && (obstacle == NONE);
  wire decided = state_d == ANSWERING;

  always @* begin : find_obstacle
    if (!guarded) obstacle = flaw_q;
    else if (target_enabled_i) obstacle = ENABLED;
    else if (target_incomplete_i) obstacle = INCOMPLETE;
    else if (target_busy_i) obstacle = BUSY;
    else obstacle = NONE;
  end

  always @* begin : find_refusal
    if (!enabling) refusal = obstacle;
    else if (bad_format) refusal = FORMAT;
    else if (bad_count) refusal = COUNT;
    else if (bad_graph) refusal = GRAPH;
    else refusal = NONE;
  end

  always @* begin : write_states
    state_d = state_q;
    case (state_q)
      DECODING: if (write_i) state_d = DECIDING;
      DECIDING: begin
        if (enabling) state_d = VALIDATING;
        else if ((obstacle != BUSY) || (waited_q == PATIENCE)) state_d = ANSWERING;
      end
      VALIDATING: if (validated) state_d = ANSWERING;
      default: state_d = DECODING;
    endcase
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q  <= DECODING;
      write_q  <= 1'b0;
      clear_q  <= 1'b0;
      missed_q <= 1'b0;
    end else begin
      state_q  <= state_d;
      write_q  <= decided && (refusal == NONE) && (write_page != GLOBAL);
      clear_q  <= decided && (refusal == NONE) && (write_page == GLOBAL) && (write_word == CLEAR_WORD);
      // An entry that has missed a write is a mix of two codes.
      missed_q <= decided && (refusal != NONE) && is_entry(write_page) && !target_enabled_i && !enabling;
    end

    flaw_q <= flaw;
    target_entry_q <= write_page[ENTRY_BITS-1:0] - 1'b1;
    outcome_q <= refusal;
    waited_q <= write_i ? (waited_q + 1'b1) : {WAIT_BITS{1'b0}};
  end

  assign write_done_o = state_q == ANSWERING;
  assign write_refused_o = outcome_q != NONE;
  assign target_entry_o = target_entry_q;
  assign write_o = write_q;
  assign missed_o = missed_q;
  assign word_o = write_word;
  assign data_o = value;

  // The table's read port, which the validator borrows. Its data follows an address by LATENCY cycles.
  localparam LATENCY = {{ map.read_latency() }};
  localparam FETCH_BITS = 9;
{%- if p.n > 32 || p.in_memory() %}
  localparam INDEX_BITS = {{ p.mask_index_bits() }};  // of a word of the mask
{%- endif %}

  reg [LATENCY-1:0] reading_q, fetching_q;  // for one cycle, for two, and so on
  reg [FETCH_BITS-1:0] fetch_q;  // the word of the mask, and the graph, that the validator needs next
  reg [ENTRY_BITS-1:0] read_entry_q;
  reg [GRAPH_BITS-1:0] read_graph_q;
{%- if p.n > 32 || p.in_memory() %}
  reg [INDEX_BITS-1:0] frozen_index_q;
{%- endif %}
  reg [DATA_BITS-1:0] frozen_q;
  reg [ORDER_BITS-1:0] order_q;
{%- for register in map.settings() %}
  reg [{{ register.bits - 1 }}:0] {{ register.name }}_q;
{%- endfor %}

{% if p.in_memory() %}  // A write starts a read again, as it may be of the same word.
{% endif %}  wire reading = rst_ni && read_i && !read_done_o && !validating{% if p.in_memory() %} && !write_q{% endif %};

  always @(posedge clk_i) begin
    reading_q <= reading ? {reading_q[LATENCY-2:0], 1'b1} : {LATENCY{1'b0}};
    fetching_q <= validating ? {fetching_q[LATENCY-2:0], 1'b1} : {LATENCY{1'b0}};
    fetch_q <= validating ? (fetch_q + 1'b1) : {FETCH_BITS{1'b0}};

    read_entry_q <= validating ? target_entry_q : (read_page[ENTRY_BITS-1:0] - 1'b1);
    read_graph_q <= validating ? fetch_q[GRAPH_BITS-1:0] : read_word[GRAPH_BITS:1];
{%- if p.n > 32 || p.in_memory() %}
    frozen_index_q <= validating ? fetch_q[INDEX_BITS-1:0] : read_word[INDEX_BITS-1:0];
{%- endif %}
{% if p.in_memory() %}
    frozen_q <= read_mask_i;
{%- else %}
    frozen_q <= read_frozen_i{% if p.n > 32 %}[DATA_BITS*frozen_index_q+:DATA_BITS]{% endif %};
{%- endif %}
    order_q <= read_bus_order_i;
{%- for register in map.settings() %}
    {{ register.name }}_q <= read_{{ register.name }}_i;
{%- endfor %}
  end

  assign read_entry_o = read_entry_q;
  assign read_graph_o = read_graph_q;
{%- if p.in_memory() %}
  assign read_mask_index_o = frozen_index_q;
{%- endif %}
  assign read_done_o = reading_q[LATENCY-1];

  // The number of a frame's last LLR, which an entry takes as it is enabled.
  localparam [{{ registers::SENT_BITS - 1 }}:0] ONE_LLR = 1;

  reg [{{ registers::SENT_BITS - 1 }}:0] last_llr_q;

  always @(posedge clk_i) last_llr_q <= ({% if p.has_rate_recovery() %}(link_q != 2'd{{ registers::PLAIN }}) ? sent_q : {% endif %}(ONE_LLR << stages_q)) - ONE_LLR;

  assign last_llr_o = last_llr_q;

  wire [2*DATA_BITS-1:0] order = {{ p.widen_order("order_q") }};

  validator validator (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .run_i(validating & fetching_q[LATENCY-1]),
{%- for register in p.validated() %}
      .{{ register.name }}_i({{ register.name }}_q),
{%- endfor %}
      .frozen_i(frozen_q),
      .order_i(order_q),
      .derive_o(derive_o),
      .inverse_bit_o(inverse_bit_o),
{%- if p.has_rate_recovery() %}
      .side_o(side_o),
      .rows_o(rows_o),
      .tail_o(tail_o),
{%- endif %}
{%- if p.has_gain_control() %}
      .limit_o(limit_o),
{%- endif %}
      .done_o(validated),
      .bad_count_o(bad_count),
      .bad_graph_o(bad_graph),
      .bad_format_o(bad_format)
  );

  localparam ITERATION_BITS = 24;
  localparam [DATA_BITS-1:0] ZERO = 0;

  reg [DATA_BITS-1:0] frame_count_q, failure_count_q, error_count_q, iteration_count_q;
  reg [REFUSAL_BITS-1:0] refusal_q;
  reg result_q, failure_q, error_q;
  reg [ITERATION_BITS-1:0] spent_q;

  // A result in the cycle of a clear is counted afresh.
  wire [DATA_BITS-1:0] kept = {DATA_BITS{~clear_q}};

  always @(posedge clk_i) begin : counters
    if (!rst_ni) begin
      result_q <= 1'b0;
      failure_q <= 1'b0;
      error_q <= 1'b0;
      frame_count_q <= ZERO;
      failure_count_q <= ZERO;
      error_count_q <= ZERO;
      iteration_count_q <= ZERO;
      refusal_q <= NONE;
    end else begin
      result_q <= result_i;
      failure_q <= result_i & decoded_i & ~good_i;
      error_q <= result_i & ~decoded_i;
      frame_count_q <= (frame_count_q & kept) + {ZERO[DATA_BITS-1:1], result_q};
      failure_count_q <= (failure_count_q & kept) + {ZERO[DATA_BITS-1:1], failure_q};
      error_count_q <= (error_count_q & kept) + {ZERO[DATA_BITS-1:1], error_q};
      iteration_count_q <= (iteration_count_q & kept)
          + {ZERO[DATA_BITS-1:ITERATION_BITS], spent_q & {ITERATION_BITS{result_q}}};
      if (write_done_o && write_refused_o) refusal_q <= outcome_q;
      else if (clear_q) refusal_q <= NONE;
    end
    spent_q <= iterations_i;
  end

  always @* begin : answer_read
    read_refused_o = 1'b0;
    read_data_o = ZERO;
    if (read_page == GLOBAL) begin
      case (read_word)
        ID_WORD: read_data_o = ID;
        SHAPE_WORD: read_data_o = SHAPE;
        REFUSAL_WORD: read_data_o[REFUSAL_BITS-1:0] = refusal_q;
        CLEAR_WORD: read_data_o = ZERO;
        FRAME_COUNT_WORD: read_data_o = frame_count_q;
        FAILURE_COUNT_WORD: read_data_o = failure_count_q;
        ERROR_COUNT_WORD: read_data_o = error_count_q;
        ITERATION_COUNT_WORD: read_data_o = iteration_count_q;
        default: read_refused_o = 1'b1;
      endcase
    end else if (is_entry(read_page)) begin
      case (read_word)
        CONTROL_WORD: read_data_o[0] = read_enabled_i;
        STATUS_WORD: read_data_o[1:0] = {read_incomplete_i, read_busy_i};
{%- for register in map.settings() %}
        {{ register.name|upper }}_WORD: read_data_o[{{ register.bits - 1 }}:0] = {{ register.name }}_q;
{%- endfor %}
        default: begin
          if (is_frozen(read_word)) read_data_o = frozen_q;
          else if (is_graph(read_word)) read_data_o = order[DATA_BITS*read_word[0]+:DATA_BITS];
          else read_refused_o = 1'b1;
        end
      endcase
    end else begin
      read_refused_o = 1'b1;
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("a_write_stays_until_it_is_answered", "write_i || (state_q == DECODING)") }}
  {{ p.assert("nothing_stops_a_validation", "!validating || enabling") }}
  {{ p.assert("a_refused_write_changes_no_code", "!write_q || (write_done_o && !write_refused_o)") }}
`endif
endmodule
