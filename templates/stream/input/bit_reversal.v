// Brings a block of a plain code from bit-reversed into natural order, whatever its length.
module bit_reversal (
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
{%- if p.core.has_rate_recovery() %}
    input  wire [CODE_LINK_BITS-1:0] code_link_i,
{%- endif %}
    input  wire [Q*N-1:0] in_llrs_i,  // as bit planes
    output wire [Q*N-1:0] out_llrs_o
);
  wire [CODE_STAGES_BITS-1:0] stages = {% if p.core.has_rate_recovery() %}(code_link_i != LINK_PLAIN) ? 4'd0 : {% endif %}code_stages_i;

  genvar b;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      reverser u_reverser (.data_i(in_llrs_i[b*N+:N]), .data_o(out_llrs_o[b*N+:N]), .*);
    end
  endgenerate
endmodule
