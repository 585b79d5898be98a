{%- let bounds = p.class_bounds() %}
  // The classes of LLRs that gain control counts. From bit 0 up: those that are small before each of
  // its first halvings, {% if p.counts_tiny() %}those that are tiny, {% endif %}and all that are not zero.
  localparam CLASSES = {{ p.classes() }};
{%- for bound in bounds.iter() %}
  localparam [{{ p.sum_planes() - 2 }}:0] BOUND{{ loop.index0 }} = {{ bound }};
{%- endfor %}

  function [CLASSES-1:0] classes(input [{{ p.sum_planes() - 2 }}:0] size);
    classes = {CLASSES{|size}} & {1'b1{% for class in (0..bounds.len()).rev() %}, size < BOUND{{ class }}{% endfor %}};
  endfunction
