// Keeps each slot's last decision on u, and brings one to the checker in the order of graph 0: half
// a word a cycle if it is in that order already, and otherwise a bit a cycle.
module recovery (
    input  wire clk_i,

    // From the stop rule.
    input  wire write_i,
    input  wire [1:0] write_slot_i,
    input  wire [{{ p.word_bits() - 1 }}:0] write_word_i,
    input  wire [{{ 2 * p.pes() - 1 }}:0] u_i,

    // These are steady while run_i is set.
    input  wire run_i,
    input  wire [1:0] slot_i,  // 2 and 3 hold later graphs
    input  wire [ORDER_BITS-1:0] order_i,  // of such a graph
{%- include "engine/bpl/folded/stages_port.v" %}

    output wire ready_o,
    output wire [N-1:0] word_o
);
  localparam PES = {{ p.pes() }};
  localparam CHUNKS = {{ p.n }} / PES;
  localparam LATENCY = 7;  // from the last position to the word's answer in the checker

{% include "engine/bpl/folded/geometry.v" %}

{% include "engine/bpl/folded/locate.v" %}

  localparam [PLACE_BITS-1:0] FIRST = 0, ONE = 1, WITHIN_CHUNK = PES - 1;
  localparam [CHUNKS-1:0] FIRST_CHUNK = 1;

  reg [PLACE_BITS-1:0] position_q, row_q, row;
  reg [LATENCY:1] over_q;  // the last position was asked for that many cycles ago
  reg [5:1] ends_chunk_q;
  reg whole_q;
  integer j;

  wire whole = !slot_i[1] && (spread == 4'd0);
  wire [PLACE_BITS-1:0] position = position_q | (whole ? WITHIN_CHUNK : FIRST);
  wire [(1<<STAGE_BITS)+PLACE_BITS-1:0] position_bits = { {(1 << STAGE_BITS){1'b0}}, position_q};
  wire unused_bits = ^position_bits;

  // Bit j of a position's row is bit order[j] of the position.
  always @* begin
    row = position_q;
    for (j = 0; j < STAGES; j = j + 1) if (slot_i[1]) row[j] = position_bits[{ {(32 - STAGE_BITS){1'b0}}, order_i[j*STAGE_BITS+:STAGE_BITS]}];
  end

  wire [PLACE_BITS-1:0] location = locate(row_q << spread, last_place);
  wire [2*PES-1:0] u;

  {{ p.ram(2 * p.pes(), p.word_bits() + 2) }} decisions (
      .clk_i          (clk_i),
      .write_i        (write_i),
      .write_address_i({write_slot_i, write_word_i}),
      .data_i         (u_i),
      .read_address_i ({slot_i, location[PLACE_BITS-1:PE_BITS+1]}),
      .data_o         (u)
  );

  reg [PE_BITS:0] within2_q, within3_q;
  reg [PE_BITS-1:0] within4_q;
  reg [2*PES-1:0] u3_q;
  reg [PES-1:0] half4_q, chunk5_q;
  reg [CHUNKS-1:0] chunk_q;  // one-hot

  always @(posedge clk_i) begin
    if (!run_i) begin
      position_q <= FIRST;
      over_q <= {LATENCY{1'b0}};
      ends_chunk_q <= 5'd0;
      chunk_q <= FIRST_CHUNK;
    end else begin
      position_q <= position + ONE;
      over_q <= {over_q[LATENCY-1:1], over_q[1] || (position == last_place)};
      ends_chunk_q <= {ends_chunk_q[4:1], !over_q[1] && (&position[PE_BITS-1:0])};
      if (ends_chunk_q[5]) chunk_q <= chunk_q << 1;
    end

    whole_q <= whole;
    row_q <= row;
    within2_q <= location[PE_BITS:0];
    within3_q <= within2_q;
    within4_q <= within3_q[PE_BITS-1:0];
    u3_q <= u;
    half4_q <= within3_q[PE_BITS] ? u3_q[PES+:PES] : u3_q[0+:PES];
    chunk5_q <= whole_q ? half4_q : {half4_q[within4_q], chunk5_q[PES-1:1]};
  end

  genvar c;
  generate
    for (c = 0; c < CHUNKS; c = c + 1) begin : g_chunk
      reg [PES-1:0] bits_q;

      always @(posedge clk_i) if (ends_chunk_q[5] && chunk_q[c]) bits_q <= chunk5_q;

      assign word_o[c*PES+:PES] = bits_q;
    end
  endgenerate

  assign ready_o = over_q[LATENCY];
endmodule
