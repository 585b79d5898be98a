// Keeps the LLRs of each block from when the engine takes it until the meter has read them.
module llr_queue (
    input  wire clk_i,
{%- if p.core.in_memory() %}
    input  wire rst_ni,

    // The input's writes of the next block.
    input  wire in_write_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
{%- else %}

    input  wire [Q*N-1:0] in_llrs_i,  // of the next block, in bit planes
{%- endif %}
    input  wire in_taken_i,  // the engine takes the next block
    input  wire in_accept_i,  // the checker accepts the word of the engine's oldest block

    // A chunk of the block that was accepted last, a cycle after its number.
    input  wire [METER_CHUNK_BITS-1:0] chunk_i,
    output wire [METER_CHUNK*Q-1:0] llrs_o
);
{%- if p.core.in_memory() %}
  // There is a slot for the block that is written, for each one in the engine, and for the one that is read.
  localparam SLOT_BITS = {{ self::slot_bits(p.core) }};
  localparam [SLOT_BITS-1:0] FIRST_SLOT = 0, ONE_SLOT = 1;

  reg [SLOT_BITS-1:0] write_slot_q, read_slot_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      write_slot_q <= ONE_SLOT;
      read_slot_q  <= FIRST_SLOT;
    end else begin
      if (in_taken_i) write_slot_q <= write_slot_q + ONE_SLOT;
      if (in_accept_i) read_slot_q <= read_slot_q + ONE_SLOT;
    end
  end
{%- if let Some(writes) = p.core.writes() && !writes.is_filled_by(p.core.own()) %}

  wire unused_rows = ^in_rows_i;  // the engine's memories have more rows than the code
{%- endif %}

  row_memory #(.BITS(Q), .CHUNK(METER_CHUNK), .SLOT_BITS(SLOT_BITS)) u_rows (
      .write_i(in_write_i), .write_slot_i(write_slot_q), .group_i(in_rows_i[STAGES-$clog2(WRITE_ROWS)-1:0]),
      .data_i(in_row_llrs_i), .read_slot_i(read_slot_q), .data_o(llrs_o), .*
  );

`ifndef SYNTHESIS
  assert the_slot_that_is_read_is_never_written (.holds_i(write_slot_q != read_slot_q), .*);
`endif
{%- else %}
  reg [Q*N-1:0] planes_q;  // of the block in the engine

  always @(posedge clk_i) if (in_taken_i) planes_q <= in_llrs_i;

  plane_copy #(.CHUNK(METER_CHUNK), .CHUNK_BITS(METER_CHUNK_BITS)) u_accepted (
      .take_i(in_accept_i), .planes_i(planes_q), .*
  );
{%- endif %}
endmodule
