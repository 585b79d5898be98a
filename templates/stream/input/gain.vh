// The sizes of gain control, which the stages that feed it share.

localparam TERMS = {{ p.terms }};  // that gain control adds up in a cycle
localparam TERM_BITS = RECEIVED_BITS{% if !p.incremental %} - 1{% endif %};  // of {% if p.incremental %}the change in {% endif %}a magnitude
localparam SMALL_CLASSES = {{ p.rule.small.len() }};  // one class of small LLRs for each of the first halvings
localparam CLASSES = {{ p.bounds().len() + 1 }};  // of LLRs that gain control counts
localparam TERM_PLANES = TERM_BITS{% if p.incremental %} + 2 * CLASSES{% endif %};  // all bits of a term
{%- for (name, bits, _) in p.limits %}
localparam {{ name|upper }}_LIMIT_WIDTH = {{ bits }};
{%- endfor %}
{%- for bound in p.bounds() %}
localparam [STORED_BITS-2:0] CLASS_BOUND{{ loop.index0 }} = {{ bound }};  // the magnitudes of this class are smaller
{%- endfor %}

// The classes to which a magnitude belongs. From bit 0 up, they hold the nonzero LLRs that are small
// before each of the first halvings, {% if p.rule.tiny.is_some() %}those that are tiny, {% endif %}and all nonzero LLRs.
function [CLASSES-1:0] classes(input [STORED_BITS-2:0] size);
  begin
    classes = {CLASSES{|size}};
{%- for class in 0..p.bounds().len() %}
    classes[{{ class }}] = classes[{{ class }}] && (size < CLASS_BOUND{{ class }});
{%- endfor %}
  end
endfunction
