// Two rows of the factor graph: one processing element (PE) for R messages, one for L messages, and a store for the
// messages of each direction. Every port that has two rows holds {bottom, top}.
module slice (
    input  wire clk_i,

    input  wire iteration_next_i,  // the next cycle is an iteration's first
    input  wire [STORE_CONTROL_BITS-1:0] store_control_i,

    input  wire [1:0] frozen_i,
    input  wire [2*Q-1:0] channel_i,
{%- if p.has.kicks %}

    // A kick puts the largest magnitude in place of the bottom row's LLR.
    input  wire pin_i,
    input  wire pin_negative_i,
    output wire belief_weak_o,
    output wire belief_negative_o,
{%- endif %}

    // The hard decisions of the PEs that the stop tests look at.
{%- for side in p.tested_sides() %}
    output wire [1:0] {{ side }}_bits_o,
    output wire {{ side }}_erased_o,
{%- endfor %}

    // This cycle's messages, as they arrive over the shuffle wiring and as they leave for it.
    input  wire [2*Q-1:0] r_i,
    input  wire [2*Q-1:0] l_i,
    output wire [2*Q-1:0] r_o,
    output wire [2*Q-1:0] l_o
);
  // Each slice has its own copy of this register, which keeps the long wire off the PE's path.
  {{ verilog::KEEP }} reg first_cycle_q;
  (* keep *) always @(posedge clk_i) first_cycle_q <= iteration_next_i;

  // An iteration's R messages start from the frozen bits, and its L messages from the channel.
  wire [2*Q-1:0] r_origin = {1'b0, {MAG_BITS{frozen_i[1]}}, 1'b0, {MAG_BITS{frozen_i[0]}}};
  wire [2*Q-1:0] l_origin = {% if p.has.kicks %}{pin_i ? {pin_negative_i, CERTAIN} : channel_i[Q+:Q], channel_i[0+:Q]}{% else %}channel_i{% endif %};
{%- for (side, other) in [("r", "l"), ("l", "r")] %}

  message_store u_{{ side }}_store (.new_i({{ side }}_i), .forward_o({{ side }}_forward), .opposing_o({{ side }}_opposing), .*);

  pe #(.RIGHTWARD(1'b{{ 1 - loop.index0 }}), .OFFSET(OFFSET_{{ side|upper }})) u_{{ side }}_pe (
      .forward_i(first_cycle_q ? {{ side }}_origin : {{ side }}_forward),
      .opposing_i({{ other }}_opposing),
      .message_o({{ side }}_o),
      .belief_*({% if loop.first %}unused_r{% else %}belief{% endif %}_*),
      .decision_*({% if !p.tested_sides().contains(side) %}unused_{% endif %}{{ side }}_*)
  );
{%- endfor %}
endmodule
