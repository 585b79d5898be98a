// Checks each word that the engine offers against the frame's table entry, {{ p.chunk }} positions a cycle,
// and packs its payload. A word that fails is rejected, unless the engine has marked it as its last resort.
//
// The verdict comes four cycles after the last chunk{% if p.has_nr %}, and later on the downlink{% endif %}. The unloader reads
// the payload straight from this module, so a check waits until the previous result has left.
module checker (
    input  wire clk_i,
    input  wire rst_ni,{% if !p.mask_in_ram %}  // for the assertions{% endif %}

    // The word's table entry, which is steady from {% if p.mask_in_ram %}the cycle of{% else %}the cycle before{% endif %} in_valid_i.
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_CRC_BITS-1:0] code_crc_i,
    input  wire [CODE_INVERSE_BITS-1:0] code_inverse_i,
{%- if p.core.has_crc_offsets() %}
    input  wire [CODE_CRC_OFFSET_BITS-1:0] code_crc_offset_i,
{%- endif %}
{%- if p.has_nr || p.core.has_crc_offsets() %}
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
{%- endif %}
{%- if p.has_nr %}
{%- for field in ["link", "segments", "parity0", "parity1", "parity2"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}
{%- endif %}
{%- if p.mask_in_ram %}
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [MASK_WORD_BITS-1:0] code_mask_i,  // that word of the frozen mask, a cycle later
{%- else %}
    input  wire [N-1:0] code_frozen_i,
{%- endif %}

    input  wire in_valid_i,
    input  wire in_failed_i,
    input  wire [N-1:0] in_word_i,
    output wire in_accept_o,
    output wire in_reject_o,
    input  wire in_skip_i,  // the side fields are steady from the cycle before in_valid_i
{%- if p.has_nr %}
    input  wire in_second_i,
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
{%- endif %}
{%- if p.has_guard %}
    output wire in_addressed_o,  // the word passes the CRC bits that no RNTI masks
    output wire [RNTI_BITS-1:0] in_word_rnti_o,  // the RNTI that such a word carries
    input  wire in_refuse_i,  // the RNTI guard rejects the word even if its CRC holds
{%- endif %}

    input  wire out_ready_i,  // the unloader is idle
{%- if p.core.architecture().rntis > 1 %}
    output wire [RNTIS-1:0] out_fits_o,  // the RNTIs that a downlink word's CRC holds for
{%- endif %}
    output wire [PAYLOAD_BITS-1:0] out_payload_o  // undefined beyond the entry's payload
);
  localparam WORDS = (PAYLOAD_BITS + CHUNK - 1) / CHUNK;  // the payload is packed into words of a chunk each
  localparam STEP_BITS = {% if p.mask_in_ram %}8{% else %}6{% endif %};  // of a chunk's number, and of a packed word's
  localparam START_BITS = STEP_BITS + CHUNK_LOG2;
  localparam [CODE_STAGES_BITS-1:0] CHUNK_STAGES = CHUNK_LOG2[CODE_STAGES_BITS-1:0];
  localparam [STEP_BITS-1:0] FIRST = 0, ONE = 1, LATENCY = {{ timing::PACKING }};

  reg [STEP_BITS-1:0] step_q, last_step_q;
  reg [CHUNK-1:0] mask_q;  // the payload and CRC positions of this step's chunk

  wire asked = in_valid_i & out_ready_i{% if p.mask_in_ram %} & rst_ni{% endif %};
  wire answer;
{% if p.mask_in_ram %}
  // The mask and the word are fetched ahead, which takes two cycles.
  reg [1:0] fetching_q;
  reg [STEP_BITS-1:0] fetch_q, chunks;

  always @(posedge clk_i) begin
    fetching_q <= (asked && !answer && !in_accept_o && !in_reject_o) ? {fetching_q[0], 1'b1} : 2'b00;
    fetch_q <= asked ? (fetch_q + ONE) : FIRST;
    chunks <= ONE << (code_stages_i - CHUNK_STAGES);
  end

  assign code_mask_index_o = fetch_q[MASK_INDEX_BITS-1:0];

  wire checking = fetching_q[1];
{%- else %}
  wire checking = asked;
  wire [STEP_BITS-1:0] chunks = {% if p.chunk > 32 %}(code_stages_i < CHUNK_STAGES) ? ONE : {% endif %}(ONE << (code_stages_i - CHUNK_STAGES));
{%- endif %}
  wire [STEP_BITS-1:0] step_d = checking ? (step_q + ONE) : FIRST;
{% if p.chunk > 32 %}
  // A code that is shorter than a chunk leaves the rest of the chunk out.
  localparam [(1<<CODE_STAGES_BITS)-1:0] ONE_POSITION = 1;

  wire [CHUNK-1:0] next_in_code = {CHUNK{step_d < chunks}} & ~({CHUNK{1'b1}} << (ONE_POSITION << code_stages_i));
{%- else %}
  wire [CHUNK-1:0] next_in_code = {CHUNK{step_d < chunks}};
{%- endif %}
{%- let several = p.core.length() > p.chunk %}
{%- if p.mask_in_ram %}
  wire [CHUNK-1:0] next_frozen = code_mask_i;
  reg [CHUNK-1:0] bits;

  always @(posedge clk_i) bits <= in_word_i{% if several %}[step_d[MASK_INDEX_BITS-1:0]*CHUNK+:CHUNK]{% endif %};
{%- else %}
  wire [CHUNK-1:0] next_frozen = code_frozen_i{% if several %}[step_d[STAGES-CHUNK_LOG2-1:0]*CHUNK+:CHUNK]{% endif %};
  wire [CHUNK-1:0] bits = in_word_i{% if several %}[step_q[STAGES-CHUNK_LOG2-1:0]*CHUNK+:CHUNK]{% endif %};
{%- endif %}

  wire crc_fails = |overhang;
  wire [WORDS*CHUNK-1:0] words;
{% if p.has_nr %}
  localparam [STEP_BITS-1:0] INTERLEAVED_LATENCY = LATENCY + {{ timing::deinterleaving(p.core) }};

  wire downlink = code_link_i == LINK_DOWNLINK;
  wire interleaved = downlink || (code_link_i == LINK_BCH);

  // A second segment is packed behind the first (TS 38.212, 5.2.1). An odd payload has a filler bit
  // in front, which is packed into the end of word -1 and so dropped.
  wire filler = (code_segments_i == NR_TWO_SEGMENTS) && code_payload_i[0];
  wire [START_BITS-1:0] half = {% if p.chunk > 64 || p.mask_in_ram %}{ {(START_BITS - CODE_PAYLOAD_BITS + 1) {1'b0}}, code_payload_i[CODE_PAYLOAD_BITS-1:1]}{% else %}code_payload_i[START_BITS:1]{% endif %};
  wire [START_BITS-1:0] start = in_second_i ? half : {START_BITS{filler}};

  wire fails = interleaved ? {% if p.has_guard %}(in_refuse_i | ~(|fits)){% else %}~(|fits){% endif %} : (crc_fails | parity_fails);
  wire [POSITION_BITS-1:0] next_start = { {(POSITION_BITS - STEP_BITS) {1'b0}}, {% if p.mask_in_ram %}fetch_q{% else %}step_d{% endif %}} << CHUNK_LOG2;

  parity u_parity (
      .clear_i(~checking), .bits_i(bits & {CHUNK{step_q < chunks}}), .mask_i(mask_q), .fails_o(parity_fails), .*
  );
{% if p.mask_in_ram %}
  reg packed_q;  // all packed words are in their places

  always @(posedge clk_i) packed_q <= checking && (packed_q || (step_q == chunks + LATENCY - ONE));
{% endif %}
  deinterleaver u_deinterleaver (
      .payload_bits_i(code_payload_i[NR_COUNT_BITS-1:0]), .masked_i(downlink), .rnti_i(in_rnti_i), .run_i?(packed_q),
      .bits_i({% if p.is_short() %}{ {(NR_INTERLEAVED_BITS - PAYLOAD_BITS) {1'b0}}, words}{% else %}words[NR_INTERLEAVED_BITS-1:0]{% endif %}),
      .payload_o(deinterleaved), .addressed_o?(in_addressed_o), .word_rnti_o?(in_word_rnti_o), .*
  );

  wire [WORDS*CHUNK-1:0] reordered = {% if p.is_short() %}deinterleaved[WORDS*CHUNK-1:0];
  wire unused_payload = ^deinterleaved[NR_MOST_DOWNLINK-1:WORDS*CHUNK]{% else %}{words[WORDS*CHUNK-1:NR_MOST_DOWNLINK], deinterleaved}{% endif %};
{% if p.core.architecture().rntis > 1 %}
  assign out_fits_o = fits & {RNTIS{downlink}};
{%- endif %}
{%- else %}
  wire [START_BITS-1:0] start = {START_BITS{1'b0}};
{%- endif %}
  assign answer = checking && (in_skip_i || (step_q == last_step_q));

  wire rejects = answer && !in_failed_i && {% if !p.has_nr %}crc_{% endif %}fails;
{% if p.mask_in_ram %}
  reg accept_q, reject_q;

  always @(posedge clk_i) {accept_q, reject_q} <= {answer && !rejects, rejects} & {2{rst_ni}};

  assign {in_accept_o, in_reject_o} = {accept_q, reject_q};
{%- else %}
  assign {in_accept_o, in_reject_o} = {answer && !rejects, rejects};
{%- endif %}

  packer u_packer (
      .clear_i(~checking), .zeros_i(start[CHUNK_LOG2-1:0]), .mask_i(mask_q), .flush_i(step_q == chunks),
      .valid_o(packed_valid), .word_o(packed_word), .*
  );
{%- if p.core.has_crc_offsets() %}

  offset_remover u_offset_remover (
      .clear_i(~checking), .valid_i(packed_valid), .word_i(packed_word), .word_o(dividend), .*
  );
{%- endif %}

  divider u_divider (
      .taps_i(code_crc_i), .inverse_i(code_inverse_i), .clear_i(~checking), .valid_i(packed_valid),
      .word_i({% if p.core.has_crc_offsets() %}dividend{% else %}packed_word{% endif %}), .*
  );

  reg [STEP_BITS-1:0] index_q;  // of the next packed word
{%- if p.core.has_segments() %}
  reg first_word_q;
  reg [CHUNK-1:0] boundary_q;  // the packed word that both segments share, as the first segment left it

  wire [CHUNK-1:0] kept = boundary_q & {CHUNK{first_word_q}} & ~({CHUNK{1'b1}} << start[CHUNK_LOG2-1:0]);

  always @(posedge clk_i) begin
    first_word_q <= ~checking | (first_word_q & ~packed_valid);
    if (packed_valid && !in_second_i && (index_q == half[CHUNK_LOG2+:STEP_BITS])) boundary_q <= packed_word;
  end
{%- endif %}

  always @(posedge clk_i) begin
    step_q <= step_d;
    last_step_q <= chunks + {% if p.has_nr %}(interleaved ? INTERLEAVED_LATENCY : LATENCY){% else %}LATENCY{% endif %};
    mask_q <= next_in_code & ~next_frozen{% if p.has_nr %} & ~next_parity_bits{% endif %};
    if (!checking) index_q <= start[CHUNK_LOG2+:STEP_BITS];
    else if (packed_valid) index_q <= index_q + ONE;
  end

  genvar w;
  generate
    for (w = 0; w < WORDS; w = w + 1) begin : g_word
      localparam [STEP_BITS-1:0] INDEX = w;
      reg [CHUNK-1:0] word_q;

      always @(posedge clk_i) begin
        if (packed_valid && (index_q == INDEX)) word_q <= {% if p.core.has_segments() %}kept | {% endif %}packed_word;
{%- if p.has_nr %}
        else if (in_accept_o && interleaved) word_q <= reordered[w*CHUNK+:CHUNK];
{%- endif %}
      end

      assign words[w*CHUNK+:CHUNK] = word_q;
    end
  endgenerate

  assign out_payload_o = words[PAYLOAD_BITS-1:0];

`ifndef SYNTHESIS
  assert a_check_stops_at_its_answer (.holds_i(!checking || (step_q <= last_step_q)), .*);
  assert the_answer_comes_after_the_last_word (.holds_i(!(answer && packed_valid)), .*);
  assert a_result_is_steady_while_it_is_sent (.holds_i(out_ready_i || !packed_valid), .*);
`endif
endmodule
