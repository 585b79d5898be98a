// What the modules of an encoder share.

localparam IN_BEATS = {{ p.most_input_beats() }};  // of the longest payload
localparam BEAT_BITS = {{ self::bits_for(p.most_input_beats() - 1) }};  // of an input beat's number
{%- if p.core.table().is_some() %}
localparam CHUNK = {{ p.core.check_lanes() }};  // the positions of the word u that are built in a cycle
localparam CHUNK_LOG2 = $clog2(CHUNK);
localparam INDEX_BITS = {{ self::bits_for(p.core.length() / p.core.check_lanes() - 1) }};  // of a chunk's number
localparam OFFSET_BITS = CODE_PAYLOAD_BITS;  // of a place in the payload window
localparam ORIGIN = 2 * CHUNK;  // the offset of the payload's first bit, which leaves room for leading ones
localparam SENT_LANES = {{ p.lanes() }};  // the bits that the sender can pick from any places in a cycle
localparam STEP_BITS = $clog2(OUT_DATA_BITS) + 1;  // of the number of bits that the sender reads in a step
{%- else %}
localparam FRAME_CHECKS = {{ p.core.own().chain().blocks() }} * CHECKS;  // the check bits of all of a frame's blocks
{%- endif %}

// The status of a frame.
function [STATUS_BITS-1:0] status_word(input malformed, {% if p.core.table().is_some() %}input empty, {% endif %}input [TAG_BITS-1:0] tag);
  begin
    status_word = {STATUS_BITS{1'b0}};
    status_word[STATUS_GOOD] = !malformed{% if p.core.table().is_some() %} && !empty;
    status_word[STATUS_EMPTY_ENTRY] = empty{% endif %};
    status_word[STATUS_FRAMING_ERROR] = malformed;
    status_word[STATUS_TAG+:TAG_BITS] = tag;
  end
endfunction
