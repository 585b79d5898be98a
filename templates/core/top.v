{%- for line in p.summary %}
// {{ line }}
{%- endfor %}
// {% if p.streams.in_band %}Header {% else %}User   {% endif %}  {{ p.streams.user }}
// {% if p.streams.in_band %}Trailer{% else %}Status {% endif %}  {{ p.streams.status }}
// Command  polargen --config polargen.toml --out .
module top (
    // The attributes tell Vivado's block designer the interfaces.
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axis:m_axis{% if !p.bus.is_empty() %}:s_axi{% endif %}, ASSOCIATED_RESET aresetn" *)
    input  wire aclk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 aresetn RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_LOW" *)
    input  wire aresetn,
{%- if !p.bus.is_empty() %}
{% for signal in p.bus %}
{%- if loop.first %}
    (* X_INTERFACE_PARAMETER = "PROTOCOL AXI4LITE" *)
{%- endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi {{ signal.field.name|upper }}" *)
    {% if signal.input %}input {% else %}output{% endif %} wire {{ signal.field.range() }}s_axi_{{ signal.field.name }},
{%- endfor %}
{%- endif %}
{%- for port in p.streams.ports() %}
{%- if port.signal == "tdata" %}
{% endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 {{ port.stream }} {{ port.signal|upper }}" *)
    {% if port.input %}input {% else %}output{% endif %} wire {{ port.range() }}{{ port.name() }}{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- for instance in p.instances %}

  {{ instance }}
{%- endfor %}
endmodule
