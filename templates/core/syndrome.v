{%- let column = 0usize -%}
{% include "core/parities.v" %}
