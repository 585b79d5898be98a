# Timing constraints for polar_bpl on its own, in nanoseconds. polargen's --clock-period sets the period.
# If the library counts in picoseconds, first set the tool's unit; in OpenSTA: set_cmd_units -time ns
# The core has one clock, a synchronous reset, and no false or multicycle paths.
set period 10.0
set inputs [list aresetn s_axis_tdata* s_axis_tvalid s_axis_tlast s_axis_tuser* m_axis_tready]
create_clock -name aclk -period $period [get_ports aclk]
set_input_delay -clock aclk [expr {0.2 * $period}] [get_ports $inputs]
set_output_delay -clock aclk [expr {0.2 * $period}] [all_outputs]
