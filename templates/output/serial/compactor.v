// Moves those of 16 bits that the mask picks to the bottom, in their order, and counts them.
module {{ p.name }}_compactor (
    input  wire [15:0] bits_i,
    input  wire [15:0] mask_i,
    output wire [15:0] bits_o,
    output wire [4:0] count_o
);
  // Neighbouring groups merge: the upper one moves up by the lower one's count.
  wire [15:0] bits1 = bits_i & mask_i;
  wire [15:0] count1 = mask_i;
{%- for level in 0usize..4 %}
{%- let size = 1usize << level %}

  wire [15:0] bits{{ 2 * size }};
  wire [{{ 8 / size * (level + 2) - 1 }}:0] count{{ 2 * size }};
{%- endfor %}

  genvar i;
  generate
{%- for level in 0usize..4 %}
{%- let size = 1usize << level %}
    for (i = 0; i < {{ 8 / size }}; i = i + 1) begin : g_merge{{ 2 * size }}
      wire [{{ size - 1 }}:0] upper, lower;
      wire [{{ level }}:0] upper_count, lower_count;
      assign {upper, lower} = bits{{ size }}[{{ 2 * size }}*i+:{{ 2 * size }}];
      assign {upper_count, lower_count} = count{{ size }}[{{ 2 * level + 2 }}*i+:{{ 2 * level + 2 }}];
      assign bits{{ 2 * size }}[{{ 2 * size }}*i+:{{ 2 * size }}] = { {{- size }}'d0, upper} << lower_count | { {{- size }}'d0, lower};
      assign count{{ 2 * size }}[{{ level + 2 }}*i+:{{ level + 2 }}] = {1'b0, upper_count} + {1'b0, lower_count};
    end
{%- endfor %}
  endgenerate

  assign bits_o  = bits16;
  assign count_o = count16;
endmodule
