// Packs steps of any number of bits into output beats.
//
// A step with more bits than the sender has lanes must begin a beat. A frame's last step may spill
// into one more beat, so a cycle without a step must follow it.
module packer (
    input  wire clk_i,
    input  wire rst_ni,

    output wire advance_o,  // the packer takes any step in this cycle
    input  wire step_valid_i,
    input  wire step_last_i,
    input  wire [STEP_BITS-1:0] step_count_i,
    input  wire [OUT_DATA_BITS-1:0] step_bits_i,  // zero beyond the count
    input  wire [STATUS_BITS-1:0] step_status_i,

    output reg  out_valid_o,
    output reg  out_last_o,
    output reg  [OUT_DATA_BITS-1:0] out_data_o,
    output reg  [STATUS_BITS-1:0] out_user_o,
    input  wire out_ready_i
);
  localparam WIDTH = OUT_DATA_BITS;
  localparam FILL_BITS = STEP_BITS - 1;
  localparam [2*WIDTH-1:0] IN_LANES = { {(2 * WIDTH - SENT_LANES){1'b0}}, {SENT_LANES{1'b1}}};
  localparam [FILL_BITS:0] WHOLE = WIDTH;

  // The latest step, and the bits of earlier steps that wait for their beat to fill.
  reg last_q, spills_q;
  reg [FILL_BITS:0] count_q;
  reg [WIDTH-1:0] bits_q, pending_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [FILL_BITS-1:0] fill_q;

  wire [2*WIDTH-1:0] bits = { {WIDTH{1'b0}}, bits_q};
  wire [2*WIDTH-1:0] merged = { {WIDTH{1'b0}}, pending_q} | ((bits & IN_LANES) << fill_q) | (bits & ~IN_LANES);
  wire [FILL_BITS:0] total = {1'b0, fill_q} + count_q;
  wire whole = total[FILL_BITS];
  wire ends = spills_q || (last_q && (total <= WHOLE));

  assign advance_o = !out_valid_o || out_ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni || (advance_o && !step_valid_i)) {last_q, count_q, bits_q} <= {(WIDTH + FILL_BITS + 2){1'b0}};
    else if (advance_o) {last_q, count_q, bits_q} <= {step_last_i, step_count_i, step_bits_i};

    if (!rst_ni) status_q <= {STATUS_BITS{1'b0}};
    else if (advance_o && step_valid_i) status_q <= step_status_i;

    if (!rst_ni || (advance_o && ends)) {fill_q, pending_q} <= {(WIDTH + FILL_BITS){1'b0}};
    else if (advance_o) {fill_q, pending_q} <= {total[FILL_BITS-1:0], whole ? merged[WIDTH+:WIDTH] : merged[0+:WIDTH]};

    if (!rst_ni) begin
      {spills_q, out_valid_o, out_last_o} <= 3'b000;
      {out_data_o, out_user_o} <= {(WIDTH + STATUS_BITS){1'b0}};
    end else if (advance_o) begin
      {spills_q, out_valid_o, out_last_o} <= {last_q && !ends, whole || ends, ends};
      {out_data_o, out_user_o} <= {merged[0+:WIDTH], status_q};
    end
  end

`ifndef SYNTHESIS
  assert no_step_meets_a_spill (.holds_i(!(spills_q && (|count_q))), .*);
`endif
endmodule
