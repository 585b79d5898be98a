// Shuffles a block for its next graph, a row a cycle, while the column works on this one. A stage order permutes the
// bits of a row's index, so shuffling is a copy with permuted read addresses. The copy reads a narrow memory of its
// own, which holds the last two blocks in the order of graph 0.
module shuffler (
    input  wire clk_i,
    input  wire rst_ni,

    // The input's writes of each block.
    input  wire in_write_i,
    input  wire in_slot_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_location_i,
    input  wire [WRITE_ROWS*Q-1:0] in_llrs_i,
    input  wire [WRITE_ROWS-1:0] in_frozen_i,

    // The request. The slot and the code are steady from the cycle after start_i.
    input  wire start_i,
    input  wire slot_i,
{%- if p.has.table %}
    input  wire [CODE_STAGES_BITS-1:0] stages_i,
    input  wire [ORDER_BITS-1:0] graph_order_i,  // a cycle after start_i, as row 0 is the same in any order
{%- else %}
    input  wire [GRAPH_BITS-1:0] graph_index_i,
{%- endif %}

    // The writes of the shuffled block into the channel memory.
    output wire shuffled_write_o,
{%- for (name, width) in WRITE_FIELDS %}
    output wire [{{ width }}-1:0] shuffled_{{ name }}_o,
{%- endfor %}
    output reg  [ORDER_BITS-1:0] shuffled_order_o,  // the stage order of the shuffled block
    output reg  shuffled_valid_o  // the channel memory has taken all of its writes
);
  localparam [PLACE_BITS-1:0] ONE = 1;
{%- if !p.has.table %}

  reg [GRAPH_BITS-1:0] graph_q;
  always @(posedge clk_i) graph_q <= graph_index_i;

  pfg_rom u_rom (.graph_i(graph_q), .order_o(graph_order));
{%- endif %}

  // The suffix _sK marks a signal K cycles after the copier asked for its row.
  reg [PLACE_BITS-1:0] source_s0, source_s1_q, location_s2_q;
  reg [WRITE_LANE_BITS-1:0] lane_s3_q, lane_s4_q;
  reg [WRITE_ROWS*(Q+1)-1:0] group_s4_q;
  reg started_q, copied_q;
  integer j;

  // Bit j of a row's index is bit order[j] of its source's.
  always @* begin
    source_s0 = {PLACE_BITS{1'b0}};
    for (j = 0; j < STAGES; j = j + 1) begin
      source_s0 = source_s0 | ((ONE << shuffled_order_o[j*STAGE_BITS+:STAGE_BITS]) & {PLACE_BITS{row_s0[j]}});
    end
  end

  always @(posedge clk_i) begin
    started_q <= start_i;
    if (started_q) shuffled_order_o <= graph_order{% if p.has.table %}_i{% endif %};
    source_s1_q <= source_s0;
    location_s2_q <= locate({{ p.place_of("source_s1_q") }}, {{ p.of_code("last_place") }});
    lane_s3_q <= location_s2_q[WRITE_LANE_BITS-1:0];
    lane_s4_q <= lane_s3_q;
    group_s4_q <= group_s3;

    // The last write may have to wait a cycle for one of the input's.
    copied_q <= copied && !start_i;
    shuffled_valid_o <= (shuffled_valid_o || copied_q) && !start_i;
  end

  memory #(.WIDTH(WRITE_ROWS * (Q + 1)), .ADDRESS_BITS(WRITE_ADDRESS_BITS + 1)) u_blocks (
      .write_i(in_write_i), .write_address_i({in_slot_i, in_location_i}), .data_i({in_frozen_i, in_llrs_i}),
      .read_address_i({slot_i, location_s2_q[PLACE_BITS-1:WRITE_LANE_BITS]}), .data_o(group_s3), .*
  );

  copier u_copier (
      .whole_i(1'b0),
      .row_o(row_s0),
      .llrs_i(group_s4_q[0+:WRITE_ROWS*Q]),
      .frozen_i(group_s4_q[WRITE_ROWS*Q+:WRITE_ROWS]),
      .llr_lane_i(lane_s4_q),
      .frozen_lane_i(lane_s4_q),
      .write_o(shuffled_write_o),
{%- for (name, _) in WRITE_FIELDS %}
      .{{ name }}_o(shuffled_{{ name }}_o),
{%- endfor %}
      .row_llrs_o?(unused_row_llrs),
      .done_o(copied),
      .*
  );
endmodule
