{%- if p.are_shortened() -%}
// Stands in for the store at the positions from {{ p.edge() }} on, which are shortened. Their bits are known to be 0.
{%- else -%}
// Stands in for the store at the first {{ p.edge() }} positions, which are punctured. Their LLRs are 0.
{%- endif %}
module filler (
    input  wire clk_i,

    input  wire [RECEIVED_BITS*LANES-1:0] in_llrs_i,

    // The LLRs of a beat follow its address by two cycles.
    input  wire [BEAT_INDEX_BITS-1:0] out_address_i,
{%- if p.are_shortened() %}
    output wire [LANES-1:0] out_known_o,  // the lanes that must get the largest positive LLR
{%- endif %}
    output wire [RECEIVED_BITS*LANES-1:0] out_llrs_o
);
  // The missing bits {% if p.are_shortened() %}begin{% else %}end{% endif %} in the beat EDGE_BEAT, after the lanes that are set in EARLY_LANES.
  localparam [BEAT_INDEX_BITS-1:0] EDGE_BEAT = {{ p.edge() / p.lanes }};
  localparam [LANES-1:0] EARLY_LANES = ~({LANES{1'b1}} << {{ p.edge() % p.lanes }});

  reg [BEAT_INDEX_BITS-1:0] address_q;
  reg [LANES-1:0] missing_q;

  wire [LANES-1:0] early = (address_q == EDGE_BEAT) ? EARLY_LANES : {LANES{ {%- if p.edge() >= p.lanes %}address_q < EDGE_BEAT{% else %}1'b0{% endif %}}};

  always @(posedge clk_i) begin
    address_q <= out_address_i;
    missing_q <= {% if p.are_shortened() %}~{% endif %}early;
  end
{%- if p.are_shortened() %}

  assign out_known_o = missing_q;
{%- endif %}

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign out_llrs_o[lane*RECEIVED_BITS+:RECEIVED_BITS] =
          missing_q[lane] ? {RECEIVED_BITS{1'b0}} : in_llrs_i[lane*RECEIVED_BITS+:RECEIVED_BITS];
    end
  endgenerate
endmodule
