// Collects a frame's LLRs in memory, and holds them for the feeder.
module {{ p.name }}_store (
    input  wire clk_i,

    input  wire take_i,
    input  wire [{{ p.index_bits() - 1 }}:0] taken_index_i,
    input  wire [{{ p.core.input_bits() - 1 }}:0] beat_i,
{%- if p.gains() %}
    output wire [{{ p.term_bits() * p.core.lanes() - 1 }}:0] magnitudes_o,
{%- endif %}

    // A beat's LLRs follow its number by two cycles.
    input  wire [{{ p.index_bits() - 1 }}:0] index_i,
    output reg  [{{ p.input_planes() * p.core.lanes() - 1 }}:0] llrs_o
);
  localparam LANES = {{ p.core.lanes() }};
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam W = {{ p.input_planes() }};

  wire [W*LANES-1:0] planes, read;

  {{ p.name }}_lanes lanes (.beat_i(beat_i), .planes_o(planes));
{%- if p.gains() %}

  assign magnitudes_o = planes[(W-1)*LANES-1:0];
{%- endif %}

  reg take_q;
  reg [INDEX_BITS-1:0] index_q;
  reg [W*LANES-1:0] beat_q;
  integer i, b;

  always @(posedge clk_i) begin
    take_q <= take_i;
    index_q <= taken_index_i;
    for (i = 0; i < LANES; i = i + 1) for (b = 0; b < W; b = b + 1) beat_q[i*W+b] <= planes[b*LANES+i];
    llrs_o <= read;
  end

  {{ p.ram(p.input_planes() * p.core.lanes(), p.index_bits()) }} beats (
      .clk_i          (clk_i),
      .write_i        (take_q),
      .write_address_i(index_q),
      .data_i         (beat_q),
      .read_address_i (index_i),
      .data_o         (read)
  );
endmodule
