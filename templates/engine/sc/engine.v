{%- let carries_shift = p.is_retried && p.core.own().gain().is_some() -%}
// The streaming successive-cancellation (SC) engine. Each node of the decoding tree has processing elements
// of its own, so a frame passes through as through a streaming FFT, and a new one can start every BEATS
// cycles. Nothing ever waits: every delay is a constant, and a cycle counter tells each node which beat it has.
module sc_engine (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_start_i,  // this beat is the first of a frame
    input  wire in_skip_i,
{%- if carries_shift %}
    input  wire [SHIFT_BITS-1:0] in_shift_i,
{%- endif %}
    input  wire [LANES*SCALED_BITS-1:0] in_transposed_llrs_i,

    output wire out_payload_valid_o,
    output wire out_payload_last_o,
    output wire [OUT_DATA_BITS-1:0] out_payload_o,
{%- if p.is_retried %}
    output wire out_verdict_o,  // the beat is the first of its payload
    output wire out_failed_o,   // the frame was whole, but its word fails the CRC
{%- endif %}
{%- if carries_shift %}
    output wire [SHIFT_BITS-1:0] out_shift_o,  // how often gain control halved that frame
{%- endif %}
    output wire out_good_o
);
  localparam TREE_LATENCY = {{ p.tree_latency() }};
  localparam WORD_LATENCY = {{ p.word_latency() }};  // until the first beat of the word u
  localparam integer LAST_BEAT = BEATS - 1, START = READ_LATENCY, COLLECTING = START + WORD_LATENCY - 2;

  reg [TIME_BITS-1:0] time_q;

  always @(posedge clk_i) time_q <= rst_ni ? (time_q + 1'b1) : {TIME_BITS{1'b0}};

  {{ p.root }} #(.START(START)) u_tree (.time_i(time_q), .llrs_i(in_transposed_llrs_i), .bits_o(codeword), .*);

  sc_transform #(.START(START + TREE_LATENCY)) u_transform (.time_i(time_q), .bits_i(codeword), .bits_o(word), .*);

  // What is known of a frame moves on by one place whenever a frame can start. It is in place k for the
  // BEATS cycles that follow the first k * BEATS + 1 cycles of the frame.
  localparam PLACES = (WORD_LATENCY + 2) / BEATS + 2;

  reg [PLACES-1:0] occupied_q, skip_q;
  reg collecting_q;

  wire can_start = !(|((time_q ^ START[TIME_BITS-1:0]) & LAST_BEAT[TIME_BITS-1:0]));
  wire unused_places = ^{occupied_q, skip_q};

  always @(posedge clk_i) begin
    if (!rst_ni) occupied_q <= {PLACES{1'b0}};
    else if (can_start) occupied_q <= {occupied_q[PLACES-2:0], in_start_i};
    if (can_start) skip_q <= {skip_q[PLACES-2:0], in_skip_i};
    collecting_q <= !(|((time_q ^ COLLECTING[TIME_BITS-1:0]) & LAST_BEAT[TIME_BITS-1:0]));
  end

  sc_collector u_collector (
      .start_i(collecting_q && occupied_q[(WORD_LATENCY-2)/BEATS]), .skip_i(skip_q[(WORD_LATENCY-1)/BEATS+1]),
      .bits_i(word), .*
  );
{%- if carries_shift %}

  reg [PLACES*SHIFT_BITS-1:0] shifts_q;

  always @(posedge clk_i) if (can_start) shifts_q <= {shifts_q[(PLACES-1)*SHIFT_BITS-1:0], in_shift_i};

  assign out_shift_o = shifts_q[(PLACES-1)*SHIFT_BITS+:SHIFT_BITS];
{%- endif %}

`ifndef SYNTHESIS
  assert a_frame_starts_on_time (.holds_i(!in_start_i || can_start), .*);
`endif
endmodule
