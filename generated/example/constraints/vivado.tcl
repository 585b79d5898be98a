# Out-of-context synthesis and routing of polar_bpl. Results go to the working folder.
#   vivado -mode batch -source constraints/vivado.tcl -tclargs PART
if {[llength $argv] != 1} { error "name the part, as in: -tclargs xczu9eg-ffvb1156-2-e" }
set root [file dirname [file dirname [file normalize [info script]]]]
read_verilog [list [file join $root rtl/polar_bpl_assert.v]]
read_verilog [list [file join $root rtl/polar_bpl_delimiter.v]]
read_verilog [list [file join $root rtl/polar_bpl_framer.v]]
read_verilog [list [file join $root rtl/polar_bpl_lane.v]]
read_verilog [list [file join $root rtl/polar_bpl_converter.v]]
read_verilog [list [file join $root rtl/polar_bpl_buffer.v]]
read_verilog [list [file join $root rtl/polar_bpl_block_buffer.v]]
read_verilog [list [file join $root rtl/polar_bpl_gain_control.v]]
read_verilog [list [file join $root rtl/polar_bpl_controller.v]]
read_verilog [list [file join $root rtl/polar_bpl_iteration_counter.v]]
read_verilog [list [file join $root rtl/polar_bpl_pfg_rom.v]]
read_verilog [list [file join $root rtl/polar_bpl_decomposer.v]]
read_verilog [list [file join $root rtl/polar_bpl_plane.v]]
read_verilog [list [file join $root rtl/polar_bpl_router.v]]
read_verilog [list [file join $root rtl/polar_bpl_pgu.v]]
read_verilog [list [file join $root rtl/polar_bpl_channel.v]]
read_verilog [list [file join $root rtl/polar_bpl_sequencer.v]]
read_verilog [list [file join $root rtl/polar_bpl_message_store.v]]
read_verilog [list [file join $root rtl/polar_bpl_adder.v]]
read_verilog [list [file join $root rtl/polar_bpl_offset.v]]
read_verilog [list [file join $root rtl/polar_bpl_pe.v]]
read_verilog [list [file join $root rtl/polar_bpl_slice.v]]
read_verilog [list [file join $root rtl/polar_bpl_tile.v]]
read_verilog [list [file join $root rtl/polar_bpl_sampler.v]]
read_verilog [list [file join $root rtl/polar_bpl_bpu.v]]
read_verilog [list [file join $root rtl/polar_bpl_early_syndrome.v]]
read_verilog [list [file join $root rtl/polar_bpl_stop.v]]
read_verilog [list [file join $root rtl/polar_bpl_inverse_permutation.v]]
read_verilog [list [file join $root rtl/polar_bpl_engine.v]]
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
