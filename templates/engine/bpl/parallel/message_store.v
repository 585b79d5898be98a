// Keeps the messages of one direction for two rows until the PE of the other direction has used them.
//
// With n stages, the message k stages from its origin is the forward operand in cycle k, and the opposing operand in
// cycle n-1-k. Messages k and n-2-k are never alive together, so they share a slot: one cycle reads the one and
// writes the other. With no source chosen the opposing operand is zero, so a new run need not clear the store.
module message_store (
    input  wire clk_i,
    input  wire [STORE_CONTROL_BITS-1:0] store_control_i,
    input  wire [2*Q-1:0] new_i,  // the messages that this cycle has computed for these rows
    output reg  [2*Q-1:0] forward_o,
    output reg  [2*Q-1:0] opposing_o
);
  localparam W = 2 * Q;
{% for slot in 0..p.slots() %}
  reg [W-1:0] slot{{ slot }}_q;
{%- endfor %}

  wire [W-1:0] stored = ({W{store_control_i[STORE_READ_FORWARD]}} & forward_o)
{%- for slot in 0..p.slots() %}
      | ({W{store_control_i[STORE_READ_SLOT+{{ slot }}]}} & slot{{ slot }}_q)
{%- endfor %};
{%- if p.has.kicks %}
  wire [W-1:0] scaled = store_control_i[STORE_HALVE] ? {halve(stored[Q+:Q]), halve(stored[0+:Q])} : stored;
{%- endif %}

  always @(posedge clk_i) begin
    if (store_control_i[STORE_ADVANCE]) forward_o <= new_i;
{%- for slot in 0..p.slots() %}
    if (store_control_i[STORE_WRITE_SLOT+{{ slot }}]) slot{{ slot }}_q <= forward_o;
{%- endfor %}
    opposing_o <= ({W{store_control_i[STORE_READ_NEW]}} & new_i) | {% if p.has.kicks %}scaled{% else %}stored{% endif %};
  end
endmodule
