// Keeps the last decision on u for each slot of the channel memory, and brings one of them to the output in the
// order of graph 0. It copies PES bits a cycle if they are in that order already, and otherwise one bit a cycle.
module inverse_permutation (
    input  wire clk_i,

    // The stop rule's decision, a RAM word at a time.
    input  wire [SLOT_BITS-1:0] run_slot_i,
    input  wire test_valid_s7_i,
    input  wire [INDEX_BITS-1:0] test_index_s7_i,
    input  wire [2*PES-1:0] test_bits_s7_i,

    // The word for the output. The other inputs are steady while word_wanted_i is set.
    input  wire word_wanted_i,
    input  wire [SLOT_BITS-1:0] word_slot_i,
    input  wire [ORDER_BITS-1:0] order_i,  // the stage order, if the slot holds a later graph
{%- if p.has.table %}
    input  wire [CODE_STAGES_BITS-1:0] stages_i,
{%- endif %}
    output wire word_ready_o,  // the word is complete
    output wire [N-1:0] out_word_o
);
  localparam CHUNKS = N / PES;  // the word is written in chunks of PES bits
  localparam CHUNK_LATENCY = 5;  // from the request for a chunk's last position to the chunk's write
  localparam LATENCY = 7;  // from the request for the last position to word_ready_o
  localparam [PLACE_BITS-1:0] FIRST = 0, ONE = 1, WITHIN_CHUNK = PES - 1;
  localparam [CHUNKS-1:0] FIRST_CHUNK = 1;

  // The suffix _sK marks a signal K cycles after its position was requested.
  reg [PLACE_BITS-1:0] position_q, row_s0, row_s1_q;
  reg [LATENCY:1] over_q;  // the last position was requested that many cycles ago
  reg [CHUNK_LATENCY:1] ends_chunk_q;
  reg [CHUNKS-1:0] chunk_q;  // one-hot: the chunk that is written next
  reg [PE_BITS:0] lane_s2_q, lane_s3_q;
  reg [PE_BITS-1:0] lane_s4_q;
  reg [2*PES-1:0] bits_s3_q;
  reg [PES-1:0] half_s4_q, chunk_s5_q;
  reg in_order_q;
  integer j;

  wire [PLACE_BITS-1:0] last_place = {{ p.of_code("last_place") }};
  wire later_graph = word_slot_i[SLOT_BITS-1];
  wire in_order = !later_graph{% if !p.spreads().is_empty() %} && ({{ p.of_code("spread") }} == 0){% endif %};
  wire [PLACE_BITS-1:0] position = position_q | (in_order ? WITHIN_CHUNK : FIRST);
  wire [(1<<STAGE_BITS)+PLACE_BITS-1:0] padded_position = { {(1 << STAGE_BITS){1'b0}}, position_q};
  wire [PLACE_BITS-1:0] location_s1 = locate({{ p.place_of("row_s1_q") }}, last_place);

  // On a later graph, bit j of a position's row is bit order[j] of the position.
  always @* begin
    row_s0 = position_q;
    for (j = 0; j < STAGES; j = j + 1) begin
      if (later_graph) row_s0[j] = padded_position[{ {(32 - STAGE_BITS){1'b0}}, order_i[j*STAGE_BITS+:STAGE_BITS]}];
    end
  end

  memory #(.WIDTH(2 * PES), .ADDRESS_BITS(SLOT_BITS + INDEX_BITS)) u_decisions (
      .write_i(test_valid_s7_i), .write_address_i({run_slot_i, test_index_s7_i}), .data_i(test_bits_s7_i),
      .read_address_i({word_slot_i, location_s1[PLACE_BITS-1:PE_BITS+1]}), .data_o(bits_s2), .*
  );

  always @(posedge clk_i) begin
    if (!word_wanted_i) begin
      position_q <= FIRST;
      over_q <= {LATENCY{1'b0}};
      ends_chunk_q <= {CHUNK_LATENCY{1'b0}};
      chunk_q <= FIRST_CHUNK;
    end else begin
      position_q <= position + ONE;
      over_q <= {over_q[LATENCY-1:1], over_q[1] || (position == last_place)};
      ends_chunk_q <= {ends_chunk_q[CHUNK_LATENCY-1:1], !over_q[1] && (&position[PE_BITS-1:0])};
      if (ends_chunk_q[CHUNK_LATENCY]) chunk_q <= chunk_q << 1;
    end

    in_order_q <= in_order;
    row_s1_q <= row_s0;
    lane_s2_q <= location_s1[PE_BITS:0];
    lane_s3_q <= lane_s2_q;
    lane_s4_q <= lane_s3_q[PE_BITS-1:0];
    bits_s3_q <= bits_s2;
    half_s4_q <= lane_s3_q[PE_BITS] ? bits_s3_q[PES+:PES] : bits_s3_q[0+:PES];
    chunk_s5_q <= in_order_q ? half_s4_q : {half_s4_q[lane_s4_q], chunk_s5_q[PES-1:1]};
  end

  genvar c;
  generate
    for (c = 0; c < CHUNKS; c = c + 1) begin : g_chunk
      reg [PES-1:0] bits_q;

      always @(posedge clk_i) if (ends_chunk_q[CHUNK_LATENCY] && chunk_q[c]) bits_q <= chunk_s5_q;

      assign out_word_o[c*PES+:PES] = bits_q;
    end
  endgenerate

  assign word_ready_o = over_q[LATENCY];
endmodule
