// Holds the channel LLRs and the frozen mask of the block that the SCL engine decodes.
{%- if p.core.in_memory() %}
// Its memories have two slots, so that the input can write the next block meanwhile.
{%- else %}
// The LLRs arrive all at once, as bit planes, and are kept in registers.
{%- endif %}
module scl_channel (
    input  wire clk_i,
{%- if p.core.in_memory() %}
    input  wire rst_ni,

    input  wire in_write_i,
    input  wire [STAGES-$clog2(WRITE_ROWS)-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
    input  wire [WRITE_ROWS-1:0] in_prior_i,  // which of those rows are frozen
{%- else %}

    input  wire [Q*N-1:0] in_llrs_i,
    input  wire [N-1:0] mask_i,  // the frozen positions of the current block
{%- endif %}
    input  wire take_i,  // the next block becomes the current one

    // Three read ports into the current block. Data follows its address by a cycle.
    input  wire [CHUNK_BITS-1:0] top_chunk_i,
    input  wire [CHUNK_BITS-1:0] bottom_chunk_i,
    input  wire [MASK_ADDRESS_BITS-1:0] frozen_address_i,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [CHUNK*Q-1:0] top_o,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [CHUNK*Q-1:0] bottom_o,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [MASK_LANES-1:0] frozen_o
);
{%- if p.core.in_memory() %}
  reg write_slot_q;

  always @(posedge clk_i) write_slot_q <= rst_ni && (write_slot_q ^ take_i);
{%- for name in ["top", "bottom"] %}

  row_memory #(.BITS(Q), .CHUNK(CHUNK)) u_{{ name }} (
      .write_i(in_write_i), .write_slot_i(write_slot_q), .group_i(in_rows_i), .data_i(in_row_llrs_i),
      .read_slot_i(~write_slot_q), .chunk_i({{ name }}_chunk_i), .data_o({{ name }}_o), .*
  );
{%- endfor %}

  row_memory #(.BITS(1), .CHUNK(MASK_LANES)) u_frozen (
      .write_i(in_write_i), .write_slot_i(write_slot_q), .group_i(in_rows_i), .data_i(in_prior_i),
      .read_slot_i(~write_slot_q), .chunk_i(frozen_address_i), .data_o(frozen_o), .*
  );
{%- else %}
  localparam [CHUNK_LEVEL-1:0] FIRST_PLACE = 0;
  localparam [MASK_LEVEL-1:0] FIRST_MASK_PLACE = 0;

  wire [CHUNK*Q-1:0] top, bottom;

  genvar plane, lane;
  generate
    for (plane = 0; plane < Q; plane = plane + 1) begin : g_plane
      reg [N-1:0] plane_q;

      wire [CHUNK-1:0] tops = plane_q[{top_chunk_i, FIRST_PLACE}+:CHUNK];
      wire [CHUNK-1:0] bottoms = plane_q[{bottom_chunk_i, FIRST_PLACE}+:CHUNK];

      always @(posedge clk_i) if (take_i) plane_q <= in_llrs_i[plane*N+:N];

      for (lane = 0; lane < CHUNK; lane = lane + 1) begin : g_lane
        assign {bottom[lane*Q+plane], top[lane*Q+plane]} = {bottoms[lane], tops[lane]};
      end
    end
  endgenerate

  always @(posedge clk_i) begin
    {top_o, bottom_o} <= {top, bottom};
    frozen_o <= mask_i[{frozen_address_i, FIRST_MASK_PLACE}+:MASK_LANES];
  end
{%- endif %}
endmodule
