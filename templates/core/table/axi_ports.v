{%- for signal in p.bus_signals() %}
{%- if !loop.first %}
{% endif %}    {% if signal.input %}input {% else %}output{% endif %} wire {{ signal.field.range() }}s_axi_{{ signal.field.name }},
{%- endfor %}
