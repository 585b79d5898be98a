// {% if p.recovers() %}Holds a beat's LLRs as bit planes, for rate recovery.{% else %}Collects a frame's LLRs as bit planes, while the frame before it is decoded.{% endif %}
module {{ p.name }}_loader (
    input  wire clk_i,
    input  wire {% if p.addressed() %}[{{ p.n / p.core.lanes() - 1 }}:0] take_i,  // one-hot: which beat{% else %}take_i,{% endif %}
    input  wire [{{ p.core.input_bits() - 1 }}:0] beat_i,
    output wire [{{ p.q * p.loader_bits() - 1 }}:0] llrs_o
);
  localparam N = {{ p.loader_bits() }};
  localparam Q = {{ p.q }};
  localparam W = {{ p.core.lane_bits() }};
{% for lane in 0..p.core.lanes() %}
  wire [Q-1:0] m{{ lane }};  {{ p.name }}_lane lane{{ lane }} (.llr_i(beat_i[{{ lane }}*W+:W]), .message_o(m{{ lane }}));
{%- endfor %}

  genvar b;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      {{ p.name }}_buffer {% if p.wires_shortening() %}#(.CERTAIN(b < Q - 1)) {% endif %}buffer (
          .clk_i (clk_i),
          .take_i(take_i),
          .data_o(llrs_o[b*N+:N]),
          .beat_i({{ p.lane_plane() }})
      );
    end
  endgenerate
endmodule
