// Gain control for a pipelined core: works out how often each frame must be halved, so that the engine's
// LLRs have room to grow whatever scale the demapper uses. A new frame can end in every cycle.
//
// A frame is halved until the sum of its magnitudes is within a limit. Halving ends early if many LLRs
// are small, as they are under fading, and it ends one step early if many are zero.
module gain_estimator (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_write_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [LANES*RAW_BITS-1:0] in_llrs_i,
    input  wire in_ended_i,
    input  wire in_malformed_i,

    output wire out_loaded_o,  // the next two signals describe a frame that has ended
    output wire out_skip_o,
    output reg  [SHIFT_BITS-1:0] out_shift_o
);
  localparam M = RAW_BITS - 1;  // the bits of a magnitude
  localparam LATENCY = LANES_LOG2 + 3;
  localparam SUM_BITS = M + STAGES;
  localparam COUNT_BITS = STAGES + 1;
  localparam [SUM_BITS-1:0] SUM_LIMIT = {{ p.limits.sum }};
  localparam [COUNT_BITS-1:0] SMALL_LIMIT = {{ p.limits.small }};  // halving stops if more LLRs than this are small
  localparam [COUNT_BITS-1:0] NONZERO_LIMIT = {{ p.limits.nonzero }};  // with fewer nonzero LLRs, there is one halving less

  wire first = !(|in_beat_i);
  reg [LANES*M-1:0] magnitudes;
  reg [LANES-1:0] nonzero{% for (name, _) in p.classes %}, {{ name }}{% endfor %};

  always @* begin : classify
    integer lane;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      magnitudes[lane*M+:M] = in_llrs_i[lane*RAW_BITS+:M];
      nonzero[lane] = |magnitudes[lane*M+:M];
{%- for (name, bound) in p.classes %}
      {{ name }}[lane] = nonzero[lane] && (magnitudes[lane*M+:M] < {{ bound }});
{%- endfor %}
    end
  end

  accumulator #(.LEVELS(LANES_LOG2), .TERM_BITS(M), .SUM_BITS(SUM_BITS)) u_sum (
      .valid_i(in_write_i), .terms_i(magnitudes), .total_o(sum), .*
  );
{%- for name in p.counted() %}

  accumulator #(.LEVELS(LANES_LOG2), .TERM_BITS(1), .SUM_BITS(COUNT_BITS)) u_{{ name }} (
      .valid_i(in_write_i), .terms_i({{ name }}), .total_o({{ name }}_count), .*
  );
{%- endfor %}

  // Bit i of each says whether halving number i is needed, and whether it is allowed.
  reg [MOST_SHIFT:0] too_large_q;
  reg [MOST_SHIFT-1:0] allowed_q;
  reg many_zeros_q;
  reg [SHIFT_BITS-1:0] shift_d;

  wire [MOST_SHIFT-1:0] halves = allowed_q & (many_zeros_q ? too_large_q[MOST_SHIFT:1] : too_large_q[MOST_SHIFT-1:0]);

  always @* begin : count_halvings
    integer i;
    shift_d = MOST_SHIFT[SHIFT_BITS-1:0];
    for (i = MOST_SHIFT - 1; i >= 0; i = i - 1) if (!halves[i]) shift_d = i[SHIFT_BITS-1:0];
  end

  reg [LATENCY-1:0] ended_q;

  always @(posedge clk_i) begin : decide
    integer i;
    for (i = 0; i <= MOST_SHIFT; i = i + 1) too_large_q[i] <= (sum >> i) > SUM_LIMIT;
    allowed_q <= {MOST_SHIFT{1'b1}};
{%- for (name, _) in p.classes %}
    if ({{ name }}_count > {% if name == "tiny" %}(SMALL_LIMIT >> 1)) allowed_q[0]{% else %}SMALL_LIMIT) allowed_q[{{ loop.index0 }}]{% endif %} <= 1'b0;
{%- endfor %}
    many_zeros_q <= nonzero_count < NONZERO_LIMIT;
    out_shift_o <= shift_d;
    ended_q <= rst_ni ? {ended_q[LATENCY-2:0], in_ended_i} : {LATENCY{1'b0}};
  end

  assign out_loaded_o = ended_q[LATENCY-1];

  delay #(.CYCLES(LATENCY)) u_skip (.data_i(in_malformed_i), .data_o(out_skip_o), .*);
endmodule
