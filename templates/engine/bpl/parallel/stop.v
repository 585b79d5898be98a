{%- let sign = p.spec.stop() == StopRule::Sign -%}
// The stop rule. A test takes two cycles after the BPU's: one to examine the decision, and one
// to act on the outcome, which is held until it is taken.
//
{%- if sign %}
// A run ends when three iterations in a row give the same decision on u.
{%- else %}
// A run ends when the decision, carried to u through the XOR stages, has zeros in all frozen
// positions.{% if p.crc_in_stop_test %} On the first graph its CRC must hold as well.{% endif %}
{%- endif %}
module stop (
    input  wire clk_i,
    input  wire rst_ni,

    // From the sequencer, in the BPU's cycle.
    input  wire [{{ p.tests.len() - 1 }}:0] test_i,
    input  wire last_test_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] iterations_i,

    // From the BPU, a cycle later.
    input  wire [N-1:0] decision_i,
    input  wire erased_i,

    input  wire [N-1:0] frozen_i,
{%- if p.crc_in_stop_test %}
    input  wire first_graph_i,
{%- if p.masked() %}
    input  wire [{{ p.checks * p.rntis() - 1 }}:0] expected_i,  // the syndrome of a good word, for each RNTI
{%- endif %}
{%- else if sign && p.programmable() %}
    input  wire has_crc_i,
{%- endif %}

    input  wire clear_i,  // the outcome is taken, or the run is abandoned
    output wire done_o,
    output wire candidate_o,
{%- if p.counts_tests() && p.stop_counts_tests() %}
    output wire [{{ p.test_count_bits() - 1 }}:0] rejections_o,  // the words that failed the CRC here
{%- endif %}
    output reg  [N-1:0] word_o,
    output reg  [{{ p.iteration_bits - 1 }}:0] iterations_o
);
  localparam ITERATION_BITS = {{ p.iteration_bits }};

  reg tested_q, examined_q;  // the two pipeline stages hold a test
  reg tested_last_q, examined_last_q;
  reg [ITERATION_BITS-1:0] iterations_q;
  reg passed_q;

  wire examine = tested_q & ~done_o;
{% if sign %}
  wire [N-1:0] word = decision_i & ~frozen_i;

  reg  seen_q, repeated_q;  // this run has had a decision; its last one equalled the one before
  wire repeated = seen_q && (word == word_o);
  wire passes = ~erased_i & ((repeated & repeated_q){% if p.programmable() %} | (tested_last_q & has_crc_i){% else if p.checks > 0 %} | tested_last_q{% endif %});

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) {seen_q, repeated_q} <= 2'b00;
    else if (examine) {seen_q, repeated_q} <= {1'b1, repeated};
  end
{%- else %}
{%- for test in p.tests %}{% if test.stage > p.lowest_tested_stage() %}
  localparam {{ test.name }} = {{ loop.index0 }};  // of test_i
{%- endif %}{% endfor %}

  // A decision left of stage s needs XOR stages 0 to s-1.
{%- for stage in p.lowest_tested_stage()..p.stages - 1 %}
  reg needs{{ stage }}_q;
  always @(posedge clk_i) needs{{ stage }}_q <= {{ p.tests_beyond(*stage) }};
{%- endfor %}

  // The top rows of each stage's butterflies, and the bits left of that stage.
{%- for stage in (0..p.stages - 1).rev() %}
  localparam [N-1:0] TOP{{ stage }} = { {{- p.n >> (stage + 1) }}{ {{- 1usize << stage }}'d0, { {{- 1usize << stage }}{1'b1}}}};
{%- endfor %}

  wire [N-1:0] column{{ p.stages - 1 }} = decision_i;
{%- for stage in (0..p.stages - 1).rev() %}
  wire [N-1:0] column{{ stage }} = column{{ stage + 1 }} ^ ((column{{ stage + 1 }} >> {{ 1usize << stage }}) & TOP{{ stage }}{% if stage >= p.lowest_tested_stage() %} & {N{needs{{ stage }}_q}}{% endif %});
{%- endfor %}
  wire [N-1:0] word = column0;
  wire passes = ~erased_i & ~(|(word & frozen_i));
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      tested_q   <= 1'b0;
      examined_q <= 1'b0;
    end else if (!done_o) begin
      tested_q   <= |test_i;
      examined_q <= tested_q;
    end

    tested_last_q <= last_test_i;
    iterations_q  <= iterations_i;
    if (examine) begin
      word_o <= word;
      passed_q <= passes;
      examined_last_q <= tested_last_q;
      iterations_o <= iterations_q;
    end
  end
{% if p.crc_in_stop_test %}

  wire [CHECKS-1:0] syndrome;
  reg  [{% if p.rntis() > 1 %}{{ p.rntis() }}*{% endif %}CHECKS-1:0] syndrome_q;

  // The CRC is linear, so it need not wait for the last XOR stages.
  early_syndrome crc (
      .word_i    (column{{ p.lowest_tested_stage() }}),
      .syndrome_o(syndrome)
  );

  always @(posedge clk_i) if (examine) syndrome_q <= {% if p.masked() %}{ {{- p.rntis() }}{syndrome}} ^ expected_i{% else %}syndrome{% endif %};

{% if p.masked() %}  // A word for another RNTI passes the CRC bits that no RNTI masks. If an iteration's first test finds
  // one, it goes to the checker, so that it is known before a kick leads to a neighbour of it.
  localparam UNMASKED_CHECKS = 8;

  reg tested_first_q, examined_first_q;

  always @(posedge clk_i) begin
    tested_first_q <= test_i[0];
    if (examine) examined_first_q <= tested_first_q;
  end

  wire foreign = examined_first_q & ~(|syndrome_q[0+:UNMASKED_CHECKS]);
{% endif %}  wire wrong = first_graph_i{% if p.masked() %} & ~foreign{% endif %}{% for index in 0..p.rntis() %} & (|syndrome_q[{{ index }}*CHECKS+:CHECKS]){% endfor %};
{%- if p.stop_counts_tests() %}

  // The CRC may test only so many words of a block. A wrong codeword often stays for many cycles, and
  // counts as one test while its syndrome stays the same. The last word that may be tested ends the
  // run as a candidate even if it is wrong, and the checker then rejects it.
  localparam TEST_BITS = {{ p.test_count_bits() }};
  localparam [TEST_BITS-1:0] NO_TEST = 0, ONE_TEST = 1, ALL_BUT_ONE = {{ p.bp_tests() - 1 }};

  reg [TEST_BITS-1:0] rejections_q;
  reg [CHECKS-1:0] rejected_syndrome_q;

  wire changed = syndrome_q[0+:CHECKS] != rejected_syndrome_q;
  wire last_word = changed & (rejections_q == ALL_BUT_ONE);
  wire rejects = examined_q & passed_q & wrong & changed & ~last_word;
  wire [TEST_BITS-1:0] rejections = rejections_q + (rejects ? ONE_TEST : NO_TEST);

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      rejections_q <= NO_TEST;
      rejected_syndrome_q <= {CHECKS{1'b0}};
    end else if (rejects) begin
      rejections_q <= rejections;
      rejected_syndrome_q <= syndrome_q[0+:CHECKS];
    end
  end
{% if p.counts_tests() %}
  assign rejections_o = rejections;
{%- endif %}
  assign candidate_o = passed_q & (~wrong | last_word);
{%- else %}

  assign candidate_o = passed_q & ~wrong;
{%- endif %}
{%- else %}
  assign candidate_o = passed_q;
{%- endif %}
  assign done_o = examined_q & (candidate_o | examined_last_q);

`ifndef SYNTHESIS
  {{ p.assert("the_last_test_is_a_test", "!last_test_i || (|test_i)") }}
`endif
endmodule
