{%- let left = p.left -%}
{%- let right = p.right -%}
// A node of the decoding tree, with {{ p.node.size }} positions of which {{ p.node.free }} are not frozen. It takes its LLRs in
// {{ crate::spec::plural(p.beats, "beat") }} of {{ p.lanes }}, and gives its codeword in the same form {{ p.latency }} cycles later.
//
// The left child gets f(a, b) = sign(a b) min(|a|, |b|) for each pair of LLRs that lie half a node apart. The
// right child gets g(a, b) = b + a or b - a, by the left child's bit. Each pair is first sorted by magnitude,
// which gives f at once and leaves one addition for g.
module {{ p.name }} #(
    parameter integer START = 0  // the value of time_i at the node's first beat
) (
    input  wire clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [{{ p.lanes }}*SCALED_BITS-1:0] llrs_i,
    output reg  [{{ p.lanes - 1 }}:0] bits_o
);
  localparam PES = {{ p.pes }};  // the pairs of a beat
  localparam PAIRING = {{ p.pairing }};  // the cycles until both LLRs of the first pair are here
  localparam LEFT_LATENCY = {{ left.latency }};
{%- if !left.is_frozen || p.lanes == 1 %}
  localparam RIGHT_LATENCY = {{ right.latency }};
{%- endif %}

  // Everything below this node counts its cycles from a copy of the time, which is a cycle late.
  reg [TIME_BITS-1:0] time_q;

  always @(posedge clk_i) time_q <= time_i;
{%- if p.lanes == 1 %}

  sc_delay #(.WIDTH(SCALED_BITS), .CYCLES(PAIRING)) u_first_half (.time_i(time_q), .data_i(llrs_i), .data_o(a), .*);

  wire [SCALED_BITS-1:0] b = llrs_i;
{%- else %}

  wire [PES*SCALED_BITS-1:0] a = llrs_i[0+:PES*SCALED_BITS];
  wire [PES*SCALED_BITS-1:0] b = llrs_i[PES*SCALED_BITS+:PES*SCALED_BITS];
{%- if left.module.is_none() && right.module.is_none() %}
  wire unused_start = ^(START + PAIRING);  // neither child needs to know the time
{%- endif %}
{%- endif %}

  // The sorted pairs.
  reg [PES-1:0] a_larger, a_larger_q, opposite_q, b_sign_q;
{%- if left.module.is_some() || right.module.is_some() %}
  reg [PES*M-1:0] smaller_q{% if right.module.is_some() %}, larger_q{% endif %};
{%- endif %}

  always @* begin : compare
    integer pe;
    for (pe = 0; pe < PES; pe = pe + 1) a_larger[pe] = a[pe*SCALED_BITS+:M] > b[pe*SCALED_BITS+:M];
  end

  always @(posedge clk_i) begin : sort
    integer pe;
    a_larger_q <= a_larger;
    for (pe = 0; pe < PES; pe = pe + 1) begin
      opposite_q[pe] <= a[pe*SCALED_BITS+M] ^ b[pe*SCALED_BITS+M];
      b_sign_q[pe] <= b[pe*SCALED_BITS+M];
{%- if left.module.is_some() || right.module.is_some() %}
      smaller_q[pe*M+:M] <= a_larger[pe] ? b[pe*SCALED_BITS+:M] : a[pe*SCALED_BITS+:M];
{%- endif %}
{%- if right.module.is_some() %}
      larger_q[pe*M+:M] <= a_larger[pe] ? a[pe*SCALED_BITS+:M] : b[pe*SCALED_BITS+:M];
{%- endif %}
    end
  end
{%- if let Some(child) = left.module %}

  reg [PES*SCALED_BITS-1:0] left_llrs;

  always @* begin : f
    integer pe;
    for (pe = 0; pe < PES; pe = pe + 1) left_llrs[pe*SCALED_BITS+:SCALED_BITS] = {opposite_q[pe], smaller_q[pe*M+:M]};
  end

  {{ child }} #({{ left.parameters }}.START(START + PAIRING)) u_left (
      .time_i(time_q), .llrs_i(left_llrs), .bits_o(left_bits), .*
  );
{%- else if left.is_frozen %}

  wire [PES-1:0] left_bits = {PES{1'b0}};  // the left child is a rate-0 node
{%- else %}

  wire [PES-1:0] left_bits = opposite_q;  // the left child is a rate-1 node
{%- endif %}

  // The pairs wait for the left child's bits.
  wire [PES-1:0] held_a_larger, held_opposite, held_b_sign;
{%- if right.module.is_some() %}
  wire [PES*M-1:0] held_smaller, held_larger;

  sc_delay #(.WIDTH(PES * (3 + 2 * M)), .CYCLES(LEFT_LATENCY)) u_pairs (
      .time_i(time_q), .data_i({a_larger_q, opposite_q, b_sign_q, smaller_q, larger_q}),
      .data_o({held_a_larger, held_opposite, held_b_sign, held_smaller, held_larger}), .*
  );
{%- else %}

  sc_delay #(.WIDTH(3 * PES), .CYCLES(LEFT_LATENCY)) u_pairs (
      .time_i(time_q), .data_i({a_larger_q, opposite_q, b_sign_q}), .data_o({held_a_larger, held_opposite, held_b_sign}), .*
  );
{%- endif %}

  wire [PES-1:0] subtracts = held_opposite ^ left_bits;
  wire [PES-1:0] right_signs = held_b_sign ^ (subtracts & held_a_larger);
{%- if let Some(child) = right.module %}
  reg [PES*SCALED_BITS-1:0] right_llrs_q;

  genvar i;
  generate
    for (i = 0; i < PES; i = i + 1) begin : g_pe
      // The lowest bit only carries in the 1 of a subtraction, and the highest says that the sum saturates.
      wire [M+1:0] sum = {1'b0, held_larger[i*M+:M], 1'b1} + ({1'b0, held_smaller[i*M+:M], 1'b0} ^ {(M + 2){subtracts[i]}});
      wire unused_carry = sum[0];

      always @(posedge clk_i) right_llrs_q[i*SCALED_BITS+:SCALED_BITS] <= {right_signs[i], sum[M+1] ? {M{1'b1}} : sum[M:1]};
    end
  endgenerate

  {{ child }} #({{ right.parameters }}.START(START + PAIRING + LEFT_LATENCY + 1)) u_right (
      .time_i(time_q), .llrs_i(right_llrs_q), .bits_o(right_bits), .*
  );
{%- else if right.is_frozen %}
  wire unused_signs = ^right_signs;
  wire [PES-1:0] right_bits = {PES{1'b0}};  // the right child is a rate-0 node
{%- else %}
  reg [PES-1:0] right_bits;  // the right child is a rate-1 node

  always @(posedge clk_i) right_bits <= right_signs;
{%- endif %}

  // The codeword is the XOR of the children's codewords, followed by the right child's.
{%- if left.is_frozen %}
  wire [PES-1:0] first_half = right_bits;
{%- else %}
  sc_delay #(.WIDTH(PES), .CYCLES(RIGHT_LATENCY + 1)) u_left_bits (.time_i(time_q), .data_i(left_bits), .data_o(held_bits), .*);

  wire [PES-1:0] first_half = held_bits ^ right_bits;
{%- endif %}
{%- if p.lanes == 1 %}

  localparam integer BEFORE_BITS = START + PAIRING + LEFT_LATENCY + RIGHT_LATENCY, HALF = PAIRING;

  reg in_second_half_q;

  sc_delay #(.CYCLES(HALF)) u_second_half (.time_i(time_q), .data_i(right_bits), .data_o(second_half), .*);

  always @(posedge clk_i) begin
    in_second_half_q <= |((time_q - BEFORE_BITS[TIME_BITS-1:0]) & HALF[TIME_BITS-1:0]);
    bits_o <= in_second_half_q ? second_half : first_half;
  end
{%- else %}

  always @(posedge clk_i) bits_o <= {right_bits, first_half};
{%- endif %}
endmodule
