# Compiles polar_bpl with virtual pins. The project goes to the working folder.
#   quartus_sh -t constraints/quartus.tcl FAMILY DEVICE
package require ::quartus::project
package require ::quartus::flow
if {[llength $argv] != 2} { error "name the family and the device, as in: \"Arria 10\" 10AX115N2F40I2SG" }
set root [file dirname [file dirname [file normalize [info script]]]]
project_new -overwrite polar_bpl
set_global_assignment -name FAMILY [lindex $argv 0]
set_global_assignment -name DEVICE [lindex $argv 1]
set_global_assignment -name TOP_LEVEL_ENTITY polar_bpl
# Quartus does not define this macro itself. It leaves the assertions out.
set_global_assignment -name VERILOG_MACRO "SYNTHESIS=1"
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_assert.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_delimiter.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_framer.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_lane.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_converter.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_ram.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_block_ram.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_store.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_gain_control.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_copier.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_feeder.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_row_memory.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_channel.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_classifier.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_addresses.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_sequencer.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_sums.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_tournament.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_leaf.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_brancher.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_sorter.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_codewords.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_partial_sums.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_history.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_search.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_pe.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_path.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_paths.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_traceback.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_scl_engine.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_syndrome.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_checker.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_status.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl_unloader.v]
set_global_assignment -name VERILOG_FILE [file join $root rtl/polar_bpl.v]
set_global_assignment -name SDC_FILE [file join $root constraints polar_bpl.sdc]
set_instance_assignment -name VIRTUAL_PIN ON -to aresetn
set_instance_assignment -name VIRTUAL_PIN ON -to {s_axi*}
set_instance_assignment -name VIRTUAL_PIN ON -to {m_axis_*}
execute_flow -compile
project_close
