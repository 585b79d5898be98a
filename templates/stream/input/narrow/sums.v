// The store of a core with rate recovery: collects a block's LLRs in memory, and holds them for the
// feeder. A step reads, adds and writes in a pipeline; a signal's number is its cycle there.
module store (
    input  wire clk_i,
    input  wire rst_ni,

    // The walker's step.
    input  wire [LANES-1:0] in_lanes_i,
    input  wire [STAGES-1:0] in_position_i,
    input  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] in_llrs_i,
    input  wire in_certain_i,
    input  wire in_combine_i,
    input  wire in_closing_i,
    input  wire in_second_i,
    input  wire in_last_i,
    input  wire [FRAME_SIDE_BITS-1:0] in_side_i,
{%- if p.has_gain_control() %}

    // Gain control: by how much each lane's magnitude grows, and its new and old classes, as planes.
    output wire out_take_o,
    output wire out_closing_o,
    output wire [{{ p.term_planes() * p.core.lanes() - 1 }}:0] out_terms_o,
{%- endif %}

    // The block. A beat's LLRs follow its number by two cycles.
    output reg  out_valid_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire [{{ p.index_bits() - 1 }}:0] out_address_i,
    output reg  [{{ p.sum_planes() * p.core.lanes() - 1 }}:0] out_llrs_o,
    input  wire out_ready_i
);
  localparam LANES_LOG2 = {{ p.core.lanes().ilog2() }};
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam INPUT_BITS = {{ p.input_planes() }};
  localparam W = {{ p.sum_planes() }};  // the bits of a sum
  localparam WRITING = 5;
{%- if p.has_gain_control() %}
{% include "stream/input/classes.v" %}
{%- endif %}

  wire [STAGES-1:0] index0 = in_position_i >> LANES_LOG2;
  wire unused_index = ^index0;

  reg [WRITING:1] closing_q;
  reg [3:1] combine_q;
  reg [WRITING:1] certain_q;
  reg [WRITING*LANES-1:0] lanes_q;
  reg [WRITING*INDEX_BITS-1:0] indices_q;

  wire [LANES*W-1:0] read2;
  wire [LANES-1:0] lanes5 = lanes_q[(WRITING-1)*LANES+:LANES];

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      closing_q <= {WRITING{1'b0}};
      lanes_q <= {WRITING * LANES{1'b0}};
      out_valid_o <= 1'b0;
    end else begin
      closing_q <= {closing_q[WRITING-1:1], in_closing_i};
      lanes_q <= {lanes_q[0+:(WRITING-1)*LANES], in_lanes_i};
      out_valid_o <= closing_q[WRITING] || (out_valid_o && !out_ready_i);
    end

    if (in_closing_i) out_side_o <= {in_last_i, in_second_i, in_side_i};
    combine_q <= {combine_q[2:1], in_combine_i};
    certain_q <= {certain_q[WRITING-1:1], in_certain_i};
    indices_q <= {indices_q[0+:(WRITING-1)*INDEX_BITS], index0[INDEX_BITS-1:0]};
    out_llrs_o <= read2;
  end

  genvar lane{% if p.has_gain_control() %}, b{% endif %};
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [4*INPUT_BITS-1:0] llrs_q;
      reg [W-1:0] llr4, old4_q, sum5_q;

      wire [W-1:0] sum4;

      always @* begin
        llr4 = {W{1'b0}};
        {llr4[W-1], llr4[INPUT_BITS-2:0]} = llrs_q[3*INPUT_BITS+:INPUT_BITS];
      end

      adder #(.WIDTH(W)) adder (.a_i(old4_q), .b_i(llr4), .sum_o(sum4));

      always @(posedge clk_i) begin
        llrs_q <= {llrs_q[0+:3*INPUT_BITS], in_llrs_i[lane*INPUT_BITS+:INPUT_BITS]};
        old4_q <= combine_q[3] ? out_llrs_o[lane*W+:W] : {W{1'b0}};
        sum5_q <= certain_q[4] ? {1'b0, {(W - 1){1'b1}}} : sum4;
      end

      {{ p.ram(p.sum_planes(), p.index_bits()) }} sums (
          .clk_i          (clk_i),
          .write_i        (lanes5[lane]),
          .write_address_i(indices_q[(WRITING-1)*INDEX_BITS+:INDEX_BITS]),
          .data_i         (sum5_q),
          .read_address_i (out_valid_o ? out_address_i : indices_q[0+:INDEX_BITS]),
          .data_o         (read2[lane*W+:W])
      );
{%- if p.has_gain_control() %}

      reg [W-2:0] old5_q;

      always @(posedge clk_i) old5_q <= old4_q[W-2:0];

      // No magnitude changes by more than an input's, so the low bits tell.
      wire [INPUT_BITS-1:0] change5 = {% if p.sum_planes() > p.input_planes() %}sum5_q[INPUT_BITS-1:0] - old5_q[INPUT_BITS-1:0]{% else %}{1'b0, sum5_q[W-2:0]} - {1'b0, old5_q}{% endif %};
      wire [2*CLASSES+INPUT_BITS-1:0] term5 = {classes(old5_q), classes(sum5_q[W-2:0]), change5};

      for (b = 0; b < 2 * CLASSES + INPUT_BITS; b = b + 1) begin : g_plane
        assign out_terms_o[b*LANES+lane] = term5[b] & lanes5[lane] & ~certain_q[WRITING];
      end
{%- endif %}
    end
  endgenerate
{%- if p.has_gain_control() %}

  assign out_take_o = (|lanes5) || out_closing_o;
  assign out_closing_o = closing_q[WRITING];
{%- else %}

  wire unused_certain = certain_q[WRITING];
{%- endif %}
endmodule
