// The input stream's handshake: cuts the beats into frames.
//
// A frame ends at tlast or after its last beat, whichever is first; if the two differ it is
// malformed. A short packet end that follows a frame without tlast is that frame's overflow, and
// is dropped. So a packet that is too short or too long, or lacks tlast, spoils only itself.
module {{ p.name }}_framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire last_i,
    input  wire [{{ p.core.user_bits() - 1 }}:0] tag_i,

    output wire take_o,
    output reg  full_o,
    output reg  malformed_o,
    output reg  [{{ p.core.user_bits() - 1 }}:0] tag_o,
    input  wire release_i
);
{%- let width = verilog::bits_for(p.core.input_beats() - 1) %}
  localparam [{{ width - 1 }}:0] FIRST = {{ width }}'d0;
  localparam [{{ width - 1 }}:0] LAST = {{ width }}'d{{ p.core.input_beats() - 1 }};

  reg [{{ width - 1 }}:0] beat_q;
  reg unterminated_q;  // the last frame had no tlast

  wire complete = beat_q == LAST;
  wire ending = take_o & (complete | last_i);

  assign ready_o = ~full_o;
  assign take_o  = valid_i & ready_o;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= FIRST;
      full_o <= 1'b0;
      unterminated_q <= 1'b0;
    end else if (ending) begin
      beat_q <= FIRST;
      full_o <= complete | ~unterminated_q;
      unterminated_q <= ~last_i;
    end else if (take_o) begin
      beat_q <= beat_q + {{ width }}'d1;
    end else if (release_i) begin
      full_o <= 1'b0;
    end

    if (take_o && beat_q == FIRST) tag_o <= tag_i;
    if (ending) malformed_o <= complete ^ last_i;
  end
endmodule
