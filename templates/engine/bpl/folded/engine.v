// The list decoder between the input and the checker, folded onto {{ p.pes() }} PEs.
//
// The input writes each frame into a slot of the channel's memory, in the order of graph 0. Words
// leave in that order too.
module engine (
    input  wire clk_i,
    input  wire rst_ni,

    // The frame's writes, which end before in_valid_i is set.
    input  wire in_write_i,
{%- for signal in p.write_signals() %}
    input  wire {{ signal.range() }}in_{{ signal.name }}_i,
{%- endfor %}

{% include "engine/bpl/ports.v" %}
);
  localparam PES = {{ p.pes() }};
  localparam WORD_BITS = {{ p.word_bits() }};

{% include "engine/bpl/control.v" %}

  // The slots of the channel's memory: the one that the input fills, and the one that the shuffler
  // does; those of the adopted frame's graph 0 and of its latest graph; and that of the run.
  reg loading_slot_q, shuffling_slot_q, adopted_slot_q;
  reg [1:0] run_slot_q;
  reg skipped_q;
  reg [ORDER_BITS-1:0] graph_order_q;

  wire [ORDER_BITS-1:0] order{% if p.programmable() %} = graph_order_i{% endif %};
  wire [ORDER_BITS-1:0] shuffled_order;
  wire [1:0] word_slot = (|out_list_index_o) ? {1'b1, ~shuffling_slot_q} : {1'b0, adopted_slot_q};
  wire unused_orders = ^{exhausted, keep, restore};

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      loading_slot_q <= 1'b0;
      shuffling_slot_q <= 1'b0;
    end else begin
      if (in_ready_o) loading_slot_q <= ~loading_slot_q;
      if (start_graph) shuffling_slot_q <= ~shuffling_slot_q;
    end

    if (in_ready_o) begin
      adopted_slot_q <= loading_slot_q;
      skipped_q <= in_skip_i;
    end
    if (start) run_slot_q <= start_graph ? {1'b1, shuffling_slot_q} : {1'b0, loading_slot_q};
    if (start_graph) graph_order_q <= shuffled_order;
  end
{%- if p.programmable() %}

  reg [3:0] adopted_stages_q, run_stages_q;

  always @(posedge clk_i) begin
    if (in_ready_o) adopted_stages_q <= code_stages_i;
    if (start) run_stages_q <= start_graph ? adopted_stages_q : code_stages_i;
  end
{%- else %}

  reg [GRAPH_BITS-1:0] coming_graph_q;

  always @(posedge clk_i) coming_graph_q <= coming_graph;

  pfg_rom rom (
      .graph_i(coming_graph_q),
      .order_o(order)
  );
{%- endif %}

  wire shuffler_write, valid, rightward, turn, odd, warm, test7, recovered;
{%- for signal in p.write_signals() %}
  wire {{ signal.range() }}shuffler_{{ signal.name }};
{%- endfor %}
  wire [3:0] stage;
  wire [WORD_BITS-1:0] word, last_word, word6, word7;
  wire [2*PES*Q-1:0] llrs1;
  wire [2*PES-1:0] prior1, bits5, frozen7, u7;
  wire [PES-1:0] erased5;
{%- if p.kicks() %}
  wire sample5, pin_negative;
  wire [WORD_BITS-1:0] word5, pin_word;
  wire [PES-1:0] weak5, negative5, used, pin;
{%- endif %}

  shuffler shuffler (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .load_i(in_write_i),
      .load_slot_i(loading_slot_q),
      .load_location_i(in_location_i),
      .load_llrs_i(in_llrs_i),
      .load_frozen_i(in_frozen_i),
      .start_i(in_ready_o | start_graph),
      .order_i(order),
      .slot_i(adopted_slot_q),
{%- if p.programmable() %}
      .stages_i(adopted_stages_q),
{%- endif %}
{%- for signal in p.write_signals() %}
      .{{ signal.name }}_o(shuffler_{{ signal.name }}),
{%- endfor %}
      .write_o(shuffler_write),
      .order_o(shuffled_order),
      .ready_o(shuffled)
  );

  channel channel (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .loaded_write_i(in_write_i),
      .loaded_slot_i(loading_slot_q),
      .shuffled_write_i(shuffler_write),
      .shuffled_slot_i(shuffling_slot_q),
{%- for signal in p.write_signals() %}
      .loaded_{{ signal.name }}_i(in_{{ signal.name }}_i),
      .shuffled_{{ signal.name }}_i(shuffler_{{ signal.name }}),
{%- endfor %}
      .slot_i(run_slot_q),
      .word_i(word),
      .llrs_o(llrs1),
      .prior_o(prior1),
      .tested_word_i(word6),
      .frozen_o(frozen7)
  );

  sequencer sequencer (
      .clk_i       (clk_i),
      .rst_ni      (rst_ni),
      .start_i     (start_run),
      .halt_i      (done),
      .abort_i     (abort),
{%- if p.programmable() %}
      .stages_i    (run_stages_q),
{%- endif %}
      .valid_o     (valid),
      .word_o      (word),
      .last_word_o (last_word),
      .stage_o     (stage),
      .rightward_o (rightward),
      .turn_o      (turn),
      .odd_o       (odd),
      .warm_o      (warm),
      .counting_o  (counting),
      .last_cycle_o(last_cycle)
  );

  column column (
      .clk_i         (clk_i),
      .valid_i       (valid),
      .word_i        (word),
      .last_word_i   (last_word),
      .stage_i       (stage),
      .rightward_i   (rightward),
      .turn_i        (turn),
      .odd_i         (odd),
      .warm_i        (warm),
{%- if p.kicks() %}
      .kicked_i      (kicked),
      .pin_word_i    (pin_word),
      .pin_i         (pin),
      .pin_negative_i(pin_negative),
      .weak5_o       (weak5),
      .negative5_o   (negative5),
{%- endif %}
      .channel1_i    (llrs1),
      .frozen1_i     (prior1),
      .bits5_o       (bits5),
      .erased5_o     (erased5)
  );

  stop stop (
      .clk_i       (clk_i),
      .rst_ni      (rst_ni),
      .sample_i    (valid & turn & ~rightward),
      .warm_i      (warm),
      .word_i      (word),
      .at_limit_i  (at_limit),
      .iterations_i(iterations),
{%- if p.budgeted() %}
      .spent_i     (spent),
      .spent_o     (run_spent),
{%- endif %}
{%- if p.programmable() %}
      .stages_i    (run_stages_q),
{%- endif %}
      .bits5_i     (bits5),
      .erased5_i   (erased5),
{%- if p.kicks() %}
      .sample5_o   (sample5),
      .word5_o     (word5),
      .used_o      (used),
{%- endif %}
      .word6_o     (word6),
      .frozen7_i   (frozen7),
      .test7_o     (test7),
      .word7_o     (word7),
      .u7_o        (u7),
      .clear_i     (retire | abort),
      .done_o      (done),
      .candidate_o (candidate),
      .iterations_o(run_iterations)
  );
{%- if p.kicks() %}

  // A pin counts from the second cycle of a run.
  wire graph_began = start_run_late_q & ~start_kick_late_q;

  picker picker (
      .clk_i     (clk_i),
      .sample_i  (sample5),
      .word_i    (word5),
      .weak_i    (weak5 & used),
      .negative_i(negative5),
      .clear_i   (graph_began),
      .kick_i    (kick | start_kick),
      .word_o    (pin_word),
      .pe_o      (pin),
      .negative_o(pin_negative)
  );
{%- endif %}

  recovery recovery (
      .clk_i       (clk_i),
      .write_i     (test7),
      .write_slot_i(run_slot_q),
      .write_word_i(word7),
      .u_i         (u7),
      .run_i       (pending),
      .slot_i      (word_slot),
      .order_i     (graph_order_q),
{%- if p.programmable() %}
      .stages_i    (adopted_stages_q),
{%- endif %}
      .ready_o     (recovered),
      .word_o      (out_word_o)
  );

  assign out_valid_o = pending & (recovered | skipped_q);
endmodule
