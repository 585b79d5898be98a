    // The sequencer's orders for this cycle; the store describes them.
    input  wire begin_iteration_i,
    input  wire advance_i,
    input  wire read_new_i,
    input  wire read_forward_i,
{%- if p.kicks() %}
    input  wire halve_i,
{%- endif %}
{%- if p.slots > 0 %}
    input  wire [{{ p.slots - 1 }}:0] read_slot_i,
    input  wire [{{ p.slots - 1 }}:0] write_slot_i,
{%- endif %}
