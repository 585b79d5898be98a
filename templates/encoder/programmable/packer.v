// Packs steps of any size into beats. A step with more bits than the walker has lanes begins a beat.
// A frame's last step may spill into one more beat, so a cycle without a step follows it.
module packer (
    input  wire clk_i,
    input  wire rst_ni,

    output wire advance_o,
    input  wire valid_i,
    input  wire last_i,
    input  wire [{{ p.width_bits() }}:0] count_i,
    input  wire [{{ p.encoder.output_bits() - 1 }}:0] bits_i,  // zero beyond the count
    input  wire [{{ p.streams().status.bits() - 1 }}:0] status_i,

    output reg  valid_o,
    output reg  last_o,
    output reg  [{{ p.encoder.output_bits() - 1 }}:0] data_o,
    output reg  [{{ p.streams().status.bits() - 1 }}:0] status_o,
    input  wire ready_i
);
  localparam W = {{ p.encoder.output_bits() }};
  localparam W_LOG2 = {{ p.width_bits() }};
  localparam LANES = {{ p.encoder.lanes() }};
  localparam [2*W-1:0] IN_LANES = { {(2 * W - LANES){1'b0}}, {LANES{1'b1}}};
  localparam [W_LOG2:0] WHOLE = W;

  // The step, and the bits that wait for a beat.
  reg last_q, spills_q;
  reg [W_LOG2:0] count_q;
  reg [W-1:0] bits_q, pending_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [W_LOG2-1:0] fill_q;

  wire [2*W-1:0] bits = { {W{1'b0}}, bits_q};
  wire [2*W-1:0] merged = { {W{1'b0}}, pending_q} | ((bits & IN_LANES) << fill_q) | (bits & ~IN_LANES);
  wire [W_LOG2:0] total = {1'b0, fill_q} + count_q;
  wire whole = total[W_LOG2];
  wire ends = spills_q || (last_q && (total <= WHOLE));

  assign advance_o = !valid_o || ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni || (advance_o && !valid_i)) {last_q, count_q, bits_q} <= {(W + W_LOG2 + 2){1'b0}};
    else if (advance_o) {last_q, count_q, bits_q} <= {last_i, count_i, bits_i};

    if (!rst_ni) status_q <= {STATUS_BITS{1'b0}};
    else if (advance_o && valid_i) status_q <= status_i;

    if (!rst_ni || (advance_o && ends)) {fill_q, pending_q} <= {(W + W_LOG2){1'b0}};
    else if (advance_o) {fill_q, pending_q} <= {total[W_LOG2-1:0], whole ? merged[W+:W] : merged[0+:W]};

    if (!rst_ni) begin
      {spills_q, valid_o, last_o} <= 3'b000;
      {data_o, status_o} <= {(W + STATUS_BITS){1'b0}};
    end else if (advance_o) begin
      {spills_q, valid_o, last_o} <= {last_q && !ends, whole || ends, ends};
      {data_o, status_o} <= {merged[0+:W], status_q};
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("no_step_meets_a_spill", "!(spills_q && (|count_q))") }}
`endif
endmodule
