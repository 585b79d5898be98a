// The successive-cancellation list (SCL) engine. The search decodes a block into a list of paths, and the traceback
// offers their words to the checker. The search can start on the next block as soon as the traceback has started.
{%- if p.takes_turns() %}
// There are two searches, for the even and the odd blocks, which take turns on the paths' PEs.
{%- endif %}
module scl_engine (
    input  wire clk_i,
    input  wire rst_ni,

    // The next block.
{%- if p.core.in_memory() %}
    input  wire in_write_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
    input  wire [WRITE_ROWS-1:0] in_prior_i,  // which of those rows are frozen
{%- else %}
    input  wire [Q*N-1:0] in_llrs_i,  // in bit planes
{%- endif %}
{%- if p.follows %}
    input  wire in_taken_i,  // the cascade's first engine takes the block, and this one keeps a copy
    input  wire in_valid_i,  // the first engine has failed, so the copy is to be decoded
{%- if p.shares_tests() %}
    input  wire in_rejected_i,  // the checker rejects a word of the first engine
{%- endif %}
{%- else %}
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_skip_i,
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- endif %}
{%- if p.programmable() %}

    // The block's entry in the table of codes.
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
{%- if !p.core.in_memory() %}
    input  wire [N-1:0] code_frozen_i,
{%- endif %}
{%- if p.has_parity() %}
    input  wire [CODE_LINK_BITS-1:0] code_link_i,
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
{%- for check in 0..3 %}
    input  wire [POSITION_BITS-1:0] code_parity{{ check }}_i,
{%- endfor %}
{%- else if p.has_rnti_guard() %}
    input  wire [NR_COUNT_BITS-1:0] code_payload_i,
{%- endif %}
{%- endif %}

    // The checker accepts or rejects each word after any number of cycles. It must accept a failed word.
    output wire out_valid_o,
    output wire out_failed_o,
    output wire [N-1:0] out_word_o,
    output wire [PATH_BITS-1:0] out_list_index_o,
{%- if !p.follows %}
    output reg  out_scl_o,  // the block was decoded, and not skipped
    output reg  [SIDE_BITS-1:0] out_side_o,
{%- endif %}
{%- if p.has_rnti_guard() %}
    output wire [PATH_METRIC_BITS:0] out_metric_o,  // the path's metric, for the RNTI guard
    output reg  [UNIT_BITS-1:0] out_unit_o,  // the scale of the block's LLRs, in which the guard sets its margins
{%- endif %}
    input  wire out_accept_i,
    input  wire out_reject_i
);
{%- if p.takes_turns() %}
  reg next_q, oldest_q;  // the search that takes the next block, and the one that ends next

  wire traced = !oldest_q;  // the search that has ended last
{%- endif %}
  wire start = in_valid_i && {% if p.takes_turns() %}({{ p.of_search("next_q", "idle") }}){% else %}search_idle{% endif %};
  wire hand_over = traceback_idle && {% if p.takes_turns() %}({{ p.of_search("oldest_q", "done") }}){% else %}search_done{% endif %};
{%- if p.takes_turns() %}
  wire even_start = start && !next_q, even_taken = hand_over && !oldest_q;
  wire odd_start = start && next_q, odd_taken = hand_over && oldest_q;
{%- else %}
  wire search_start = start, search_taken = hand_over;
{%- endif %}
{%- if p.follows %}
{%- for (range, name, value) in p.settings() %}
  wire {{ range }}search_{{ name }} = {{ value }};
{%- endfor %}
{%- if p.shares_tests() %}

  reg test_used_q;  // the checker has rejected a word of the first engine for this block

  always @(posedge clk_i) test_used_q <= !in_taken_i && (test_used_q || in_rejected_i);
{%- endif %}
{%- else %}

  // What is known of {% if p.takes_turns() %}each{% else %}the{% endif %} block that is being searched.
{%- for search in p.searches() %}
  reg [SIDE_BITS-1:0] {{ search }}_side_q;
  reg {{ search }}_skip_q;
{%- for (range, name, _) in p.settings() %}
  reg {{ range }}{{ search }}_{{ name }}_q;
{%- endfor %}
{%- endfor %}

  wire skipped = {{ p.of_search("oldest_q", "skip_q") }};

  always @(posedge clk_i) begin
{%- for search in p.searches() %}
    if ({{ search }}_start) begin
      { {{- search }}_side_q, {{ search }}_skip_q} <= {in_side_i, in_skip_i};
{%- for (_, name, value) in p.settings() %}
      {{ search }}_{{ name }}_q <= {{ value }};
{%- endfor %}
    end
{%- endfor %}
    if (hand_over) {out_side_o, out_scl_o} <= { {{- p.of_search("oldest_q", "side_q") }}, !skipped};
{%- if p.takes_turns() %}
    {next_q, oldest_q} <= rst_ni ? {next_q ^ start, oldest_q ^ hand_over} : 2'b00;
{%- endif %}
  end

  assign in_ready_o = start;
{%- endif %}
{%- if let Some(writes) = p.core.writes() && !writes.is_filled_by(p.core.own()) %}

  wire unused_rows = ^in_rows_i[WRITE_ADDRESS_BITS-1:STAGES-$clog2(WRITE_ROWS)];  // the first engine has more places
{%- endif %}

  scl_channel u_channel (
      .clk_i(clk_i), .rst_ni?(rst_ni), .in_*(in_*), .in_rows_i?(in_rows_i[STAGES-$clog2(WRITE_ROWS)-1:0]),
      .mask_i?({% if p.programmable() %}code_frozen_i{% else %}FROZEN_MASK{% endif %}), .take_i({% if p.follows %}in_taken_i{% else %}start{% endif %}),
      .reader_i?(step_search_s0), .*
  );
{%- for search in p.searches() %}

  scl_search u_{{ search }} (
      .clk_i(clk_i), .rst_ni(rst_ni), .skip_i?(in_skip_i), .code_*({{ search }}_*{% if !p.follows %}_q{% endif %}),
      .received_s1_i?(received_s1), .chunks_s2_i(chunks_s2), .traced_index_i(traced_index), .*({{ search }}_*)
  );
{%- endfor %}
{%- if p.takes_turns() %}

  scl_turns u_turns (.oldest_i(oldest_q), .*);
{%- endif %}

  scl_paths u_paths ({% if !p.takes_turns() %}.step_*(search_step_*), {% endif %}.*);

  scl_traceback u_traceback (
      .idle_o(traceback_idle), .start_i(hand_over), .skip_i?(skipped), .test_used_i?(test_used_q),
      .informative_i({{ p.of_search("oldest_q", "informative") }}),
      .code_stages_i?({% if p.follows %}search_stages{% else %}{{ p.of_search("oldest_q", "stages_q") }}{% endif %}),
      .traced_records_i({{ p.of_search("traced", "traced_records") }}), .*
  );
{%- if p.has_rnti_guard() %}

  // The search's metrics are kept for as long as its paths are on offer.
  reg [2:1] handed_over_q;
  reg normalised_q;
  reg [PATHS*PATH_METRIC_BITS-1:0] metrics_q;
  wire [PATH_METRIC_BITS-1:0] path_metrics[0:PATHS-1];

  always @(posedge clk_i) begin
    handed_over_q <= {handed_over_q[1], hand_over};
    if (handed_over_q[2]) begin
      normalised_q <= {{ p.of_search("traced", "normalised") }};
      metrics_q <= {{ p.of_search("traced", "metrics") }};
      out_unit_o <= {{ p.of_search("traced", "unit") }};
    end
  end

  genvar j;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_metric
      assign path_metrics[j] = metrics_q[j*PATH_METRIC_BITS+:PATH_METRIC_BITS];
    end
  endgenerate

  // A metric that has been normalised was large, which the top bit shows.
  assign out_metric_o = {normalised_q, path_metrics[out_list_index_o]};
{%- endif %}
{%- if p.follows %}

`ifndef SYNTHESIS
  assert a_retry_finds_the_search_idle (.holds_i(search_idle || !in_valid_i), .*);
`endif
{%- endif %}
endmodule
