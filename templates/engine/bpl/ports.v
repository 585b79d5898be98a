    // The input holds the frame, and all of these, until adopt_o.
    input  wire full_i,
    input  wire skip_i,
    input  wire [{{ p.side_bits() - 1 }}:0] side_i,  // comes back with the frame's words
{%- if p.programmable() %}
{%- for signal in p.settings() %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
{%- endfor %}
{%- endif %}
{%- if p.budgeted() %}
    input  wire [{{ BUDGET_BITS - 1 }}:0] block_budget_i,
{%- endif %}
    output wire adopt_o,
{%- if p.programmable() %}

    // The table: a graph of the frame that is being adopted, or else of the adopted one.
    output wire [{{ p.graph_bits - 1 }}:0] coming_graph_o,
    input  wire [{{ p.order_bits() - 1 }}:0] order_i,
{%- endif %}

    // The checker answers each word, after any number of cycles. It must accept a failed one.
    output wire valid_o,
    output wire failed_o,
    output wire [{{ p.n - 1 }}:0] word_o,
    output wire [{{ p.graph_bits - 1 }}:0] graph_o,
    output wire [{{ p.total_bits - 1 }}:0] iterations_o,
    output reg  [{{ p.side_bits() - 1 }}:0] side_o,
    input  wire accept_i,
    input  wire reject_i
