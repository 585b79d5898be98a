// The stop rule, which says when a run ends and whether its word is a candidate.
//
{%- if p.stops_by_sign() %}
// A run ends when three iterations in a row give the same decision on u.
{%- else %}
// A run ends when the decision, carried to u through the XOR stages, has zeros in all frozen positions.
{%- if p.has.crc_in_run %}
// On graph 0 its CRC must hold as well.
{%- endif %}
{%- endif %}
//
// A test is examined in the cycle after the sequencer's (s1), and its outcome shows in the next (s2). An outcome
// that ends the run is held until run_clear_i.
module stop (
    input  wire clk_i,
    input  wire rst_ni,

    // The test, in the cycle in which the PEs decide.
    input  wire [TESTS-1:0] test_i,
    input  wire last_test_i,  // this test ends the run, whatever it finds
    input  wire [ITERATION_BITS-1:0] iteration_count_i,

    // The decisions, a cycle later.
    input  wire [N-1:0] decision_bits_i,
    input  wire decision_erased_i,

    // These are steady through a run.
    input  wire [N-1:0] frozen_i,
{%- if p.has.crc_in_run %}
    input  wire first_graph_i,
{%- if p.stop_checks_rntis() %}
    input  wire [RNTIS*CHECKS-1:0] good_syndromes_i,  // the syndrome of a good word, for each RNTI
{%- endif %}
{%- else if p.stops_by_sign() && p.has.table %}
    input  wire has_crc_i,
{%- endif %}

    input  wire run_clear_i,
    output wire run_done_o,
    output wire run_candidate_o,  // the run's word goes to the output's checks
{%- if p.has.test_limit && p.has.test_limit_in_run %}
    output wire [REJECTION_BITS-1:0] run_rejections_o,  // the words that failed the CRC within the run
{%- endif %}
    output reg  [N-1:0] run_word_o,  // the decision on u, in the order of the run's graph
    output reg  [ITERATION_BITS-1:0] run_iterations_o
);
  reg valid_s1_q, valid_s2_q, last_s1_q, last_s2_q, passed_s2_q;
  reg [ITERATION_BITS-1:0] iterations_s1_q;

  wire examine = valid_s1_q & ~run_done_o;
{% if p.stops_by_sign() %}
  reg seen_q;  // this run has had a decision
  reg repeated_q;  // its last decision equalled the one before

  wire [N-1:0] word = decision_bits_i & ~frozen_i;
  wire repeated = seen_q && (word == run_word_o);
  wire passes = ~decision_erased_i & ((repeated & repeated_q){% if p.has.table %} | (last_s1_q & has_crc_i){% else if p.spec.code().check_bits() > 0 %} | last_s1_q{% endif %});

  always @(posedge clk_i) begin
    if (!rst_ni || run_clear_i) {seen_q, repeated_q} <= 2'b00;
    else if (examine) {seen_q, repeated_q} <= {1'b1, repeated};
  end
{%- else %}
  // A decision on the u side of stage s goes through XOR stages s - 1 to 0. Column s is the bits left of stage s.
{%- for stage in p.lowest_tested_stage()..p.stages - 1 %}
  reg needs_xor{{ stage }}_q;
  always @(posedge clk_i) needs_xor{{ stage }}_q <= {{ p.tests_beyond(*stage) }};
{%- endfor %}

  wire [N-1:0] column{{ p.stages - 1 }} = decision_bits_i;
{%- for stage in (0..p.stages - 1).rev() %}
  wire [N-1:0] column{{ stage }} = column{{ stage + 1 }} ^ ((column{{ stage + 1 }} >> {{ 1usize << stage }}) & TOP_ROWS{{ stage }}{% if stage >= p.lowest_tested_stage() %} & {N{needs_xor{{ stage }}_q}}{% endif %});
{%- endfor %}
  wire [N-1:0] word = column0;
  wire passes = ~decision_erased_i & ~(|(word & frozen_i));
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni || run_clear_i) {valid_s2_q, valid_s1_q} <= 2'b00;
    else if (!run_done_o) {valid_s2_q, valid_s1_q} <= {valid_s1_q, |test_i};

    last_s1_q <= last_test_i;
    iterations_s1_q <= iteration_count_i;
    if (examine) begin
      run_word_o <= word;
      passed_s2_q <= passes;
      last_s2_q <= last_s1_q;
      run_iterations_o <= iterations_s1_q;
    end
  end
{% if p.has.crc_in_run %}
  // The CRC is linear, so it need not wait for the last XOR stages.
  early_syndrome u_crc (.word_i(column{{ p.lowest_tested_stage() }}), .syndrome_o(syndrome_s1));
{%- if p.stop_checks_rntis() %}

  // A word for another RNTI passes the CRC bits that no RNTI masks. If an iteration's first test finds such a word,
  // it becomes a candidate, so that the output knows of it before a kick leads to one of its neighbours.
  localparam UNMASKED_CHECKS = CHECKS - RNTI_BITS;

  reg [RNTIS*CHECKS-1:0] syndrome_s2_q;  // zero for each RNTI that fits
  reg first_test_s1_q, first_test_s2_q;

  always @(posedge clk_i) begin
    first_test_s1_q <= test_i[{{ p.tests[0].name }}];
    if (examine) first_test_s2_q <= first_test_s1_q;
    if (examine) syndrome_s2_q <= {RNTIS{syndrome_s1}} ^ good_syndromes_i;
  end

  wire other_rnti = first_test_s2_q & ~(|syndrome_s2_q[0+:UNMASKED_CHECKS]);
  wire crc_fails = first_graph_i & ~other_rnti{% for index in 0..p.core.architecture().rntis %}
      & (|syndrome_s2_q[{{ index }}*CHECKS+:CHECKS]){% endfor %};
{%- else %}

  reg [CHECKS-1:0] syndrome_s2_q;
  always @(posedge clk_i) if (examine) syndrome_s2_q <= syndrome_s1;

  wire crc_fails = first_graph_i & (|syndrome_s2_q);
{%- endif %}
{%- if p.has.test_limit_in_run %}

  // The CRC may test only CRC_TESTS words of a block. A wrong codeword often stays for many cycles, and counts as one
  // test while its syndrome stays the same. The last word that may be tested ends the run as a candidate even if it
  // is wrong, and the output then rejects it.
  localparam [REJECTION_BITS-1:0] NO_TEST = 0, ONE_TEST = 1;

  reg [REJECTION_BITS-1:0] rejections_q;
  reg [CHECKS-1:0] rejected_syndrome_q;

  wire changed = syndrome_s2_q[0+:CHECKS] != rejected_syndrome_q;
  wire last_word = changed & (rejections_q == CRC_TESTS - ONE_TEST);
  wire rejects = valid_s2_q & passed_s2_q & crc_fails & changed & ~last_word;
  wire [REJECTION_BITS-1:0] rejections_d = rejections_q + (rejects ? ONE_TEST : NO_TEST);

  always @(posedge clk_i) begin
    if (!rst_ni || run_clear_i) begin
      rejections_q <= NO_TEST;
      rejected_syndrome_q <= {CHECKS{1'b0}};
    end else if (rejects) begin
      rejections_q <= rejections_d;
      rejected_syndrome_q <= syndrome_s2_q[0+:CHECKS];
    end
  end
{%- endif %}
{% endif %}
{%- if p.has.test_limit && p.has.test_limit_in_run %}
  assign run_rejections_o = rejections_d;
{%- endif %}
  assign run_candidate_o = passed_s2_q{% if p.has.test_limit_in_run %} & (~crc_fails | last_word){% else if p.has.crc_in_run %} & ~crc_fails{% endif %};
  assign run_done_o = valid_s2_q & (run_candidate_o | last_s2_q);

`ifndef SYNTHESIS
  assert the_last_test_is_a_test (.holds_i(!last_test_i || (|test_i)), .*);
`endif
endmodule
