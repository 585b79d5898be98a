{%- let column = p.lowest_tested_stage() -%}
{% include "core/parities.v" %}
