// The stop rule, which says when a run ends and whether its word is a candidate. As an iteration begins, the column
// decides the bits on the u side of the last stage. The run ends when those bits, carried to u through the XOR
// stages, have zeros in all frozen positions, or when it has reached its limit.
//
// The suffix _sK marks a signal K cycles after its step began. An outcome is held until run_clear_i.
module stop (
    input  wire clk_i,
    input  wire rst_ni,

    // The step that begins.
    input  wire step_valid_i,
    input  wire step_turn_i,
    input  wire step_rightward_i,
    input  wire step_warm_i,
    input  wire [INDEX_BITS-1:0] step_index_i,
    input  wire [INDEX_BITS-1:0] step_last_index_i,
    input  wire iteration_at_limit_i,
    input  wire [ITERATION_BITS-1:0] iteration_count_i,
{%- if p.has.budget %}
    input  wire iteration_spent_i,
{%- endif %}
{%- if p.has.table && !p.spreads().is_empty() %}
    input  wire [CODE_STAGES_BITS-1:0] stages_i,
{%- endif %}

    input  wire [2*PES-1:0] decision_bits_s5_i,
    input  wire [PES-1:0] decision_erased_s5_i,
{%- if p.has.kicks %}
    output wire belief_valid_s5_o,  // the PEs' beliefs are about code bits
    output wire [INDEX_BITS-1:0] belief_index_s5_o,
    output wire [PES-1:0] used_pes_o,  // the PEs that hold rows of the code
{%- endif %}

    // The RAM word under test: the read of its frozen bits, and its bits of u.
    output wire [INDEX_BITS-1:0] test_index_s6_o,
    input  wire [2*PES-1:0] test_frozen_s7_i,
    output wire test_valid_s7_o,
    output wire [INDEX_BITS-1:0] test_index_s7_o,
    output reg  [2*PES-1:0] test_bits_s7_o,

    input  wire run_clear_i,
    output reg  run_done_o,
    output reg  run_candidate_o,  // the run's word goes to the output's checks
{%- if p.has.budget %}
    output reg  run_spent_o,  // the run has used up the block's budget
{%- endif %}
    output reg  [ITERATION_BITS-1:0] run_iterations_o
);
  localparam LATENCY = 8;  // from a step to the outcome of its test
  localparam PART = {{ p.folding.pes.min(16) }};  // the bits that one cycle ORs together
  localparam PARTS = 2 * PES / PART;

  // A shift register takes each step's index along with its bits.
  reg [LATENCY:1] tested_q;
  reg [LATENCY*INDEX_BITS-1:0] indices_q;

  wire at_channel = step_valid_i && step_turn_i && !step_rightward_i;  // the step is of the last stage

  assign test_index_s6_o = indices_q[5*INDEX_BITS+:INDEX_BITS];
  assign test_index_s7_o = indices_q[6*INDEX_BITS+:INDEX_BITS];
  assign test_valid_s7_o = tested_q[7];

  // The PEs that hold rows of the code. A code that is shorter than two RAM words leaves gaps.
  wire [PES-1:0] used =
{%- for spread in p.spreads() %} ({{ p.of_code("spread") }} == {{ spread }}) ? { {{- p.folding.pes >> spread }}{ {{- 1usize << spread }}'d1}}
      :{% endfor %} {PES{1'b1}};

  // The XOR stages within a RAM word.
  wire [2*PES-1:0] within0 = decision_bits_s5_i & {2{used}};
{%- for stage in 0..p.folding.pes.ilog2() %}
  wire [2*PES-1:0] within{{ stage + 1 }} = within{{ stage }} ^ ((within{{ stage }} >> {{ 1usize << stage }}) & { {{- p.folding.pes >> stage }}{ {{- 1usize << stage }}'d0, { {{- 1usize << stage }}{1'b1}}}});
{%- endfor %}

  // The XOR stages across RAM words. The indices count down, so the RAM word that stage k adds came 2^k cycles ago.
  reg [2*PES-1:0] bits_s6_q;
  wire [2*PES-1:0] across0 = bits_s6_q;
  wire [INDEX_BITS-1:0] adds = ~test_index_s6_o & step_last_index_i;
{%- for stage in 0..p.index_bits() %}

  reg [{{ 1usize << stage }}*2*PES-1:0] earlier{{ stage }}_q;
  wire [2*PES-1:0] across{{ stage + 1 }} = across{{ stage }} ^ (earlier{{ stage }}_q[0+:2*PES] & {2 * PES{adds[{{ stage }}]}});
  always @(posedge clk_i) earlier{{ stage }}_q <= {% if stage > 0 %}{across{{ stage }}, earlier{{ stage }}_q[{{ 1usize << stage }}*2*PES-1:2*PES]}{% else %}across0{% endif %};
{%- endfor %}

  reg [PES-1:0] erased_s6_q;
  reg [PARTS-1:0] wrong_s8_q;
  reg erased_s7_q, erased_s8_q, at_limit_q;
  reg failed_q;  // an earlier RAM word of this test has failed
  integer i;

  wire [2*PES-1:0] wrong_s7 = test_bits_s7_o & test_frozen_s7_i;
  wire failed_s8 = failed_q || erased_s8_q || (|wrong_s8_q);
  wire test_ends_s8 = tested_q[LATENCY] && (indices_q[(LATENCY-1)*INDEX_BITS+:INDEX_BITS] == {INDEX_BITS{1'b0}});

  always @(posedge clk_i) begin
    if (!rst_ni || run_clear_i) begin
      tested_q <= {LATENCY{1'b0}};
      run_done_o <= 1'b0;
    end else begin
      tested_q <= {tested_q[LATENCY-1:1], at_channel && step_warm_i};
      if (test_ends_s8) run_done_o <= at_limit_q || !failed_s8;
    end

    indices_q <= {indices_q[0+:(LATENCY-1)*INDEX_BITS], step_index_i};
    if (at_channel) begin
      at_limit_q <= iteration_at_limit_i;
      run_iterations_o <= iteration_count_i;
{%- if p.has.budget %}
      run_spent_o <= iteration_spent_i;
{%- endif %}
    end

    bits_s6_q <= within{{ p.folding.pes.ilog2() }};
    test_bits_s7_o <= across{{ p.index_bits() }};
    erased_s6_q <= decision_erased_s5_i & used;
    erased_s7_q <= |erased_s6_q;
    erased_s8_q <= erased_s7_q;
    for (i = 0; i < PARTS; i = i + 1) wrong_s8_q[i] <= |wrong_s7[i*PART+:PART];
    failed_q <= tested_q[LATENCY] && failed_s8;
    if (test_ends_s8) run_candidate_o <= !failed_s8;
  end
{%- if p.has.kicks %}

  reg [5:1] at_channel_q;
  always @(posedge clk_i) at_channel_q <= {at_channel_q[4:1], at_channel};

  assign belief_valid_s5_o = at_channel_q[5];
  assign belief_index_s5_o = indices_q[4*INDEX_BITS+:INDEX_BITS];
  assign used_pes_o = used;
{%- endif %}

`ifndef SYNTHESIS
  assert no_test_follows_an_outcome (.holds_i(!(run_done_o && (|tested_q))), .*);
`endif
endmodule
