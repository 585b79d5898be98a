// Moves the bits that the mask picks to the bottom of the group, in their order, and counts them.
module compactor (
    input  wire [GROUP-1:0] bits_i,
    input  wire [GROUP-1:0] mask_i,
    output wire [GROUP-1:0] bits_o,
    output wire [GROUP_COUNT_BITS-1:0] count_o
);
  // Neighbouring parts merge, and double in size: the upper one moves up by the lower one's count.
  wire [GROUP-1:0] bits1 = bits_i & mask_i;
  wire [GROUP-1:0] count1 = mask_i;
{%- for level in 1usize..5 %}
{%- let size = 1usize << level %}

  wire [GROUP-1:0] bits{{ size }};
  wire [GROUP/{{ size }}*{{ level + 1 }}-1:0] count{{ size }};
{%- endfor %}

  genvar i;
  generate
{%- for level in 0usize..4 %}
{%- let size = 1usize << level %}
    for (i = 0; i < GROUP / {{ 2 * size }}; i = i + 1) begin : g_merge{{ 2 * size }}
      localparam SIZE = {{ size }}, COUNT_BITS = {{ level + 1 }};  // of each of the two parts
      wire [SIZE-1:0] upper, lower;
      wire [COUNT_BITS-1:0] upper_count, lower_count;
      assign {upper, lower} = bits{{ size }}[2*SIZE*i+:2*SIZE];
      assign {upper_count, lower_count} = count{{ size }}[2*COUNT_BITS*i+:2*COUNT_BITS];
      assign bits{{ 2 * size }}[2*SIZE*i+:2*SIZE] = ({ {SIZE{1'b0}}, upper} << lower_count) | { {SIZE{1'b0}}, lower};
      assign count{{ 2 * size }}[(COUNT_BITS+1)*i+:COUNT_BITS+1] = {1'b0, upper_count} + {1'b0, lower_count};
    end
{%- endfor %}
  endgenerate

  assign bits_o  = bits16;
  assign count_o = count16;
endmodule
