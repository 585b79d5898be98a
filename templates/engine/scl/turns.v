// Lets two searches take turns on the paths' PEs. A search needs them in only about a third of its cycles, and decides
// leaves in the others. The search of the older block always goes first, so no block is slowed by a later one.
module scl_turns (
    input  wire clk_i,
    input  wire oldest_i,  // the search that holds the older block
{%- for search in p.searches() %}

    // The steps of search {{ loop.index0 }}, as the paths take them.
    input  wire {{ search }}_claims_i,  // it issues a step in this cycle, unless it is blocked
    output wire {{ search }}_blocked_o,
    input  wire {{ search }}_step_descend_s0_i,
{%- for (range, name) in STEP_SIGNALS %}
    input  wire {{ range }}{{ search }}_step_{{ name }}_i,
{%- endfor %}
{%- endfor %}

    // The steps of both.
    output wire step_descend_s0_o,
{%- for (range, name) in STEP_SIGNALS %}
    output wire {{ range }}step_{{ name }}_o,
{%- endfor %}
    output wire step_search_s0_o
);
  reg search_s1, search_s2;

  wire search_s0 = odd_step_descend_s0_i;

  always @(posedge clk_i) {search_s2, search_s1} <= {search_s1, search_s0};

  assign even_blocked_o = oldest_i && odd_claims_i;
  assign odd_blocked_o = !oldest_i && even_claims_i;

  assign step_search_s0_o = search_s0;
  assign step_descend_s0_o = even_step_descend_s0_i || odd_step_descend_s0_i;
{%- for (_, name) in STEP_SIGNALS %}
  assign step_{{ name }}_o = search_{{ self::stage_of(name) }} ? odd_step_{{ name }}_i : even_step_{{ name }}_i;
{%- endfor %}
endmodule
