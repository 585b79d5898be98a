// Takes one command at a time, works out its code's sizes, and leads its candidate into the engine. First the LLRs are
// combined while the code is built, and then they are copied. A command that makes no sense passes through the engine
// without being decoded, so that its result keeps its place.
module planner (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [COMMAND_BITS-1:0] command_data_i,
    input  wire [TAG_BITS-1:0] command_user_i,
    input  wire command_last_i,  // this is the last command for its slot
    input  wire command_valid_i,
    output wire command_ready_o,

    input  wire in_slot_valid_i,
    input  wire [SLOT_PAIR_BITS-1:0] in_slot_pairs_i,
    output reg  in_release_o,

    // The candidate, which is steady from out_load_o until the engine takes it.
    output wire [SLOT_PAIR_BITS-1:0] out_first_pair_o,
    output reg  [SENT_BITS-1:0] out_sent_pairs_o,  // half of E
    output reg  [SENT_BITS-1:0] out_punctured_pairs_o,
    output reg  out_shortens_o,
    output reg  [2:0] out_level_o,  // log2 of the aggregation level
    output reg  [CODE_STAGES_BITS-1:0] out_stages_o,  // log2 of N
    output {% if p.has_guard() %}reg  [NR_COUNT_BITS-1:0] out_size_o,  // A
    output {% endif %}reg  [NR_COUNT_BITS-1:0] out_coded_bits_o,  // K, which counts any padding and the CRC
    output reg  [30:0] out_seed_o,  // c_init of the scrambling sequence
    output reg  [2:0] out_offset_o,  // the multiple of E at which the scrambling sequence is entered
    output reg  [PAGE_BITS-1:0] out_write_page_o,

    // The steps, and their ends.
    output reg  out_load_o,
    input  wire out_scaled_i,
    input  wire out_built_i,
    input  wire [PENALTY_BITS-1:0] out_penalty_i,
    output reg  out_copy_o,
    input  wire out_copied_i,

    // The engine.
    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_skip_o,
    output reg  [SIDE_BITS-1:0] out_side_o
);
  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] WAITING = 3'd1;  // for the slot, and for the sizes to settle
  localparam [2:0] LOADING = 3'd2;
  localparam [2:0] COPYING = 3'd3;
  localparam [2:0] OFFERING = 3'd4;
  localparam [SIDE_ERROR_BITS-1:0] NO_ERROR = 0;
{%- for fault in Fault::ALL %}
  localparam [SIDE_ERROR_BITS-1:0] {{ fault.constant() }} = {{ fault.number() }};
{%- endfor %}
  localparam END_BITS = COMMAND_FIRST_CCE_BITS + $clog2(CCE_PAIRS);
  localparam [SENT_BITS-1:0] PAIRS_AT_LEVEL1 = CCE_PAIRS, UNSENT_AT_LEVEL1 = 64 - CCE_PAIRS;
  // A code is shortened if K / E is above 7 / 16, and otherwise punctured (TS 38.212, 5.4.1.1).
  localparam [NR_COUNT_BITS-1:0] MOST_PUNCTURED1 = 7 * CCE_PAIRS / 8, MOST_PUNCTURED2 = 7 * CCE_PAIRS / 4;

  reg [2:0] state_d, state_q;
  reg [3:0] settling_q;
  reg [COMMAND_BITS-1:0] command_q;
  reg [TAG_BITS-1:0] tag_q;
  reg last_q;
{% for (field, _) in p.command_layout().placed() %}
  wire [{{ field.bits - 1 }}:0] {% if field.name == "reserved" %}unused_{% endif %}{{ field.name }} = command_q[COMMAND_{{ field.name|upper }}+:COMMAND_{{ field.name|upper }}_BITS];
{%- endfor %}

  wire is_broadcast = channel[0];
  wire [END_BITS-1:0] cce = { {(END_BITS - COMMAND_FIRST_CCE_BITS) {1'b0}}, first_cce};
  wire is_level = (level == 8'd1) || (level == 8'd2) || (level == 8'd4) || (level == 8'd8) || (level == 8'd16);
  wire is_l_max = (l_max == 8'd4) || (l_max == 8'd8) || (l_max == 8'd64);
  wire fits_pdcch = is_level && (|size) && (size <= NR_MOST_DOWNLINK) && (|rnti_count) && (rnti_count <= RNTIS);
  wire fits_pbch = is_l_max && (ssb_index < l_max) && (scrambling_id <= {{ broadcast::MAX_CELL_ID }});

  // The sizes follow from the command in four steps.
  reg bad_field_q, too_long_q;
  reg [END_BITS-1:0] first_pair_q, end_q;
  reg [SIDE_ERROR_BITS-1:0] error_q;
{%- let size = p.size_register() %}
{%- if !p.has_guard() %}
  reg [NR_COUNT_BITS-1:0] {{ size }};
{%- endif %}

  always @(posedge clk_i) begin : derive
    bad_field_q <= (|channel[7:1]) || (threshold > {{ confidence::ONE }}) || !(is_broadcast ? fits_pbch : fits_pdcch);
    first_pair_q <= {{ verilog::times("cce", CCE_LLRS as u32 / 2) }};
    out_level_o <= is_broadcast ? 3'd3 : {level[4], level[3] | level[2], level[3] | level[1]};
    {{ size }} <= is_broadcast ? BCH_BITS[NR_COUNT_BITS-1:0] : size;
    // TS 38.211, 7.3.2.3 and 7.3.3.1.
    out_seed_o <= {is_broadcast ? 15'd0 : scrambling_rnti[14:0], scrambling_id};
    out_offset_o <= is_broadcast ? ssb_index[2:0] : 3'd0;

    out_coded_bits_o <= nr_padded({{ size }}) + NR_CRC_BITS[NR_COUNT_BITS-1:0];
    out_sent_pairs_o <= PAIRS_AT_LEVEL1 << out_level_o;
    out_stages_o <= (out_level_o == 3'd0) ? 7 : (out_level_o == 3'd1) ? 8 : 9;

    out_shortens_o <= (out_level_o <= 3'd1) && (out_coded_bits_o > (out_level_o[0] ? MOST_PUNCTURED2 : MOST_PUNCTURED1));
    too_long_q <= (out_level_o == 3'd0) && (out_coded_bits_o > 2 * CCE_PAIRS);
    end_q <= first_pair_q + { {(END_BITS - SENT_BITS) {1'b0}}, out_sent_pairs_o};

    out_punctured_pairs_o <= (out_shortens_o || (out_level_o > 3'd2)) ? {SENT_BITS{1'b0}} : (UNSENT_AT_LEVEL1 << out_level_o[1:0]);
    if (bad_field_q) error_q <= BAD_FIELD;
    else if (too_long_q) error_q <= TOO_LONG;
    else if (state_q == WAITING) error_q <= (end_q > { {(END_BITS - SLOT_PAIR_BITS) {1'b0}}, in_slot_pairs_i}) ? BEYOND_SLOT : NO_ERROR;
  end

  wire unused_top_bit = scrambling_rnti[15];  // c_init has only 31 bits
  wire settled = (state_q == WAITING) && settling_q[3];
  wire loaded = (state_q == LOADING) && !out_load_o && out_scaled_i && out_built_i;

  assign command_ready_o = rst_ni && (state_q == IDLE);
  assign out_first_pair_o = first_pair_q[SLOT_PAIR_BITS-1:0];
  assign out_valid_o = state_q == OFFERING;
  assign out_skip_o = error_q != NO_ERROR;

  always @* begin : next_state
    state_d = state_q;
    case (state_q)
      IDLE: if (command_valid_i) state_d = WAITING;
      WAITING: if (settled) state_d = out_skip_o ? OFFERING : LOADING;
      LOADING: if (loaded) state_d = COPYING;
      COPYING: if (out_copied_i) state_d = OFFERING;
      default: if (out_ready_i) state_d = IDLE;
    endcase
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {state_q, out_write_page_o} <= {IDLE, {PAGE_BITS{1'b0}}};
      {out_load_o, out_copy_o, in_release_o} <= 3'd0;
    end else begin
      state_q <= state_d;
      if (out_ready_i) out_write_page_o <= out_write_page_o + 1'b1;
      {out_load_o, out_copy_o} <= {settled && !out_skip_o, loaded};
      in_release_o <= last_q && (loaded || (settled && out_skip_o));
    end
    settling_q <= (state_q == WAITING) ? {settling_q[2:0], in_slot_valid_i} : 4'd0;
    if (command_valid_i && (state_q == IDLE)) {command_q, tag_q, last_q} <= {command_data_i, command_user_i, command_last_i};
  end

  // What the stages behind the engine need. The first RNTI stands in for those that are not used.
  always @* begin : side_fields
    integer j;
    out_side_o[SIDE_TAG+:SIDE_TAG_BITS] = tag_q;
    {out_side_o[SIDE_LAST], out_side_o[SIDE_BROADCAST], out_side_o[SIDE_MANY_BLOCKS]} = {last_q, is_broadcast, l_max[6]};
    out_side_o[SIDE_ERROR+:SIDE_ERROR_BITS] = error_q;
    out_side_o[SIDE_SIZE+:SIDE_SIZE_BITS] = {{ size }};
    out_side_o[SIDE_CODED_BITS+:SIDE_CODED_BITS_BITS] = out_coded_bits_o;
    out_side_o[SIDE_PAIR_MASK+:SIDE_PAIR_MASK_BITS] = {out_level_o > 3'd1, out_level_o > 3'd0, {(PAIR_BITS - 2) {1'b1}}};
    out_side_o[SIDE_PAGE+:SIDE_PAGE_BITS] = out_write_page_o;
    out_side_o[SIDE_THRESHOLD+:SIDE_THRESHOLD_BITS] = threshold[SIDE_THRESHOLD_BITS-1:0];
    out_side_o[SIDE_PENALTY+:SIDE_PENALTY_BITS] = out_penalty_i;
    out_side_o[SIDE_CELL_ID+:SIDE_CELL_ID_BITS] = scrambling_id[SIDE_CELL_ID_BITS-1:0];
    out_side_o[SIDE_LOW_INDEX+:SIDE_LOW_INDEX_BITS] = ssb_index[SIDE_LOW_INDEX_BITS-1:0];
    for (j = 0; j < RNTIS; j = j + 1) begin
      out_side_o[SIDE_RNTI+j*RNTI_BITS+:RNTI_BITS] = (rnti_count[2:0] > j[2:0]) ? rntis[j*RNTI_BITS+:RNTI_BITS] : rntis[0+:RNTI_BITS];
    end
  end
endmodule
