{%- let lanes = p.core.lanes() -%}
{%- if p.recovers() -%}
// One bit plane of the beat that is in rate recovery.
module {{ p.name }}_buffer (
    input  wire clk_i,
    input  wire shift_i,
    input  wire [{{ lanes - 1 }}:0] beat_i,
    output reg  [{{ lanes - 1 }}:0] data_o
);
  always @(posedge clk_i) if (shift_i) data_o <= beat_i;
{%- else if p.programmable() -%}
// One bit plane of the frame that is being loaded. Each beat has its place, whatever the frame's length.
module {{ p.name }}_buffer (
    input  wire clk_i,
    input  wire [{{ p.n / lanes - 1 }}:0] shift_i,  // one-hot
    input  wire [{{ lanes - 1 }}:0] beat_i,
    output reg  [{{ p.n - 1 }}:0] data_o
);
  localparam LANES = {{ lanes }};

  integer i;

  always @(posedge clk_i) begin
    for (i = 0; i < {{ p.n / lanes }}; i = i + 1) if (shift_i[i]) data_o[i*LANES+:LANES] <= beat_i;
  end
{%- else -%}
{%- let size = lanes * p.core.input_beats() -%}
{%- let sent = p.spec.chain().transmitted_bits() -%}
// One bit plane of the frame that is being loaded. This format repeats no bit, so rate recovery
// (TS 38.212, 5.4.1) is only wiring: it undoes the interleavers, and fills in the bits not sent.
module {{ p.name }}_buffer {% if !p.spec.chain().shortened().is_empty() %}#(
    parameter [0:0] CERTAIN = 1'b1  // this bit of the LLR of a known zero
) {% endif %}(
    input  wire clk_i,
    input  wire shift_i,
    input  wire [{{ lanes - 1 }}:0] beat_i,
    output wire [{{ p.n - 1 }}:0] data_o  // in the order of graph 0
);
  reg [{{ size - 1 }}:0] data_q;
{%- if size == lanes && sent < size %}
  wire unused_padding = ^data_q[{{ size - 1 }}:{{ sent }}];
{%- endif %}

  always @(posedge clk_i) if (shift_i) data_q <= {% if lanes < size %}{beat_i, data_q[{{ size - 1 }}:{{ lanes }}]}{% else %}beat_i{% endif %};

  assign data_o = {{ p.wired_positions() }};
{%- endif %}
endmodule
