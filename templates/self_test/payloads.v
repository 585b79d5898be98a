// Makes the beats of random payloads. Two instances that start together give the same payloads.
module payloads (
    input  wire clk_i,
    input  wire start_i,
    input  wire [SEED_BITS-1:0] seed_i,
    input  wire step_i,
    output wire [PAYLOAD_BEAT_BITS-1:0] data_o,  // zero beyond the payload
    output wire last_o
);
  localparam WORDS = {{ p.core.output_bits().div_ceil(32) }};
  localparam BEAT_BITS = {{ self::bits_for(p.core.output_beats() - 1) }};
  localparam SPARE_BITS = {{ p.core.output_beats() * p.core.output_bits() - p.core.payload_capacity() }};  // of the last beat
  localparam [PAYLOAD_BEAT_BITS-1:0] ONES = {PAYLOAD_BEAT_BITS{1'b1}};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ p.core.output_beats() - 1 }};

  reg [BEAT_BITS-1:0] beat_q;

  wire [WORDS*RANDOM_BITS-1:0] bits;
  wire unused_bits = ^bits;

  always @(posedge clk_i) begin
    if (start_i) beat_q <= FIRST;
    else if (step_i) beat_q <= last_o ? FIRST : (beat_q + ONE);
  end

  assign last_o = beat_q == LAST;
  assign data_o = bits[PAYLOAD_BEAT_BITS-1:0] & (last_o ? (ONES >> SPARE_BITS) : ONES);
{% for word in 0..p.core.output_bits().div_ceil(32) %}
  random #(.SEED({{ p.seed(0, *word) }})) u_random{{ word }} (.bits_o(bits[{{ word }}*RANDOM_BITS+:RANDOM_BITS]), .*);
{%- endfor %}
endmodule
