// Walks the words and stages of a run. An iteration is a sweep from the channel to stage 1, and one
// back from stage 0. Each stage takes its words from the last down, a word a cycle.
//
// A stage's words need only half of the stage before it, which hides the column's pipeline. Where a
// code has too few words for that, the count runs on below zero.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // the next cycle is a run's first
    input  wire halt_i,   // end the run, unless one starts
    input  wire abort_i,  // end the run, even if one starts
{%- include "engine/bpl/folded/stages_port.v" %}

    output wire valid_o,
    output wire [{{ p.word_bits() - 1 }}:0] word_o,
    output wire [{{ p.word_bits() - 1 }}:0] last_word_o,
    output reg  [3:0] stage_o,
    output reg  rightward_o,
    output reg  turn_o,  // the stage is a sweep's first
    output reg  odd_o,   // changes with each stage
    output reg  warm_o,  // the first sweep is over

    output wire counting_o,  // once in each iteration, after its first stage
    output wire last_cycle_o
);
{% include "engine/bpl/folded/geometry.v" %}

  localparam WORD_BITS = {{ p.word_bits() }};
  localparam COUNT_BITS = WORD_BITS + 3;
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1, PIPELINE = {{ p.pipeline() }};
  localparam [3:0] ONE_STAGE = 1;

  reg running_q;
  reg fresh_q;  // the count is at the last word
  reg ending_q, counting_q, closing_q;  // it is at its last value: in any stage, and in each sweep's last
  reg [COUNT_BITS-1:0] count_q;

  wire unused_place = ^last_place[PE_BITS:0];
  wire [COUNT_BITS-1:0] last_word = {3'd0, last_place[PLACE_BITS-1:PE_BITS+1]};
  wire [COUNT_BITS-1:0] half = (last_word >> 1) + ONE;
  wire [COUNT_BITS-1:0] last_count = (half < PIPELINE) ? (half - PIPELINE) : ZERO;
  wire [COUNT_BITS-1:0] count = {% if p.programmable() %}fresh_q ? last_word : {% endif %}count_q;
  wire [3:0] last_stage = stages - ONE_STAGE;
  wire stage_ends = running_q && ending_q;

  assign valid_o = running_q && !count[COUNT_BITS-1];
  assign word_o = count[WORD_BITS-1:0];
  assign last_word_o = last_word[WORD_BITS-1:0];
  assign counting_o = running_q && counting_q;
  assign last_cycle_o = running_q && closing_q;

  // A stage takes four cycles at least.
  wire nearly_ends = !start_i && !fresh_q && (count_q == last_count + ONE);

  always @(posedge clk_i) begin
    if (!rst_ni || abort_i) running_q <= 1'b0;
    else if (start_i || halt_i) running_q <= start_i;

    fresh_q <= start_i || stage_ends;
{%- if p.programmable() %}
    count_q <= count - ONE;
{%- else %}
    // The count addresses every memory, so no gate follows its register.
    count_q <= (start_i || stage_ends) ? last_word : (count - ONE);
{%- endif %}
    ending_q <= nearly_ends;
    counting_q <= nearly_ends && !rightward_o && (stage_o == ONE_STAGE);
    closing_q <= nearly_ends && rightward_o && (stage_o == last_stage - ONE_STAGE);

    if (start_i) begin
      rightward_o <= 1'b0;
      turn_o <= 1'b1;
      odd_o <= 1'b0;
      warm_o <= 1'b0;
    end else if (stage_ends) begin
      rightward_o <= rightward_o ^ (counting_o || last_cycle_o);
      turn_o <= counting_o || last_cycle_o;
      odd_o <= ~odd_o;
      warm_o <= warm_o || counting_o;
    end

    // A run's code is known from its first cycle on.
    if (turn_o && !rightward_o && fresh_q) stage_o <= last_stage;
    else if (stage_ends) stage_o <= rightward_o ? (stage_o + ONE_STAGE) : (stage_o - ONE_STAGE);
  end
endmodule
