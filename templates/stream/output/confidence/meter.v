{%- let segments = p.core.has_segments() -%}
// Measures how well each good word fits the LLRs that it was decoded from. The confidence is 1 - 2 W / S, where
// S is the sum of the LLR magnitudes, and W the sum of those whose signs disagree with the word's codeword.
{%- if p.counts_conflicts %}
// The penalty for conflicts among repeated LLRs is taken off that.
{%- endif %}
// A block that has failed gets 0, and takes no time.{% if segments %} A frame of two segments gets the lower confidence of the two.{% endif %}
//
// The meter copies the word as the checker accepts it, so the engine goes on with the next block. The checker
// accepts no further word until the measurement is done.
module confidence_meter (
    input  wire clk_i,
    input  wire rst_ni,

    // The blocks that enter the engine.
{%- if p.core.in_memory() %}
    input  wire in_write_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
{%- else %}
    input  wire [Q*N-1:0] in_llrs_i,
{%- endif %}
    input  wire in_taken_i,

    // The word that the checker accepts.
    output wire in_ready_o,
    input  wire in_accept_i,
    input  wire in_failed_i,
    input  wire [N-1:0] in_word_i,
{%- if p.counts_conflicts %}
    input  wire [PENALTY_BITS-1:0] in_penalty_i,  // follows in_accept_i
{%- endif %}
{%- if segments %}
    input  wire in_second_i,
{%- endif %}
{%- if p.has_table %}
    input  wire in_result_i,  // the word ends a frame

    // The word's table entry, which is steady from the cycle before in_accept_i.
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_MIN_CONFIDENCE_BITS-1:0] code_min_confidence_i,
{%- if p.core.has_rate_recovery() %}
{%- for field in ["link", "matching", "segments", "sent"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}
{%- endif %}
{%- endif %}

    input  wire out_ready_i,  // the unloader can take a result
    output reg  out_measuring_o,
{%- if p.has_table %}
    output wire out_measured_o,  // the first cycle in which a frame's confidence is known
{%- endif %}
{%- if p.has_threshold %}
    output reg  out_doubted_o,  // the confidence is below the threshold
{%- endif %}
    output reg  [CONFIDENCE_BITS-1:0] out_confidence_o
);
  // The cycles from a chunk's number to its sums, and from the last chunk's number to the later steps.
  localparam ADDING = {{ self::adding_cycles(*p.chunk) }};
  localparam SUMMED = ADDING + 1;
  localparam DIVIDED = SUMMED + CONFIDENCE_BITS + {{ 1 + usize::from(*p.counts_conflicts) }};

  localparam [METER_CHUNK_BITS-1:0] FIRST_CHUNK = 0, ONE_CHUNK = 1;
  localparam [CONFIDENCE_BITS-1:0] NONE = 0{% if segments %}, FULL = 1 << (CONFIDENCE_BITS - 1){% endif %};
{%- if p.has_table %}
  localparam [CODE_STAGES_BITS-1:0] CHUNK_STAGES = {{ p.chunk.ilog2() }};

  // Software may rewrite the entry during the measurement, so the meter copies what it needs.
  reg [METER_CHUNK_BITS-1:0] last_chunk_q;
  reg [CONFIDENCE_BITS-1:0] threshold_q;
  reg result_q;

  always @(posedge clk_i) begin
    if (in_accept_i) begin
      last_chunk_q <= ~({METER_CHUNK_BITS{1'b1}} << (code_stages_i - CHUNK_STAGES));
      threshold_q  <= code_min_confidence_i;
    end
    result_q <= rst_ni && (in_result_i || (result_q && out_measuring_o));
  end

  assign out_measured_o = result_q && !out_measuring_o;
{%- else if p.has_threshold %}
  localparam [CONFIDENCE_BITS-1:0] THRESHOLD = {{ p.core.own().confidence_threshold() }};  // in steps of 1/{{ ONE }}
{%- endif %}
{%- if p.has_table && p.core.has_rate_recovery() %}

  // Shortened bits were never received, but stand at full scale. So the total starts below zero by their sum.
  reg [STAGES-1:0] shortened_q;

  wire shortens = (code_link_i != LINK_PLAIN) && (code_matching_i == MATCHING_SHORTENING);
  wire [STAGES-1:0] sent = (code_segments_i == NR_TWO_SEGMENTS) ? code_sent_i[STAGES:1] : code_sent_i[STAGES-1:0];
  wire unused_sent = ^code_sent_i;
  wire [METER_SUM_BITS-1:0] first_total = { {(Q - 1){1'b0}}, shortened_q} - {shortened_q, {(Q - 1){1'b0}}};

  always @(posedge clk_i) shortened_q <= -sent & ~({STAGES{1'b1}} << code_stages_i) & {STAGES{shortens}};
{%- else if p.shortened() > 0 %}

  // Shortened bits were never received, but stand at full scale. So the total starts below zero by their sum.
  localparam [METER_SUM_BITS-1:0] SHORTENED = {{ p.shortened() }}, FULL_SCALE = (1 << (Q - 1)) - 1;

  wire [METER_SUM_BITS-1:0] first_total = -(SHORTENED * FULL_SCALE);
{%- else %}

  wire [METER_SUM_BITS-1:0] first_total = {METER_SUM_BITS{1'b0}};
{%- endif %}

  reg [N-1:0] word_q;
  reg [METER_CHUNK_BITS-1:0] chunk_q;
  reg [METER_SUM_BITS-1:0] total_q, wrong_q;
  reg [ADDING:0] reading_q;  // bit i is set i cycles after a chunk's number
  reg [DIVIDED:1] ending_q;  // the same, for the last chunk only

  wire start = in_accept_i && !in_failed_i;
  wire last = reading_q[0] && {% if p.has_table %}(chunk_q == last_chunk_q){% else %}(&chunk_q){% endif %};
  wire done = ending_q[DIVIDED];

  assign in_ready_o = out_ready_i && !out_measuring_o;

  always @(posedge clk_i) begin : control
    if (!rst_ni) begin
      out_measuring_o <= 1'b0;
      reading_q <= {(ADDING + 1){1'b0}};
      ending_q <= {DIVIDED{1'b0}};
    end else begin
      out_measuring_o <= start || (out_measuring_o && !done);
      reading_q <= {reading_q[ADDING-1:0], start || (reading_q[0] && !last)};
      ending_q <= {ending_q[DIVIDED-1:1], last};
    end
    chunk_q <= reading_q[0] ? (chunk_q + ONE_CHUNK) : FIRST_CHUNK;
  end

  llr_queue u_queue (.chunk_i(chunk_q), .in_*(in_*), .*);

  reencoder #(.CHUNK(METER_CHUNK), .CHUNK_BITS(METER_CHUNK_BITS)) u_reencoder (
      .word_i(word_q), .last_chunk_i?(last_chunk_q), .chunk_i(chunk_q), .*
  );

  magnitude_sum #(.CHUNK(METER_CHUNK), .SUM_BITS(METER_SUM_BITS)) u_total (.all_i(1'b1), .sum_o(chunk_total), .*);

  magnitude_sum #(.CHUNK(METER_CHUNK), .SUM_BITS(METER_SUM_BITS)) u_wrong (.all_i(1'b0), .sum_o(chunk_wrong), .*);

  // The copies follow their inputs while the meter is idle, which keeps the checker's late verdict off their enables.
  always @(posedge clk_i) begin : sums
    if (!out_measuring_o) begin
      word_q  <= in_word_i;
      total_q <= first_total;
      wrong_q <= {METER_SUM_BITS{1'b0}};
    end else if (reading_q[ADDING]) begin
      total_q <= total_q + chunk_total;
      wrong_q <= wrong_q + chunk_wrong;
    end
  end

  confidence_ratio u_ratio (.start_i(ending_q[SUMMED]), .total_i(total_q), .wrong_i(wrong_q), .*);
{%- if p.counts_conflicts %}

  reg [CONFIDENCE_BITS-1:0] confidence_q;

  wire [CONFIDENCE_BITS-1:0] penalty = { {(CONFIDENCE_BITS - PENALTY_BITS){1'b0}}, in_penalty_i};

  always @(posedge clk_i) confidence_q <= (quotient > penalty) ? (quotient - penalty) : NONE;
{%- endif %}
{%- let measured = p.measured() %}

  always @(posedge clk_i) begin : verdict
{%- if segments %}
    if (in_accept_i && in_failed_i) out_confidence_o <= NONE;
    else if (in_accept_i && !in_second_i) out_confidence_o <= FULL;
    else if (done && ({{ measured }} < out_confidence_o)) out_confidence_o <= {{ measured }};
{%- else %}
    if (in_accept_i) out_confidence_o <= NONE;
    else if (done) out_confidence_o <= {{ measured }};
{%- endif %}
{%- if p.has_threshold %}

    if (in_accept_i{% if segments %} && (in_failed_i || !in_second_i){% endif %}) out_doubted_o <= 1'b0;
    else if (done && ({{ measured }} < {% if p.has_table %}threshold_q{% else %}THRESHOLD{% endif %})) out_doubted_o <= 1'b1;
{%- endif %}
  end

`ifndef SYNTHESIS
  assert no_word_is_accepted_during_a_measurement (.holds_i(!(in_accept_i && out_measuring_o)), .*);
`endif
endmodule
