# For an out-of-context run of polar_bpl. Inside a design, the design's own clock applies.
# polargen's --clock-period sets the period, in nanoseconds.
set period 10.0
set inputs [list aresetn s_axis_tdata* s_axis_tvalid s_axis_tlast s_axis_tuser* m_axis_tready]
create_clock -name aclk -period $period [get_ports aclk]
set_input_delay -clock aclk [expr {0.2 * $period}] [get_ports $inputs]
set_output_delay -clock aclk [expr {0.2 * $period}] [all_outputs]
