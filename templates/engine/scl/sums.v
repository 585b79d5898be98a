// Adds up what a path pays for a leaf of all zeros, and for one of all ones: the magnitudes of the LLRs that disagree.
module scl_sums (
    input  wire clk_i,

    input  wire [SUM_LANES*LLR_BITS-1:0] part_s2_i,
    input  wire [SUM_LANES-1:0] lanes_s2_i,  // the lanes of that part that belong to the leaf
{%- if p.has_parity() %}
    input  wire parity_s2_i,  // the leaf is a parity-check bit that must be one, so its two costs change places
{%- endif %}
{%- if p.has_parts() %}
    input  wire continues_s3_i,  // another part of the leaf follows
{%- endif %}
    output wire [COST_BITS-1:0] zeros_cost_s3_o,
    output wire [COST_BITS-1:0] ones_cost_s3_o
);
  localparam GROUP = (SUM_LANES < 4) ? SUM_LANES : 4;  // stage 2 adds up this many lanes, and stage 3 the rest
  localparam GROUPS = SUM_LANES / GROUP;
  localparam SUM_BITS = COST_BITS + 3;

  wire [COST_BITS-1:0] costs_s3[0:1];

  genvar value;
  generate
    for (value = 0; value < 2; value = value + 1) begin : g_value
      wire negative_pays = {% if p.has_parity() %}parity_s2_i ^ (value == 0){% else %}value == 0{% endif %};

      reg [GROUPS*SUM_BITS-1:0] groups_s2, groups_s3;
      reg [SUM_BITS-1:0] sum_s3;
{%- if p.has_parts() %}
      reg [COST_BITS-1:0] earlier_q;  // the cost of the leaf's earlier parts
{%- endif %}

      always @* begin : add_lanes
        reg [LLR_BITS-1:0] llr;
        reg [MAG_BITS-1:0] paid;
        integer lane;
        groups_s2 = {(GROUPS * SUM_BITS) {1'b0}};
        for (lane = 0; lane < SUM_LANES; lane = lane + 1) begin
          llr = part_s2_i[lane*LLR_BITS+:LLR_BITS];
          paid = llr[MAG_BITS-1:0] & {MAG_BITS{lanes_s2_i[lane] && (llr[MAG_BITS] == negative_pays)}};
          groups_s2[(lane/GROUP)*SUM_BITS+:SUM_BITS] =
              groups_s2[(lane/GROUP)*SUM_BITS+:SUM_BITS] + { {(SUM_BITS - MAG_BITS) {1'b0}}, paid};
        end
      end

      always @* begin : add_groups
        integer group;
        sum_s3 = {% if p.has_parts() %}{3'd0, earlier_q}{% else %}{SUM_BITS{1'b0}}{% endif %};
        for (group = 0; group < GROUPS; group = group + 1) sum_s3 = sum_s3 + groups_s3[group*SUM_BITS+:SUM_BITS];
      end

      always @(posedge clk_i) begin
        groups_s3 <= groups_s2;
{%- if p.has_parts() %}
        earlier_q <= continues_s3_i ? costs_s3[value] : {COST_BITS{1'b0}};
{%- endif %}
      end

      assign costs_s3[value] = sum_s3[COST_BITS-1:0] | {COST_BITS{|sum_s3[SUM_BITS-1:COST_BITS]}};
    end
  endgenerate

  assign {ones_cost_s3_o, zeros_cost_s3_o} = {costs_s3[1], costs_s3[0]};
endmodule
