// Adds up the LLRs of a block in memory, at the positions that the address generator gives, and holds
// them for the feeder. A step reads, adds and writes in a pipeline, whose stages end the signals' names.
module accumulator (
    input  wire clk_i,
    input  wire rst_ni,

    // The address generator's step.
    input  wire [LANES-1:0] in_lanes_i,
    input  wire [BEAT_INDEX_BITS-1:0] in_index_i,
    input  wire [RECEIVED_BITS*LANES-1:0] in_llrs_i,
    input  wire in_certain_i,
    input  wire in_combine_i,
    input  wire in_closing_i,
    input  wire in_second_i,
    input  wire in_last_i,
    input  wire [FRAME_SIDE_BITS-1:0] in_side_i,
{%- if p.core.has_gain_control() %}

    // Gain control: by how much each lane's magnitude grows, and its new and old classes, as planes.
    output wire out_take_o,
    output wire out_closing_o,
    output wire [TERM_PLANES*LANES-1:0] out_terms_o,
{%- endif %}
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

    // The confidence: the repeated LLRs that are zero or oppose their bit's sum so far.
    output wire [LANES-1:0] out_conflicts_o,
    output wire out_summed_o,  // these are the last additions of a block
{%- endif %}

    // The block. The LLRs of a beat follow its address by two cycles.
    output reg  out_valid_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire [BEAT_INDEX_BITS-1:0] out_address_i,
    output reg  [STORED_BITS*LANES-1:0] out_llrs_o,
    input  wire out_ready_i
);
  localparam WRITING = 5;  // the stage that writes the sum

  reg [WRITING:1] closing_q;
  reg [3:1] combine_q;
  reg [{% if p.core.has_gain_control() %}WRITING{% else %}WRITING-1{% endif %}:1] certain_q;
  reg [WRITING*LANES-1:0] lanes_q;
  reg [WRITING*BEAT_INDEX_BITS-1:0] indices_q;

  wire [LANES*STORED_BITS-1:0] read_s2;
  wire [LANES-1:0] lanes_s5 = lanes_q[(WRITING-1)*LANES+:LANES];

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
    certain_q <= {certain_q[WRITING-{% if p.core.has_gain_control() %}1{% else %}2{% endif %}:1], in_certain_i};
    indices_q <= {indices_q[0+:(WRITING-1)*BEAT_INDEX_BITS], in_index_i};
    out_llrs_o <= read_s2;
  end

  genvar lane{% if p.core.has_gain_control() %}, b{% endif %};
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [4*RECEIVED_BITS-1:0] llrs_q;
      reg [STORED_BITS-1:0] llr_s4, old_s4_q, sum_s5_q;

      wire [STORED_BITS-1:0] sum_s4;

      always @* begin
        llr_s4 = {STORED_BITS{1'b0}};
        {llr_s4[STORED_BITS-1], llr_s4[RECEIVED_BITS-2:0]} = llrs_q[3*RECEIVED_BITS+:RECEIVED_BITS];
      end

      adder #(.WIDTH(STORED_BITS)) u_adder (.a_i(old_s4_q), .b_i(llr_s4), .sum_o(sum_s4));
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

      assign out_conflicts_o[lane] = lanes_q[3*LANES+lane] && (|old_s4_q[STORED_BITS-2:0])
          && ((llr_s4[STORED_BITS-1] != old_s4_q[STORED_BITS-1]) || !(|llr_s4[STORED_BITS-2:0]));
{%- endif %}

      always @(posedge clk_i) begin
        llrs_q <= {llrs_q[0+:3*RECEIVED_BITS], in_llrs_i[lane*RECEIVED_BITS+:RECEIVED_BITS]};
        old_s4_q <= combine_q[3] ? out_llrs_o[lane*STORED_BITS+:STORED_BITS] : {STORED_BITS{1'b0}};
        sum_s5_q <= certain_q[4] ? {1'b0, {(STORED_BITS - 1){1'b1}}} : sum_s4;
      end

      memory #(.WIDTH(STORED_BITS), .ADDRESS_BITS(BEAT_INDEX_BITS)) u_sums (
          .clk_i          (clk_i),
          .write_i        (lanes_s5[lane]),
          .write_address_i(indices_q[(WRITING-1)*BEAT_INDEX_BITS+:BEAT_INDEX_BITS]),
          .data_i         (sum_s5_q),
          .read_address_i (out_valid_o ? out_address_i : indices_q[0+:BEAT_INDEX_BITS]),
          .data_o         (read_s2[lane*STORED_BITS+:STORED_BITS])
      );
{%- if p.core.has_gain_control() %}

      reg [STORED_BITS-2:0] old_s5_q;

      always @(posedge clk_i) old_s5_q <= old_s4_q[STORED_BITS-2:0];

      // No magnitude changes by more than an input's, so the low bits give the change.
      wire [RECEIVED_BITS-1:0] change_s5 = {% if super::stored_bits(p.core) > super::received_bits(p.core) %}sum_s5_q[RECEIVED_BITS-1:0] - old_s5_q[RECEIVED_BITS-1:0]{% else %}{1'b0, sum_s5_q[STORED_BITS-2:0]} - {1'b0, old_s5_q}{% endif %};
      wire [TERM_PLANES-1:0] term_s5 =
          {classes(old_s5_q), classes(sum_s5_q[STORED_BITS-2:0]), change_s5};

      for (b = 0; b < TERM_PLANES; b = b + 1) begin : g_plane
        assign out_terms_o[b*LANES+lane] = term_s5[b] & lanes_s5[lane] & ~certain_q[WRITING];
      end
{%- endif %}
    end
  endgenerate
{%- if p.core.has_gain_control() %}

  assign out_take_o = (|lanes_s5) || out_closing_o;
  assign out_closing_o = closing_q[WRITING];
{%- endif %}
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

  assign out_summed_o = closing_q[4];
{%- endif %}
endmodule
