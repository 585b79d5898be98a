// Two rows of the factor graph: one PE of each column, and the messages that wait for them.
// Every port that has two rows holds {bottom, top}.
module slice (
    input  wire clk_i,

{% include "engine/bpl/parallel/control_ports.v" %}

    input  wire [1:0] frozen_i,
    input  wire [{{ 2 * p.q - 1 }}:0] channel_i,
{%- if p.kicks() %}

    // A kick puts the largest magnitude in place of the bottom row's LLR.
    input  wire pin_i,
    input  wire pin_negative_i,
    output wire weak_o,
    output wire negative_o,
{%- endif %}

    // The decisions of the PEs that the stop rule watches.
{%- for side in p.decisions() %}
    output wire [1:0] {{ side }}_bits_o,
    output wire {{ side }}_erased_o,
{%- endfor %}

    // This cycle's messages, as they arrive over the shuffle wiring and as they leave for it.
    input  wire [{{ 2 * p.q - 1 }}:0] r_i,
    input  wire [{{ 2 * p.q - 1 }}:0] l_i,
    output wire [{{ 2 * p.q - 1 }}:0] r_o,
    output wire [{{ 2 * p.q - 1 }}:0] l_o
);

  // Each slice has its own copy, which keeps the long wire off the PE's path.
  {{ verilog::KEEP }} reg first_cycle_q;
  (* keep *) always @(posedge clk_i) first_cycle_q <= begin_iteration_i;

  wire [2*Q-1:0] prior = {1'b0, {(Q - 1){frozen_i[1]}}, 1'b0, {(Q - 1){frozen_i[0]}}};
{%- if p.kicks() %}
  wire [2*Q-1:0] channel = {pin_i ? {pin_negative_i, {(Q - 1){1'b1}}} : channel_i[Q+:Q], channel_i[0+:Q]};
  wire unused_weak, unused_negative;
{%- endif %}
  wire [2*Q-1:0] r_forward, r_opposing, l_forward, l_opposing;
{%- for side in Side::BOTH %}
{%- let watched = p.decisions().contains(side) %}
{%- if !watched %}
  wire [1:0] unused_bits;
  wire unused_erased;
{%- endif %}

  store {{ side }}_store (
      .clk_i         (clk_i),
{%- for name in p.controls().into_iter().skip(1) %}
      .{{ "{:14}"|format(format!("{name}_i")) }}({{ name }}_i),
{%- endfor %}
      .new_i         ({{ side }}_i),
      .forward_o     ({{ side }}_forward),
      .opposing_o    ({{ side }}_opposing)
  );

  pe #(
      .RIGHTWARD(1'b{{ u8::from(side.is_r()) }}),
      .OFFSET   ({{ p.q - 1 }}'d{% if side.is_r() %}{{ p.spec.offset_r() }}{% else %}{{ p.spec.offset_l() }}{% endif %})
  ) {{ side }}_pe (
      .forward_i (first_cycle_q ? {% if side.is_r() %}prior{% else if p.kicks() %}channel{% else %}channel_i{% endif %} : {{ side }}_forward),
      .opposing_i({% if side.is_r() %}l{% else %}r{% endif %}_opposing),
      .message_o ({{ side }}_o),
{%- if p.kicks() %}
      .weak_o    ({% if side.is_r() %}unused_weak{% else %}weak_o{% endif %}),
      .negative_o({% if side.is_r() %}unused_negative{% else %}negative_o{% endif %}),
{%- endif %}
      .bits_o    ({% if watched %}{{ side }}_bits_o{% else %}unused_bits{% endif %}),
      .erased_o  ({% if watched %}{{ side }}_erased_o{% else %}unused_erased{% endif %})
  );
{%- endfor %}
endmodule
