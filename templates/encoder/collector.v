// Collects a payload, and works out its check bits as the beats come.
//
// A frame ends at tlast or after its last beat, whichever is first; if the two differ it is
// malformed. After a frame without tlast, a packet end that is shorter than a frame is dropped.
module {{ p.name }}_collector (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [{{ p.core.output_bits() - 1 }}:0] data_i,
    input  wire valid_i,
    input  wire last_i,
    input  wire [{{ p.streams.user.bits() - 1 }}:0] user_i,
    output wire ready_o,

    // The frame, until it is taken.
    output reg  full_o,
    output reg  malformed_o,
    output reg  [{{ p.streams.user.bits() - 1 }}:0] user_o,
    output reg  [{{ p.encoder.input_beats() * p.core.output_bits() - 1 }}:0] payload_o,
{%- if p.checks > 0 %}
    output reg  [{{ p.all_checks() - 1 }}:0] checks_o,  // of each segment, before any RNTI
{%- endif %}
    input  wire free_i  // a full frame is taken
);
  localparam W = {{ p.core.output_bits() }};
  localparam BEATS = {{ p.encoder.input_beats() }};
  localparam BEAT_BITS = {{ self::bits_for(p.encoder.input_beats() - 1) }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1, LAST = {{ p.encoder.input_beats() - 1 }};

  reg [BEAT_BITS-1:0] beat_q;
  reg unterminated_q;  // the last frame had no tlast

  wire room = !full_o || free_i;
  wire take = valid_i && room;
  wire complete = beat_q == LAST;
  wire ending = complete || last_i;

  assign ready_o = room && rst_ni;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= FIRST;
      unterminated_q <= 1'b0;
      full_o <= 1'b0;
    end else begin
      if (take) beat_q <= ending ? FIRST : (beat_q + ONE);
      if (take && ending) unterminated_q <= !last_i;
      if (room) full_o <= take && (complete || (last_i && !unterminated_q));
    end

    if (take) begin
      malformed_o <= complete ^ last_i;
      payload_o <= {% if p.encoder.input_beats() > 1 %}{data_i, payload_o[BEATS*W-1:W]}{% else %}data_i[BEATS*W-1:0]{% endif %};
      if (beat_q == FIRST) user_o <= user_i;
    end
  end
{%- if p.checks > 0 %}

  // Every check is a parity: of the CRC, or a parity-check bit. These are a beat's bits in each.
  localparam CHECKS = {{ p.all_checks() }};
  localparam [CHECKS-1:0] OF_ZEROS = {{ p.constant() }};

  reg [CHECKS*W-1:0] masks;
  integer i;

  always @* begin
    case (beat_q)
{%- for masks in p.masks() %}
      {% if loop.last %}default{% else %}{{ self::bits_for(p.encoder.input_beats() - 1) }}'d{{ loop.index0 }}{% endif %}: masks = {{ masks }};
{%- endfor %}
    endcase
  end

  always @(posedge clk_i) begin
    for (i = 0; i < CHECKS; i = i + 1) begin
      if (take) checks_o[i] <= ((beat_q == FIRST) ? OF_ZEROS[i] : checks_o[i]) ^ (^(data_i & masks[i*W+:W]));
    end
  end
{%- endif %}
endmodule
