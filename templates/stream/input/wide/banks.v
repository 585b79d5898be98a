// Collects the N LLRs of a code block from the scatter's passes, and holds them for the engine.
{%- if p.core.has_gain_control() %}
// Its sums are wide enough never to saturate.
{%- endif %}
module banks (
    input  wire clk_i,
    input  wire rst_ni,

    // The pass.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_clear_i,  // set every position to zero
    input  wire in_certain_i,  // clear to the LLR of a known zero instead, which shortened bits keep
    input  wire in_combine_i,  // add to what a position holds
    input  wire in_closing_i,  // the pass is the last of its block
    input  wire [BANKS-1:0] in_banks_i,
    input  wire [PASS_PLANES*BANKS-1:0] in_planes_i,
    input  wire [SIDE_BITS-1:0] in_side_i,
{%- if p.core.has_gain_control() %}

    // Gain control: by how much each bank's magnitude grows, and its new and old classes, as planes.
    output wire out_take_o,
    output wire out_closing_o,
    output wire [TERM_PLANES*BANKS-1:0] out_terms_o,
    input  wire gain_halve_i,
    input  wire gain_clip_i,
{%- endif %}
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

    // The confidence: the repeated LLRs that are zero or oppose their bit's sum so far.
    output wire [BANKS-1:0] out_conflicts_o,
    output wire out_summed_o,  // these are the last additions of a block
{%- endif %}

    // The block.
    output reg  out_valid_o,
    output wire [Q*N-1:0] out_llrs_o,
    output reg  [SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
  reg valid_q, clear_q, certain_q, combine_q, closing_q;
  reg [BANKS-1:0] banks_q;
  reg [PASS_PLANES*BANKS-1:0] planes_q;
  reg [SIDE_BITS-1:0] side_q;

  wire write = valid_q & ~out_valid_o;

  assign in_ready_o = ~valid_q | write;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      out_valid_o <= 1'b0;
    end else begin
      if (in_ready_o) valid_q <= in_valid_i;
      out_valid_o <= (write & closing_q) | (out_valid_o & ~out_ready_i);
    end

    if (in_ready_o) begin
      clear_q <= in_clear_i;
      certain_q <= in_clear_i & in_certain_i;
      combine_q <= in_combine_i & ~in_clear_i;
      closing_q <= in_closing_i;
      banks_q <= in_banks_i;
      planes_q <= in_planes_i;
      side_q <= in_side_i;
    end
    if (write && closing_q) out_side_o <= side_q;
  end

  // Reading does not wait for the handshake.
  wire [N-1:0] addressed;
{%- for row in 0..p.core.length() / p.core.banks() %}
  assign addressed[{{ row }}*BANKS+:BANKS] = banks_q
{%- for bit in 0..p.bank_row_bits() %}
      & {% if row >> bit bitand 1 == 0 %}~{% endif %}planes_q[(RECEIVED_BITS+{{ bit }})*BANKS+:BANKS]
{%- endfor %};
{%- endfor %}
  wire [N-1:0] chosen = {N{write}} & ({N{clear_q}} | addressed);
  wire [STORED_BITS*BANKS-1:0] sums;

  block_buffer u_block_buffer (.read_i(addressed), .write_i(chosen), .*);

  genvar b, i;
  generate
    for (i = 0; i < BANKS; i = i + 1) begin : g_bank
      wire [STORED_BITS-1:0] old, arriving, sum;

      for (b = 0; b < STORED_BITS; b = b + 1) begin : g_bit
        assign old[b] = olds[b*BANKS+i] & combine_q;
        assign sums[b*BANKS+i] = sum[b];
        if (b == STORED_BITS - 1) begin : g_sign
          assign arriving[b] = planes_q[(RECEIVED_BITS-1)*BANKS+i];
        end else if (b < RECEIVED_BITS - 1) begin : g_magnitude
          assign arriving[b] = planes_q[b*BANKS+i] | certain_q;
        end else begin : g_guard
          assign arriving[b] = certain_q;
        end
      end

      adder #(.WIDTH(STORED_BITS)) u_adder (.a_i(old), .b_i(arriving), .sum_o(sum));
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

      assign out_conflicts_o[i] = write && banks_q[i] && (|old[STORED_BITS-2:0])
          && ((arriving[STORED_BITS-1] != old[STORED_BITS-1]) || !(|arriving[STORED_BITS-2:0]));
{%- endif %}
{%- if p.core.has_gain_control() %}

      // The magnitude's change does not wait for the sum. It is at most a received LLR, so the low bits suffice.
      wire [RECEIVED_BITS-1:0] added = {1'b0, arriving[RECEIVED_BITS-2:0]};
      wire [RECEIVED_BITS-1:0] change =
          (sum[STORED_BITS-1] != old[STORED_BITS-1]) ? (added - {old[RECEIVED_BITS-2:0], 1'b0})
          : (arriving[STORED_BITS-1] != old[STORED_BITS-1]) ? -added : added;
      wire [TERM_PLANES-1:0] term = {classes(old[STORED_BITS-2:0]), classes(sum[STORED_BITS-2:0]), change};

      for (b = 0; b < TERM_PLANES; b = b + 1) begin : g_growth
        assign out_terms_o[b*BANKS+i] = term[b] & banks_q[i];
      end
{%- endif %}
    end
  endgenerate
{%- if p.core.has_gain_control() %}

  assign out_take_o = write;
  assign out_closing_o = closing_q;
{%- endif %}
{%- if crate::stream::output::confidence::counts_conflicts(p.core) %}

  assign out_summed_o = write && closing_q;
{%- endif %}

`ifndef SYNTHESIS
  assert only_a_whole_block_is_released (.holds_i(out_valid_o || !out_ready_i), .*);
`endif
endmodule
