// The blocks for the SCL engine, in two slots: the one that the input fills, and the adopted one.
module scl_channel (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire write_i,
    input  wire [{{ p.stages - p.group_bits() - 1 }}:0] rows_i,
    input  wire [{{ p.group() * p.q - 1 }}:0] llrs_i,
    input  wire [{{ p.group() - 1 }}:0] frozen_i,
    input  wire adopt_i,

    // The adopted block. Each chunk of eight rows follows its number by a cycle.
    input  wire [{{ p.stages - 4 }}:0] top_chunk_i,
    input  wire [{{ p.stages - 4 }}:0] bottom_chunk_i,
    input  wire [{{ p.stages - 4 }}:0] frozen_chunk_i,
    output wire [{{ 8 * p.q - 1 }}:0] top_o,
    output wire [{{ 8 * p.q - 1 }}:0] bottom_o,
    output wire [7:0] frozen_o
);

  reg slot_q;  // which the input fills

  always @(posedge clk_i) slot_q <= rst_ni && (slot_q ^ adopt_i);
{%- for (name, bits, data) in [("top", "Q", "llrs"), ("bottom", "Q", "llrs"), ("frozen", "1", "frozen")] %}

  row_memory #(.BITS({{ bits }})) {{ name }} (
      .clk_i(clk_i), .write_i(write_i), .write_slot_i(slot_q), .group_i(rows_i), .data_i({{ data }}_i),
      .read_slot_i(~slot_q), .chunk_i({{ name }}_chunk_i), .data_o({{ name }}_o)
  );
{%- endfor %}
endmodule
