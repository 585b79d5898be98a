{%- if p.programmable() %}
{% for signal in p.bus_signals() %}
{%- if loop.first %}
    (* X_INTERFACE_PARAMETER = "PROTOCOL AXI4LITE" *)
{%- endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi {{ signal.field.name|upper }}" *)
    {% if signal.input %}input {% else %}output{% endif %} wire {{ signal.field.range() }}s_axi_{{ signal.field.name }},
{%- endfor %}
{%- endif %}
{%- for port in p.streams().ports() %}
{%- if port.signal == "tdata" %}
{% endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 {{ port.stream }} {{ port.signal|upper }}" *)
    {% if port.input %}input {% else %}output{% endif %} wire {{ port.range() }}{{ port.name() }}{% if !loop.last %},{% endif %}
{%- endfor %}
