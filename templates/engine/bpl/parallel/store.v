// Keeps the messages of one direction for two rows until the other direction has used them.
//
// The message k stages from its origin is the forward operand in cycle k, and the opposing operand
// in cycle n-1-k. Messages k and n-2-k are never alive together, so they share a slot: one cycle
// reads the one and writes the other. With no source chosen the opposing operand is zero, which
// stands in for clearing the store.
module store (
    input  wire clk_i,

    input  wire advance_i,       // take the new message as the next forward operand
    input  wire read_new_i,      // the next opposing operand is the new message,
    input  wire read_forward_i,  // or the forward operand
{%- if p.slots > 0 %}
    input  wire [{{ p.slots - 1 }}:0] read_slot_i,  // or that in a slot
    input  wire [{{ p.slots - 1 }}:0] write_slot_i,
{%- endif %}
{%- if p.kicks() %}
    input  wire halve_i,  // a kick halves the stored operand as it is read
{%- endif %}

    input  wire [{{ 2 * p.q - 1 }}:0] new_i,
    output wire [{{ 2 * p.q - 1 }}:0] forward_o,
    output wire [{{ 2 * p.q - 1 }}:0] opposing_o
);
  localparam W = 2 * Q;

  reg [W-1:0] forward_q, opposing_q;
{%- for slot in 0..p.slots %}
  reg [W-1:0] slot{{ slot }}_q;
{%- endfor %}

  wire [W-1:0] stored = ({W{read_forward_i}} & forward_q)
{%- for slot in 0..p.slots %}
                      | ({W{read_slot_i[{{ slot }}]}} & slot{{ slot }}_q)
{%- endfor %};
{%- if p.kicks() %}
  wire [W-1:0] halved = {stored[W-1], 1'b0, stored[W-2:Q+1], stored[Q-1], 1'b0, stored[Q-2:1]};
{%- endif %}

  always @(posedge clk_i) begin
    if (advance_i) forward_q <= new_i;
{%- for slot in 0..p.slots %}
    if (write_slot_i[{{ slot }}]) slot{{ slot }}_q <= forward_q;
{%- endfor %}
    opposing_q <= ({W{read_new_i}} & new_i) | {% if p.kicks() %}(halve_i ? halved : stored){% else %}stored{% endif %};
  end

  assign forward_o  = forward_q;
  assign opposing_o = opposing_q;
endmodule
