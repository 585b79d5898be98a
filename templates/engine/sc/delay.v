// Delays its input by CYCLES: in registers if that takes few bits, and otherwise in a circular buffer.
module sc_delay #(
    parameter WIDTH = 1,
    parameter CYCLES = 5
) (
    input  wire clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  localparam IN_RAM = (CYCLES > {{ MOST_NARROW_CYCLES }}) || ((CYCLES > {{ MOST_WIDE_CYCLES }}) && (WIDTH >= {{ LEAST_RAM_WIDTH }}));
  localparam IN_BLOCK_RAM = (CYCLES > {{ MOST_LUT_RAM_CYCLES }}) && (CYCLES * WIDTH > {{ MOST_LUT_RAM_BITS }});

  wire unused_time = ^time_i;

  generate
    if (IN_RAM) begin : g_buffer
      // The memory's output register and a second one make two of the cycles.
      localparam ADDRESS_BITS = $clog2(CYCLES - 1);
      localparam integer LAG = CYCLES - 3;

      wire [ADDRESS_BITS-1:0] write_address = time_i[ADDRESS_BITS-1:0];
      wire [WIDTH-1:0] read;
      reg [ADDRESS_BITS-1:0] read_address;
      reg [WIDTH-1:0] read_q;

      always @(posedge clk_i) {read_address, read_q} <= {write_address - LAG[ADDRESS_BITS-1:0], read};

      assign data_o = read_q;

      if (IN_BLOCK_RAM) begin : g_block_ram
        block_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_buffer (.write_i(1'b1), .data_o(read), .*);
      end else begin : g_ram
        ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_buffer (.write_i(1'b1), .data_o(read), .*);
      end
    end else begin : g_registers
      delay #(.WIDTH(WIDTH), .CYCLES(CYCLES)) u_registers (.*);
    end
  endgenerate
endmodule
