// Gives the Gold sequence of TS 38.211, 5.2.1, for {{ p.purpose }}, two bits in each cycle.
//
// The sequence is entered {{ WARM_UP }} steps or more after its seed, and no cycle is spent on those steps. The register x1
// has a constant seed, so it starts from a constant. A later bit of x2 is the parity of some of its present bits.
module {{ p.name }}_gold (
    input  wire clk_i,

    input  wire start_i,
    input  wire [30:0] seed_i,
    input  wire [2:0] offset_i,  // chooses the first bit that is wanted
    output reg  [1:0] bits_o  // the first two come two cycles after start_i
);
  reg [30:0] x1_start, x2_mask, x1_q, x2_q, x2_mask_q;

  always @* begin
    case (offset_i)
{%- for (offset, entry) in p.entries() %}
      3'd{{ loop.index0 }}: {x1_start, x2_mask} = {31'h{{ "{:08x}"|format(entry.x1) }}, 31'h{{ "{:08x}"|format(entry.x2_mask) }}};  // from bit {{ offset }}
{%- endfor %}
    endcase
  end

  wire [32:0] x1 = {x1_q[4:3] ^ x1_q[1:0], x1_q};
  wire [32:0] x2 = {x2_q[4:3] ^ x2_q[3:2] ^ x2_q[2:1] ^ x2_q[1:0], x2_q};

  always @(posedge clk_i) begin
    {x1_q, x2_q} <= start_i ? {x1_start, seed_i} : {x1[32:2], x2[32:2]};
    if (start_i) x2_mask_q <= x2_mask;
    bits_o <= x1[1:0] ^ {^(x2[31:1] & x2_mask_q), ^(x2[30:0] & x2_mask_q)};
  end
endmodule
