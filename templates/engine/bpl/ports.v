    // The input holds the frame, and all of these, until in_ready_o.
    input  wire in_valid_i,
    input  wire in_skip_i,
    input  wire [SIDE_BITS-1:0] in_side_i,  // comes back with the frame's words
{%- if p.programmable() %}
{%- for signal in p.settings() %}
    input  wire {{ signal.range() }}code_{{ signal.name }}_i,
{%- endfor %}
{%- endif %}
{%- if p.budgeted() %}
    input  wire [{{ BUDGET_BITS - 1 }}:0] in_budget_i,
{%- endif %}
    output wire in_ready_o,
{%- if p.programmable() %}

    // The table: a graph of the frame that is being adopted, or else of the adopted one.
    output wire [ENTRY_BITS-1:0] graph_entry_o,
    output wire [GRAPH_BITS-1:0] graph_index_o,
    input  wire [ORDER_BITS-1:0] graph_order_i,
{%- endif %}

    // The checker answers each word, after any number of cycles. It must accept a failed one.
    output wire out_valid_o,
    output wire out_failed_o,
    output wire [N-1:0] out_word_o,
    output wire [GRAPH_BITS-1:0] out_list_index_o,
    output wire [TOTAL_BITS-1:0] out_iterations_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire out_accept_i,
    input  wire out_reject_i
