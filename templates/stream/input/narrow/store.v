// Collects a frame's LLRs in memory, and holds them for the feeder.
module store (
    input  wire clk_i,

    input  wire in_take_i,
    input  wire [{{ p.index_bits() - 1 }}:0] in_index_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
{%- if p.has_gain_control() %}
    output wire [{{ p.term_bits() * p.core.lanes() - 1 }}:0] out_terms_o,
{%- endif %}

    // A beat's LLRs follow its number by two cycles.
    input  wire [{{ p.index_bits() - 1 }}:0] out_address_i,
    output reg  [{{ p.input_planes() * p.core.lanes() - 1 }}:0] out_llrs_o
);
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam W = {{ p.input_planes() }};

  wire [W*LANES-1:0] planes, read;

  lanes lanes (.beat_i(in_data_i), .planes_o(planes));
{%- if p.has_gain_control() %}

  assign out_terms_o = planes[(W-1)*LANES-1:0];
{%- endif %}

  reg take_q;
  reg [INDEX_BITS-1:0] index_q;
  reg [W*LANES-1:0] beat_q;
  integer i, b;

  always @(posedge clk_i) begin
    take_q <= in_take_i;
    index_q <= in_index_i;
    for (i = 0; i < LANES; i = i + 1) for (b = 0; b < W; b = b + 1) beat_q[i*W+b] <= planes[b*LANES+i];
    out_llrs_o <= read;
  end

  {{ p.ram(p.input_planes() * p.core.lanes(), p.index_bits()) }} beats (
      .clk_i          (clk_i),
      .write_i        (take_q),
      .write_address_i(index_q),
      .data_i         (beat_q),
      .read_address_i (out_address_i),
      .data_o         (read)
  );
endmodule
