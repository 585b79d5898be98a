// The frames that the column decodes, in four slots: two for graph 0 of alternate frames, and two
// for alternate later graphs. It is written a group at a time, and read a word at a time.
//
// The input and the shuffler share the write port. The input goes first, and never twice running.
module channel (
    input  wire clk_i,
    input  wire rst_ni,
{% for writer in ["loaded", "shuffled"] %}
    input  wire {{ writer }}_write_i,
    input  wire {{ writer }}_slot_i,
{%- for signal in p.write_signals() %}
    input  wire {{ signal.range() }}{{ writer }}_{{ signal.name }}_i,
{%- endfor %}
{% endfor %}
    // A word's messages follow it by a cycle. Each is a row's, the top one of a PE first.
    input  wire [1:0] slot_i,
    input  wire [{{ p.word_bits() - 1 }}:0] word_i,
    output wire [{{ 2 * p.pes() * p.q - 1 }}:0] llrs_o,   // in the layout of the last stage,
    output wire [{{ 2 * p.pes() - 1 }}:0] prior_o,  // and the frozen bits in that of the first

    // The same for the stop test: the frozen bits of the top rows, then those of the bottom rows.
    input  wire [{{ p.word_bits() - 1 }}:0] tested_word_i,
    output wire [{{ 2 * p.pes() - 1 }}:0] frozen_o
);
  localparam PES = {{ p.pes() }};
  localparam GROUP = {{ p.group() }};
  localparam GROUPS = PES / GROUP;  // of half a word
  localparam BANK_BITS = {{ p.pe_bits() + 1 - p.group_bits() }};
  localparam WORD_BITS = {{ p.word_bits() }};

  reg write_q, waiting_q, waiting_slot_q;
  reg [1:0] slot_q;
{%- for signal in p.write_signals() %}
  reg {{ signal.range() }}{{ signal.name }}_q;
{%- endfor %}

  always @(posedge clk_i) begin
    write_q <= loaded_write_i || shuffled_write_i || waiting_q;
    waiting_q <= rst_ni && loaded_write_i && shuffled_write_i;
    waiting_slot_q <= shuffled_slot_i;
    slot_q <= loaded_write_i ? {1'b0, loaded_slot_i} : {1'b1, waiting_q ? waiting_slot_q : shuffled_slot_i};
{%- for signal in p.write_signals() %}
    {{ signal.name }}_q <= loaded_write_i ? loaded_{{ signal.name }}_i : shuffled_{{ signal.name }}_i;
{%- endfor %}
  end

  genvar half, g, i;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      for (g = 0; g < GROUPS; g = g + 1) begin : g_group
        localparam integer BANK = half * GROUPS + g;

        wire by_place = write_q && (location_q[BANK_BITS-1:0] == BANK[BANK_BITS-1:0]);
        wire by_row = write_q && (rows_q[BANK_BITS-1:0] == BANK[BANK_BITS-1:0]);
        wire [GROUP*Q-1:0] llrs;

        {{ p.ram(p.group() * p.q, p.word_bits() + 2) }} messages (
            .clk_i(clk_i), .write_i(by_place), .write_address_i({slot_q, location_q[BANK_BITS+:WORD_BITS]}),
            .data_i(llrs_q), .read_address_i({slot_i, word_i}), .data_o(llrs)
        );

        {{ p.ram(p.group(), p.word_bits() + 2) }} frozen (
            .clk_i(clk_i), .write_i(by_place), .write_address_i({slot_q, location_q[BANK_BITS+:WORD_BITS]}),
            .data_i(frozen_q), .read_address_i({slot_i, tested_word_i}), .data_o(frozen_o[BANK*GROUP+:GROUP])
        );

        {{ p.ram(p.group(), p.word_bits() + 2) }} prior (
            .clk_i(clk_i), .write_i(by_row), .write_address_i({slot_q, rows_q[BANK_BITS+:WORD_BITS]}),
            .data_i(prior_q), .read_address_i({slot_i, word_i}), .data_o(prior_o[BANK*GROUP+:GROUP])
        );

        for (i = 0; i < GROUP; i = i + 1) begin : g_row
          assign llrs_o[(2*(g*GROUP+i)+half)*Q+:Q] = llrs[i*Q+:Q];
        end
      end
    end
  endgenerate

`ifndef SYNTHESIS
  {{ p.assert("a_write_waits_one_cycle_at_most", "!(waiting_q && (loaded_write_i || shuffled_write_i))") }}
`endif
endmodule
