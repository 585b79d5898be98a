{%- let group_bits = p.terms.ilog2().min(p.terms.ilog2() / 2 + 1) -%}
// Gain control: scales each block by a power of two, so that the decoder's messages have room to
// grow whatever scale the demapper uses.
//
// While the block is loaded, this module adds up its magnitudes and counts its small and its nonzero
// LLRs. Then it has the block halved until the sum is within its limit, and clipped to the size of a
// message. Halving ends early if many LLRs are small, as they are under fading, and it ends one step
// early if many are zero.
module gain_control (
    input  wire clk_i,
    input  wire rst_ni,

    // {% if p.incremental %}By how much each bank's magnitude grows, in two's complement{% else %}The magnitudes of a beat{% endif %}: bit b of term i is bit b * TERMS + i.
{%- if p.incremental %}
    // Above that growth, a term has the classes of the new magnitude and then those of the old one.
{%- endif %}
    input  wire in_take_i,
    input  wire in_closing_i,  // these are the block's last terms
    input  wire [TERM_PLANES*TERMS-1:0] in_terms_i,

    // The block that is stored whole.
    input  wire in_valid_i,
    input  wire in_skip_i,  // the block is not going to be decoded
{%- if p.core.table().is_some() %}
    input  wire [SUM_LIMIT_WIDTH+SMALL_LIMIT_WIDTH+NONZERO_LIMIT_WIDTH-1:0] code_limit_i,  // of the block's table entry
{%- endif %}
    output reg  gain_halve_o,
{%- if !p.core.in_memory() %}
    output reg  gain_clip_o,
{%- endif %}

    output wire out_valid_o,
    input  wire out_ready_i
);
  localparam GROUP = {{ 1usize << group_bits }};  // the terms of one partial sum
  localparam GROUPS = TERMS / GROUP;
  localparam PART_BITS = TERM_BITS + {{ group_bits + 1 }};
  // The width of a block's sum of magnitudes. Its adder is this module's longest path.
{%- if p.incremental %}
  localparam SUM_BITS = STORED_BITS + STAGES + 1;
{%- else %}
  localparam SUM_BITS = TERM_BITS + {% if p.core.stages() as u32 > group_bits + 1 %}STAGES{% else %}STAGES + 1{% endif %};
{%- endif %}
  localparam TALLY_BITS = {{ group_bits + 1 + p.incremental as u32 }};  // of one group's part of a count
  localparam COUNT_BITS = STAGES + 1;  // of a count of a block's LLRs
{%- if p.incremental %}

  // With its top bit inverted, a signed term is an unsigned one that is too large by a constant.
  localparam [TERM_BITS-1:0] OFFSET = 1 << (TERM_BITS - 1);
  localparam [SUM_BITS-1:0] EXCESS = TERMS << (TERM_BITS - 1);
  // Likewise a count gains one for each old magnitude that was not of its class.
  localparam [COUNT_BITS-1:0] COUNT_EXCESS = TERMS;
{%- endif %}

  localparam [2:0] FILLING = 3'd0;
  localparam [2:0] SUMMING = 3'd1;  // the last terms are still on their way
  localparam [2:0] HALVING = 3'd2;
  localparam [2:0] CLIPPING = 3'd3;
  localparam [2:0] READY = 3'd4;

  reg [2:0] state_q;
  reg [TERM_PLANES*TERMS-1:0] terms_q;
  reg terms_valid_q, terms_closing_q, parts_valid_q;
  reg opening_q;  // the next terms begin a block
  reg [SMALL_CLASSES-1:0] halvings_q;  // one-hot, and zero once the classes of small LLRs are used up
  reg [SUM_BITS-1:0] total_q, total_d;

  // A block is halved while its sum is above sum_limit, unless it has more small LLRs than
  // small_limit. With fewer nonzero LLRs than nonzero_limit, it is halved once less.
{%- for (name, _, value) in p.limits %}
  {% if p.core.table().is_some() %}reg [{{ name|upper }}_LIMIT_WIDTH-1:0] {{ name }}_limit{% else %}wire [{{ name|upper }}_LIMIT_WIDTH-1:0] {{ name }}_limit = {{ value }}{% endif %};
{%- endfor %}
{%- if p.core.table().is_some() %}

  always @(posedge clk_i) {nonzero_limit, small_limit, sum_limit} <= code_limit_i;
{%- endif %}

  // The sum and the counts are cleared a cycle before a block's first parts arrive. Only a block that
  // was dropped can still have parts on their way then.
  wire clear = terms_valid_q && opening_q;
  wire [GROUPS*PART_BITS-1:0] parts;
  wire [GROUPS*CLASSES*TALLY_BITS-1:0] tallies;
  wire [CLASSES-1:0] outside;  // each count is beyond its limit

  genvar g, c;
  generate
    for (g = 0; g < GROUPS; g = g + 1) begin : g_group
      reg [TERM_BITS-1:0] term;
      reg [PART_BITS-1:0] part_q, part_d;
      reg [CLASSES-1:0] joined{% if p.incremental %}, left{% endif %};  // the classes that an LLR joins{% if p.incremental %}, and those that it leaves{% endif %}
      reg [CLASSES*TALLY_BITS-1:0] tallies_q, tallies_d;
      integer i, b;

      always @* begin
        part_d = {PART_BITS{1'b0}};
        tallies_d = {CLASSES * TALLY_BITS{1'b0}};
        for (i = 0; i < GROUP; i = i + 1) begin
          for (b = 0; b < TERM_BITS; b = b + 1) term[b] = terms_q[b*TERMS+g*GROUP+i];
          part_d = part_d + { {(PART_BITS - TERM_BITS){1'b0}}, term{% if p.incremental %} ^ OFFSET{% endif %}};
{%- if !p.incremental %}
          joined = classes(term);
{%- endif %}
          for (b = 0; b < CLASSES; b = b + 1) begin
{%- if p.incremental %}
            joined[b] = terms_q[(TERM_BITS+b)*TERMS+g*GROUP+i];
            left[b] = terms_q[(TERM_BITS+CLASSES+b)*TERMS+g*GROUP+i];
{%- endif %}
            tallies_d[b*TALLY_BITS+:TALLY_BITS] = tallies_d[b*TALLY_BITS+:TALLY_BITS]
                + {% if p.incremental %}{ {(TALLY_BITS - 1){1'b0}}, !left[b]} + {% endif %}{% if p.terms > 1 || p.incremental %}{ {(TALLY_BITS - 1){1'b0}}, joined[b]}{% else %}joined[b]{% endif %};
          end
        end
      end

      always @(posedge clk_i) {part_q, tallies_q} <= {part_d, tallies_d};

      assign parts[g*PART_BITS+:PART_BITS] = part_q;
      assign tallies[g*CLASSES*TALLY_BITS+:CLASSES*TALLY_BITS] = tallies_q;
    end

    for (c = 0; c < CLASSES; c = c + 1) begin : g_class
      reg [COUNT_BITS-1:0] count_q, count_d;
      integer i;

      always @* begin
        count_d = count_q{% if p.incremental %} - COUNT_EXCESS{% endif %};
        for (i = 0; i < GROUPS; i = i + 1) begin
          count_d = count_d
              + { {(COUNT_BITS - TALLY_BITS){1'b0}}, tallies[(i*CLASSES+c)*TALLY_BITS+:TALLY_BITS]};
        end
      end

      always @(posedge clk_i) begin
        if (clear) count_q <= {COUNT_BITS{1'b0}};
        else if (parts_valid_q) count_q <= count_d;
      end

      assign outside[c] = (c < SMALL_CLASSES) ? (count_q > small_limit)
{%- if p.rule.tiny.is_some() %}
                        : (c == SMALL_CLASSES) ? (count_q > (small_limit >> 1))
{%- endif %}
                        : (count_q < nonzero_limit);
    end
  endgenerate

  integer part;

  always @* begin
    total_d = total_q{% if p.incremental %} - EXCESS{% endif %};
    for (part = 0; part < GROUPS; part = part + 1) begin
      total_d = total_d + { {(SUM_BITS - PART_BITS){1'b0}}, parts[part*PART_BITS+:PART_BITS]};
    end
  end

  wire [SUM_BITS-1:0] most = { {(SUM_BITS - SUM_LIMIT_WIDTH){1'b0}}, sum_limit};
  wire many_zeros = outside[CLASSES-1];
  wire many_small = |(outside[SMALL_CLASSES-1:0] & halvings_q){% if p.rule.tiny.is_some() %} || outside[SMALL_CLASSES]{% endif %};
  wire too_large = !in_skip_i && !many_small && (many_zeros ? ((total_q >> 1) > most) : (total_q > most));
  wire halving = state_q == HALVING;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= FILLING;
      terms_valid_q <= 1'b0;
      parts_valid_q <= 1'b0;
      opening_q <= 1'b1;
      gain_halve_o <= 1'b0;
{%- if !p.core.in_memory() %}
      gain_clip_o <= 1'b0;
{%- endif %}
    end else begin
      case (state_q)
        FILLING: if (in_valid_i) state_q <= SUMMING;
        SUMMING: state_q <= HALVING;
        HALVING: if (!too_large) state_q <= CLIPPING;
        CLIPPING: state_q <= READY;
        default: if (out_ready_i) state_q <= FILLING;
      endcase
      terms_valid_q <= in_take_i;
      parts_valid_q <= terms_valid_q;
      if (terms_valid_q) opening_q <= terms_closing_q;
      gain_halve_o <= halving && too_large;
{%- if !p.core.in_memory() %}
      gain_clip_o <= halving && !too_large;
{%- endif %}
    end

    terms_q <= in_terms_i;
    terms_closing_q <= in_closing_i;
    halvings_q <= {halvings_q[SMALL_CLASSES-2:0] & {(SMALL_CLASSES - 1){halving}}, !halving};
    if (clear) total_q <= {SUM_BITS{1'b0}};
    else if (parts_valid_q) total_q <= total_d;
    else if (halving) total_q <= total_q >> 1;
  end

  assign out_valid_o = state_q == READY;

`ifndef SYNTHESIS
  assert the_buffer_holds_the_block_while_it_is_scaled (.holds_i(in_valid_i || (state_q == FILLING)), .*);
  assert the_sum_is_whole_before_it_is_compared (.holds_i(!(halving && (terms_valid_q || parts_valid_q))), .*);
`endif
endmodule
