// Shuffles the adopted frame for the next graph, a row a cycle, while the column works on this one.
// A stage order is a permutation of address bits, so this is a copy from a narrow memory.
module shuffler (
    input  wire clk_i,
    input  wire rst_ni,

    // Each frame, as the input writes it for graph 0.
    input  wire load_i,
    input  wire load_slot_i,
    input  wire [{{ p.place_bits() - p.group_bits() - 1 }}:0] load_location_i,
    input  wire [{{ p.group() * p.q - 1 }}:0] load_llrs_i,
    input  wire [{{ p.group() - 1 }}:0] load_frozen_i,

    input  wire start_i,
    input  wire [ORDER_BITS-1:0] order_i,  // a cycle later, as row 0 is the same in any order
    input  wire slot_i,  // of the adopted frame
{%- include "engine/bpl/folded/stages_port.v" %}
    output reg  [ORDER_BITS-1:0] order_o,
    output wire ready_o,

    output wire write_o,
{%- for signal in p.write_signals() %}
    output wire {{ signal.range() }}{{ signal.name }}_o{% if !loop.last %},{% endif %}
{%- endfor %}
);
  localparam GROUP = {{ p.group() }};
  localparam GROUP_BITS = {{ p.group_bits() }};

{% include "engine/bpl/folded/geometry.v" %}

{% include "engine/bpl/folded/locate.v" %}

  localparam [PLACE_BITS-1:0] ONE = 1;

  wire [PLACE_BITS-1:0] row;
  wire [GROUP*(Q+1)-1:0] group;
  wire done;
{%- if p.keeps_channel() %}
  wire [GROUP*Q-1:0] unused_llrs;
{%- endif %}

  // Bit j of a row is bit order[j] of its source.
  reg [PLACE_BITS-1:0] source, source_q, location_q;
  integer j;

  always @* begin
    source = {PLACE_BITS{1'b0}};
    for (j = 0; j < STAGES; j = j + 1) source = source | ((ONE << order_o[j*STAGE_BITS+:STAGE_BITS]) & {PLACE_BITS{row[j]}});
  end

  wire unused_row = ^row;

  reg [GROUP_BITS-1:0] reading_lane_q, lane_q;
  reg [GROUP*(Q+1)-1:0] group_q;
  reg done_q, ready_q, started_q;

  always @(posedge clk_i) begin
    started_q <= start_i;
    if (started_q) order_o <= order_i;
    source_q <= source;
    location_q <= locate(source_q << spread, last_place);
    reading_lane_q <= location_q[GROUP_BITS-1:0];
    lane_q <= reading_lane_q;
    group_q <= group;

    // The last write may have to wait for one of the input's.
    done_q <= done && !start_i;
    ready_q <= (ready_q || done_q) && !start_i;
  end

  assign ready_o = ready_q;

  {{ p.ram(p.group() * (p.q + 1), p.place_bits() - p.group_bits() + 1) }} frames (
      .clk_i          (clk_i),
      .write_i        (load_i),
      .write_address_i({load_slot_i, load_location_i}),
      .data_i         ({load_frozen_i, load_llrs_i}),
      .read_address_i ({slot_i, location_q[PLACE_BITS-1:GROUP_BITS]}),
      .data_o         (group)
  );

  copier copier (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(start_i),
{%- if p.programmable() %}
      .stages_i(stages_i),
{%- endif %}
      .whole_i(1'b0),
      .row_o(row),
      .llrs_i(group_q[0+:GROUP*Q]),
      .frozen_i(group_q[GROUP*Q+:GROUP]),
      .llr_lane_i(lane_q),
      .frozen_lane_i(lane_q),
      .write_o(write_o),
{%- for signal in p.write_signals() %}
      .{{ signal.name }}_o({{ signal.name }}_o),
{%- endfor %}
{%- if p.keeps_channel() %}
      .row_llrs_o(unused_llrs),
{%- endif %}
      .done_o(done)
  );
endmodule
