// Joins the two engines of a cascade. The first engine's words pass through to the output. When that
// engine offers a word as a failure, the second engine decodes the block, and its words pass instead.
// The first engine keeps the block until the output accepts one of those.
module cascade_selector #(
    parameter FIRST_INDEX_BITS = {{ p.first_index_bits }},  // the width of an index into each engine's list
    parameter SECOND_INDEX_BITS = {{ p.second_index_bits }}
) (
    input  wire clk_i,
    input  wire rst_ni,

    // The first engine.
    input  wire in_valid_i,
    input  wire in_failed_i,
    input  wire in_skip_i,  // the block is malformed or has no code, so no engine decodes it
    input  wire [N-1:0] in_word_i,
    input  wire [FIRST_INDEX_BITS-1:0] in_list_index_i,
    output wire in_reject_o,

    // The second engine.
    output wire retry_start_o,
    input  wire second_valid_i,
    input  wire second_failed_i,
    input  wire [N-1:0] second_word_i,
    input  wire [SECOND_INDEX_BITS-1:0] second_list_index_i,
    output wire second_accept_o,
    output wire second_reject_o,

    output wire out_valid_o,
    output wire out_failed_o,
    output wire [N-1:0] out_word_o,
    output wire [LIST_INDEX_BITS-1:0] out_list_index_o,
    output wire out_retried_o,  // the word is the second engine's
    input  wire out_accept_i,
    input  wire out_reject_i
);
  reg retrying_q;

  wire gives_up = in_valid_i && in_failed_i && !in_skip_i;

  always @(posedge clk_i) retrying_q <= rst_ni && gives_up && !out_accept_i;

  assign retry_start_o = gives_up && !retrying_q;
  assign in_reject_o = out_reject_i && !retrying_q;
  assign second_accept_o = out_accept_i && retrying_q;
  assign second_reject_o = out_reject_i && retrying_q;

  assign out_retried_o = retrying_q;
  assign out_valid_o = gives_up ? second_valid_i : in_valid_i;
  assign out_failed_o = retrying_q ? second_failed_i : in_failed_i;
  assign out_word_o = retrying_q ? second_word_i : in_word_i;
{%- let bits = p.first_index_bits.max(*p.second_index_bits) %}
  assign out_list_index_o = retrying_q ? {{ self::widen("second_list_index_i", *p.second_index_bits, *bits) }} : {{ self::widen("in_list_index_i", *p.first_index_bits, *bits) }};
endmodule
