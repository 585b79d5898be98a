# Out-of-context synthesis and routing of polar_bpl. Results go to the working folder.
#   vivado -mode batch -source constraints/vivado.tcl -tclargs PART
if {[llength $argv] != 1} { error "name the part, as in: -tclargs xczu9eg-ffvb1156-2-e" }
set root [file dirname [file dirname [file normalize [info script]]]]
read_verilog [list [file join $root rtl/polar_bpl_assert.v]]
read_verilog [list [file join $root rtl/polar_bpl_delimiter.v]]
read_verilog [list [file join $root rtl/polar_bpl_framer.v]]
read_verilog [list [file join $root rtl/polar_bpl_lane.v]]
read_verilog [list [file join $root rtl/polar_bpl_converter.v]]
read_verilog [list [file join $root rtl/polar_bpl_ram.v]]
read_verilog [list [file join $root rtl/polar_bpl_block_ram.v]]
read_verilog [list [file join $root rtl/polar_bpl_store.v]]
read_verilog [list [file join $root rtl/polar_bpl_gain_control.v]]
read_verilog [list [file join $root rtl/polar_bpl_copier.v]]
read_verilog [list [file join $root rtl/polar_bpl_feeder.v]]
read_verilog [list [file join $root rtl/polar_bpl_row_memory.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_channel.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_classifier.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_addresses.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_sequencer.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_sums.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_tournament.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_leaf.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_brancher.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_sorter.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_codewords.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_partial_sums.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_history.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_search.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_pe.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_path.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_paths.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_traceback.v]]
read_verilog [list [file join $root rtl/polar_bpl_scl_engine.v]]
read_verilog [list [file join $root rtl/polar_bpl_syndrome.v]]
read_verilog [list [file join $root rtl/polar_bpl_checker.v]]
read_verilog [list [file join $root rtl/polar_bpl_status.v]]
read_verilog [list [file join $root rtl/polar_bpl_unloader.v]]
read_verilog [list [file join $root rtl/polar_bpl.v]]
read_xdc -mode out_of_context [list [file join $root constraints polar_bpl.xdc]]
synth_design -mode out_of_context -top polar_bpl -part [lindex $argv 0]
opt_design
place_design
route_design
report_utilization -hierarchical -file polar_bpl_utilization.rpt
report_timing_summary -file polar_bpl_timing.rpt
write_checkpoint -force polar_bpl.dcp
set slack [get_property SLACK [get_timing_paths -setup]]
if {$slack < 0} { error "the clock is missed by [expr {-$slack}] ns; see polar_bpl_timing.rpt" }
