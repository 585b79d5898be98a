{%- let segments = p.core.has_segments() -%}
// Makes a frame's status word as the checker accepts the word of the frame's last block.
{%- if segments %}
// A frame of two segments is good if both are. It has the greater of their list indices, the flags of
// both, and the sum of any iterations, up to the field's limit.
{%- endif %}
module status (
{%- if segments %}
    input  wire clk_i,
{% endif %}
    // The engine's word, and the checker's verdict on it.
    input  wire in_accept_i,
    input  wire in_failed_i,
    input  wire [LIST_INDEX_BITS-1:0] in_list_index_i,
{%- if p.iterates %}
    input  wire [TOTAL_BITS-1:0] in_iterations_i,
{%- endif %}
{%- for flag in p.engine_flags %}
    input  wire in_{{ flag }}_i,  // a flag that the engine adds to the status
{%- endfor %}
{%- if p.core.architecture().rntis > 1 %}
    input  wire [RNTIS-1:0] in_fits_i,  // the RNTIs that the word's CRC holds for
{%- endif %}

    // The block's side fields.
    input  wire [TAG_BITS-1:0] in_tag_i,
    input  wire in_malformed_i,
{%- if p.core.passes_overflow() %}
    input  wire in_overflow_i,  // the block is the rest of a long packet, and gives no result
{%- endif %}
{%- if p.core.has_rate_recovery() %}
    input  wire in_last_i,
{%- endif %}
{%- if segments %}
    input  wire in_second_i,
    input  wire in_skip_i,
{%- endif %}
{%- if p.core.table().is_some() %}
    input  wire in_empty_i,

    output wire out_end_o,  // a frame stops using its table entry
{%- else %}
{% endif %}
    output wire out_result_o,  // a frame's result is ready
    output reg  [STATUS_BITS-1:0] out_status_o
);
  wire frame_ends = in_accept_i{% if p.core.has_rate_recovery() %} && in_last_i{% endif %};

  assign out_result_o = frame_ends{% if p.core.passes_overflow() %} && !in_overflow_i{% endif %};
{%- if p.core.table().is_some() %}
  assign out_end_o = frame_ends && !in_empty_i;
{%- endif %}
{%- if segments %}

  // The status of the previous block, which counts if this block is a second segment.
  reg failed_q{% for flag in p.engine_flags %}, {{ flag }}_q{% endfor %};
  reg [LIST_INDEX_BITS-1:0] list_index_q;

  wire joining = in_second_i && !in_skip_i;
  wire [LIST_INDEX_BITS-1:0] list_index =
      (joining && (list_index_q > in_list_index_i)) ? list_index_q : in_list_index_i;

  always @(posedge clk_i) begin
    if (in_accept_i) begin
      failed_q <= in_failed_i;
      list_index_q <= in_list_index_i;
{%- for flag in p.engine_flags %}
      {{ flag }}_q <= in_{{ flag }}_i;
{%- endfor %}
    end
  end
{%- if p.iterates %}

  localparam SUM_BITS = STATUS_ITERATIONS_BITS;
  localparam [SUM_BITS-TOTAL_BITS:0] PADDING = 0;

  reg [TOTAL_BITS-1:0] iterations_q;

  wire [SUM_BITS:0] sum = {PADDING, in_iterations_i} + {PADDING, iterations_q & {TOTAL_BITS{joining}}};

  always @(posedge clk_i) if (in_accept_i) iterations_q <= in_iterations_i;
{%- endif %}
{%- endif %}

  always @* begin{% if p.core.architecture().rntis > 1 %} : assemble
    integer i;{% endif %}
    out_status_o = {STATUS_BITS{1'b0}};
    out_status_o[STATUS_GOOD] = !in_failed_i{% if segments %} && !(joining && failed_q){% endif %};
    out_status_o[STATUS_FRAMING_ERROR] = in_malformed_i;
{%- if p.core.table().is_some() %}
    out_status_o[STATUS_EMPTY_ENTRY] = in_empty_i;
{%- endif %}
{%- for flag in p.engine_flags %}
    out_status_o[STATUS_{{ flag|upper }}] = in_{{ flag }}_i{% if segments %} || (joining && {{ flag }}_q){% endif %};
{%- endfor %}
    out_status_o[STATUS_GRAPH+:LIST_INDEX_BITS] = {% if segments %}list_index{% else %}in_list_index_i{% endif %};
{%- if p.iterates && segments %}
    out_status_o[STATUS_ITERATIONS+:SUM_BITS] = sum[SUM_BITS-1:0] | {SUM_BITS{sum[SUM_BITS]}};
{%- else if p.iterates %}
    out_status_o[STATUS_ITERATIONS+:TOTAL_BITS] = in_iterations_i;
{%- endif %}
    out_status_o[STATUS_TAG+:TAG_BITS] = in_tag_i;
{%- if p.core.architecture().rntis > 1 %}
    // The status names the first RNTI that fits.
    for (i = RNTIS - 1; i >= 0; i = i - 1) begin
      if (in_fits_i[i] && !in_failed_i) begin
        out_status_o[STATUS_WHICH_RNTI+:STATUS_WHICH_RNTI_BITS] = i[STATUS_WHICH_RNTI_BITS-1:0];
      end
    end
{%- endif %}
  end
endmodule
