// What the address generators of rate matching and rate recovery share (TS 38.212, 5.4.1).
// A 5G block's sub-blocks are interleaved into a circular buffer, whose indices are called places.
// A plain code lies in that buffer in its natural order.

localparam MATCHED_STAGES = {{ p.stages().end() }};  // log2 of the longest 5G block
localparam TRIANGLE_BITS = CODE_SIDE_BITS;  // of a row or a column of the channel interleaver's triangle
{%- if p.core.table().is_none() %}{% let chain = p.core.own().chain() %}{% let triangle = Triangle::new(chain.block_bits()) %}
localparam [CODE_STAGES_BITS-1:0] FIXED_STAGES = {{ p.core.stages() }};  // log2 of the code length
localparam [1:0] FIXED_MATCHING = MATCHING_{{ "{:?}"|format(chain.rate_matching().unwrap_or(RateMatching::Repetition))|upper }};
localparam [1:0] FIXED_SEGMENTS = {{ chain.blocks() }};  // the code blocks of a frame
localparam [CODE_SENT_BITS-1:0] FIXED_SENT = {{ chain.transmitted_bits() }};  // E, the LLRs of a frame
localparam [0:0] IS_INTERLEAVED = {{ u8::from(chain.is_interleaved()) }};  // whether the channel interleaver is used
localparam [TRIANGLE_BITS-1:0] FIXED_SIDE = {{ triangle.side }};  // T, the side of the interleaver's triangle
localparam [TRIANGLE_BITS-1:0] FIXED_ROWS = {{ triangle.rows }};  // the rows of the triangle that hold any bit
localparam [TRIANGLE_BITS-1:0] FIXED_TAIL = {{ triangle.tail }};  // the bits in the last of those rows
{%- endif %}

// The sub-block interleaver (TS 38.212, table 5.4.1.1-1).
function [4:0] sub_block(input [4:0] number);
  case (number)
{%- for block in nr::subblock_order(32) %}
    5'd{{ loop.index0 }}: sub_block = 5'd{{ block }};
{%- endfor %}
  endcase
endfunction

// The codeword position at a place of the circular buffer, in a plain code of length 2^log_length.
function [STAGES-1:0] natural_position(input [CODE_STAGES_BITS-1:0] log_length, input [STAGES-1:0] at);
  natural_position = at & ~({STAGES{1'b1}} << log_length);
endfunction

// The codeword position at a place of the circular buffer, in a 5G block of length 2^log_length.
function [STAGES-1:0] position_at(input [CODE_STAGES_BITS-1:0] log_length, input [MATCHED_STAGES-1:0] at);
  position_at =
{%- for m in p.stages() %}
      {% if loop.first %} {% else %}|{% endif %} ({STAGES{log_length == 4'd{{ m }}}} & { {%- if m < p.core.stages() %}{{ p.core.stages() - m }}'d0, {% endif %}sub_block(at[{{ m - 1 }}:{{ m - 5 }}]){% if m > 5 %}, at[{{ m - 6 }}:0]{% endif %}})
{%- endfor %};
endfunction
