// The beats of random payloads. Two of these that start together give the same.
module payloads (
    input  wire clk_i,
    input  wire start_i,
    input  wire [31:0] seed_i,
    input  wire step_i,
    output wire [{{ p.core.output_bits() - 1 }}:0] data_o,  // zero beyond the payload
    output wire last_o
);
  localparam W = {{ p.core.output_bits() }};
  localparam WORDS = {{ p.core.output_bits().div_ceil(32) }};
  localparam BEAT_BITS = {{ self::bits_for(p.core.output_beats() - 1) }};
  localparam SPARE_BITS = {{ p.core.output_beats() * p.core.output_bits() - p.core.payload_capacity() }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ p.core.output_beats() - 1 }};

  reg [BEAT_BITS-1:0] beat_q;

  wire [32*WORDS-1:0] bits;
  wire unused_bits = ^bits;

  always @(posedge clk_i) begin
    if (start_i) beat_q <= FIRST;
    else if (step_i) beat_q <= last_o ? FIRST : (beat_q + ONE);
  end

  assign last_o = beat_q == LAST;
  assign data_o = bits[W-1:0] & (last_o ? ({W{1'b1}} >> SPARE_BITS) : {W{1'b1}});
{% for word in 0..p.core.output_bits().div_ceil(32) %}
  random #(.SEED({{ p.seed(0, *word) }})) random{{ word }} (
      .clk_i(clk_i), .start_i(start_i), .seed_i(seed_i), .step_i(step_i), .bits_o(bits[{{ word }}*32+:32]));
{%- endfor %}
endmodule
