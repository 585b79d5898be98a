// Collects the N LLRs of a code block from the scatter's passes, and holds them for the engine.
module {{ p.name }}_banks (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire clear_i,    // set every position to zero,
    input  wire certain_i,  // or to the LLR of a known zero, which shortened bits keep
    input  wire combine_i,  // add to what a position holds
    input  wire closing_i,
    input  wire [{{ p.banks() - 1 }}:0] banks_i,
    input  wire [{{ p.pass_planes() * p.banks() - 1 }}:0] planes_i,
    input  wire [{{ p.side_bits() - 1 }}:0] side_i,

    output reg  full_o,
    output wire [{{ p.q * p.n - 1 }}:0] llrs_o,
    output reg  [{{ p.side_bits() - 1 }}:0] side_o,
    input  wire release_i
);
  localparam N = {{ p.n }};
  localparam Q = {{ p.q }};
  localparam BANKS = {{ p.banks() }};

  reg valid_q, clear_q, combine_q, closing_q;
  reg [BANKS-1:0] banks_q;
  reg [{{ p.pass_planes() }}*BANKS-1:0] planes_q;
  reg [{{ p.side_bits() - 1 }}:0] side_q;

  wire write = valid_q & ~full_o;

  assign ready_o = ~valid_q | write;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      full_o  <= 1'b0;
    end else begin
      if (ready_o) valid_q <= valid_i;
      full_o <= write & closing_q | full_o & ~release_i;
    end

    if (ready_o) begin
      {clear_q, combine_q, closing_q} <= {clear_i, combine_i & ~clear_i, closing_i};
      banks_q <= banks_i;
      planes_q <= planes_i | { { {{- p.row_bits() + 1 }}*BANKS{1'b0}}, {(Q - 1)*BANKS{clear_i & certain_i}}};
      side_q <= side_i;
    end
    if (write && closing_q) side_o <= side_q;
  end

  wire [N-1:0] chosen;
{%- for row in 0..p.n / p.banks() %}
  assign chosen[{{ row }}*BANKS+:BANKS] = {BANKS{write}} & ({BANKS{clear_q}} | banks_q
{%- for bit in 0..p.row_bits() %}
      & {% if row >> bit bitand 1 == 0 %}~{% endif %}planes_q[{{ p.q + bit }}*BANKS+:BANKS]
{%- endfor %});
{%- endfor %}
{% for bit in 0..p.q %}
  wire [BANKS-1:0] old{{ bit }}, sum{{ bit }};
  {{ p.name }}_cells plane{{ bit }} (
      .clk_i(clk_i), .chosen_i(chosen), .new_i(sum{{ bit }}), .old_o(old{{ bit }}), .data_o(llrs_o[{{ bit }}*N+:N])
  );
{%- endfor %}

  genvar i;
  generate
    for (i = 0; i < BANKS; i = i + 1) begin : g_bank
      {{ p.name }}_adder adder (
          .a_i  ({ {%- for bit in (0..p.q).rev() %}old{{ bit }}[i]{% if !loop.last %}, {% endif %}{% endfor %}} & {Q{combine_q}}),
          .b_i  ({ {%- for bit in (0..p.q).rev() %}planes_q[{{ bit * p.banks() }}+i]{% if !loop.last %}, {% endif %}{% endfor %}}),
          .sum_o({ {%- for bit in (0..p.q).rev() %}sum{{ bit }}[i]{% if !loop.last %}, {% endif %}{% endfor %}})
      );
    end
  endgenerate
endmodule
