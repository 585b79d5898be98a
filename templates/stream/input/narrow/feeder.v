// Copies a block from the store into the engine, scaled to messages and in the order of graph 0.
// It then holds the block's side data until the engine adopts it, while the store takes the next.
module feeder (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    input  wire in_skip_i,  // the block is not going to be decoded
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- if p.has_gain_control() %}
    input  wire gain_halve_i,
{%- endif %}
{%- if p.programmable() %}
    input  wire [3:0] code_stages_i,
    output wire [MASK_INDEX_BITS-1:0] code_mask_index_o,
    input  wire [31:0] code_mask_i,  // that word of the mask, a cycle later
{%- if p.reverses() && p.has_rate_recovery() %}
    input  wire [1:0] code_link_i,
{%- endif %}
{%- endif %}
    output wire [{{ p.index_bits() - 1 }}:0] in_address_o,
    input  wire [{{ p.sum_planes() * p.core.lanes() - 1 }}:0] in_llrs_i,
    output wire in_ready_o,

    output wire out_write_o,
    output wire [WRITE_ADDRESS_BITS-1:0] out_rows_o,
    output wire [WRITE_ROWS-1:0] out_prior_o,
{%- if p.has_bp() %}
    output wire [WRITE_ADDRESS_BITS-1:0] out_location_o,
    output wire [WRITE_ROWS*Q-1:0] out_llrs_o,
    output wire [WRITE_ROWS-1:0] out_frozen_o,
{%- endif %}
{%- if p.keeps_channel() || !p.has_bp() %}
    output wire [{{ p.group() * p.q - 1 }}:0] out_row_llrs_o,
{%- endif %}
    output wire out_valid_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
  localparam W = {{ p.sum_planes() }};
  localparam PLACE_BITS = {{ p.place_bits() }};
  localparam LANES_LOG2 = {{ p.core.lanes().ilog2() }};
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam GROUP = {{ p.group() }};
  localparam GROUP_BITS = {{ p.group_bits() }};
  localparam [1:0] IDLE = 2'd0, COPYING = 2'd1, HOLDING = 2'd2;

  reg [1:0] state_q;

  wire done;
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

  // The LLR that was sent for a row.
  wire [PLACE_BITS-1:0] row;
  wire unused_row = ^row;
{%- if p.reverses() %}
  wire is_reversed = {% if p.has_rate_recovery() %}code_link_i == LINK_PLAIN{% else %}1'b1{% endif %};
  wire [STAGES-1:0] reversed = {{ p.reversed_bits("row") }} >> (STAGES[3:0] - code_stages_i);
  wire [STAGES-1:0] source = is_reversed ? reversed : row[STAGES-1:0];
  wire in_order = !is_reversed && (LANES == GROUP);
{%- else %}
  wire [STAGES-1:0] source = {{ p.source_of("row") }};
  wire in_order = 1'b{{ u8::from(p.core.copies_groups(p.spec)) }};
{%- endif %}

  // A signal's number is its cycle after the row's.
  reg [STAGES-1:0] source1_q, row1_q;
  reg [3*GROUP_BITS-1:0] llr_lanes_q, frozen_lanes_q;
  reg [2*GROUP-1:0] frozen_q;
  reg [GROUP*Q-1:0] llrs4_q;

  wire [STAGES-1:0] index1 = source1_q >> LANES_LOG2;
  wire unused_index = ^index1;

  assign in_address_o = index1[INDEX_BITS-1:0];
{% if p.programmable() %}
  localparam WORD_LOG2 = 5;

  reg [WORD_LOG2-1:0] bit2_q;

  wire [STAGES-1:0] word1 = row1_q >> WORD_LOG2;
  wire unused_word = ^word1;
  wire [GROUP-1:0] frozen2 = code_mask_i[bit2_q+:GROUP];

  assign code_mask_index_o = word1[MASK_INDEX_BITS-1:0];

  always @(posedge clk_i) bit2_q <= row1_q[WORD_LOG2-1:0] >> GROUP_BITS << GROUP_BITS;
{%- else %}
  reg [GROUP-1:0] frozen2;

  always @(posedge clk_i) frozen2 <= FROZEN_MASK[{ {(32 - STAGES){1'b0}}, row1_q >> GROUP_BITS}*GROUP+:GROUP];
{%- endif %}

  always @(posedge clk_i) begin
    source1_q <= source;
    row1_q <= row[STAGES-1:0];
    llr_lanes_q <= {llr_lanes_q[0+:2*GROUP_BITS], source1_q[GROUP_BITS-1:0]};
    frozen_lanes_q <= {frozen_lanes_q[0+:2*GROUP_BITS], row1_q[GROUP_BITS-1:0]};
    frozen_q <= {frozen_q[0+:GROUP], frozen2};
  end
{%- if p.has_gain_control() %}

  localparam SHIFT_BITS = {{ p.shift_bits() }};
  localparam [SHIFT_BITS-1:0] NO_SHIFT = 0, ONE_SHIFT = 1;

  reg [SHIFT_BITS-1:0] shift_q;

  always @(posedge clk_i) begin
    if (!rst_ni || in_ready_o) shift_q <= NO_SHIFT;
    else if (gain_halve_i) shift_q <= shift_q + ONE_SHIFT;
  end
{%- endif %}

  genvar i;
  generate
    for (i = 0; i < GROUP; i = i + 1) begin : g_lane
      wire [W-1:0] llr3 = in_llrs_i[(i%LANES)*W+:W];
{%- if p.has_gain_control() %}
      // Halving truncates, but erases no LLR: a magnitude that is not zero stays at least 1.
      wire [W-1:0] halved3 = {1'b0, llr3[W-2:0]} >> shift_q;
      wire [W-1:0] magnitude3 = {halved3[W-1:1], (|halved3[W-1:1]) ? halved3[0] : (|llr3[W-2:0])};
{%- else %}
      wire [W-1:0] magnitude3 = {1'b0, llr3[W-2:0]};
{%- endif %}

      always @(posedge clk_i) llrs4_q[i*Q+:Q] <= {llr3[W-1], magnitude3[Q-2:0] | {(Q - 1){|magnitude3[W-1:Q-1]}}};
    end
  endgenerate

  copier copier (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(offered && !in_skip_i),
{%- if p.programmable() %}
      .stages_i(code_stages_i),
{%- endif %}
      .whole_i(in_order),
      .row_o(row),
      .llrs_i(llrs4_q),
      .frozen_i(frozen_q[GROUP+:GROUP]),
      .llr_lane_i(llr_lanes_q[2*GROUP_BITS+:GROUP_BITS]),
      .frozen_lane_i(frozen_lanes_q[2*GROUP_BITS+:GROUP_BITS]),
      .write_o(out_write_o),
{%- if !p.has_bp() %}
      .llrs_o(out_row_llrs_o),
      .location_o(unused_location),
      .frozen_o(unused_frozen),
{%- endif %}
      .*(out_*),
      .stages_i?(code_stages_i),
      .done_o(done)
  );

`ifndef SYNTHESIS
  {{ p.assert("the_store_holds_the_block_while_it_is_copied", "in_valid_i || (state_q != COPYING)") }}
  {{ p.assert("nothing_is_written_into_a_slot_on_offer", "!(out_write_o && out_valid_o)") }}
`endif
endmodule
