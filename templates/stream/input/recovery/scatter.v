// Sends the lanes of a step to the buffer's banks, in as many passes as its fullest bank needs.
//
// A position's low bits are its bank, and the rest its row. A bank serves the lowest waiting lane
// first, so repeated bits are combined in their order of arrival. A block begins with one more
// pass, which clears the buffer.
module scatter (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire opening_i,
    input  wire [{{ p.walk() - 1 }}:0] lanes_i,
    input  wire [{{ p.walk() * p.stages - 1 }}:0] positions_i,
    input  wire [{{ p.input_planes() * p.walk() - 1 }}:0] llrs_i,

    // The pass.
    input  wire ready_i,
    output wire clear_o,
    output wire finished_o,
    output reg  [{{ p.banks() - 1 }}:0] banks_o,
    output reg  [{{ p.pass_planes() * p.banks() - 1 }}:0] planes_o  // the LLRs' bits, then the rows' bits
);
  localparam W = {{ p.walk() }};
  localparam LLR_BITS = {{ p.input_planes() }};  // bits of an LLR
  localparam BANKS = {{ p.banks() }};
  localparam BANK_BITS = {{ p.banks().ilog2() }};
  localparam PLANES = {{ p.pass_planes() }};
  localparam [W-1:0] NO_LANES = 0;

  reg [W-1:0] served_q;
  reg cleared_q;

  wire [W-1:0] waiting = lanes_i & ~served_q;
  reg [W-1:0] granted;
  reg [BANKS-1:0] bank;
  integer t, earlier, b;

  always @* begin : arbiter
    for (t = 0; t < W; t = t + 1) begin
      granted[t] = waiting[t] & ~clear_o;
      for (earlier = 0; earlier < t; earlier = earlier + 1) begin
        granted[t] = granted[t] & ~(waiting[earlier]
            & (positions_i[earlier*STAGES+:BANK_BITS] == positions_i[t*STAGES+:BANK_BITS]));
      end
    end
  end

  integer lane;

  always @* begin : crossbar
    banks_o  = {BANKS{1'b0}};
    planes_o = {PLANES*BANKS{1'b0}};
    for (lane = 0; lane < W; lane = lane + 1) begin
      bank = { {(BANKS - 1){1'b0}}, granted[lane]} << positions_i[lane*STAGES+:BANK_BITS];
      banks_o = banks_o | bank;
      for (b = 0; b < LLR_BITS; b = b + 1) begin
        planes_o[b*BANKS+:BANKS] = planes_o[b*BANKS+:BANKS] | (bank & {BANKS{llrs_i[b*W+lane]}});
      end
{%- if p.row_bits() > 0 %}
      for (b = 0; b < STAGES - BANK_BITS; b = b + 1) begin
        planes_o[(LLR_BITS+b)*BANKS+:BANKS] =
            planes_o[(LLR_BITS+b)*BANKS+:BANKS] | (bank & {BANKS{positions_i[lane*STAGES+BANK_BITS+b]}});
      end
{%- endif %}
    end
  end

  assign clear_o = opening_i & ~cleared_q;
  assign finished_o = !clear_o && (granted == waiting);
  assign ready_o = ready_i & finished_o;

  always @(posedge clk_i) begin
    if (!rst_ni || (valid_i && ready_o)) begin
      cleared_q <= 1'b0;
      served_q  <= NO_LANES;
    end else if (valid_i && ready_i) begin
      cleared_q <= 1'b1;
      served_q  <= served_q | granted;
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("a_step_stays_until_its_last_pass", "valid_i || !cleared_q") }}
  {{ p.assert("only_the_lanes_of_the_step_are_served", "(served_q & ~lanes_i) == NO_LANES") }}
  {{ p.assert("every_pass_makes_progress", "!valid_i || clear_o || finished_o || (granted != NO_LANES)") }}
`endif
endmodule
