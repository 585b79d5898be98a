// The list decoder between the loader and the checker.
//
// A frame is {{ p.q + 1 }} planes of N bits: the LLRs' magnitude bits from the lowest, their signs, and the
// frozen mask. LLRs, mask and words cross these ports in the order of graph 0.
module engine (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [Q*N-1:0] in_llrs_i,
{%- if p.programmable() %}
    input  wire [N-1:0] code_frozen_i,
{%- endif %}
{%- if p.masked() && p.crc_in_stop_test %}
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
{%- endif %}

{% include "engine/bpl/ports.v" %}
);
  localparam TESTS = {{ p.tests.len() }};

{% include "engine/bpl/control.v" %}

  wire recovered, first_cycle, begin_iteration, advance, read_new, read_forward, erased;
{%- if p.slots > 0 %}
  wire [{{ p.slots - 1 }}:0] read_slot, write_slot;
{%- endif %}
  wire [TESTS-1:0] test;
  wire [ORDER_BITS-1:0] places;
  wire [N-1:0] decision, run_word;
  wire [(Q+1)*N-1:0] shuffled_frame, frame;

  wire [(Q+1)*N-1:0] loaded_frame = { {%- if p.programmable() %}code_frozen_i{% else %}FROZEN_MASK{% endif %}, in_llrs_i};
{%- if p.kicks() %}

  localparam SLICES = {{ p.tile_slices() }};

  wire halve, pin_negative;
  wire [N/2/SLICES-1:0] pin_tile;
  wire [SLICES-1:0] pin_slice;
  wire [N/2-1:0] weak_rows, negative_rows;
{%- endif %}
{%- if p.crc_in_stop_test %}

  reg first_graph_q;
  always @(posedge clk_i) if (start) first_graph_q <= start_frame;
{%- if p.masked() %}

  reg [{{ p.checks * p.rntis() - 1 }}:0] expected_q;
  always @(posedge clk_i) if (start_frame) expected_q <= rnti_syndromes(in_rnti_i);
{%- endif %}
{%- endif %}
{%- if p.programmable() %}

  localparam LEAST_STAGES = {{ p.least_stages() }};
  localparam [STAGES:LEAST_STAGES] SHORTEST = 1, LONGEST = SHORTEST << (STAGES - LEAST_STAGES);

  reg [STAGES:LEAST_STAGES] stages_q;

  wire [STAGES:LEAST_STAGES] loaded_stages = SHORTEST << (code_stages_i - LEAST_STAGES[3:0]);
  wire [STAGES:LEAST_STAGES] stages = later ? stages_q : loaded_stages;
{%- if p.kicks() %}
  wire [STAGES:LEAST_STAGES] running_stages;
{%- endif %}

  always @(posedge clk_i) if (in_ready_o) stages_q <= loaded_stages;
{%- if p.spec.stop() == StopRule::Sign %}

  reg adopted_crc_q, running_crc_q;

  always @(posedge clk_i) begin
    if (in_ready_o) adopted_crc_q <= |code_crc_i;
    if (start) running_crc_q <= start_graph ? adopted_crc_q : (|code_crc_i);
  end
{%- endif %}
{%- endif %}
{% if p.benes() %}
  assign shuffled = 1'b1;

  benes shuffler (
      .clk_i   (clk_i),
{%- else %}
  pgu shuffler (
      .clk_i   (clk_i),
      .rst_ni  (rst_ni),
      .ready_o (shuffled),
{%- endif %}
      .load_i  (in_ready_o),
      .next_i  (start_graph),
      .graph_i ({% if p.programmable() %}graph_order_i{% else %}coming_graph{% endif %}),
      .frame_i (loaded_frame),
      .frame_o (shuffled_frame),
      .places_o(places)
  );

  genvar b;
  generate
    for (b = 0; b <= Q; b = b + 1) begin : g_plane
      channel channel (
          .clk_i        (clk_i),
          .load_i       (start),
          .first_graph_i(~start_graph),
{%- if p.programmable() %}
          .stages_i     ((b < Q) ? stages : LONGEST),  // the mask enters at stage 0 in every code
{%- endif %}
          .loaded_i     (loaded_frame[b*N+:N]),
          .shuffled_i   (shuffled_frame[b*N+:N]),
          .data_o       (frame[b*N+:N])
      );
    end
  endgenerate

  sequencer sequencer (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .start_i      (start_run),
      .halt_i       (done),
      .abort_i      (abort),
{%- if p.has_first_graph_tests() %}
      .first_graph_i(first_graph_q),
{%- endif %}
{%- if p.programmable() %}
      .stages_i     (stages),
{%- endif %}
{%- if p.kicks() %}
      .kicked_i     (kicked),
{%- if p.programmable() %}
      .stages_o     (running_stages),
{%- endif %}
{%- endif %}
{%- for name in p.controls() %}
      .{{ "{:13}"|format(format!("{name}_o")) }}({{ name }}),
{%- endfor %}
      .test_o       (test),
      .first_cycle_o(first_cycle),
      .counting_o   (counting),
      .last_cycle_o (last_cycle)
  );

  bpu bpu (
      .clk_i     (clk_i),
{%- for name in p.controls() %}
      .{{ "{:10}"|format(format!("{name}_i")) }}({{ name }}),
{%- endfor %}
      .test_i    (test),
      .frozen_i  (frame[Q*N+:N]),
      .channel_i (frame[Q*N-1:0]),
{%- if p.kicks() %}
      .pin_tile_i(pin_tile),
      .pin_slice_i(pin_slice),
      .pin_negative_i(pin_negative),
      .weak_o    (weak_rows),
      .negative_o(negative_rows),
{%- endif %}
      .decision_o(decision),
      .erased_o  (erased)
  );
{%- if p.kicks() %}

  picker picker (
      .clk_i     (clk_i),
      .sample_i  (first_cycle),
{%- if p.programmable() %}
      .stages_i  (running_stages),
{%- endif %}
      .weak_i    (weak_rows),
      .negative_i(negative_rows),
      .clear_i   (start),
      .kick_i    (kick | start_kick),
      .tile_o    (pin_tile),
      .slice_o   (pin_slice),
      .negative_o(pin_negative)
  );
{%- endif %}

  stop stop (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .test_i       (test),
      .last_test_i  (first_cycle & at_limit),
      .iterations_i (iterations),
      .decision_i   (decision),
      .erased_i     (erased),
      .frozen_i     (frame[Q*N+:N]),
{%- if p.crc_in_stop_test %}
      .first_graph_i(first_graph_q),
{%- if p.masked() %}
      .expected_i   (expected_q),
{%- endif %}
{%- else if p.programmable() && p.spec.stop() == StopRule::Sign %}
      .has_crc_i    (running_crc_q),
{%- endif %}
      .clear_i      (retire | abort),
      .done_o       (done),
      .candidate_o  (candidate),
{%- if p.counts_tests() && p.stop_counts_tests() %}
      .rejections_o (run_rejections),
{%- endif %}
      .word_o       (run_word),
      .iterations_o (run_iterations)
  );

  recovery recovery (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .plan_i   (start_graph),
      .places_i (places),
{%- if p.kicks() %}
      .replan_i (start_kick),
{%- endif %}
      .cancel_i (exhausted),
      .word_i   (run_word),
      .keep_i   (keep),
      .restore_i(restore),
      .run_i    (pending),
      .ready_o  (recovered),
      .word_o   (out_word_o)
  );

  assign out_valid_o = pending & recovered;
endmodule
