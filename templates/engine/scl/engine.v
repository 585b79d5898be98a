// The SCL engine. While the checker goes through one block's paths, the search works on the next block.
module scl_engine (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.in_memory() %}
    // The next block's writes, by row.
    input  wire in_write_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
    input  wire [WRITE_ROWS-1:0] in_prior_i,
{%- else %}
    input  wire [Q*N-1:0] in_llrs_i,  // of the next block
{%- if p.programmable() %}
    input  wire [N-1:0] code_frozen_i,
{%- endif %}
{%- endif %}

    input  wire in_valid_i,
{%- if p.follows %}
    input  wire in_taken_i,  // the first engine takes the next block, and this one keeps a copy
{%- if p.shares_tests() %}
    input  wire in_rejected_i,  // the CRC rejects a word of the first engine
{%- endif %}
{%- else %}
    output wire in_ready_o,
    input  wire in_skip_i,
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- endif %}
{%- if p.programmable() %}
    input  wire [3:0] code_stages_i,
{%- if p.has_checks() %}
    input  wire [1:0] code_link_i,
    input  wire [12:0] code_payload_i,
    input  wire [7:0] code_parity0_i,
    input  wire [7:0] code_parity1_i,
    input  wire [7:0] code_parity2_i,
{%- endif %}
{%- endif %}

    // The checker answers each word, after any number of cycles. It must accept a failed one.
    output wire out_valid_o,
    output wire out_failed_o,
    output wire [N-1:0] out_word_o,
    output wire [{{ p.path_bits() - 1 }}:0] out_list_index_o,
{%- if !p.follows %}
    output wire out_scl_o,  // the block was decoded
    output reg  [SIDE_BITS-1:0] out_side_o,
{%- endif %}
{%- if p.has_rnti_guard() %}
    output wire [{{ p.metric_bits() - 1 }}:0] out_metric_o,  // of the path, for the RNTI guard
    output reg  [{{ p.unit_bits() - 1 }}:0] out_unit_o,  // of the guard's margins
{%- endif %}
    input  wire out_accept_i,
    input  wire out_reject_i
);
  localparam CHUNK_BITS = {{ p.stages - 3 }};
{% include "engine/scl/sizes.v" %}

  wire search_idle, searched, informed, tracer_idle, valid, failed;
  wire [N-1:0] word;
  wire [PATH_BITS-1:0] path;

{%- if p.in_memory() && p.place_bits() > p.stages %}
  wire unused_rows = ^in_rows_i;
{%- endif %}
  wire hand_over = searched && tracer_idle;
{%- if p.programmable() %}
  wire [3:0] stages_now = code_stages_i;
{%- if p.has_checks() %}
  wire has_checks_now = (code_link_i == LINK_UPLINK) && (code_payload_i < 13'd20);
  wire [23:0] checks_now = {code_parity2_i, code_parity1_i, code_parity0_i};
{%- endif %}
{%- if p.has_rnti_guard() %}
  wire [7:0] payload_bits_now = code_payload_i[7:0];
{%- endif %}
{%- endif %}

  assign {out_valid_o, out_failed_o, out_word_o, out_list_index_o} = {valid, failed, word, path};
{%- if p.follows %}
  wire start = in_valid_i;
  wire skip_now = 1'b0;
  wire unused_idle = search_idle;
{%- if p.shares_tests() %}

  reg test_used_q;  // the CRC has rejected a word of the first engine for this block

  always @(posedge clk_i) test_used_q <= !in_taken_i && (test_used_q || in_rejected_i);
{%- endif %}
{%- else %}
  wire skip_now = in_skip_i;
  wire start = in_valid_i && search_idle;

  // What goes with the block in the search.
  reg [SIDE_BITS-1:0] side_q;
  reg skip_q, skipped_q;
{%- if p.programmable() %}
  reg [3:0] stages_q;
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
  reg has_checks_q;
  reg [23:0] checks_q;
{%- endif %}
{%- if p.programmable() && p.has_rnti_guard() %}
  reg [7:0] payload_bits_q;
{%- endif %}

  always @(posedge clk_i) begin
    if (start) begin
      side_q <= in_side_i;
      skip_q <= skip_now;
{%- if p.programmable() %}
      stages_q <= stages_now;
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
      has_checks_q <= has_checks_now;
      checks_q <= checks_now;
{%- endif %}
{%- if p.programmable() && p.has_rnti_guard() %}
      payload_bits_q <= payload_bits_now;
{%- endif %}
    end
    if (hand_over) {out_side_o, skipped_q} <= {side_q, skip_q};
  end

  assign in_ready_o = start;
  assign out_scl_o = ~skipped_q;
{%- endif %}
{%- decl held %}{% if p.follows %}{% let held = "now" %}{% else %}{% let held = "q" %}{% endif %}

  wire [CHUNK_BITS-1:0] top_chunk, bottom_chunk, frozen_chunk;
  wire [8*Q-1:0] top, bottom;
  wire [7:0] frozen;

  scl_channel channel (
      .clk_i(clk_i),
{%- if p.in_memory() %}
      .rst_ni(rst_ni),
      .write_i(in_write_i),
      .rows_i(in_rows_i[{{ p.stages - p.group_bits() - 1 }}:0]),
{%- endif %}
      .llrs_i(in_{% if p.in_memory() %}row_{% endif %}llrs_i),
      .frozen_i({% if p.in_memory() %}in_prior_i{% else if p.programmable() %}code_frozen_i{% else %}FROZEN_MASK{% endif %}),
      .adopt_i({% if p.follows %}in_taken_i{% else %}start{% endif %}),
{%- for name in ["top", "bottom", "frozen"] %}
      .{{ name }}_chunk_i({{ name }}_chunk),
      .{{ name }}_o({{ name }}){% if !loop.last %},{% endif %}
{%- endfor %}
  );

  wire write;
  wire [MASK_INDEX_BITS-1:0] block;
  wire [PATHS*(32+PATH_BITS)-1:0] history;
{%- if p.has_rnti_guard() %}

  // The search's metrics are kept for as long as its paths are on offer.
  localparam METRIC_BITS = Q + 2;

  wire reduced;
  wire [PATHS*METRIC_BITS-1:0] metrics;
  wire [{{ p.unit_bits() - 1 }}:0] unit;
  wire [METRIC_BITS-1:0] path_metrics[0:PATHS-1];

  reg handed_over_q, reduced_q;
  reg [PATHS*METRIC_BITS-1:0] metrics_q;

  always @(posedge clk_i) begin
    handed_over_q <= hand_over;
    if (handed_over_q) {reduced_q, metrics_q, out_unit_o} <= {reduced, metrics, unit};
  end

  genvar j;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_metric
      assign path_metrics[j] = metrics_q[j*METRIC_BITS+:METRIC_BITS];
    end
  endgenerate

  assign out_metric_o = {reduced_q, path_metrics[path]};
{%- endif %}

  scl_search search (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(start),
      .skip_i(skip_now),
      .idle_o(search_idle),
      .done_o(searched),
      .informed_o(informed),
      .taken_i(hand_over),
{%- if p.has_rnti_guard() %}
{%- if p.programmable() %}
      .payload_bits_i(payload_bits_{{ held }}),
{%- endif %}
      .metrics_o(metrics),
      .reduced_o(reduced),
      .unit_o(unit),
{%- endif %}
{%- if p.programmable() %}
      .stages_i(stages_{{ held }}),
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
      .has_checks_i(has_checks_{{ held }}),
      .checks_i(checks_{{ held }}),
{%- endif %}
{%- for name in ["top", "bottom", "frozen"] %}
      .{{ name }}_chunk_o({{ name }}_chunk),
      .{{ name }}_i({{ name }}),
{%- endfor %}
      .write_o(write),
      .block_o(block),
      .history_o(history)
  );

  scl_tracer tracer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .write_i(write),
      .block_i(block),
      .history_i(history),
      .idle_o(tracer_idle),
      .start_i(hand_over),
      .skip_i(skip_{{ held }}),
      .informed_i(informed),
{%- if p.shares_tests() %}
      .test_used_i(test_used_q),
{%- endif %}
{%- if p.programmable() %}
      .stages_i(stages_{{ held }}),
{%- endif %}
      .valid_o(valid),
      .failed_o(failed),
      .word_o(word),
      .path_o(path),
      .accept_i(out_accept_i),
      .reject_i(out_reject_i)
  );
endmodule
