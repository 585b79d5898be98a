// Offers the bits of a leaf one after another, from the least reliable upwards. Ties go to the lower lane.
//
// Each match of a round passes the weakest of its entries to a register, which is an entry of the next round. An
// entry that has been passed on is replaced in the same cycle.{% if p.has_early_exits() %} A short leaf leaves after an earlier round.{% endif %}
module scl_tournament (
    input  wire clk_i,

    input  wire load_i,  // the magnitudes are those of a new leaf from the next cycle
    input  wire [LEAF-1:0] lanes_i,  // the lanes that the leaf fills
{%- if p.has_early_exits() %}
    input  wire [ROUNDS:1] last_round_i,  // one-hot: the round in which one match covers those lanes
{%- endif %}
    input  wire [LEAF*MAG_BITS-1:0] magnitudes_i,

    // The first bit is on offer after a cycle for each round, and each further one a cycle after next_i.
    input  wire next_i,
    output wire [MAG_BITS-1:0] magnitude_o,
    output wire [LEAF_LEVEL-1:0] lane_o
);
  localparam EMPTY = LEAF_LEVEL + MAG_BITS;  // an entry is {empty, lane, magnitude}

  // Whether an entry wins against one from a lower lane.
  function beats(input [EMPTY:0] higher, input [EMPTY:0] lower);
    reg unused_lanes;
    begin
      unused_lanes = ^{higher[EMPTY-1:MAG_BITS], lower[EMPTY-1:MAG_BITS]};
      beats = is_lower({higher[EMPTY], higher[MAG_BITS-1:0], 1'b0}, {lower[EMPTY], lower[MAG_BITS-1:0], 1'b0}, 1'b0);
    end
  endfunction

  // The winner of four entries. All six pairs are compared at once.
  function [1:0] winner_of(input [EMPTY:0] a, input [EMPTY:0] b, input [EMPTY:0] c, input [EMPTY:0] d);
    reg b_wins, c_wins, d_wins;
    begin
      b_wins = beats(b, a) && !beats(c, b) && !beats(d, b);
      c_wins = beats(c, a) && beats(c, b) && !beats(d, c);
      d_wins = beats(d, a) && beats(d, b) && beats(d, c);
      winner_of = {c_wins || d_wins, b_wins || d_wins};
    end
  endfunction

  reg [EMPTY:0] offer_q;

  wire refill = offer_q[EMPTY] || next_i;
{%- for round in p.rounds() %}
  wire [EMPTY:0] entries_r{{ round.number }}[0:{{ round.matches * round.ways - 1 }}], winners_r{{ round.number }}[0:{{ round.matches - 1 }}];
  wire [{{ round.matches * round.ways - 1 }}:0] passed_r{{ round.number }};
{%- endfor %}

  genvar i;
  generate
    for (i = 0; i < LEAF; i = i + 1) begin : g_lane
      localparam integer LANE = i;

      reg empty_q;

      always @(posedge clk_i) empty_q <= load_i ? !lanes_i[i] : (empty_q || passed_r1[i]);

      assign entries_r1[i] = {empty_q, LANE[LEAF_LEVEL-1:0], magnitudes_i[i*MAG_BITS+:MAG_BITS]};
    end
{%- for round in p.rounds() %}
{%- let r = round.number %}

    for (i = 0; i < {{ round.matches }}; i = i + 1) begin : g_round{{ r }}
      wire [EMPTY:0] a = entries_r{{ r }}[{{ round.ways }}*i], b = entries_r{{ r }}[{{ round.ways }}*i+1];
{%- if round.ways == 4 %}
      wire [EMPTY:0] c = entries_r{{ r }}[4*i+2], d = entries_r{{ r }}[4*i+3];
      wire [1:0] pick = winner_of(a, b, c, d);
{%- else %}
      wire pick = beats(b, a);
{%- endif %}
{%- if round.is_last %}
      wire advance = refill{% if p.has_early_exits() %} && last_round_i[{{ r }}]{% endif %};
{%- else %}
      reg [EMPTY:0] winner_q;

      wire has_room = winner_q[EMPTY] || passed_r{{ r + 1 }}[i];
      wire advance = {% if p.has_early_exits() %}((i == 0) && last_round_i[{{ r }}]) ? refill : {% endif %}has_room;

      always @(posedge clk_i) begin
        if (advance) winner_q <= winners_r{{ r }}[i];
        if (load_i) winner_q[EMPTY] <= 1'b1;
      end
{%- endif %}

      assign winners_r{{ r }}[i] = {% if round.ways == 4 %}pick[1] ? (pick[0] ? d : c) : (pick[0] ? b : a){% else %}pick ? b : a{% endif %};
      assign passed_r{{ r }}[{{ round.ways }}*i+:{{ round.ways }}] = { {{- round.ways - 1 }}'d0, advance} << pick;
{%- if !round.is_last %}
      assign entries_r{{ r + 1 }}[i] = winner_q;
{%- endif %}
    end
{%- endfor %}
  endgenerate

  always @(posedge clk_i) begin
    if (refill) offer_q <= {% for round in p.rounds() %}{% if round.is_last %}winners_r{{ round.number }}[0]{% else if p.has_early_exits() %}last_round_i[{{ round.number }}] ? winners_r{{ round.number }}[0] : {% endif %}{% endfor %};
    if (load_i) offer_q[EMPTY] <= 1'b1;
  end

  assign {lane_o, magnitude_o} = offer_q[EMPTY-1:0];
endmodule
