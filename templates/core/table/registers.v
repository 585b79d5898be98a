// The register map, which registers.md describes. It decides each write, and answers each read.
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
    input  wire bus_write_valid_i,
    input  wire [BUS_ADDRESS_BITS-1:2] bus_write_address_i,
    input  wire [DATA_BITS-1:0] bus_write_data_i,
    input  wire bus_write_whole_i,
    output wire bus_write_done_o,
    output wire bus_write_refused_o,
    input  wire bus_read_valid_i,
    input  wire [BUS_ADDRESS_BITS-1:2] bus_read_address_i,
    output wire bus_read_done_o,
    output reg  bus_read_refused_o,
    output reg  [DATA_BITS-1:0] bus_read_data_o,

    // The writes to the table, and the state of the entry that they go to.
{%- for (name, comment) in p.writes() %}
    output wire {{ self::range(name) }}table_{{ name }}_o,{{ comment }}
{%- endfor %}
    output reg  [ENTRY_BITS-1:0] target_entry_o,
    input  wire target_enabled_i,
    input  wire target_busy_i,
    input  wire target_incomplete_i,

    // The table's read port, which serves the bus and the validator.
    output reg  [ENTRY_BITS-1:0] read_entry_o,
    input  wire read_enabled_i,
    input  wire read_busy_i,
    input  wire read_incomplete_i,
{%- for register in p.map.settings() %}
    input  wire {{ self::range(register.name) }}read_{{ register.name }}_i,
{%- endfor %}
{%- if p.in_ram %}
    output wire [MASK_INDEX_BITS-1:0] read_mask_index_o,  // the table's memories answer a cycle later
    input  wire [MASK_WORD_BITS-1:0] read_mask_i,
{%- else %}
    input  wire [N-1:0] read_frozen_i,
{%- endif %}
{%- if p.has_graphs() %}
    output reg  [GRAPH_BITS-1:0] read_index_o,
    input  wire [ORDER_BITS-1:0] read_order_i,
{%- endif %}

    // Each result's status, for the counters.
    input  wire in_result_i,
    input  wire in_good_i,
    input  wire in_skip_i,
    input  wire [ITERATION_BITS-1:0] in_iterations_i
);
  localparam [PAGE_BITS-1:0] GLOBAL = 0{% if p.has_spare_pages() %}, LAST_PAGE = ENTRIES{% endif %};
  localparam [DATA_BITS-1:0] ID = 32'h{{ "{:08x}"|format(registers::ID) }};
  localparam [DATA_BITS-1:0] SHAPE = 32'h{{ "{:08x}"|format(p.map.shape()) }};

  // A graph is a pair of words, with a nibble for each stage. Graph 0 is always the identity.
  localparam NIBBLE = 4;
  localparam NIBBLES = DATA_BITS / NIBBLE;
  localparam GRAPH_NUMBER_BITS = 8;
  localparam [NIBBLE-1:0] LAST_STAGE = {{ p.core.stages() - 1 }};
  localparam [2*DATA_BITS-1:0] IDENTITY = 64'h{{ "{:x}"|format(p.map.identity()) }};

  localparam REFUSAL_BITS = 4;
  localparam [REFUSAL_BITS-1:0] NONE = 0;
{%- for refusal in p.refusals() %}
  localparam [REFUSAL_BITS-1:0] {{ refusal.name()|upper }} = {{ refusal.code() }};
{%- endfor %}

  function is_entry(input [PAGE_BITS-1:0] page);
    is_entry = {% if p.has_spare_pages() %}(page != GLOBAL) && (page <= LAST_PAGE){% else %}page != GLOBAL{% endif %};
  endfunction

  function is_frozen(input [WORD_BITS-1:0] word);
    is_frozen = (word >= FROZEN_WORD) && (word <= LAST_FROZEN_WORD);
  endfunction

  function is_graph(input [WORD_BITS-1:0] word);
    is_graph = (word >= GRAPH_WORD) && (word <= LAST_GRAPH_WORD){% if p.map.graph_words() == 1 %} && !word[0]{% endif %};
  endfunction

  wire [PAGE_BITS-1:0] write_page, read_page;
  wire [WORD_BITS-1:0] write_word, read_word;
  wire [DATA_BITS-1:0] value = bus_write_data_i;

  assign {write_page, write_word} = bus_write_address_i;
  assign {read_page, read_word} = bus_read_address_i;

  // A flaw is a reason to refuse the write that does not depend on the state of the table.
  reg [REFUSAL_BITS-1:0] flaw;
  reg [NIBBLE-1:0] most;
  reg stages_exist;  // each nibble of a graph names one of the core's stages, or is zero beyond the last
  integer i;

  wire first_graph = write_word[GRAPH_NUMBER_BITS:1] == {GRAPH_NUMBER_BITS{1'b0}};

  always @* begin : decode_write
    stages_exist = 1'b1;
    for (i = 0; i < NIBBLES; i = i + 1) begin
      most = ({write_word[0], i[NIBBLE-2:0]} <= LAST_STAGE) ? LAST_STAGE : {NIBBLE{1'b0}};
      if (value[NIBBLE*i+:NIBBLE] > most) stages_exist = 1'b0;
    end

    flaw = UNMAPPED;
    if (write_page == GLOBAL) begin
      case (write_word)
{%- for register in p.map.globals() %}
        {{ register.name|upper }}_WORD: flaw = {{ self::flaw(register) }};
{%- endfor %}
        default: flaw = UNMAPPED;
      endcase
    end else if (is_entry(write_page)) begin
      case (write_word)
{%- for register in p.map.entry_registers() %}
        {{ register.name|upper }}_WORD: flaw = {{ self::flaw(register) }};
{%- endfor %}
        default: begin
          if (is_frozen(write_word)) flaw = NONE;
          else if (!is_graph(write_word)) flaw = UNMAPPED;
          else if (first_graph) flaw = (value == IDENTITY[DATA_BITS*write_word[0]+:DATA_BITS]) ? NONE : RANGE;
          else flaw = stages_exist ? NONE : RANGE;
        end
      endcase
    end
    if (!bus_write_whole_i && ((flaw == NONE) || (flaw == RANGE))) flaw = PARTIAL;
  end

  // The states of the write on the bus.
  localparam [1:0] DECODING = 2'd0;    // a write is awaited, and its flaw is found
  localparam [1:0] DECIDING = 2'd1;    // the write stays here while its entry is busy
  localparam [1:0] VALIDATING = 2'd2;  // the write would enable an entry, which is examined first
  localparam [1:0] ANSWERING = 2'd3;   // the write is carried out, unless it is refused

  localparam WAIT_BITS = 13;
  localparam [WAIT_BITS-1:0] PATIENCE = {{ registers::PATIENCE }};

  reg [1:0] state_q, state_d;
  reg [REFUSAL_BITS-1:0] flaw_q, obstacle, refusal, outcome_q;
  reg [WAIT_BITS-1:0] waited_q;
  reg write_q, missed_q, clear_q;

  wire validating = state_q == VALIDATING;
  wire control = write_word == CONTROL_WORD;
  // A guarded write is one that only a disabled, idle and complete entry can take.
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
{%- if p.has_nr %}
    else if (bad_format) refusal = FORMAT;
{%- endif %}
    else if (bad_count) refusal = COUNT;
{%- if p.has_graphs() %}
    else if (bad_graph) refusal = GRAPH;
{%- endif %}
    else refusal = NONE;
  end

  always @* begin : write_states
    state_d = state_q;
    case (state_q)
      DECODING: if (bus_write_valid_i) state_d = DECIDING;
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
    target_entry_o <= write_page[ENTRY_BITS-1:0] - 1'b1;
    outcome_q <= refusal;
    waited_q <= bus_write_valid_i ? (waited_q + 1'b1) : {WAIT_BITS{1'b0}};
  end

  assign bus_write_done_o = state_q == ANSWERING;
  assign bus_write_refused_o = outcome_q != NONE;
  assign table_write_o = write_q;
  assign table_missed_o = missed_q;
  assign table_word_o = write_word;
  assign table_data_o = value;

  // The validator borrows the table's read port, whose data follows an address by LATENCY cycles.
  localparam LATENCY = {{ p.map.read_latency() }};
  localparam FETCH_BITS = 9;

  reg [LATENCY-1:0] reading_q, fetching_q;  // bit i is set once the access has lasted i + 1 cycles
  reg [FETCH_BITS-1:0] fetch_q;  // the word of the mask, and the graph, that the validator needs next
{%- if p.core.length() > 32 || p.in_ram %}
  reg [MASK_INDEX_BITS-1:0] frozen_index_q;
{%- endif %}
  reg [DATA_BITS-1:0] frozen_q;
{%- for register in p.map.settings() %}
  reg {{ self::range(register.name) }}{{ register.name }}_q;
{%- endfor %}

{% if p.in_ram %}  // A write restarts a read, because both may be of the same RAM word.
{% endif %}  wire reading = rst_ni && bus_read_valid_i && !bus_read_done_o && !validating{% if p.in_ram %} && !write_q{% endif %};

  always @(posedge clk_i) begin
    reading_q <= reading ? {reading_q[LATENCY-2:0], 1'b1} : {LATENCY{1'b0}};
    fetching_q <= validating ? {fetching_q[LATENCY-2:0], 1'b1} : {LATENCY{1'b0}};
    fetch_q <= validating ? (fetch_q + 1'b1) : {FETCH_BITS{1'b0}};

    read_entry_o <= validating ? target_entry_o : (read_page[ENTRY_BITS-1:0] - 1'b1);
{%- if p.core.length() > 32 || p.in_ram %}
    frozen_index_q <= validating ? fetch_q[MASK_INDEX_BITS-1:0] : read_word[MASK_INDEX_BITS-1:0];
{%- endif %}
{% if p.in_ram %}
    frozen_q <= read_mask_i;
{%- else %}
    frozen_q <= read_frozen_i{% if p.core.length() > 32 %}[DATA_BITS*frozen_index_q+:DATA_BITS]{% endif %};
{%- endif %}
{%- for register in p.map.settings() %}
    {{ register.name }}_q <= read_{{ register.name }}_i;
{%- endfor %}
  end
{% if p.in_ram %}
  assign read_mask_index_o = frozen_index_q;
{%- endif %}
  assign bus_read_done_o = reading_q[LATENCY-1];

  // The number of a frame's last LLR, which an entry takes as it is enabled.
  localparam [CODE_LAST_LLR_BITS-1:0] ONE_LLR = 1;

  reg [CODE_LAST_LLR_BITS-1:0] last_llr_q;

  always @(posedge clk_i) last_llr_q <= ({% if p.has_nr %}(link_q != LINK_PLAIN) ? sent_q : {% endif %}(ONE_LLR << stages_q)) - ONE_LLR;

  assign table_last_llr_o = last_llr_q;
{% if p.has_graphs() %}
  reg [ORDER_BITS-1:0] order_q;

  always @(posedge clk_i) begin
    read_index_o <= validating ? fetch_q[GRAPH_BITS-1:0] : read_word[GRAPH_BITS:1];
    order_q <= read_order_i;
  end

  wire [2*DATA_BITS-1:0] order = {{ p.widen_order("order_q") }};
{%- else %}
  wire [2*DATA_BITS-1:0] order = IDENTITY;  // this table accepts writes to graphs, but stores none
{%- endif %}

  validator u_validator (.run_i(validating & fetching_q[LATENCY-1]), .code_*(*_q), .done_o(validated), .*);

  localparam [DATA_BITS-1:0] ZERO = 0;

  reg [DATA_BITS-1:0] frame_count_q, failure_count_q, error_count_q, iteration_count_q;
  reg [REFUSAL_BITS-1:0] refusal_q;
  reg result_q, failure_q, error_q;
  reg [ITERATION_BITS-1:0] spent_q;

  // A result in the cycle of a clear is counted after the clear.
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
      result_q <= in_result_i;
      failure_q <= in_result_i & ~in_skip_i & ~in_good_i;
      error_q <= in_result_i & in_skip_i;
      frame_count_q <= (frame_count_q & kept) + {ZERO[DATA_BITS-1:1], result_q};
      failure_count_q <= (failure_count_q & kept) + {ZERO[DATA_BITS-1:1], failure_q};
      error_count_q <= (error_count_q & kept) + {ZERO[DATA_BITS-1:1], error_q};
      iteration_count_q <= (iteration_count_q & kept)
          + {ZERO[DATA_BITS-1:ITERATION_BITS], spent_q & {ITERATION_BITS{result_q}}};
      if (bus_write_done_o && bus_write_refused_o) refusal_q <= outcome_q;
      else if (clear_q) refusal_q <= NONE;
    end
    spent_q <= in_iterations_i;
  end

  always @* begin : answer_read
    bus_read_refused_o = 1'b0;
    bus_read_data_o = ZERO;
    if (read_page == GLOBAL) begin
      case (read_word)
        ID_WORD: bus_read_data_o = ID;
        SHAPE_WORD: bus_read_data_o = SHAPE;
        REFUSAL_WORD: bus_read_data_o[REFUSAL_BITS-1:0] = refusal_q;
        CLEAR_WORD: bus_read_data_o = ZERO;
        FRAME_COUNT_WORD: bus_read_data_o = frame_count_q;
        FAILURE_COUNT_WORD: bus_read_data_o = failure_count_q;
        ERROR_COUNT_WORD: bus_read_data_o = error_count_q;
        ITERATION_COUNT_WORD: bus_read_data_o = iteration_count_q;
        default: bus_read_refused_o = 1'b1;
      endcase
    end else if (is_entry(read_page)) begin
      case (read_word)
        CONTROL_WORD: bus_read_data_o[0] = read_enabled_i;
        STATUS_WORD: bus_read_data_o[1:0] = {read_incomplete_i, read_busy_i};
{%- for register in p.map.settings() %}
        {{ register.name|upper }}_WORD: bus_read_data_o[CODE_{{ register.name|upper }}_BITS-1:0] = {{ register.name }}_q;
{%- endfor %}
        default: begin
          if (is_frozen(read_word)) bus_read_data_o = frozen_q;
          else if (is_graph(read_word)) bus_read_data_o = order[DATA_BITS*read_word[0]+:DATA_BITS];
          else bus_read_refused_o = 1'b1;
        end
      endcase
    end else begin
      bus_read_refused_o = 1'b1;
    end
  end

`ifndef SYNTHESIS
  assert a_write_stays_until_it_is_answered (.holds_i(bus_write_valid_i || (state_q == DECODING)), .*);
  assert nothing_stops_a_validation (.holds_i(!validating || enabling), .*);
  assert a_refused_write_changes_no_code (.holds_i(!write_q || (bus_write_done_o && !bus_write_refused_o)), .*);
`endif
endmodule
