// Two rows of the factor graph: one PE of each column, and the messages that wait for them.
// Every port that has two rows holds {bottom, top}.
module {{ p.name }}_slice (
    input  wire clk_i,
    input  wire [{{ p.control_bits() - 1 }}:0] control_i,  // from the sequencer

    input  wire [1:0] frozen_i,
    input  wire [{{ 2 * p.q - 1 }}:0] channel_i,

    // This cycle's messages, as they arrive over the shuffle wiring and as they leave for it.
    input  wire [{{ 2 * p.q - 1 }}:0] r_i,
    input  wire [{{ 2 * p.q - 1 }}:0] l_i,
    output wire [{{ 2 * p.q - 1 }}:0] r_o,
    output wire [{{ 2 * p.q - 1 }}:0] l_o,

    // {erased, bottom bit, top bit} of {% if p.decisions().len() > 1 %}the R PE, then of the L PE{% else %}the PE that the stop rule watches{% endif %}.
    output wire [{{ 3 * p.decisions().len() - 1 }}:0] decision_o
);
  localparam Q = {{ p.q }};

  wire begin_iteration, advance, read_new, read_forward;
{%- if p.slots > 0 %}
  wire [{{ p.slots - 1 }}:0] read_slot, write_slot;
  assign {write_slot, read_slot, read_forward, read_new, advance, begin_iteration} = control_i;
{%- else %}
  assign {read_forward, read_new, advance, begin_iteration} = control_i;
{%- endif %}

  // Each slice has its own copy, which keeps the long wire off the PE's path.
  reg first_cycle_q;
  always @(posedge clk_i) first_cycle_q <= begin_iteration;

  wire [2*Q-1:0] prior = {1'b0, {(Q - 1){frozen_i[1]}}, 1'b0, {(Q - 1){frozen_i[0]}}};
  wire [2*Q-1:0] r_forward, r_opposing, l_forward, l_opposing;
{%- for side in Side::BOTH %}
{%- decl decision %}
{%- if p.decisions().contains(side) %}{% let decision = format!("{side}_decision") %}{% else %}{% let decision = format!("unused_{side}_decision") %}{% endif %}

  wire [2:0] {{ decision }};

  {{ p.name }}_store {{ side }}_store (
      .clk_i         (clk_i),
      .advance_i     (advance),
      .read_new_i    (read_new),
      .read_forward_i(read_forward),
{%- if p.slots > 0 %}
      .read_slot_i   (read_slot),
      .write_slot_i  (write_slot),
{%- endif %}
      .new_i         ({{ side }}_i),
      .forward_o     ({{ side }}_forward),
      .opposing_o    ({{ side }}_opposing)
  );

  {{ p.name }}_pe #(
      .RIGHTWARD(1'b{{ u8::from(side.is_r()) }}),
      .OFFSET   ({{ p.q - 1 }}'d{% if side.is_r() %}{{ p.spec.offset_r() }}{% else %}{{ p.spec.offset_l() }}{% endif %})
  ) {{ side }}_pe (
      .forward_i (first_cycle_q ? {% if side.is_r() %}prior{% else %}channel_i{% endif %} : {{ side }}_forward),
      .opposing_i({% if side.is_r() %}l{% else %}r{% endif %}_opposing),
      .message_o ({{ side }}_o),
      .bits_o    ({{ decision }}[1:0]),
      .erased_o  ({{ decision }}[2])
  );
{%- endfor %}

  assign decision_o = { {%- for side in p.decisions() %}{{ side }}_decision{% if !loop.last %}, {% endif %}{% endfor -%} };
endmodule
