# Compiles {{ p.name }} with virtual pins. The project goes to the working folder.
#   quartus_sh -t constraints/quartus.tcl FAMILY DEVICE
package require ::quartus::project
package require ::quartus::flow
if {[llength $argv] != 2} { error "name the family and the device, as in: \"Arria 10\" 10AX115N2F40I2SG" }
set root [file dirname [file dirname [file normalize [info script]]]]
project_new -overwrite {{ p.name }}
set_global_assignment -name FAMILY [lindex $argv 0]
set_global_assignment -name DEVICE [lindex $argv 1]
set_global_assignment -name TOP_LEVEL_ENTITY {{ p.name }}
# Quartus does not define this macro itself. It leaves the assertions out.
set_global_assignment -name VERILOG_MACRO "SYNTHESIS=1"
{%- for file in p.files %}
set_global_assignment -name VERILOG_FILE [file join $root {{ file }}]
{%- endfor %}
set_global_assignment -name SDC_FILE [file join $root constraints {{ p.name }}.sdc]
set_instance_assignment -name VIRTUAL_PIN ON -to aresetn
set_instance_assignment -name VIRTUAL_PIN ON -to {s_axi*}
set_instance_assignment -name VIRTUAL_PIN ON -to {m_axis_*}
execute_flow -compile
project_close
