{%- let streams = p.streams() -%}
// Sends each result's status after its bits, whose last beat waits until then.
module {{ p.name }}_trailer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    input  wire last_i,
    input  wire [{{ streams.output_bits - 1 }}:0] data_i,
    input  wire [{{ streams.status.bits() - 1 }}:0] status_i,
    output wire ready_o,

    output wire last_o,
    output reg  [{{ streams.output_bits - 1 }}:0] data_o,
    input  wire ready_i
);
  localparam W = {{ streams.output_bits }};
  localparam BEATS = {{ streams.trailer_beats() }};
  localparam [BEATS:0] PAYLOAD = 1;

  reg [BEATS:0] beat_q;  // one-hot; its lowest bit stands for all beats before the status
  integer i;

  wire [BEATS*W-1:0] status = {{ verilog::widen("status_i", streams.status.bits(), streams.trailer_beats() * streams.output_bits) }};

  assign last_o  = beat_q[BEATS];
  assign ready_o = ready_i && (last_o || !last_i);

  always @* begin
    data_o = data_i & {W{beat_q[0]}};
    for (i = 0; i < BEATS; i = i + 1) data_o = data_o | (status[i*W+:W] & {W{beat_q[i+1]}});
  end

  always @(posedge clk_i) begin
    if (!rst_ni) beat_q <= PAYLOAD;
    else if (valid_i && last_i && ready_i) beat_q <= {beat_q[BEATS-1:0], last_o};
  end
endmodule
