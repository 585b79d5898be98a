{%- for port in streams.ports() %}
{%- if port.signal == "tdata" %}
{% endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 {{ port.stream }} {{ port.signal|upper }}" *)
    {% if port.input %}input {% else %}output{% endif %} wire {{ port.range() }}{{ port.name() }}{% if !loop.last %},{% endif %}
{%- endfor %}
