// The memory of the blocks that the engine decodes: their LLRs and their frozen bits. It has four slots. Slots 0 and
// 1 hold graph 0 of alternate blocks, and slots 2 and 3 hold alternate later graphs.
//
// The input and the shuffler share the write port, and each writes WRITE_ROWS rows at once. The input has priority.
// It never writes in two cycles running, so a write of the shuffler waits for one cycle at most.
module channel (
    input  wire clk_i,
    input  wire rst_ni,
{% for (writer, whose) in [("in", "input"), ("shuffled", "shuffler")] %}
    // The writes of the {{ whose }}.
    input  wire {{ writer }}_write_i,
    input  wire {{ writer }}_slot_i,
{%- for (name, width) in WRITE_FIELDS %}
    input  wire [{{ width }}-1:0] {{ writer }}_{{ name }}_i,
{%- endfor %}
{% endfor %}
    // The column's read, whose data follows a cycle later. It has two rows for each PE, the top one first.
    input  wire [SLOT_BITS-1:0] run_slot_i,
    input  wire [INDEX_BITS-1:0] step_index_i,
    output wire [2*PES*Q-1:0] channel_s1_o,  // the LLRs, in the layout of the last stage
    output wire [2*PES-1:0] prior_s1_o,  // the frozen bits, in the layout of the first stage

    // The stop rule's read of the same slot.
    input  wire [INDEX_BITS-1:0] test_index_s6_i,
    output wire [2*PES-1:0] test_frozen_s7_o  // the frozen bits of the top rows, then those of the bottom rows
);
  localparam GROUPS = PES / WRITE_ROWS;  // the banks that hold the top rows, or the bottom rows
  localparam BANK_BITS = WRITE_ADDRESS_BITS - INDEX_BITS;

  reg write_q;
  reg waiting_q, waiting_slot_q;  // the shuffler's write is waiting; its slot
  reg [SLOT_BITS-1:0] slot_q;
{%- for (name, width) in WRITE_FIELDS %}
  reg [{{ width }}-1:0] {{ name }}_q;
{%- endfor %}

  always @(posedge clk_i) begin
    write_q <= in_write_i || shuffled_write_i || waiting_q;
    waiting_q <= rst_ni && in_write_i && shuffled_write_i;
    waiting_slot_q <= shuffled_slot_i;
    slot_q <= in_write_i ? {1'b0, in_slot_i} : {1'b1, waiting_q ? waiting_slot_q : shuffled_slot_i};
{%- for (name, _) in WRITE_FIELDS %}
    {{ name }}_q <= in_write_i ? in_{{ name }}_i : shuffled_{{ name }}_i;
{%- endfor %}
  end

  genvar half, g, i;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      for (g = 0; g < GROUPS; g = g + 1) begin : g_group
        localparam integer BANK = half * GROUPS + g;

        wire by_place = write_q && (location_q[BANK_BITS-1:0] == BANK[BANK_BITS-1:0]);
        wire by_row = write_q && (rows_q[BANK_BITS-1:0] == BANK[BANK_BITS-1:0]);
        wire [WRITE_ROWS*Q-1:0] llrs;

        memory #(.WIDTH(WRITE_ROWS * Q), .ADDRESS_BITS(SLOT_BITS + INDEX_BITS)) u_llrs (
            .write_i(by_place), .write_address_i({slot_q, location_q[BANK_BITS+:INDEX_BITS]}), .data_i(llrs_q),
            .read_address_i({run_slot_i, step_index_i}), .data_o(llrs), .*
        );

        memory #(.WIDTH(WRITE_ROWS), .ADDRESS_BITS(SLOT_BITS + INDEX_BITS)) u_frozen (
            .write_i(by_place), .write_address_i({slot_q, location_q[BANK_BITS+:INDEX_BITS]}), .data_i(frozen_q),
            .read_address_i({run_slot_i, test_index_s6_i}), .data_o(test_frozen_s7_o[BANK*WRITE_ROWS+:WRITE_ROWS]), .*
        );

        memory #(.WIDTH(WRITE_ROWS), .ADDRESS_BITS(SLOT_BITS + INDEX_BITS)) u_prior (
            .write_i(by_row), .write_address_i({slot_q, rows_q[BANK_BITS+:INDEX_BITS]}), .data_i(prior_q),
            .read_address_i({run_slot_i, step_index_i}), .data_o(prior_s1_o[BANK*WRITE_ROWS+:WRITE_ROWS]), .*
        );

        for (i = 0; i < WRITE_ROWS; i = i + 1) begin : g_row
          assign channel_s1_o[(2*(g*WRITE_ROWS+i)+half)*Q+:Q] = llrs[i*Q+:Q];
        end
      end
    end
  endgenerate

`ifndef SYNTHESIS
  assert a_write_waits_one_cycle_at_most (.holds_i(!(waiting_q && (in_write_i || shuffled_write_i))), .*);
`endif
endmodule
