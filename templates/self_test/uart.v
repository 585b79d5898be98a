// A serial port: 8 data bits, no parity, one stop bit.
module uart #(
    parameter CLOCKS_PER_BIT = 217
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire rx_i,
    output reg  received_o,
    output reg  [7:0] byte_o,

    output wire tx_o,
    input  wire send_i,  // only while idle_o
    input  wire [7:0] byte_i,
    output wire idle_o
);
  localparam TIMER_BITS = $clog2(CLOCKS_PER_BIT);
  localparam integer WHOLE = CLOCKS_PER_BIT - 1, HALF = CLOCKS_PER_BIT / 2 - 1;
  localparam [TIMER_BITS-1:0] NOW = 0, ONE = 1;
  localparam [3:0] NO_BITS = 0, LAST_BIT = 1, FRAME_BITS = 10;

  reg [1:0] rx_q;  // brings the pin into this clock's domain
  reg [TIMER_BITS-1:0] rx_timer_q, tx_timer_q;
  reg [3:0] rx_left_q, tx_left_q;
  reg [8:0] tx_bits_q;

  wire rx = rx_q[1];
  wire samples = (rx_left_q != NO_BITS) && (rx_timer_q == NOW);

  always @(posedge clk_i) begin : receiver
    rx_q <= {rx_q[0], rx_i};
    if (rx_left_q == NO_BITS) rx_timer_q <= HALF[TIMER_BITS-1:0];
    else rx_timer_q <= samples ? WHOLE[TIMER_BITS-1:0] : (rx_timer_q - ONE);
    received_o <= rst_ni && samples && (rx_left_q == LAST_BIT) && rx;
    if (samples && (rx_left_q != LAST_BIT)) byte_o <= {rx, byte_o[7:1]};

    // A start bit that does not last is a glitch.
    if (!rst_ni || (samples && (rx_left_q == FRAME_BITS) && rx)) rx_left_q <= NO_BITS;
    else if (samples) rx_left_q <= rx_left_q - LAST_BIT;
    else if ((rx_left_q == NO_BITS) && !rx) rx_left_q <= FRAME_BITS;
  end

  assign idle_o = tx_left_q == NO_BITS;
  assign tx_o   = tx_bits_q[0];

  always @(posedge clk_i) begin : transmitter
    tx_timer_q <= (idle_o || (tx_timer_q == NOW)) ? WHOLE[TIMER_BITS-1:0] : (tx_timer_q - ONE);
    if (!rst_ni) {tx_left_q, tx_bits_q} <= {NO_BITS, {9{1'b1}}};
    else if (send_i) {tx_left_q, tx_bits_q} <= {FRAME_BITS, byte_i, 1'b0};
    else if (!idle_o && (tx_timer_q == NOW)) {tx_left_q, tx_bits_q} <= {tx_left_q - LAST_BIT, 1'b1, tx_bits_q[8:1]};
  end
endmodule
