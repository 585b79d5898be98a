// Copies a block from the store into the engine, scaled to messages and in the order of the engine's rows.
// It then holds the block's side fields until the engine is ready, while the store takes the next block.
module feeder (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    input  wire in_skip_i,  // the block is not going to be decoded
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- if p.core.has_gain_control() %}
    input  wire gain_halve_i,
{%- endif %}
{%- if p.programmable %}
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [MASK_WORD_BITS-1:0] code_mask_i,  // that word of the mask, a cycle later
{%- if p.core.has_bit_reversal() && p.core.has_rate_recovery() %}
    input  wire [CODE_LINK_BITS-1:0] code_link_i,
{%- endif %}
{%- endif %}
    output wire [BEAT_INDEX_BITS-1:0] in_address_o,
    input  wire [STORED_BITS*LANES-1:0] in_llrs_i,  // the beat at that address, two cycles later
{%- if p.takes_known %}
    input  wire [LANES-1:0] in_known_i,  // the lanes of that beat whose bits are known to be 0
{%- endif %}
    output wire in_ready_o,

    // The copier's writes, and then the block.
    output wire out_write_o,
    output wire [WRITE_ADDRESS_BITS-1:0] out_rows_o,
    output wire [WRITE_ROWS-1:0] out_prior_o,
{%- if p.writes.word_places.is_some() %}
    output wire [WRITE_ADDRESS_BITS-1:0] out_location_o,
    output wire [WRITE_ROWS*Q-1:0] out_llrs_o,
    output wire [WRITE_ROWS-1:0] out_frozen_o,
{%- endif %}
{%- if p.by_row %}
    output wire [WRITE_ROWS*Q-1:0] out_row_llrs_o,
{%- endif %}
    output wire out_valid_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
  localparam [1:0] IDLE = 2'd0, COPYING = 2'd1, HOLDING = 2'd2;

  reg [1:0] state_q;

  wire offered = (state_q == IDLE) && in_valid_i;

  assign in_ready_o = (offered && in_skip_i) || done;
  assign out_valid_o = state_q == HOLDING;

  always @(posedge clk_i) begin
    if (!rst_ni) state_q <= IDLE;
    else if (in_ready_o) state_q <= HOLDING;
    else if (offered) state_q <= COPYING;
    else if (out_ready_i) state_q <= IDLE;

    if (offered) out_side_o <= in_side_i;
  end

  // The source of a row is the index of its LLR in the store.
{%- if !p.writes.is_filled_by(p.core.own()) %}
  wire unused_row = ^row[COPY_PLACE_BITS-1:STAGES];
{%- endif %}
{%- if p.core.has_bit_reversal() %}
  wire is_reversed = {% if p.core.has_rate_recovery() %}code_link_i == LINK_PLAIN{% else %}1'b1{% endif %};
  wire [STAGES-1:0] reversed = {{ p.reversed_row() }} >> (STAGES[3:0] - code_stages_i);
  wire [STAGES-1:0] source = is_reversed ? reversed : row[STAGES-1:0];
  wire in_order = !is_reversed && (LANES == WRITE_ROWS);
{%- else %}
  wire [STAGES-1:0] source = {{ p.source() }};
  wire in_order = 1'b{{ u8::from(p.core.copies_groups(p.core.own())) }};
{%- endif %}

  // The end of a name counts the cycles since the copier asked for the row.
  reg [STAGES-1:0] source_s1_q, row_s1_q;
  reg [3*COPY_LANE_BITS-1:0] llr_lanes_q, frozen_lanes_q;
  reg [2*WRITE_ROWS-1:0] frozen_q;
  reg [WRITE_ROWS*Q-1:0] llrs_s4_q;

  assign in_address_o = source_s1_q[STAGES-1:LANES_LOG2];
{% if p.programmable %}
  localparam WORD_LOG2 = $clog2(MASK_WORD_BITS);

  reg [WORD_LOG2-1:0] bit_s2_q;

  wire [WRITE_ROWS-1:0] frozen_s2 = code_mask_i[bit_s2_q+:WRITE_ROWS];

  assign code_mask_index_o = {% if p.core.length() > 32 %}row_s1_q[STAGES-1:WORD_LOG2]{% else %}1'b0{% endif %};

  always @(posedge clk_i) bit_s2_q <= row_s1_q[WORD_LOG2-1:0] >> COPY_LANE_BITS << COPY_LANE_BITS;
{%- else %}
  reg [WRITE_ROWS-1:0] frozen_s2;

  always @(posedge clk_i)
    frozen_s2 <= FROZEN_MASK[{ {(32 - STAGES){1'b0}}, row_s1_q >> COPY_LANE_BITS}*WRITE_ROWS+:WRITE_ROWS];
{%- endif %}

  always @(posedge clk_i) begin
    source_s1_q <= source;
    row_s1_q <= row[STAGES-1:0];
    llr_lanes_q <= {llr_lanes_q[0+:2*COPY_LANE_BITS], source_s1_q[COPY_LANE_BITS-1:0]};
    frozen_lanes_q <= {frozen_lanes_q[0+:2*COPY_LANE_BITS], row_s1_q[COPY_LANE_BITS-1:0]};
    frozen_q <= {frozen_q[0+:WRITE_ROWS], frozen_s2};
  end
{%- if p.core.has_gain_control() %}

  localparam SHIFT_BITS = $clog2(STORED_BITS + 1);  // of a count of halvings
  localparam [SHIFT_BITS-1:0] NO_SHIFT = 0, ONE_SHIFT = 1;

  reg [SHIFT_BITS-1:0] shift_q;

  always @(posedge clk_i) begin
    if (!rst_ni || in_ready_o) shift_q <= NO_SHIFT;
    else if (gain_halve_i) shift_q <= shift_q + ONE_SHIFT;
  end
{%- endif %}

  genvar i;
  generate
    for (i = 0; i < WRITE_ROWS; i = i + 1) begin : g_lane
      wire [STORED_BITS-1:0] llr_s3 = in_llrs_i[(i%LANES)*STORED_BITS+:STORED_BITS];
{%- if p.core.has_gain_control() %}
      // Halving truncates, but erases no LLR: a magnitude that is not zero stays at least 1.
      wire [STORED_BITS-1:0] halved_s3 = {1'b0, llr_s3[STORED_BITS-2:0]} >> shift_q;
      wire [STORED_BITS-1:0] magnitude_s3 =
          {halved_s3[STORED_BITS-1:1], (|halved_s3[STORED_BITS-1:1]) ? halved_s3[0] : (|llr_s3[STORED_BITS-2:0])};
{%- else %}
      wire [STORED_BITS-1:0] magnitude_s3 = {1'b0, llr_s3[STORED_BITS-2:0]};
{%- endif %}
{%- if p.takes_known %}
      wire full_scale_s3 = in_known_i[i%LANES] || (|magnitude_s3[STORED_BITS-1:Q-1]);
{%- endif %}

      always @(posedge clk_i)
        llrs_s4_q[i*Q+:Q] <= {llr_s3[STORED_BITS-1], magnitude_s3[Q-2:0] | {(Q - 1){ {%- if p.takes_known %}full_scale_s3{% else %}|magnitude_s3[STORED_BITS-1:Q-1]{% endif %}}}};
    end
  endgenerate

  copier u_copier (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(offered && !in_skip_i),
      .whole_i(in_order),
      .row_o(row),
      .llrs_i(llrs_s4_q),
      .frozen_i(frozen_q[WRITE_ROWS+:WRITE_ROWS]),
      .llr_lane_i(llr_lanes_q[2*COPY_LANE_BITS+:COPY_LANE_BITS]),
      .frozen_lane_i(frozen_lanes_q[2*COPY_LANE_BITS+:COPY_LANE_BITS]),
      .*(out_*),
      .stages_i?(code_stages_i),
      .done_o(done)
  );

`ifndef SYNTHESIS
  assert the_store_holds_the_block_while_it_is_copied (.holds_i(in_valid_i || (state_q != COPYING)), .*);
  assert nothing_is_written_into_a_slot_on_offer (.holds_i(!(out_write_o && out_valid_o)), .*);
`endif
endmodule
