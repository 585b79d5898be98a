  // The stop tests, by the column of PEs and the stage that each looks at{% if p.programmable() %}, and the code's length{% endif %}.
{%- for test in p.tests %}
  localparam {{ test.name }} = {{ loop.index0 }};
{%- endfor %}
