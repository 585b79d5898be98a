// A whole link on one chip: random payloads, the encoder, BPSK with Gaussian noise, the decoder,
// and counters that a host reads over a serial port. self_test/host.py is such a host.
//
// The host shifts in a run's settings a nibble at a time, so any byte can be sent at any time:
//
//   0x0N  shift nibble N into the settings, the highest first: {seed, frames, mean, deviation}
//   0x10  reset the link, and run so many frames
//   0x20  reply with the counters, the lowest byte first: ID, frames, block errors, undetected errors, cycles
module self_test #(
    parameter CLOCKS_PER_BIT = 217  // 115,200 baud at 25 MHz; 4 at least
) (
    input  wire clk,
    input  wire resetn,  // may be asynchronous
    input  wire rx,
    output wire tx
);
  localparam [3:0] NIBBLE = 4'h0, RUN = 4'h1, READ = 4'h2;
  localparam COUNT_BITS = 48;
  localparam [COUNT_BITS-1:0] NONE = 0, ONE = 1;
  localparam [COUNT_BITS-1:0] ID = 48'h{{ "{:012x}"|format(p.id()) }};  // a digest of the core's settings
  localparam SETTINGS_BITS = SEED_BITS + COUNT_BITS + 2 * LEVEL_BITS;
  localparam [4:0] NO_BYTES = 0, ONE_BYTE = 1, REPLY_BYTES = 30;

  reg [1:0] reset_q;

  always @(posedge clk) reset_q <= {reset_q[0], resetn};

  wire rst_n = reset_q[1];

  reg [SETTINGS_BITS-1:0] settings_q;
  reg start_q, running_q;
  reg [COUNT_BITS-1:0] unsent_q, frames_q, errors_q, undetected_q, cycles_q;
  reg [5*COUNT_BITS-1:0] reply_q;
  reg [4:0] replying_q;

  wire [SEED_BITS-1:0] seed;
  wire [COUNT_BITS-1:0] wanted;
  wire [LEVEL_BITS-1:0] mean, deviation;
  wire [5*COUNT_BITS-1:0] reply = {cycles_q, undetected_q, errors_q, frames_q, ID};
  wire send = uart_idle && (replying_q != NO_BYTES);

  assign {seed, wanted, mean, deviation} = settings_q;

  uart #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) u_uart (
      .clk_i(clk), .rst_ni(rst_n), .byte_o(command), .byte_i(reply_q[7:0]), .idle_o(uart_idle), .*
  );

  always @(posedge clk) begin : host
    if (!rst_n) settings_q <= {SETTINGS_BITS{1'b0}};
    else if (received && (command[7:4] == NIBBLE)) settings_q <= {settings_q[SETTINGS_BITS-5:0], command[3:0]};

    start_q <= !rst_n || (received && (command[7:4] == RUN));

    if (!rst_n) replying_q <= NO_BYTES;
    else if (received && (command[7:4] == READ)) {replying_q, reply_q} <= {REPLY_BYTES, reply};
    else if (send) {replying_q, reply_q} <= {replying_q - ONE_BYTE, reply_q >> 8};
  end

  reg sending_q;

  wire payload_taken = sending_q && payload_ready;
  wire unused_status = ^status;

  payloads u_source (.clk_i(clk), .start_i(start_q), .step_i(payload_taken), .data_o(payload), .last_o(payload_last), .*);

  encoder u_encoder (
      .aclk(clk), .aresetn(!start_q), .s_axis_tdata(payload), .s_axis_tvalid(sending_q), .s_axis_t*(payload_*),
      .s_axis_tuser({{ p.encoder.streams().user.bits() }}'d0), .m_axis_tlast(unused_code_last), .m_axis_tuser(unused_code_status), .m_axis_t*(code_*)
  );

  noisy_channel u_channel (.clk_i(clk), .start_i(start_q), .in_*(code_*), .out_*(llrs_*), .*);

  top u_decoder (
      .aclk(clk), .aresetn(!start_q), .s_axis_tuser({{ p.core.user_bits() }}'d0), .s_axis_t*(llrs_*),
      .m_axis_tready(1'b1), .m_axis_tuser(status), .m_axis_t*(decoded_*)
  );

  // A second source repeats the payloads, in step with the results.
  payloads u_expected (.clk_i(clk), .start_i(start_q), .step_i(decoded_valid), .data_o(expected), .last_o(unused_last), .*);

  // A result is counted two cycles after its last beat.
  reg [PAYLOAD_BEAT_BITS-1:0] difference_q;
  reg [2:1] ended_q, good_q;
  reg wrong_q;

  always @(posedge clk) begin : counters
    difference_q <= (decoded_data ^ expected) & {PAYLOAD_BEAT_BITS{decoded_valid && !start_q}};
    ended_q <= start_q ? 2'b00 : {ended_q[1], decoded_valid && decoded_last};
    good_q <= {good_q[1], status{{ p.core.status_word().select(Part::Good) }}};
    wrong_q <= !start_q && ((wrong_q && !ended_q[2]) || (|difference_q));
    running_q <= !start_q && (frames_q != wanted);

    if (start_q) begin
      {unsent_q, sending_q} <= {wanted, wanted != NONE};
      {frames_q, errors_q, undetected_q, cycles_q} <= {4{NONE}};
    end else begin
      if (payload_taken && payload_last) {unsent_q, sending_q} <= {unsent_q - ONE, unsent_q != ONE};
      if (running_q) cycles_q <= cycles_q + ONE;
      if (ended_q[2]) frames_q <= frames_q + ONE;
      if (ended_q[2] && (wrong_q || !good_q[2])) errors_q <= errors_q + ONE;
      if (ended_q[2] && wrong_q && good_q[2]) undetected_q <= undetected_q + ONE;
    end
  end
endmodule
