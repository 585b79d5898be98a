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
  localparam [4:0] NO_BYTES = 0, ONE_BYTE = 1, REPLY_BYTES = 30;

  reg [1:0] reset_q;

  always @(posedge clk) reset_q <= {reset_q[0], resetn};

  wire rst_n = reset_q[1];
  wire received, uart_idle;
  wire [7:0] command;

  reg [COUNT_BITS+63:0] settings_q;
  reg start_q, running_q;
  reg [COUNT_BITS-1:0] unsent_q, frames_q, errors_q, undetected_q, cycles_q;
  reg [5*COUNT_BITS-1:0] reply_q;
  reg [4:0] replying_q;

  wire [31:0] seed;
  wire [COUNT_BITS-1:0] wanted;
  wire [15:0] mean, deviation;
  wire send = uart_idle && (replying_q != NO_BYTES);

  assign {seed, wanted, mean, deviation} = settings_q;

  uart #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) uart (
      .clk_i(clk), .rst_ni(rst_n), .rx_i(rx), .received_o(received), .byte_o(command),
      .tx_o(tx), .send_i(send), .byte_i(reply_q[7:0]), .idle_o(uart_idle)
  );

  always @(posedge clk) begin : host
    if (!rst_n) settings_q <= {COUNT_BITS + 64{1'b0}};
    else if (received && (command[7:4] == NIBBLE)) settings_q <= {settings_q[COUNT_BITS+59:0], command[3:0]};

    start_q <= !rst_n || (received && (command[7:4] == RUN));

    if (!rst_n) replying_q <= NO_BYTES;
    else if (received && (command[7:4] == READ)) {replying_q, reply_q} <= {REPLY_BYTES, cycles_q, undetected_q, errors_q, frames_q, ID};
    else if (send) {replying_q, reply_q} <= {replying_q - ONE_BYTE, reply_q >> 8};
  end

  localparam PAYLOAD_BITS = {{ p.core.output_bits() }};

  reg sending_q;

  wire [PAYLOAD_BITS-1:0] payload, decoded, due;
  wire [{{ p.encoder.output_bits() - 1 }}:0] bits;
  wire [{{ p.core.input_bits() - 1 }}:0] llrs;
  wire [{{ p.encoder.streams().status.bits() - 1 }}:0] unused_encoder_status;
  wire [{{ p.core.status_word().bits() - 1 }}:0] status;
  wire payload_ready, payload_last, bits_valid, bits_ready, unused_bits_last, llrs_valid, llrs_ready, llrs_last;
  wire decoded_valid, decoded_last, unused_due_last;
  wire unused_status = ^status;
  wire payload_taken = sending_q && payload_ready;

  payloads source (
      .clk_i(clk), .start_i(start_q), .seed_i(seed), .step_i(payload_taken), .data_o(payload), .last_o(payload_last)
  );

  encoder encoder (
      .aclk(clk), .aresetn(!start_q),
      .s_axis_tdata(payload), .s_axis_tvalid(sending_q), .s_axis_tready(payload_ready),
      .s_axis_tlast(payload_last), .s_axis_tuser({{ p.encoder.streams().user.bits() }}'d0),
      .m_axis_tdata(bits), .m_axis_tvalid(bits_valid), .m_axis_tready(bits_ready),
      .m_axis_tlast(unused_bits_last), .m_axis_tuser(unused_encoder_status)
  );

  noisy_channel channel (
      .clk_i(clk), .start_i(start_q), .seed_i(seed), .mean_i(mean), .deviation_i(deviation),
      .valid_i(bits_valid), .bits_i(bits), .ready_o(bits_ready),
      .valid_o(llrs_valid), .last_o(llrs_last), .llrs_o(llrs), .ready_i(llrs_ready)
  );

  top decoder (
      .aclk(clk), .aresetn(!start_q),
      .s_axis_tdata(llrs), .s_axis_tvalid(llrs_valid), .s_axis_tready(llrs_ready),
      .s_axis_tlast(llrs_last), .s_axis_tuser({{ p.core.user_bits() }}'d0),
      .m_axis_tdata(decoded), .m_axis_tvalid(decoded_valid), .m_axis_tready(1'b1),
      .m_axis_tlast(decoded_last), .m_axis_tuser(status)
  );

  payloads copy (
      .clk_i(clk), .start_i(start_q), .seed_i(seed), .step_i(decoded_valid), .data_o(due), .last_o(unused_due_last)
  );

  // A result is counted two cycles after its last beat.
  reg [PAYLOAD_BITS-1:0] difference_q;
  reg [2:1] ended_q, good_q;
  reg wrong_q;

  always @(posedge clk) begin : counters
    difference_q <= (decoded ^ due) & {PAYLOAD_BITS{decoded_valid && !start_q}};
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
