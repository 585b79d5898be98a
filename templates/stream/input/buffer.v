// One bit plane of the block that is being loaded.
{%- match p.input %}
{%- when Input::Banked %} Each bank reads and writes one of its rows in a cycle.
{%- when Input::Addressed %} Each beat has its own place, whatever the frame's length.
{%- else %} It is a shift register, and the wiring of its
// output takes the bits from the order in which they were sent to the order of the engine's rows.
{%- if p.core.own().chain().rate_matching().is_some() %}
// This code repeats no bit, so that wiring is all of its rate recovery{% if p.core.own().origin().format().is_some() %} (TS 38.212, 5.4.1){% endif %}.
{%- endif %}
{%- endmatch %}
module {{ p.plane_module() }} {% if p.scales || p.wires_shortening() %}#(
{%- if p.wires_shortening() %}
    parameter [0:0] CERTAIN = 1'b1{% if p.scales %},{% endif %}  // this plane's bit of the LLR of a known zero
{%- endif %}
{%- if p.scales %}
    parameter [0:0] HALVES = 1'b1,  // the plane holds a bit of the magnitude
    parameter [0:0] CLIPS = 1'b1  // a message has that bit too
{%- endif %}
) {% endif %}(
    input  wire clk_i,
{%- if p.input == Input::Banked %}
    input  wire [N-1:0] read_i,
    output reg  [BANKS-1:0] old_o,
    input  wire [N-1:0] write_i,
    input  wire [BANKS-1:0] beat_i,
{%- else %}
    input  wire {% if p.input == Input::Addressed %}[N/LANES-1:0] write_i,  // one-hot{% else %}write_i,{% endif %}
    input  wire [LANES-1:0] beat_i,
{%- endif %}
{%- if p.scales %}

    // Gain control.
    input  wire gain_halve_i,
    input  wire [PLANE_BITS-1:0] halved_i,  // this plane once the block is halved
    input  wire [PLANE_BITS-1:0] clip_i,  // the LLRs to set to full scale
    output wire [PLANE_BITS-1:0] held_o,
{% endif %}
    output wire [N-1:0] data_o  // in the order of the engine's rows
);
{%- if p.input == Input::Addressed %}
  localparam GROUP = {{ verilog::loop_length(p.core.length() / p.core.lanes()) }};  // tools limit the passes of one loop
{% endif %}
  reg [PLANE_BITS-1:0] data_q;
{%- if p.scales %}

  wire [PLANE_BITS-1:0] scaled = (HALVES && gain_halve_i) ? halved_i : (data_q | (clip_i & {PLANE_BITS{CLIPS}}));

  assign held_o = data_q;
{%- endif %}
{% match p.input %}
{%- when Input::Banked %}
  integer row;

  always @* begin
    old_o = {BANKS{1'b0}};
    for (row = 0; row < N / BANKS; row = row + 1) begin
      old_o = old_o | (data_q[row*BANKS+:BANKS] & read_i[row*BANKS+:BANKS]);
    end
  end

  always @(posedge clk_i) data_q <= ({% if p.scales %}scaled{% else %}data_q{% endif %} & ~write_i) | ({(N / BANKS){beat_i}} & write_i);
{%- when Input::Addressed %}
  genvar g;
  generate
    for (g = 0; g < N / LANES; g = g + GROUP) begin : g_group
      integer i;

      always @(posedge clk_i) begin
        for (i = g; i < g + GROUP; i = i + 1) begin
          if (write_i[i]) data_q[i*LANES+:LANES] <= beat_i;
{%- if p.scales %}
          else data_q[i*LANES+:LANES] <= scaled[i*LANES+:LANES];
{%- endif %}
        end
      end
    end
  endgenerate
{%- else %}{% let sent = p.core.own().chain().transmitted_bits() %}
{%- if sent < p.core.lanes() && !p.scales %}
  wire unused_padding = ^data_q[PLANE_BITS-1:{{ sent }}];
{% endif %}
  always @(posedge clk_i) begin
    if (write_i) data_q <= {% if p.core.input_beats() > 1 %}{beat_i, data_q[PLANE_BITS-1:LANES]}{% else %}beat_i{% endif %};
{%- if p.scales %}
    else data_q <= scaled;
{%- endif %}
  end
{%- endmatch %}

  assign data_o = {{ p.rows() }};
endmodule
