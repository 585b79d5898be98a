{%- for line in p.summary %}
// {{ line }}
{%- endfor %}
// Command  polargen --config polargen.toml --out .
module top (
    // The attributes tell Vivado's block designer the interfaces.
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF {{ p.interfaces() }}, ASSOCIATED_RESET aresetn" *)
    input  wire aclk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 aresetn RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_LOW" *)
    input  wire aresetn,
{%- for port in p.ports %}{% if let Some((interface, signal)) = port.name.rsplit_once('_') %}
{%- if *signal == "tdata" || *signal == "awaddr" %}
{% endif %}
{%- if *signal == "awaddr" %}
    (* X_INTERFACE_PARAMETER = "PROTOCOL AXI4LITE" *)
{%- endif %}
    (* X_INTERFACE_INFO = "xilinx.com:interface:{% if *interface == "s_axi" %}aximm{% else %}axis{% endif %}:1.0 {{ interface }} {{ signal|upper }}" *)
    {% if port.is_input %}input {% else %}output{% endif %} wire {% if port.is_vector() %}[{{ port.bits - 1 }}:0] {% endif %}{{ port.name }}{% if !loop.last %},{% endif %}
{%- endif %}{% endfor %}
);
{%- for instance in p.instances %}

  {{ instance }}
{%- endfor %}
endmodule
