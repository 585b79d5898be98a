  // The most iterations for the block on offer to the engine.
  localparam BUDGET_BITS = {{ BUDGET_BITS }};
{%- if !p.programmable() %}
  localparam [BUDGET_BITS-1:0] BUDGET = {{ p.spec.budget().unwrap_or(0) }};
{%- endif %}

  wire [BUDGET_BITS-1:0] code_budget = {% if p.programmable() %}loaded_budget{% else %}BUDGET{% endif %};
{%- if p.core.architecture().frame_budget %}
  wire [BUDGET_BITS-1:0] frame_budget = ((|loaded_asked) && (loaded_asked < code_budget)) ? loaded_asked : code_budget;
  wire unused_asked = ^asked;
{%- else %}
  wire [BUDGET_BITS-1:0] frame_budget = code_budget;
{%- endif %}
{%- if p.joins() %}
  wire shared = {% if p.programmable() %}loaded_segments == 2'd2{% else %}1'b1{% endif %};  // between two segments, each of which has at least one
  wire [BUDGET_BITS-1:0] block_budget = (shared && (frame_budget > 1)) ? (frame_budget >> 1) : frame_budget;
{%- else %}
  wire [BUDGET_BITS-1:0] block_budget = frame_budget;
{%- endif %}
