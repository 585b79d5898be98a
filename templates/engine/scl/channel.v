// Holds the channel LLRs and the frozen mask of the block that the SCL engine decodes.
{%- if p.core.in_memory() %}
// Its memories have {% if p.takes_turns() %}two slots for each of the two searches{% else %}two slots{% endif %}, so that the input can write the next block meanwhile.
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

    // The read ports into {% if p.takes_turns() %}each search's{% else %}the{% endif %} current block. Data follows its address by a cycle.
{%- for search in p.searches() %}
    input  wire [MASK_ADDRESS_BITS-1:0] {{ search }}_frozen_address_i,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [MASK_LANES-1:0] {{ search }}_frozen_o,
{%- endfor %}
{%- if p.takes_turns() %}
    input  wire reader_i,  // the search whose LLRs are read
{%- endif %}
    input  wire [CHUNK_BITS-1:0] channel_top_chunk_i,
    input  wire [CHUNK_BITS-1:0] channel_bottom_chunk_i,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [CHUNK*Q-1:0] channel_top_o,
    output {% if p.core.in_memory() %}wire{% else %}reg {% endif %} [CHUNK*Q-1:0] channel_bottom_o
);
{%- if p.core.in_memory() %}
  localparam SLOT_BITS = {{ p.searches().len() }};

  reg [SLOT_BITS-1:0] write_slot_q;

  always @(posedge clk_i) begin
    if (!rst_ni) write_slot_q <= {SLOT_BITS{1'b0}};
    else if (take_i) write_slot_q <= write_slot_q + 1'b1;
  end
{%- if p.takes_turns() %}

  // Each search reads the latest even or odd slot before the one that is being written.
  wire [SLOT_BITS-1:0] even_slot = {write_slot_q[1] ^ !write_slot_q[0], 1'b0}, odd_slot = {!write_slot_q[1], 1'b1};
{%- else %}

  wire search_slot = !write_slot_q;
{%- endif %}
{%- for name in ["top", "bottom"] %}

  row_memory #(.BITS(Q), .CHUNK(CHUNK), .SLOT_BITS(SLOT_BITS)) u_{{ name }} (
      .write_i(in_write_i), .write_slot_i(write_slot_q), .group_i(in_rows_i), .data_i(in_row_llrs_i),
      .read_slot_i({{ p.of_search("reader_i", "slot") }}), .chunk_i(channel_{{ name }}_chunk_i), .data_o(channel_{{ name }}_o), .*
  );
{%- endfor %}
{%- for search in p.searches() %}

  row_memory #(.BITS(1), .CHUNK(MASK_LANES), .SLOT_BITS(SLOT_BITS)) u_{{ search }}_frozen (
      .write_i(in_write_i), .write_slot_i(write_slot_q), .group_i(in_rows_i), .data_i(in_prior_i),
      .read_slot_i({{ search }}_slot), .chunk_i({{ search }}_frozen_address_i), .data_o({{ search }}_frozen_o), .*
  );
{%- endfor %}
{%- else %}
  localparam [CHUNK_LEVEL-1:0] FIRST_PLACE = 0;
  localparam [MASK_LEVEL-1:0] FIRST_MASK_PLACE = 0;

  wire [CHUNK*Q-1:0] top, bottom;

  genvar plane, lane;
  generate
    for (plane = 0; plane < Q; plane = plane + 1) begin : g_plane
      reg [N-1:0] plane_q;

      wire [CHUNK-1:0] tops = plane_q[{channel_top_chunk_i, FIRST_PLACE}+:CHUNK];
      wire [CHUNK-1:0] bottoms = plane_q[{channel_bottom_chunk_i, FIRST_PLACE}+:CHUNK];

      always @(posedge clk_i) if (take_i) plane_q <= in_llrs_i[plane*N+:N];

      for (lane = 0; lane < CHUNK; lane = lane + 1) begin : g_lane
        assign {bottom[lane*Q+plane], top[lane*Q+plane]} = {bottoms[lane], tops[lane]};
      end
    end
  endgenerate

  always @(posedge clk_i) begin
    {channel_top_o, channel_bottom_o} <= {top, bottom};
    search_frozen_o <= mask_i[{search_frozen_address_i, FIRST_MASK_PLACE}+:MASK_LANES];
  end
{%- endif %}
endmodule
