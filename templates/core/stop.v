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
module {{ p.name }}_stop (
    input  wire clk_i,
    input  wire rst_ni,

    // From the sequencer, in the BPU's cycle.
    input  wire [{{ p.tests.len() - 1 }}:0] test_i,
    input  wire last_test_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] iterations_i,

    // From the BPU, a cycle later.
    input  wire [{{ p.n - 1 }}:0] decision_i,
    input  wire erased_i,

    input  wire [{{ p.n - 1 }}:0] frozen_i,
{%- if p.crc_in_stop_test %}
    input  wire first_graph_i,
{%- if p.masked() %}
    input  wire [23:0] expected_i,  // the syndrome of a good word
{%- endif %}
{%- else if sign && p.programmable() %}
    input  wire has_crc_i,
{%- endif %}

    input  wire clear_i,  // the outcome is taken, or the run is abandoned
    output wire done_o,
    output wire candidate_o,
    output reg  [{{ p.n - 1 }}:0] word_o,
    output reg  [{{ p.iteration_bits - 1 }}:0] iterations_o
);
  reg tested_q, examined_q;  // the two pipeline stages hold a test
  reg tested_last_q, examined_last_q;
  reg [{{ p.iteration_bits - 1 }}:0] iterations_q;
  reg passed_q;

  wire examine = tested_q & ~done_o;
{% if sign %}
  wire [{{ p.n - 1 }}:0] word = decision_i & ~frozen_i;

  reg  seen_q, repeated_q;  // this run has had a decision; its last one equalled the one before
  wire repeated = seen_q && word == word_o;
  wire passes = ~erased_i & (repeated & repeated_q{% if p.programmable() %} | tested_last_q & has_crc_i{% else if p.checks > 0 %} | tested_last_q{% endif %});

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) {seen_q, repeated_q} <= 2'b00;
    else if (examine) {seen_q, repeated_q} <= {1'b1, repeated};
  end
{%- else %}
  // A decision left of stage s needs XOR stages 0 to s-1.
{%- for stage in p.lowest_tested_stage()..p.stages - 1 %}
  reg needs{{ stage }}_q;
  always @(posedge clk_i) needs{{ stage }}_q <= |(test_i & {{ p.tests_beyond(*stage) }});
{%- endfor %}

  wire [{{ p.n - 1 }}:0] x{{ p.stages - 1 }} = decision_i;
{%- for stage in (0..p.stages - 1).rev() %}
  wire [{{ p.n - 1 }}:0] x{{ stage }} = x{{ stage + 1 }} ^ (x{{ stage + 1 }} >> {{ 1usize << stage }}) & { {{- p.n >> (stage + 1) }}{ {{- 1usize << stage }}'d0, { {{- 1usize << stage }}{ {%- if stage >= p.lowest_tested_stage() %}needs{{ stage }}_q{% else %}1'b1{% endif %}}}}};
{%- endfor %}
  wire [{{ p.n - 1 }}:0] word = x0;
  wire passes = ~erased_i & ~|(word & frozen_i);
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
  wire [{{ p.checks - 1 }}:0] syndrome;
  reg  [{{ p.checks - 1 }}:0] syndrome_q;

  // The CRC is linear, so it need not wait for the last XOR stages.
  {{ p.name }}_early_syndrome crc (
      .word_i    (x{{ p.lowest_tested_stage() }}),
      .syndrome_o(syndrome)
  );

  always @(posedge clk_i) if (examine) syndrome_q <= syndrome{% if p.masked() %} ^ expected_i{% endif %};

  assign candidate_o = passed_q & ~(first_graph_i & (|syndrome_q));
{%- else %}
  assign candidate_o = passed_q;
{%- endif %}
  assign done_o = examined_q & (candidate_o | examined_last_q);
endmodule
