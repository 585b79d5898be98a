// Some bits for each row of two blocks. It is written a group of rows at a time, and read a chunk of
// eight at a time, which follows its number by a cycle.
module scl_rows #(
    parameter BITS = 1
) (
    input  wire clk_i,

    input  wire write_i,
    input  wire write_slot_i,
    input  wire [{{ p.stages - p.group_bits() - 1 }}:0] group_i,
    input  wire [{{ p.group() }}*BITS-1:0] data_i,

    input  wire read_slot_i,
    input  wire [{{ p.stages - 4 }}:0] chunk_i,
    output wire [8*BITS-1:0] data_o
);
  localparam GROUP = {{ p.group() }};
  localparam GROUP_BITS = {{ p.stages - p.group_bits() }};  // of a group's number
  localparam CHUNK_BITS = {{ p.stages - 3 }};
{%- if p.group() > 8 %}
  localparam PART_BITS = CHUNK_BITS - GROUP_BITS;

  wire [GROUP*BITS-1:0] group;
  wire [8*BITS-1:0] parts[0:GROUP/8-1];
  reg [PART_BITS-1:0] part_q;

  ram #(.WIDTH(GROUP * BITS), .ADDRESS_BITS(GROUP_BITS + 1)) groups (
      .clk_i(clk_i), .write_i(write_i), .write_address_i({write_slot_i, group_i}),
      .data_i(data_i), .read_address_i({read_slot_i, chunk_i[CHUNK_BITS-1:PART_BITS]}), .data_o(group)
  );

  genvar part;
  generate
    for (part = 0; part < GROUP / 8; part = part + 1) begin : g_part
      assign parts[part] = group[part*8*BITS+:8*BITS];
    end
  endgenerate

  always @(posedge clk_i) part_q <= chunk_i[PART_BITS-1:0];

  assign data_o = parts[part_q];
{%- else %}
  localparam [GROUP_BITS-1:0] LAST_BANK = {{ 8 / p.group() - 1 }};

  genvar bank;
  generate
    for (bank = 0; bank < 8 / GROUP; bank = bank + 1) begin : g_bank
      localparam [GROUP_BITS-1:0] BANK = bank;

      ram #(.WIDTH(GROUP * BITS), .ADDRESS_BITS(CHUNK_BITS + 1)) groups (
          .clk_i(clk_i), .write_i(write_i && ((group_i & LAST_BANK) == BANK)),
          .write_address_i({write_slot_i, group_i[GROUP_BITS-1-:CHUNK_BITS]}),
          .data_i(data_i), .read_address_i({read_slot_i, chunk_i}), .data_o(data_o[bank*GROUP*BITS+:GROUP*BITS])
      );
    end
  endgenerate
{%- endif %}
endmodule
