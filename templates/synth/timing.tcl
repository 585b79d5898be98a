# The worst path into each unit, with an ideal clock and no wire delay.
# With a period of zero, a path's slack is minus its delay.
read_liberty cells.lib
set_cmd_units -time ns
read_verilog netlist.v
link_design {{ top }}
{% if let Some(clock) = clock %}create_clock -name clock -period 0 [get_ports {{ clock }}]{% else %}create_clock -name clock -period 0{% endif %}
foreach port [all_inputs] {
  if {[get_full_name $port] ne "{{ clock.unwrap_or("") }}"} { set_input_delay -clock clock 0 $port }
}
set_output_delay -clock clock 0 [all_outputs]

foreach pin [all_registers -data_pins] {
  regexp {^(engine/)?([^/]*/)?} [get_full_name $pin] unit
  lappend ends($unit) $pin
}
set ends(ports) [all_outputs]
foreach {unit pins} [array get ends] {
  report_checks -path_delay max -to $pins -fields fanout -digits 3
}
