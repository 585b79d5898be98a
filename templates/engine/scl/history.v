// Holds the decisions of a search, as one record of each path for each span. A second slot keeps those of the search
// before, so that its paths can be traced meanwhile.
module scl_history (
    input  wire clk_i,
    input  wire rst_ni,

    // The search that is running.
    input  wire write_i,
    input  wire [RECORD_INDEX_BITS-1:0] write_index_i,
    input  wire [PATHS*RECORD_BITS-1:0] records_i,
    input  wire taken_i,  // that search ends, and the slots change places

    // The search that has ended. The records follow their index by two cycles, and the first index may
    // come with taken_i.
    input  wire [RECORD_INDEX_BITS-1:0] traced_index_i,
    output reg  [PATHS*RECORD_BITS-1:0] traced_records_o
);
  reg write_slot_q;

  wire write_slot_d = write_slot_q ^ taken_i;

  always @(posedge clk_i) {write_slot_q, traced_records_o} <= {rst_ni && write_slot_d, read};

  {{ crate::hdl::wide_memory(2 * p.core.length() / p.shape.span) }} #(.WIDTH(PATHS * RECORD_BITS), .ADDRESS_BITS(RECORD_INDEX_BITS + 1)) u_records (
      .write_address_i({write_slot_q, write_index_i}), .data_i(records_i),
      .read_address_i({!write_slot_d, traced_index_i}), .data_o(read), .*
  );
endmodule
