// A first-in, first-out queue of 2^ADDRESS_BITS words. It has no flag for being full, so the writer must
// know that there is room. A word is offered three cycles after it is written, from a register that is
// zero while the queue offers nothing. One word can leave in every cycle.
module fifo #(
    parameter WIDTH = 1,
    parameter ADDRESS_BITS = 1
) (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire write_i,
    input  wire [WIDTH-1:0] data_i,

    output reg  valid_o,
    output reg  [WIDTH-1:0] data_o,
    input  wire ready_i
);
  localparam [ADDRESS_BITS:0] FIRST = 0, ONE = 1;

  // The pointers have an extra bit, which tells a full queue from an empty one.
  reg [ADDRESS_BITS:0] write_q, read_q, next_read_q;
  reg head_valid_q;  // the memory's output holds the word at read_q

  wire advance = !valid_o || ready_i;
  wire pop = advance && head_valid_q;
  wire [ADDRESS_BITS:0] read_d = pop ? next_read_q : read_q;

  memory #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) u_words (
      .write_address_i(write_q[ADDRESS_BITS-1:0]), .read_address_i(read_d[ADDRESS_BITS-1:0]), .data_o(head), .*
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {write_q, read_q, next_read_q} <= {FIRST, FIRST, ONE};
      {head_valid_q, valid_o} <= 2'b00;
    end else begin
      if (write_i) write_q <= write_q + ONE;
      if (pop) next_read_q <= next_read_q + ONE;
      read_q <= read_d;
      head_valid_q <= pop ? (next_read_q != write_q) : (read_q != write_q);
      if (advance) valid_o <= head_valid_q;
    end

    if (!rst_ni || (advance && !head_valid_q)) data_o <= {WIDTH{1'b0}};
    else if (advance) data_o <= head;
  end

`ifndef SYNTHESIS
  wire full = (write_q ^ read_q) == (ONE << ADDRESS_BITS);

  assert a_full_queue_is_not_written (.holds_i(!(write_i && full)), .*);
`endif
endmodule
