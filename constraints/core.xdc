# For an out-of-context run of {{ p.name }}. Inside a design, the design's own clock applies.
# polargen's --clock-period sets the period, in nanoseconds.
set period {{ "{:?}"|format(p.period) }}
set inputs [list
{%- for row in p.inputs.chunks(6) %}{% if !loop.first %} \
   {% endif %} {{ row.join(" ") }}
{%- endfor %}]
create_clock -name aclk -period $period [get_ports aclk]
set_input_delay -clock aclk [expr {0.2 * $period}] [get_ports $inputs]
set_output_delay -clock aclk [expr {0.2 * $period}] [all_outputs]
