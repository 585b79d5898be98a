// Holds BITS bits for each row of 2^SLOT_BITS blocks, so that one block can be read while the next is written.
// A write brings a group of WRITE_ROWS rows. A read gives CHUNK rows, a cycle after its address.
module row_memory #(
    parameter BITS = 1,
    parameter CHUNK = 8,
    parameter SLOT_BITS = 1
) (
    input  wire clk_i,

    input  wire write_i,
    input  wire [SLOT_BITS-1:0] write_slot_i,
    input  wire [STAGES-$clog2(WRITE_ROWS)-1:0] group_i,
    input  wire [WRITE_ROWS*BITS-1:0] data_i,

    input  wire [SLOT_BITS-1:0] read_slot_i,
    input  wire [STAGES-$clog2(CHUNK)-1:0] chunk_i,
    output wire [CHUNK*BITS-1:0] data_o
);
  localparam LINE = (WRITE_ROWS > CHUNK) ? WRITE_ROWS : CHUNK;  // the rows at one address of all banks
  localparam GROUP_BITS = STAGES - $clog2(WRITE_ROWS);
  localparam CHUNK_BITS = STAGES - $clog2(CHUNK);
  localparam LINE_BITS = STAGES - $clog2(LINE);
  localparam integer LAST_BANK = LINE / WRITE_ROWS - 1;

  wire [LINE*BITS-1:0] line;

  genvar i;
  generate
    for (i = 0; i <= LAST_BANK; i = i + 1) begin : g_bank
      localparam [GROUP_BITS-1:0] BANK = i;

      ram #(.WIDTH(WRITE_ROWS * BITS), .ADDRESS_BITS(LINE_BITS + SLOT_BITS)) u_bank (
          .write_i(write_i && ((group_i & LAST_BANK[GROUP_BITS-1:0]) == BANK)),
          .write_address_i({write_slot_i, group_i[GROUP_BITS-1-:LINE_BITS]}),
          .read_address_i({read_slot_i, chunk_i[CHUNK_BITS-1-:LINE_BITS]}),
          .data_o(line[i*WRITE_ROWS*BITS+:WRITE_ROWS*BITS]), .*
      );
    end

    if (LINE > CHUNK) begin : g_select
      wire [CHUNK*BITS-1:0] parts[0:LINE/CHUNK-1];
      reg [CHUNK_BITS-LINE_BITS-1:0] part_q;

      for (i = 0; i < LINE / CHUNK; i = i + 1) begin : g_part
        assign parts[i] = line[i*CHUNK*BITS+:CHUNK*BITS];
      end

      always @(posedge clk_i) part_q <= chunk_i[CHUNK_BITS-LINE_BITS-1:0];

      assign data_o = parts[part_q];
    end else begin : g_whole
      assign data_o = line;
    end
  endgenerate
endmodule
