// The channel of the self-test: turns the encoder's beats of bits into the decoder's beats of noisy LLRs.
module noisy_channel (
    input  wire clk_i,
    input  wire start_i,  // begins a run, and empties the channel
    input  wire [SEED_BITS-1:0] seed_i,
    input  wire [LEVEL_BITS-1:0] mean_i,
    input  wire [LEVEL_BITS-1:0] deviation_i,

    input  wire in_valid_i,
    input  wire [CODE_BEAT_BITS-1:0] in_data_i,
    output wire in_ready_o,

    output reg  out_valid_o,
    output reg  out_last_o,
    output wire [LANES*LANE_BITS-1:0] out_data_o,
    input  wire out_ready_i
);
  localparam PART_BITS = $clog2(CODE_BEAT_BITS / LANES);  // of an output beat's number within an input beat
  localparam BEAT_BITS = {{ self::bits_for(p.core.input_beats() - 1) }} + PART_BITS;
  localparam FILLING = 5;  // the steps until a lane's pipeline holds noise
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ p.core.input_beats() - 1 }};

  reg [BEAT_BITS-1:0] beat_q;
  reg [FILLING-1:0] filled_q;

  wire filled = filled_q[FILLING-1];
  wire room = !out_valid_o || out_ready_i;
  wire take = filled && in_valid_i && room;
  wire step = take || !filled;
  wire [LANES-1:0] bits = in_data_i[beat_q[PART_BITS-1:0]*LANES+:LANES];

  assign in_ready_o = filled && room && ((beat_q == LAST) || (&beat_q[PART_BITS-1:0]));

  always @(posedge clk_i) begin
    if (start_i) begin
      beat_q <= FIRST;
      filled_q <= {FILLING{1'b0}};
      out_valid_o <= 1'b0;
    end else begin
      filled_q <= {filled_q[FILLING-2:0], 1'b1};
      if (take) beat_q <= (beat_q == LAST) ? FIRST : (beat_q + ONE);
      if (room) out_valid_o <= take;
    end
    if (take) out_last_o <= beat_q == LAST;
  end
{% for lane in 0..p.core.lanes() %}
  noise #(.SEED({{ p.seed(1, *lane) }})) u_lane{{ lane }} (.bit_i(bits[{{ lane }}]), .llr_o(out_data_o[{{ lane }}*LANE_BITS+:LANE_BITS]), .*);
{%- endfor %}
endmodule
