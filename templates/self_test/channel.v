// Turns the encoder's beats into the decoder's, with noise on each lane.
module noisy_channel (
    input  wire clk_i,
    input  wire start_i,  // also empties it
    input  wire [31:0] seed_i,
    input  wire [15:0] mean_i,
    input  wire [15:0] deviation_i,

    input  wire valid_i,
    input  wire [{{ p.encoder.output_bits() - 1 }}:0] bits_i,
    output wire ready_o,

    output reg  valid_o,
    output reg  last_o,
    output wire [{{ p.core.input_bits() - 1 }}:0] llrs_o,
    input  wire ready_i
);
  localparam LANES = {{ p.core.lanes() }};
  localparam W = {{ p.core.lane_bits() }};
  localparam PART_BITS = {{ (p.encoder.output_bits() / p.core.lanes()).ilog2() }};  // of the decoder's beats in one of the encoder's
  localparam BEAT_BITS = {{ self::bits_for(p.core.input_beats() - 1) }} + PART_BITS;
  localparam FILLING = 5;  // the steps until a lane has noise
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ p.core.input_beats() - 1 }};

  reg [BEAT_BITS-1:0] beat_q;
  reg [FILLING-1:0] filled_q;

  wire filled = filled_q[FILLING-1];
  wire room = !valid_o || ready_i;
  wire take = filled && valid_i && room;
  wire step = take || !filled;
  wire [LANES-1:0] bits = bits_i[beat_q[PART_BITS-1:0]*LANES+:LANES];

  assign ready_o = filled && room && ((beat_q == LAST) || (&beat_q[PART_BITS-1:0]));

  always @(posedge clk_i) begin
    if (start_i) begin
      beat_q   <= FIRST;
      filled_q <= {FILLING{1'b0}};
      valid_o  <= 1'b0;
    end else begin
      filled_q <= {filled_q[FILLING-2:0], 1'b1};
      if (take) beat_q <= (beat_q == LAST) ? FIRST : (beat_q + ONE);
      if (room) valid_o <= take;
    end
    if (take) last_o <= beat_q == LAST;
  end
{% for lane in 0..p.core.lanes() %}
  noise #(.SEED({{ p.seed(1, *lane) }})) lane{{ lane }} (
      .clk_i(clk_i), .start_i(start_i), .seed_i(seed_i), .mean_i(mean_i), .deviation_i(deviation_i),
      .step_i(step), .bit5_i(bits[{{ lane }}]), .llr6_o(llrs_o[{{ lane }}*W+:W]));
{%- endfor %}
endmodule
