// The PEs and the LLR memory of one path. It computes a chunk of a node's LLRs in each cycle, and keeps the
// latest node of each level of the tree, which any path may read as its parent.
//
// One bank holds the top half of each node and the other the bottom half, so a child reads both at one address.
// A child that directly follows its parent gets the chunks that have not reached the banks by forwarding.
module scl_path (
    input  wire clk_i,

    // Stage 0 reads the parent of the node that is to be computed.
    input  wire right_s0_i,  // the node is a right child
    input  wire root_s0_i,  // its parent is the channel
    input  wire [1:0] forwards_s0_i,  // {bottom, top}: that half of the parent is forwarded
{%- if !p.takes_turns() %}
    input  wire loads_s0_i,  // without this, the PEs keep their operands
{%- endif %}
    input  wire [BANK_ADDRESS_BITS-1:0] read_address_i,{% if !p.takes_turns() %}  // it comes a cycle before stage 0{% endif %}

    // Stage 1 exchanges parents between the paths. Each parent is {bottom chunk, top chunk}.
    output {% if p.takes_turns() %}wire{% else %}reg {% endif %} [2*CHUNK*LLR_BITS-1:0] stored_s1_o,  // what this path has read
{%- if p.splits_crossbar() %}
    input  wire way_s1_i,  // which of the two parents is this path's
{%- endif %}
    input  wire [CROSSBAR_WAYS*2*CHUNK*LLR_BITS-1:0] parents_s1_i,  // what the path that holds its parent has read
    input  wire [2*CHUNK*LLR_BITS-1:0] channel_s1_i,
    input  wire [CHUNK_LEVEL-1:0] short_levels_s1_i,  // one-hot: the level of a node of half a chunk or less

    // Stage 2 computes the chunk and stores it.
    input  wire [CHUNK-1:0] partial_sums_s2_i,
    input  wire [1:0] write_banks_s2_i,  // {bottom, top}
    input  wire [BANK_ADDRESS_BITS-1:0] write_address_s2_i,
    output wire [LEAF_CHUNK*LLR_BITS-1:0] leaf_s2_o  // the lanes of the chunk that a leaf can fill
);
  localparam WIDTH = CHUNK * LLR_BITS;

  // Each path has its own copy of these selects, which have a large fanout.
  {{ verilog::KEEP }}
  reg right_s1, right_s2{% if !p.takes_turns() %}, loads_s1{% endif %};
  {{ verilog::KEEP }}
  reg [1:0] forwards_s1, bypasses_s1;

  (* keep *) always @(posedge clk_i) begin
    {right_s2, right_s1} <= {right_s1, right_s0_i};
{%- if !p.takes_turns() %}
    loads_s1 <= loads_s0_i;
{%- endif %}
    forwards_s1 <= forwards_s0_i;
    bypasses_s1 <= forwards_s0_i | {2{root_s0_i}};
  end

  reg [WIDTH-1:0] top_s2, bottom_s2, node_s3;
  wire [WIDTH-1:0] node_s2;

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      scl_pe u_pe (
          .right_i(right_s2), .partial_sum_i(partial_sums_s2_i[i]), .top_i(top_s2[i*LLR_BITS+:LLR_BITS]),
          .bottom_i(bottom_s2[i*LLR_BITS+:LLR_BITS]), .llr_o(node_s2[i*LLR_BITS+:LLR_BITS])
      );
    end
  endgenerate
{%- for bank in ["top", "bottom"] %}

  {% if p.shape.has_large_banks(p.core) %}memory{% else %}ram{% endif %} #(.WIDTH(WIDTH), .ADDRESS_BITS(BANK_ADDRESS_BITS)) u_{{ bank }}_bank (
      .write_i(write_banks_s2_i[{{ loop.index0 }}]), .write_address_i(write_address_s2_i), .data_i(node_s2),
      .data_o({{ bank }}_read), .*
  );
{%- endfor %}
{% if p.takes_turns() %}
  assign stored_s1_o = {bottom_read, top_read};
{%- else %}
  always @(posedge clk_i) stored_s1_o <= {bottom_read, top_read};
{%- endif %}

  // A parent of two chunks is forwarded with its halves exchanged. That changes nothing, since the partial sums of
  // a child that takes those operands are zero.
  wire [2*WIDTH-1:0] forwarded_s1 = {node_s3, node_s2};
  wire [2*WIDTH-1:0] halves_s1;

  generate
    for (i = 0; i < 2; i = i + 1) begin : g_half
{%- if p.splits_crossbar() %}
      wire second = bypasses_s1[i] ? forwards_s1[i] : way_s1_i;
      wire [WIDTH-1:0] bypassed = second ? forwarded_s1[i*WIDTH+:WIDTH] : channel_s1_i[i*WIDTH+:WIDTH];
      wire [WIDTH-1:0] stored = second ? parents_s1_i[(2+i)*WIDTH+:WIDTH] : parents_s1_i[i*WIDTH+:WIDTH];
{%- else %}
      wire [WIDTH-1:0] bypassed = forwards_s1[i] ? forwarded_s1[i*WIDTH+:WIDTH] : channel_s1_i[i*WIDTH+:WIDTH];
      wire [WIDTH-1:0] stored = parents_s1_i[i*WIDTH+:WIDTH];
{%- endif %}

      assign halves_s1[i*WIDTH+:WIDTH] = bypasses_s1[i] ? bypassed : stored;
    end
  endgenerate

  // A parent of one chunk or less has its bottom half in that chunk too.
  reg [WIDTH-1:0] bottom_s1;

  always @* begin
    bottom_s1 = halves_s1[WIDTH+:WIDTH];
{%- for level in (0..p.shape.pes.ilog2()).rev() %}
{%- let lanes = 2usize.pow(level.clone()) %}
    if (short_levels_s1_i[{{ level }}]) bottom_s1[0+:{{ lanes }}*LLR_BITS] = halves_s1[{{ lanes }}*LLR_BITS+:{{ lanes }}*LLR_BITS];
{%- endfor %}
  end

  always @(posedge clk_i) begin
    node_s3 <= node_s2;
    {% if !p.takes_turns() %}if (loads_s1) {% endif %}{bottom_s2, top_s2} <= {bottom_s1, halves_s1[0+:WIDTH]};
  end

  assign leaf_s2_o = node_s2[0+:LEAF_CHUNK*LLR_BITS];
endmodule
