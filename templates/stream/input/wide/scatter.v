// Sends the lanes of a step to the buffer's banks, in as many passes as its fullest bank needs.
//
// A position's low bits are its bank, and the rest its row. A bank serves the lowest waiting lane
// first, so repeated bits are combined in their order of arrival. A block begins with one more
// pass, which clears the buffer.
module scatter (
    input  wire clk_i,
    input  wire rst_ni,

    // The step.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_opening_i,
    input  wire [STEP_LANES-1:0] in_lanes_i,
    input  wire [STEP_LANES*STAGES-1:0] in_positions_i,
    input  wire [RECEIVED_BITS*STEP_LANES-1:0] in_llrs_i,

    // The pass.
    input  wire out_ready_i,
    output wire out_clear_o,  // the pass clears the buffer
    output wire out_finished_o,  // the pass is the last of its step
    output reg  [BANKS-1:0] out_banks_o,  // the banks that get an LLR
    output reg  [PASS_PLANES*BANKS-1:0] out_planes_o  // bit b for bank i is bit b * BANKS + i
);
  localparam [STEP_LANES-1:0] NO_LANES = 0;

  reg [STEP_LANES-1:0] served_q;
  reg cleared_q;

  wire [STEP_LANES-1:0] waiting = in_lanes_i & ~served_q;
  reg [STEP_LANES-1:0] granted;
  reg [BANKS-1:0] bank;
  integer t, earlier, b;

  always @* begin : arbiter
    for (t = 0; t < STEP_LANES; t = t + 1) begin
      granted[t] = waiting[t] & ~out_clear_o;
      for (earlier = 0; earlier < t; earlier = earlier + 1) begin
        granted[t] = granted[t] & ~(waiting[earlier]
            & (in_positions_i[earlier*STAGES+:BANK_BITS] == in_positions_i[t*STAGES+:BANK_BITS]));
      end
    end
  end

  integer lane;

  always @* begin : crossbar
    out_banks_o  = {BANKS{1'b0}};
    out_planes_o = {PASS_PLANES*BANKS{1'b0}};
    for (lane = 0; lane < STEP_LANES; lane = lane + 1) begin
      bank = { {(BANKS - 1){1'b0}}, granted[lane]} << in_positions_i[lane*STAGES+:BANK_BITS];
      out_banks_o = out_banks_o | bank;
      for (b = 0; b < RECEIVED_BITS; b = b + 1) begin
        out_planes_o[b*BANKS+:BANKS] =
            out_planes_o[b*BANKS+:BANKS] | (bank & {BANKS{in_llrs_i[b*STEP_LANES+lane]}});
      end
{%- if p.bank_row_bits() > 0 %}
      for (b = 0; b < STAGES - BANK_BITS; b = b + 1) begin
        out_planes_o[(RECEIVED_BITS+b)*BANKS+:BANKS] = out_planes_o[(RECEIVED_BITS+b)*BANKS+:BANKS]
            | (bank & {BANKS{in_positions_i[lane*STAGES+BANK_BITS+b]}});
      end
{%- endif %}
    end
  end

  assign out_clear_o = in_opening_i & ~cleared_q;
  assign out_finished_o = !out_clear_o && (granted == waiting);
  assign in_ready_o = out_ready_i & out_finished_o;

  always @(posedge clk_i) begin
    if (!rst_ni || (in_valid_i && in_ready_o)) begin
      cleared_q <= 1'b0;
      served_q  <= NO_LANES;
    end else if (in_valid_i && out_ready_i) begin
      cleared_q <= 1'b1;
      served_q  <= served_q | granted;
    end
  end

`ifndef SYNTHESIS
  assert a_step_stays_until_its_last_pass (.holds_i(in_valid_i || !cleared_q), .*);
  assert only_the_lanes_of_the_step_are_served (.holds_i((served_q & ~in_lanes_i) == NO_LANES), .*);
  assert every_pass_makes_progress (.holds_i(!in_valid_i || out_clear_o || out_finished_o || (granted != NO_LANES)), .*);
`endif
endmodule
