{%- if p.has_bp() -%}
// The SCL engine behind belief propagation: it takes over a block whose word is offered as a failure.
{%- else -%}
// The SCL engine between the input and the checker. While the checker goes through one block's paths,
// the search works on the next block, and the input writes a third.
{%- endif %}
module {{ p.name }}_scl_engine (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.in_memory() %}
    // The next block's writes, by row.
    input  wire write_i,
    input  wire [{{ p.stages - p.group_bits() - 1 }}:0] rows_i,
    input  wire [{{ p.group() * p.q - 1 }}:0] llrs_i,
    input  wire [{{ p.group() - 1 }}:0] frozen_i,
{%- else %}
    input  wire [{{ p.q * p.n - 1 }}:0] llrs_i,  // of the next block
    input  wire [{{ p.n - 1 }}:0] frozen_i,  // of the adopted one
{%- endif %}
{% if p.has_bp() %}
    input  wire adopt_i,

    // The adopted block, and what belief propagation makes of it.
    input  wire skip_i,
{%- include "engine/scl/code_ports.v" %}
    input  wire bp_valid_i,
    input  wire bp_failed_i,
    input  wire [{{ p.n - 1 }}:0] bp_word_i,
    input  wire [{{ p.graph_bits - 1 }}:0] bp_graph_i,
    output wire bp_reject_o,
{%- else %}
    // The input holds these until adopt_o.
    input  wire full_i,
    input  wire skip_i,
    input  wire [{{ p.side_bits() - 1 }}:0] side_i,
{%- include "engine/scl/code_ports.v" %}
    output wire adopt_o,
{%- endif %}

    // The checker answers each word, after any number of cycles. It must accept a failed one.
    output wire valid_o,
    output wire failed_o,
    output wire [{{ p.n - 1 }}:0] word_o,
    output wire [{{ p.answer_bits() - 1 }}:0] graph_o,  // or path
    output {% if p.has_bp() %}reg {% else %}wire{% endif %} scl_o,  // the word is the SCL engine's
{%- if !p.has_bp() %}
    output reg  [{{ p.side_bits() - 1 }}:0] side_o,
{%- endif %}
{%- if p.has_rnti_guard() %}
{%- if p.programmable() %}
    input  wire [7:0] payload_bits_i,  // of the {% if p.has_bp() %}adopted{% else %}input's{% endif %} block, if it is a downlink block
{%- endif %}
    output wire [{{ p.metric_bits() - 1 }}:0] metric_o,  // of the path, for the RNTI guard
    output reg  [{{ p.unit_bits() - 1 }}:0] unit_o,  // of the guard's margins
{%- endif %}
    input  wire accept_i,
    input  wire reject_i
);
  localparam N = {{ p.n }};
  localparam Q = {{ p.q }};
  localparam CHUNK_BITS = {{ p.stages - 3 }};
{% include "engine/scl/sizes.v" %}

  wire search_idle, searched, informed, tracer_idle, valid, failed;
  wire [N-1:0] word;
  wire [PATH_BITS-1:0] path;

  wire hand_over = searched && tracer_idle;
{%- if p.has_bp() %}
  wire gives_up = bp_valid_i && bp_failed_i && !skip_i;
  wire start = gives_up && !scl_o;
  wire unused_idle = search_idle;

  always @(posedge clk_i) scl_o <= rst_ni && gives_up && !accept_i;
{%- if p.shares_tests() %}

  reg test_used_q;  // the CRC has rejected a word of belief propagation for this block

  always @(posedge clk_i) test_used_q <= !adopt_i && (test_used_q || bp_reject_o);
{%- endif %}

  assign bp_reject_o = reject_i && !scl_o;
  assign valid_o = gives_up ? valid : bp_valid_i;
  assign failed_o = scl_o ? failed : bp_failed_i;
  assign word_o = scl_o ? word : bp_word_i;
  assign graph_o = scl_o ? {{ verilog::widen("path", p.path_bits(), p.answer_bits()) }} : {{ verilog::widen("bp_graph_i", *p.graph_bits, p.answer_bits()) }};
{%- else %}
  wire start = full_i && search_idle;

  // What goes with the block in the search.
  reg [{{ p.side_bits() - 1 }}:0] side_q;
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
      side_q <= side_i;
      skip_q <= skip_i;
{%- if p.programmable() %}
      stages_q <= stages_i;
{%- endif %}
{%- if p.programmable() && p.has_checks() %}
      has_checks_q <= has_checks_i;
      checks_q <= checks_i;
{%- endif %}
{%- if p.programmable() && p.has_rnti_guard() %}
      payload_bits_q <= payload_bits_i;
{%- endif %}
    end
    if (hand_over) {side_o, skipped_q} <= {side_q, skip_q};
  end

  assign adopt_o = start;
  assign {valid_o, failed_o, word_o, graph_o, scl_o} = {valid, failed, word, path, ~skipped_q};
{%- endif %}
{%- decl held %}{% if p.has_bp() %}{% let held = "i" %}{% else %}{% let held = "q" %}{% endif %}

  wire [CHUNK_BITS-1:0] top_chunk, bottom_chunk, frozen_chunk;
  wire [8*Q-1:0] top, bottom;
  wire [7:0] frozen;

  {{ p.name }}_scl_channel channel (
      .clk_i(clk_i),
{%- if p.in_memory() %}
      .rst_ni(rst_ni),
      .write_i(write_i),
      .rows_i(rows_i),
{%- endif %}
      .llrs_i(llrs_i),
      .frozen_i(frozen_i),
      .adopt_i({% if p.has_bp() %}adopt_i{% else %}start{% endif %}),
{%- for name in ["top", "bottom", "frozen"] %}
      .{{ name }}_chunk_i({{ name }}_chunk),
      .{{ name }}_o({{ name }}){% if !loop.last %},{% endif %}
{%- endfor %}
  );

  wire write;
  wire [{{ p.mask_index_bits() - 1 }}:0] block;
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
    if (handed_over_q) {reduced_q, metrics_q, unit_o} <= {reduced, metrics, unit};
  end

  genvar j;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_metric
      assign path_metrics[j] = metrics_q[j*METRIC_BITS+:METRIC_BITS];
    end
  endgenerate

  assign metric_o = {reduced_q, path_metrics[path]};
{%- endif %}

  {{ p.name }}_scl_search search (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(start),
      .skip_i(skip_i),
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

  {{ p.name }}_scl_tracer tracer (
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
      .accept_i(accept_i{% if p.has_bp() %} && scl_o{% endif %}),
      .reject_i(reject_i{% if p.has_bp() %} && scl_o{% endif %})
  );
endmodule
