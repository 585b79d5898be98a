// The stop rule. As an iteration begins, the column decides the bits left of the last stage. A run
// ends when those, carried to u through the XOR stages, have zeros in all frozen positions.
//
// The words come from the last down, so the one that a word adds across words has come already.
// A signal's number is the cycle of a word's passage. The outcome is held until it is taken.
module stop (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire sample_i,  // a word of the last stage begins its passage
    input  wire warm_i,    // it is tested
    input  wire [{{ p.word_bits() - 1 }}:0] word_i,
    input  wire at_limit_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] iterations_i,
{%- if p.budgeted() %}
    input  wire spent_i,
    output reg  spent_o,  // with done_o
{%- endif %}
{%- include "engine/bpl/folded/stages_port.v" %}

    input  wire [{{ 2 * p.pes() - 1 }}:0] bits5_i,
    input  wire [{{ p.pes() - 1 }}:0] erased5_i,
{%- if p.kicks() %}
    output wire sample5_o,
    output wire [{{ p.word_bits() - 1 }}:0] word5_o,
    output wire [{{ p.pes() - 1 }}:0] used_o,
{%- endif %}

    output wire [{{ p.word_bits() - 1 }}:0] word6_o,
    input  wire [{{ 2 * p.pes() - 1 }}:0] frozen7_i,

    // The word of u.
    output wire test7_o,
    output wire [{{ p.word_bits() - 1 }}:0] word7_o,
    output reg  [{{ 2 * p.pes() - 1 }}:0] u7_o,

    input  wire clear_i,  // the outcome is taken, or the run is abandoned
    output reg  done_o,
    output reg  candidate_o,
    output reg  [{{ p.iteration_bits - 1 }}:0] iterations_o
);
  localparam PES = {{ p.pes() }};
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam PART = {{ p.pes().min(16) }};  // the bits that one cycle gathers into one
  localparam PARTS = 2 * PES / PART;

{% include "engine/bpl/folded/geometry.v" %}

  reg [8:1] test_q;
  reg [8*WORD_BITS-1:0] words_q;
  reg at_limit_q;

  wire [WORD_BITS-1:0] last_word = last_place[PLACE_BITS-1:PE_BITS+1];
  wire unused_place = ^last_place[PE_BITS:0];

  assign word6_o = words_q[5*WORD_BITS+:WORD_BITS];
  assign word7_o = words_q[6*WORD_BITS+:WORD_BITS];
  assign test7_o = test_q[7];

  // The PEs that hold rows of the code.
  reg [PES-1:0] used;

  always @* begin
    case (spread)
{%- for spread in p.spreads() %}
      4'd{{ spread }}: used = { {{- p.pes() >> spread }}{ {{- 1usize << spread }}'d1}};
{%- endfor %}
      default: used = {PES{1'b1}};
    endcase
  end

  // The XOR stages within a word.
  wire [2*PES-1:0] within0 = bits5_i & {2{used}};
{%- for stage in 0..p.pe_bits() %}
  wire [2*PES-1:0] within{{ stage + 1 }} = within{{ stage }} ^ ((within{{ stage }} >> {{ 1usize << stage }}) & { {{- p.pes() >> stage }}{ {{- 1usize << stage }}'d0, { {{- 1usize << stage }}{1'b1}}}});
{%- endfor %}

  // Those across words.
  reg [2*PES-1:0] across0;
  wire [WORD_BITS-1:0] adds = ~word6_o & last_word;
{%- for stage in 0..p.word_bits() %}

  reg [{{ 1usize << stage }}*2*PES-1:0] earlier{{ stage }}_q;
  wire [2*PES-1:0] across{{ stage + 1 }} = across{{ stage }} ^ (earlier{{ stage }}_q[0+:2*PES] & {2 * PES{adds[{{ stage }}]}});
  always @(posedge clk_i) earlier{{ stage }}_q <= {% if stage > 0 %}{across{{ stage }}, earlier{{ stage }}_q[{{ 1usize << stage }}*2*PES-1:2*PES]}{% else %}across0{% endif %};
{%- endfor %}

  reg [PES-1:0] erased6_q;
  reg erased7_q, erased8_q, failed_q;
  reg [PARTS-1:0] wrong8_q;
  integer i;

  wire [2*PES-1:0] wrong7 = u7_o & frozen7_i;
  wire failed8 = failed_q || erased8_q || (|wrong8_q);
  wire ends8 = test_q[8] && (words_q[7*WORD_BITS+:WORD_BITS] == {WORD_BITS{1'b0}});

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      test_q <= 8'd0;
      done_o <= 1'b0;
    end else begin
      test_q <= {test_q[7:1], sample_i && warm_i};
      if (ends8) done_o <= at_limit_q || !failed8;
    end

    words_q <= {words_q[0+:7*WORD_BITS], word_i};
    if (sample_i) begin
      at_limit_q <= at_limit_i;
      iterations_o <= iterations_i;
{%- if p.budgeted() %}
      spent_o <= spent_i;
{%- endif %}
    end

    across0 <= within{{ p.pe_bits() }};
    u7_o <= across{{ p.word_bits() }};
    erased6_q <= erased5_i & used;
    erased7_q <= |erased6_q;
    erased8_q <= erased7_q;
    for (i = 0; i < PARTS; i = i + 1) wrong8_q[i] <= |wrong7[i*PART+:PART];
    failed_q <= test_q[8] && failed8;
    if (ends8) candidate_o <= !failed8;
  end
{%- if p.kicks() %}

  reg [5:1] sample_q;

  always @(posedge clk_i) sample_q <= {sample_q[4:1], sample_i};

  assign sample5_o = sample_q[5];
  assign word5_o = words_q[4*WORD_BITS+:WORD_BITS];
  assign used_o = used;
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("no_test_follows_an_outcome", "!(done_o && (|test_q))") }}
`endif
endmodule
