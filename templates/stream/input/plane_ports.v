{%- if p.has_gain_control() %}

    // Gain control.
    input  wire halve_i,
    input  wire [{{ p.held_bits() - 1 }}:0] upper_i,  // this plane once the block is halved
    input  wire [{{ p.held_bits() - 1 }}:0] clip_i,
    output wire [{{ p.held_bits() - 1 }}:0] held_o,
{% endif -%}
