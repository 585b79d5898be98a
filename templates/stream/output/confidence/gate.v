// Holds a result back until the meter has its confidence, and puts that into the status.
{%- if p.has_threshold %}
// A frame whose confidence is below the threshold is reported as not good.
{%- endif %}
module confidence_gate (
    // The meter.
    input  wire in_measuring_i,
{%- if p.has_threshold %}
    input  wire in_doubted_i,
{%- endif %}
    input  wire [CONFIDENCE_BITS-1:0] in_confidence_i,

    // The unloader.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [OUT_DATA_BITS-1:0] in_data_i,
    input  wire [STATUS_BITS-1:0] in_user_i,

    // Data and status are zero while no beat is offered.
    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  reg [STATUS_BITS-1:0] status;

  always @* begin
    status = in_user_i;
    status[STATUS_CONFIDENCE+:CONFIDENCE_BITS] = in_confidence_i;
{%- if p.has_threshold %}
    if (in_doubted_i) status[STATUS_GOOD] = 1'b0;
{%- if p.core.architecture().rntis > 1 %}
    if (in_doubted_i) status[STATUS_WHICH_RNTI+:STATUS_WHICH_RNTI_BITS] = {STATUS_WHICH_RNTI_BITS{1'b0}};
{%- endif %}
{%- endif %}
  end

  assign in_ready_o = out_ready_i && !in_measuring_i;
  assign out_valid_o = in_valid_i && !in_measuring_i;
  assign out_last_o = in_last_i && out_valid_o;
  assign out_data_o = in_data_i & {OUT_DATA_BITS{out_valid_o}};
  assign out_user_o = status & {STATUS_BITS{out_valid_o}};
endmodule
