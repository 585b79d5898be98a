# Out-of-context synthesis and routing of {{ p.name }}. Results go to the working folder.
#   vivado -mode batch -source constraints/vivado.tcl -tclargs PART
if {[llength $argv] != 1} { error "name the part, as in: -tclargs xczu9eg-ffvb1156-2-e" }
set root [file dirname [file dirname [file normalize [info script]]]]
{%- for file in p.files %}
read_verilog [list [file join $root {{ file }}]]
{%- endfor %}
read_xdc -mode out_of_context [list [file join $root constraints {{ p.name }}.xdc]]
synth_design -mode out_of_context -top {{ p.name }} -part [lindex $argv 0]
opt_design
place_design
route_design
report_utilization -hierarchical -file {{ p.name }}_utilization.rpt
report_timing_summary -file {{ p.name }}_timing.rpt
write_checkpoint -force {{ p.name }}.dcp
set slack [get_property SLACK [get_timing_paths -setup]]
if {$slack < 0} { error "the clock is missed by [expr {-$slack}] ns; see {{ p.name }}_timing.rpt" }
