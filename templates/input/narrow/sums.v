// The store of a core with rate recovery: collects a block's LLRs in memory, and holds them for the
// feeder. A step reads, adds and writes in a pipeline; a signal's number is its cycle there.
module {{ p.name }}_store (
    input  wire clk_i,
    input  wire rst_ni,

    // The walker's step.
    input  wire clear_i,
    input  wire add_i,
{%- if p.programmable() %}
    input  wire whole_i,
    input  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] beat_i,
{%- endif %}
    input  wire certain_i,
    input  wire combine_i,
    input  wire [{{ p.stages - 1 }}:0] position_i,
    input  wire [{{ p.input_planes() - 1 }}:0] llr_i,
    input  wire closing_i,
    input  wire [{{ p.side_bits() - 1 }}:0] side_i,
{%- if p.gains() %}

    // Gain control: by how much each lane's magnitude grows, as planes.
    output wire written_o,
    output wire closing_o,
    output reg  [{{ p.term_bits() * p.gain_terms() - 1 }}:0] growth_o,
{%- endif %}

    // The block. A beat's LLRs follow its number by two cycles.
    output reg  full_o,
    output reg  [{{ p.side_bits() - 1 }}:0] side_o,
    input  wire [{{ p.index_bits() - 1 }}:0] index_i,
    output reg  [{{ p.sum_planes() * p.core.lanes() - 1 }}:0] llrs_o,
    input  wire release_i
);
  localparam STAGES = {{ p.stages }};
  localparam LANES = {{ p.core.lanes() }};
  localparam LANES_LOG2 = {{ p.core.lanes().ilog2() }};
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam INPUT_BITS = {{ p.input_planes() }};
  localparam W = {{ p.sum_planes() }};  // the bits of a sum
  localparam WRITING = 5;
  localparam [LANES-1:0] FIRST_LANE = 1;
  localparam [STAGES-1:0] WITHIN_BEAT = LANES - 1;

  function [W-1:0] widen(input [INPUT_BITS-1:0] llr);
    begin
      widen = {W{1'b0}};
      widen[INPUT_BITS-2:0] = llr[INPUT_BITS-2:0];
      widen[W-1] = llr[INPUT_BITS-1];
    end
  endfunction

  wire [STAGES-1:0] index0 = position_i >> LANES_LOG2;
  wire unused_index = ^index0;
  wire [LANES-1:0] lanes0 = {LANES{clear_i{% if p.programmable() %} | whole_i{% endif %}}} | ({LANES{add_i}} & (FIRST_LANE << (position_i & WITHIN_BEAT)));

  reg [WRITING:1] closing_q;
  reg [3:1] combine_q;
  reg [4:1] certain_q;
  reg [WRITING*LANES-1:0] lanes_q;
  reg [WRITING*INDEX_BITS-1:0] indices_q;
  reg [4*INPUT_BITS-1:0] llrs_q;
  reg [W-1:0] old3, old4_q, sum5_q;
  integer i;

  wire [LANES*W-1:0] read2;
  wire [LANES-1:0] lanes5 = lanes_q[(WRITING-1)*LANES+:LANES];
  wire [W-1:0] sum4;

  always @* begin
    old3 = {W{1'b0}};
    for (i = 0; i < LANES; i = i + 1) old3 = old3 | (llrs_o[i*W+:W] & {W{combine_q[3] & lanes_q[2*LANES+i]}});
  end

  {{ p.name }}_adder #(.Q(W)) adder (.a_i(old4_q), .b_i(widen(llrs_q[3*INPUT_BITS+:INPUT_BITS])), .sum_o(sum4));

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      closing_q <= {WRITING{1'b0}};
      lanes_q <= {WRITING * LANES{1'b0}};
      full_o <= 1'b0;
    end else begin
      closing_q <= {closing_q[WRITING-1:1], closing_i};
      lanes_q <= {lanes_q[0+:(WRITING-1)*LANES], lanes0};
      full_o <= closing_q[WRITING] || (full_o && !release_i);
    end

    if (closing_i) side_o <= side_i;
    combine_q <= {combine_q[2:1], add_i && combine_i};
    certain_q <= {certain_q[3:1], clear_i && certain_i};
    indices_q <= {indices_q[0+:(WRITING-1)*INDEX_BITS], index0[INDEX_BITS-1:0]};
    llrs_q <= {llrs_q[0+:3*INPUT_BITS], llr_i & {INPUT_BITS{add_i}}};
    llrs_o <= read2;
    old4_q <= old3;
    sum5_q <= certain_q[4] ? {1'b0, {(W - 1){1'b1}}} : sum4;
  end
{%- if p.programmable() %}

  localparam BEAT_BITS = INPUT_BITS * LANES;

  reg [WRITING:1] whole_q;
  reg [WRITING*BEAT_BITS-1:0] beats_q;

  wire [BEAT_BITS-1:0] beat5 = beats_q[(WRITING-1)*BEAT_BITS+:BEAT_BITS];

  always @(posedge clk_i) begin
    whole_q <= {whole_q[WRITING-1:1], whole_i};
    beats_q <= {beats_q[0+:(WRITING-1)*BEAT_BITS], beat_i};
  end
{%- endif %}

  genvar lane{% if p.programmable() %}, b{% endif %};
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
{%- if p.programmable() %}
      wire [INPUT_BITS-1:0] llr5;

      for (b = 0; b < INPUT_BITS; b = b + 1) begin : g_bit
        assign llr5[b] = beat5[b*LANES+lane];
      end
{% endif %}
      {{ p.ram(p.sum_planes(), p.index_bits()) }} sums (
          .clk_i          (clk_i),
          .write_i        (lanes5[lane]),
          .write_address_i(indices_q[(WRITING-1)*INDEX_BITS+:INDEX_BITS]),
          .data_i         ({% if p.programmable() %}whole_q[WRITING] ? widen(llr5) : {% endif %}sum5_q),
          .read_address_i (full_o ? index_i : indices_q[0+:INDEX_BITS]),
          .data_o         (read2[lane*W+:W])
      );
    end
  endgenerate
{%- if p.gains() %}

  localparam TERMS = {{ p.gain_terms() }};

  reg [INPUT_BITS-1:0] old5_q;
  reg certain5_q;

  always @(posedge clk_i) begin
    old5_q <= {% if p.sum_planes() > p.input_planes() %}old4_q[INPUT_BITS-1:0]{% else %}{1'b0, old4_q[W-2:0]}{% endif %};
    certain5_q <= certain_q[4];
  end

  // No magnitude changes by more than an input's, so the low bits tell.
  wire [INPUT_BITS-1:0] change5 = {% if p.sum_planes() > p.input_planes() %}sum5_q[INPUT_BITS-1:0]{% else %}{1'b0, sum5_q[W-2:0]}{% endif %} - old5_q;

  always @* begin : terms
    integer plane;
    growth_o = {INPUT_BITS * TERMS{1'b0}};
    for (plane = 0; plane < INPUT_BITS; plane = plane + 1) growth_o[plane*TERMS] = change5[plane] & ~certain5_q;
{%- if p.programmable() %}
    if (whole_q[WRITING]) growth_o = { {LANES{1'b0}}, beat5[BEAT_BITS-LANES-1:0]};
{%- endif %}
  end

  assign written_o = (|lanes5) || closing_o;
  assign closing_o = closing_q[WRITING];
{%- endif %}
endmodule
