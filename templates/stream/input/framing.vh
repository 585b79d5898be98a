// The sizes of the frames on the input stream.

localparam KEPT_LANES = {{ p.lanes }};  // the parts of a beat that tkeep keeps or drops whole
localparam HEADER_BEATS = {{ p.streams.header_beats() }};  // that hold a packet's settings
localparam FRAME_BEAT_BITS = {{ p.beat_bits }};  // of a beat's number in its frame
{%- if !p.programmable %}
localparam [FRAME_BEAT_BITS-1:0] LAST_BEAT = {{ p.last / p.lanes }};  // the number of a frame's last beat
localparam LAST_LANE = {{ p.last % p.lanes }};  // the lane of the last beat in which a frame ends
{%- endif %}
