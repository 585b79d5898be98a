# The worst path into each unit, with an ideal clock and no wire delay beyond the library's model.
# With a period of zero, a path's slack is minus its delay.
{%- for index in 0..libraries %}
read_liberty timing{{ index }}.lib
{%- endfor %}
set_cmd_units -time ns
read_verilog netlist.v
link_design {{ top }}
create_clock -name clock -period 0{% if !clocks.is_empty() %} [get_ports "{{ clocks }}"]{% endif %}
foreach port [all_inputs] {
  if {[get_full_name $port] ni "{{ clocks }}"} { set_input_delay -clock clock 0 $port }
}
set_output_delay -clock clock 0 [all_outputs]

# Units lie at most two levels down. A pin's name ends with its cell and itself.
foreach pin [all_registers -data_pins] {
  set unit /[lrange [lrange [split [get_full_name $pin] /] 0 end-2] 0 1]
  lappend ends($unit) $pin
}
set ends(ports) [all_outputs]
foreach {unit pins} [array get ends] {
  report_checks -path_delay max -to $pins -fields fanout -digits 3
}
