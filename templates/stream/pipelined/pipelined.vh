// What the stages of a pipelined core share. Such a core holds many frames at once.

localparam LANES_LOG2 = $clog2(LANES);
localparam BEATS_LOG2 = STAGES - LANES_LOG2;
localparam BEATS = 1 << BEATS_LOG2;  // of a frame inside the engine
localparam BEAT_BITS = {{ self::bits_for(p.beats - 1) }};  // of a beat's number
localparam RAW_BITS = {{ p.raw_bits }};  // of an LLR in sign and magnitude, before gain control
localparam SCALED_BITS = {{ p.engine.llr_bits }};  // of an LLR that the engine is given
localparam BUFFER_FRAMES = {{ p.buffer_frames }};  // that the transposer holds
localparam READ_LATENCY = {{ p.read_latency() }};  // from the transposer's first read of a frame to its first beat
localparam RESULT_BEATS = {{ p.core.output_beats() }};  // of a payload on the output stream
localparam RESULT_FRAMES = {{ p.result_frames }};  // that the result queue holds
{%- if let Some(frames) = p.history_frames %}
localparam HISTORY_FRAMES = {{ frames }};  // of which the core keeps a copy for its second engine
{%- endif %}
{%- if p.has_gain_control() %}
localparam MOST_SHIFT = {{ p.most_shift() }};  // the most times that gain control halves a frame
localparam SHIFT_BITS = $clog2(MOST_SHIFT + 1);

// An LLR after gain control: halved so many times, and clipped to Q bits. Halving truncates, but
// it leaves a magnitude of 1 as it is, so that it erases no weak LLR.
function [Q-1:0] scaled(input [RAW_BITS-1:0] llr, input [SHIFT_BITS-1:0] shift);
  reg [RAW_BITS-1:0] halved;
  begin
    halved = {1'b0, llr[RAW_BITS-2:0]} >> shift;
    halved[0] = halved[0] || (!(|halved) && (|llr[RAW_BITS-2:0]));
    scaled = {llr[RAW_BITS-1], halved[Q-2:0] | {(Q - 1){|halved[RAW_BITS-1:Q-1]}}};
  end
endfunction
{%- endif %}
