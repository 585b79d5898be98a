// Works out the most iterations for the block that is on offer to the engine.
module budget (
{%- if p.table().is_some() %}
    input  wire [BUDGET_BITS-1:0] code_budget_i,
{%- if p.has_segments() %}
    input  wire [CODE_SEGMENTS_BITS-1:0] code_segments_i,
{%- endif %}
{%- endif %}
{%- if p.architecture().frame_budget %}
    input  wire [BUDGET_BITS-1:0] in_budget_i,  // the frame's own budget, which counts if it is smaller and not zero
{%- endif %}
    output wire [BUDGET_BITS-1:0] out_budget_o
);
{%- if p.table().is_none() %}
  localparam [BUDGET_BITS-1:0] BUDGET = {{ p.own().engine().setting(Setting::Budget).unwrap_or(0) }};  // the most iterations for a frame
{% endif %}
  wire [BUDGET_BITS-1:0] code_budget = {% if p.table().is_some() %}code_budget_i{% else %}BUDGET{% endif %};
{%- if p.architecture().frame_budget %}
  wire [BUDGET_BITS-1:0] frame_budget = ((|in_budget_i) && (in_budget_i < code_budget)) ? in_budget_i : code_budget;
{%- else %}
  wire [BUDGET_BITS-1:0] frame_budget = code_budget;
{%- endif %}
{% if p.has_segments() %}
  // Each of two segments gets half of the budget, and one iteration at least.
  wire is_shared = {% if p.table().is_some() %}(code_segments_i == NR_TWO_SEGMENTS) && {% endif %}(frame_budget > 1);

  assign out_budget_o = is_shared ? (frame_budget >> 1) : frame_budget;
{%- else %}
  assign out_budget_o = frame_budget;
{%- endif %}
endmodule
