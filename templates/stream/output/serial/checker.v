{%- let width = p.chunk_bits() -%}
{%- let capacity = p.core.payload_capacity() -%}
// Packs the payload of a recovered word and checks it, {{ p.chunk() }} positions a cycle.
//
// The answer comes four cycles after the last chunk{% if p.has_rate_recovery() %}, and later on the downlink{% endif %}. The payload is packed
// in place, so a check waits until the result before it has left.
module checker (
    input  wire clk_i,
    input  wire rst_ni,{% if !p.in_memory() %}  // for the assertions{% endif %}

    // The word's table entry and side data, steady from the cycle before in_valid_i{% if p.in_memory() %}, and the entry's fields from that cycle{% endif %}.
{%- for field in p.port(Port::Checked) %}{% if p.has_rate_recovery() || field.name != "payload" %}
    input  wire {{ field.range() }}code_{{ field.name }}_i,
{%- endif %}{% endfor %}
{%- if p.has_rate_recovery() %}
    input  wire in_second_i,
    input  wire [{{ 16 * p.rntis() - 1 }}:0] in_rnti_i,
    output wire [{{ p.rntis() - 1 }}:0] out_fits_o,  // the RNTIs that a downlink word's CRC holds for
{%- endif %}
{%- if p.has_rnti_guard() %}
    output wire in_addressed_o,  // the word passes the eight CRC bits that no RNTI masks
    output wire [15:0] in_word_rnti_o,  // the RNTI that it then carries
    input  wire in_refuse_i,  // reject it even if the CRC holds
{%- endif %}
    input  wire in_skip_i,
{%- if p.in_memory() %}
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [31:0] code_mask_i,  // that word of the entry's mask, a cycle later
{%- endif %}

    input  wire in_valid_i,
    input  wire in_failed_i,
    input  wire [N-1:0] in_word_i,
    input  wire out_ready_i,  // the unloader is idle
    output wire in_accept_o,
    output wire in_reject_o,
    output wire [{{ capacity - 1 }}:0] out_payload_o  // anything may follow the payload
);
  localparam W = {{ p.chunk() }};
  localparam WORDS = {{ capacity.div_ceil(p.chunk()) }};
  localparam W_LOG2 = {{ width }};
  localparam STAGES_BITS = 4;
  localparam STEP_BITS = {% if p.in_memory() %}8{% else %}6{% endif %};  // of a chunk's number, and of a packed word's
  localparam START_BITS = STEP_BITS + W_LOG2;
  localparam [STAGES_BITS-1:0] CHUNK_STAGES = W_LOG2;
  localparam [STEP_BITS-1:0] FIRST = 0, ONE = 1;
  localparam [STEP_BITS-1:0] LATENCY = 4{% if p.has_rate_recovery() %}, INTERLEAVED_LATENCY = LATENCY + {% if p.in_memory() %}{{ NARROW_DEINTERLEAVING }}{% else %}1{% endif %}{% endif %};

  reg [STEP_BITS-1:0] step_q, last_step_q;
  reg [W-1:0] mask_q;  // the payload and CRC positions of this step's chunk

  wire asked = in_valid_i & out_ready_i{% if p.in_memory() %} & rst_ni{% endif %};
  wire answer;
{%- if p.in_memory() %}

  // The mask and the word are fetched ahead, which takes two cycles.
  localparam INDEX_BITS = {{ p.mask_index_bits() }};

  reg [1:0] fetching_q;
  reg [STEP_BITS-1:0] fetch_q, chunks;

  always @(posedge clk_i) begin
    fetching_q <= (asked && !answer && !in_accept_o && !in_reject_o) ? {fetching_q[0], 1'b1} : 2'b00;
    fetch_q <= asked ? (fetch_q + ONE) : FIRST;
    chunks <= ONE << (code_stages_i - CHUNK_STAGES);
  end

  assign code_mask_index_o = fetch_q[INDEX_BITS-1:0];

  wire checking = fetching_q[1];
{%- else %}
  wire checking = asked;
  wire [STEP_BITS-1:0] chunks = {% if width > 5 %}(code_stages_i < CHUNK_STAGES) ? ONE : {% endif %}(ONE << (code_stages_i - CHUNK_STAGES));
{%- endif %}
  wire [STEP_BITS-1:0] coming_step = checking ? (step_q + ONE) : FIRST;
{% if width > 5 %}
  // A code that is shorter than a chunk leaves the rest of it out.
  localparam [(1<<STAGES_BITS)-1:0] ONE_POSITION = 1;

  wire [W-1:0] inside_code = {W{coming_step < chunks}} & ~({W{1'b1}} << (ONE_POSITION << code_stages_i));
{%- else %}
  wire [W-1:0] inside_code = {W{coming_step < chunks}};
{%- endif %}
{%- if p.in_memory() %}
  wire [W-1:0] coming_free = inside_code & ~code_mask_i;

  reg [W-1:0] bits;

  always @(posedge clk_i) bits <= in_word_i{% if p.n > 32 %}[coming_step[INDEX_BITS-1:0]*W+:W]{% endif %};
{%- else if p.n > p.chunk() %}

  localparam CHUNK_BITS = {{ p.stages - width }};  // of a chunk's number in the longest code

  wire [W-1:0] coming_free = inside_code & ~code_frozen_i[coming_step[CHUNK_BITS-1:0]*W+:W];
  wire [W-1:0] bits = in_word_i[step_q[CHUNK_BITS-1:0]*W+:W];
{%- else %}
  wire [W-1:0] coming_free = inside_code & ~code_frozen_i;
  wire [W-1:0] bits = in_word_i;
{%- endif %}

  wire packed_valid;
  wire [31:0] overhang;
  wire crc_broken = |overhang;
  wire [W-1:0] packed_word;
  wire [WORDS*W-1:0] words;
{% if p.has_rate_recovery() %}
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, DOWNLINK = 2'd{{ registers::DOWNLINK }}, BCH = 2'd{{ registers::BCH }};
  localparam [1:0] TWO_SEGMENTS = 2'd2;
  localparam LENGTH_BITS = 13;
  localparam [LENGTH_BITS-1:0] LEAST_WITHOUT_PARITY = 20;
  localparam POSITION_BITS = 14;

  // The most that the downlink's interleaver takes: a block, its payload, and that payload's length.
  localparam INTERLEAVED_BITS = 164;
  localparam DOWNLINK_BITS = 140;
  localparam DOWNLINK_LENGTH_BITS = 8;

  wire downlink = code_link_i == DOWNLINK;
  wire interleaved = downlink || (code_link_i == BCH);
  wire parity_broken;
  wire [{{ p.rntis() - 1 }}:0] fits;
  wire [W-1:0] coming_checks;
  wire [DOWNLINK_BITS-1:0] deinterleaved;

  // A second segment goes on from the first (TS 38.212, 5.2.1). An odd payload has a filler bit
  // in front, which is packed into the end of word -1 and so dropped.
  wire filler = (code_segments_i == TWO_SEGMENTS) && code_payload_i[0];
  wire [START_BITS-1:0] half = {% if width > 6 || p.in_memory() %}{ {(START_BITS - LENGTH_BITS + 1){1'b0}}, code_payload_i[LENGTH_BITS-1:1]}{% else %}code_payload_i[START_BITS:1]{% endif %};
  wire [START_BITS-1:0] start = in_second_i ? half : {START_BITS{filler}};

  wire broken = interleaved ? {% if p.has_rnti_guard() %}(in_refuse_i | ~(|fits)){% else %}~(|fits){% endif %} : (crc_broken | parity_broken);
  wire [STEP_BITS-1:0] last_step = chunks + (interleaved ? INTERLEAVED_LATENCY : LATENCY);

{% if p.in_memory() %}  reg packed_q;  // all words are in their places

  always @(posedge clk_i) packed_q <= checking && (packed_q || (step_q == chunks + LATENCY - ONE));

{% endif %}  parity parity (
      .clk_i          (clk_i),
      .used_i         ((code_link_i == UPLINK) && (code_payload_i < LEAST_WITHOUT_PARITY)),
      .positions_i    ({code_parity2_i, code_parity1_i, code_parity0_i}),
      .coming_start_i ({ {(POSITION_BITS - STEP_BITS){1'b0}}, {% if p.in_memory() %}fetch_q{% else %}coming_step{% endif %}} << W_LOG2),
      .coming_checks_o(coming_checks),
      .clear_i        (~checking),
      .bits_i         (bits & {W{step_q < chunks}}),
      .data_i         (mask_q),
      .broken_o       (parity_broken)
  );

  deinterleaver deinterleaver (
      .clk_i         (clk_i),
      .payload_bits_i(code_payload_i[DOWNLINK_LENGTH_BITS-1:0]),
      .masked_i      (downlink),
      .rnti_i        (in_rnti_i),
{%- if p.in_memory() %}
      .run_i         (packed_q),
{%- endif %}
      .bits_i        ({% if capacity < 164 %}{ {(INTERLEAVED_BITS - PAYLOAD_BITS){1'b0}}, words}{% else %}words[INTERLEAVED_BITS-1:0]{% endif %}),
      .payload_o     (deinterleaved),
{%- if p.has_rnti_guard() %}
      .addressed_o   (in_addressed_o),
      .word_rnti_o   (in_word_rnti_o),
{%- endif %}
      .fits_o        (fits)
  );

  assign out_fits_o = downlink ? fits : {{ p.rntis() }}'d0;

  wire [WORDS*W-1:0] reordered = {% if capacity < 140 %}deinterleaved[WORDS*W-1:0];
  wire unused_payload = ^deinterleaved[DOWNLINK_BITS-1:WORDS*W]{% else %}{words[WORDS*W-1:DOWNLINK_BITS], deinterleaved}{% endif %};
{%- else %}
  wire [W-1:0] coming_checks = {W{1'b0}};
  wire [START_BITS-1:0] start = {START_BITS{1'b0}};
  wire broken = crc_broken;
  wire [STEP_BITS-1:0] last_step = chunks + LATENCY;
{%- endif %}
  assign answer = checking && (in_skip_i || (step_q == last_step_q));
  wire rejects = answer && !in_failed_i && broken;
{%- if p.in_memory() %}

  reg accept_q, reject_q;

  always @(posedge clk_i) {accept_q, reject_q} <= {answer && !rejects, rejects} & {2{rst_ni}};

  assign {in_accept_o, in_reject_o} = {accept_q, reject_q};
{%- else %}

  assign {in_accept_o, in_reject_o} = {answer && !rejects, rejects};
{%- endif %}

  packer packer (
      .clk_i  (clk_i),
      .rst_ni (rst_ni),
      .clear_i(~checking),
      .zeros_i(start[W_LOG2-1:0]),
      .bits_i (bits),
      .mask_i (mask_q),
      .flush_i(step_q == chunks),
      .valid_o(packed_valid),
      .word_o (packed_word)
  );

  divider divider (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .taps_i   (code_crc_i),
      .inverse_i(code_inverse_i),
      .clear_i  (~checking),
      .valid_i  (packed_valid),
      .word_i   (packed_word),
      .overhang_o(overhang)
  );

  reg [STEP_BITS-1:0] index_q;  // of the next packed word
{%- if p.has_segments() %}
  reg first_word_q;
  reg [W-1:0] boundary_q;  // the word that both segments share, as the first left it

  wire [W-1:0] kept = boundary_q & {W{first_word_q}} & ~({W{1'b1}} << start[W_LOG2-1:0]);

  always @(posedge clk_i) begin
    first_word_q <= ~checking | (first_word_q & ~packed_valid);
    if (packed_valid && !in_second_i && (index_q == half[W_LOG2+:STEP_BITS])) boundary_q <= packed_word;
  end
{%- endif %}

  always @(posedge clk_i) begin
    step_q <= coming_step;
    last_step_q <= last_step;
    mask_q <= coming_free & ~coming_checks;
    if (!checking) index_q <= start[W_LOG2+:STEP_BITS];
    else if (packed_valid) index_q <= index_q + ONE;
  end

  genvar w;
  generate
    for (w = 0; w < WORDS; w = w + 1) begin : g_word
      localparam [STEP_BITS-1:0] INDEX = w;
      reg [W-1:0] word_q;

      always @(posedge clk_i) begin
        if (packed_valid && (index_q == INDEX)) word_q <= {% if p.has_segments() %}kept | {% endif %}packed_word;
{%- if p.has_rate_recovery() %}
        else if (in_accept_o && interleaved) word_q <= reordered[w*W+:W];
{%- endif %}
      end

      assign words[w*W+:W] = word_q;
    end
  endgenerate

  assign out_payload_o = words[PAYLOAD_BITS-1:0];

`ifndef SYNTHESIS
  {{ p.assert("a_check_stops_at_its_answer", "!checking || (step_q <= last_step_q)") }}
  {{ p.assert("the_answer_comes_after_the_last_word", "!(answer && packed_valid)") }}
  {{ p.assert("a_result_is_steady_while_it_is_sent", "out_ready_i || !packed_valid") }}
`endif
endmodule
