// Collects the N LLRs of a code block from the scatter's passes, and holds them for the engine.
{%- if p.has_gain_control() %}
// Its sums are wide enough never to saturate.
{%- endif %}
module banks (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire clear_i,    // set every position to zero,
    input  wire certain_i,  // or to the LLR of a known zero, which shortened bits keep
    input  wire combine_i,  // add to what a position holds
    input  wire closing_i,
    input  wire [{{ p.banks() - 1 }}:0] banks_i,
    input  wire [{{ p.pass_planes() * p.banks() - 1 }}:0] planes_i,  // the LLRs' bits, then the rows' bits
    input  wire [SIDE_BITS-1:0] side_i,
{%- if p.has_gain_control() %}

    // Gain control.
    output wire written_o,
    output wire closing_o,
    output wire [{{ p.term_planes() * p.banks() - 1 }}:0] growth_o,
    input  wire halve_i,
    input  wire clip_i,
{%- endif %}

    output reg  full_o,
    output wire [Q*N-1:0] llrs_o,
    output reg  [SIDE_BITS-1:0] side_o,
    input  wire release_i
);
  localparam BANKS = {{ p.banks() }};
  localparam INPUT_BITS = {{ p.input_planes() }};
  localparam W = {{ p.sum_planes() }};  // the bits of a sum
  localparam PASS_PLANES = {{ p.pass_planes() }};
{%- if p.has_gain_control() %}
{% include "stream/input/classes.v" %}
{%- endif %}

  reg valid_q, clear_q, certain_q, combine_q, closing_q;
  reg [BANKS-1:0] banks_q;
  reg [PASS_PLANES*BANKS-1:0] planes_q;
  reg [SIDE_BITS-1:0] side_q;

  wire write = valid_q & ~full_o;

  assign ready_o = ~valid_q | write;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      full_o  <= 1'b0;
    end else begin
      if (ready_o) valid_q <= valid_i;
      full_o <= (write & closing_q) | (full_o & ~release_i);
    end

    if (ready_o) begin
      clear_q <= clear_i;
      certain_q <= clear_i & certain_i;
      combine_q <= combine_i & ~clear_i;
      closing_q <= closing_i;
      banks_q <= banks_i;
      planes_q <= planes_i;
      side_q <= side_i;
    end
    if (write && closing_q) side_o <= side_q;
  end

  // Reading does not wait for the handshake.
  wire [N-1:0] addressed;
{%- for row in 0..p.n / p.banks() %}
  assign addressed[{{ row }}*BANKS+:BANKS] = banks_q
{%- for bit in 0..p.row_bits() %}
      & {% if row >> bit bitand 1 == 0 %}~{% endif %}planes_q[(INPUT_BITS+{{ bit }})*BANKS+:BANKS]
{%- endfor %};
{%- endfor %}
  wire [N-1:0] chosen = {N{write}} & ({N{clear_q}} | addressed);
{% include "stream/input/planes.v" %}

  wire [W*BANKS-1:0] olds, sums;

  genvar b, i;
  generate
    for (b = 0; b < W; b = b + 1) begin : g_plane
      cells {{ p.plane_parameters() }}plane (
          .clk_i  (clk_i),
          .addressed_i(addressed),
          .chosen_i(chosen),
          .new_i  (sums[b*BANKS+:BANKS]),
          .old_o  (olds[b*BANKS+:BANKS]),
{%- include "stream/input/plane_connections.v" %}
          .data_o (planes[b])
      );
    end

    for (i = 0; i < BANKS; i = i + 1) begin : g_bank
      wire [W-1:0] old, arriving, sum;

      for (b = 0; b < W; b = b + 1) begin : g_bit
        assign old[b] = olds[b*BANKS+i] & combine_q;
        assign sums[b*BANKS+i] = sum[b];
        if (b == W - 1) begin : g_sign
          assign arriving[b] = planes_q[(INPUT_BITS-1)*BANKS+i];
        end else if (b < INPUT_BITS - 1) begin : g_magnitude
          assign arriving[b] = planes_q[b*BANKS+i] | certain_q;
        end else begin : g_guard
          assign arriving[b] = certain_q;
        end
      end

      adder #(.WIDTH(W)) adder (.a_i(old), .b_i(arriving), .sum_o(sum));
{%- if p.has_gain_control() %}

      // The magnitude's change, which does not wait for the sum. It is at most an input's, so the low bits tell.
      wire [INPUT_BITS-1:0] added = {1'b0, arriving[INPUT_BITS-2:0]};
      wire [INPUT_BITS-1:0] change = (sum[W-1] != old[W-1]) ? (added - {old[INPUT_BITS-2:0], 1'b0})
                                   : (arriving[W-1] != old[W-1]) ? -added : added;
      wire [2*CLASSES+INPUT_BITS-1:0] term = {classes(old[W-2:0]), classes(sum[W-2:0]), change};

      for (b = 0; b < 2 * CLASSES + INPUT_BITS; b = b + 1) begin : g_growth
        assign growth_o[b*BANKS+i] = term[b] & banks_q[i];
      end
{%- endif %}
    end
  endgenerate
{%- if p.has_gain_control() %}

  assign written_o = write;
  assign closing_o = closing_q;
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("only_a_whole_block_is_released", "full_o || !release_i") }}
`endif
endmodule
