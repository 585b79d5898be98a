// Counts a run's iterations against its limits.
{%- if p.kicks() %}
// A run is made of legs. While the graph has kicks left, a kick follows each leg and begins the next.
{%- endif %}
module legs (
    input  wire clk_i,

    // The run that starts.
    input  wire start_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] limit_i,{% if p.kicks() %}  // of its first leg{% endif %}
{%- if p.budgeted() %}
    input  wire [{{ p.iteration_bits - 1 }}:0] allowance_i,  // what is left of the budget
{%- if p.in_memory() %}
    output wire spent_o,
{%- endif %}
{%- endif %}
{%- if p.kicks() %}
    input  wire [{{ KICK_BITS - 1 }}:0] kicks_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] kick_limit_i,
    input  wire again_i,  // it is on the last run's graph, and spends one of that graph's kicks

    input  wire last_cycle_i,
    output wire kicks_left_o,
    output wire kick_o,
    output reg  kicked_o,  // a kick began this iteration
{%- endif %}

    input  wire counting_i,  // once in each iteration, before its last cycle
    output reg  [{{ p.iteration_bits - 1 }}:0] iterations_o,
    output wire at_limit_o
);
  localparam ITERATION_BITS = {{ p.iteration_bits }};
  localparam [ITERATION_BITS-1:0] ZERO = 0, ONE = 1;

  reg [ITERATION_BITS-1:0] left_q;
{%- if p.budgeted() %}
  reg [ITERATION_BITS-1:0] allowance_q;

  wire spent = iterations_o == allowance_q;
{%- if p.in_memory() %}

  assign spent_o = spent;
{%- endif %}
{%- endif %}
{%- if p.kicks() %}

  localparam KICK_BITS = {{ KICK_BITS }};
  localparam [KICK_BITS-1:0] ONE_KICK = 1;

  reg [KICK_BITS-1:0] kicks_q;
  reg [ITERATION_BITS-1:0] kick_limit_q;

  assign kicks_left_o = |kicks_q;
{% if p.in_memory() %}
  // A folded iteration is counted several cycles before its last.
  reg due_q;

  always @(posedge clk_i) due_q <= (left_q == ZERO) && kicks_left_o{% if p.budgeted() %} && !spent{% endif %};

  assign kick_o = last_cycle_i && due_q;
{%- else %}  assign kick_o = last_cycle_i && (left_q == ZERO) && kicks_left_o{% if p.budgeted() %} && !spent{% endif %};
{%- endif %}

  always @(posedge clk_i) begin
    if (start_i && !again_i) kicks_q <= kicks_i;
    else if (start_i || kick_o) kicks_q <= kicks_q - ONE_KICK;

    if (start_i) kick_limit_q <= kick_limit_i;

    if (start_i) kicked_o <= 1'b0;
    else if (last_cycle_i) kicked_o <= kick_o;
  end
{%- endif %}

  always @(posedge clk_i) begin
    if (start_i) begin
      iterations_o <= ZERO;
      left_q <= limit_i;
{%- if p.budgeted() %}
      allowance_q <= allowance_i;
{%- endif %}
    end else if (counting_i) begin
      iterations_o <= iterations_o + ONE;
      left_q <= left_q - ONE;
{%- if p.kicks() %}
    end else if (kick_o) begin
      left_q <= kick_limit_q;
{%- endif %}
    end
  end

  assign at_limit_o = {% if p.budgeted() %}spent || {% endif %}(left_q == ZERO);
endmodule
