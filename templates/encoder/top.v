{%- let streams = p.streams() -%}
// The encoder that goes with {{ p.core.name() }}. README.md has its datasheet.
//
{%- if p.programmable() %}
// Codes    a table of its own, with the decoder's registers; registers.md describes it
{%- else %}
// Code     {{ p.spec.describe() }}
{%- endif %}
// Input    beats of {{ streams.input_bits }} payload bits, bit 0 lowest
// {% if p.in_band() %}Header {% else %}User   {% endif %}  {{ streams.user }}
// Output   beats of {{ streams.output_bits }} code bits, bit 0 lowest
// {% if p.in_band() %}Trailer{% else %}Status {% endif %}  {{ streams.status }}
module {{ p.name }} (
{% include "clocking.v" %}
{%- include "streams.v" %}
);
  localparam N = {{ p.n }};
  localparam W = {{ streams.output_bits }};
{%- if p.programmable() %}
  localparam GRAPH_BITS = {{ p.graph_bits }};
{% include "core/table/ports.v" %}
{%- endif %}

  // The beat that is taken, and the frame that is held until it is released.
  wire take, full, released{% if p.programmable() %}, frame_begin, frame_end{% endif %};
  wire [{{ p.beat_bits() - 1 }}:0] beat;
{%- for signal in p.held() %}
  wire {{ signal.range() }}{{ signal.name }};
{%- endfor %}

  // The beat that is sent.
  wire sent_valid, sent_ready, sent_last;
  wire [W-1:0] sent_data;
  wire [{{ streams.status.bits() - 1 }}:0] sent_status;
{%- include "stream/input/heading.v" %}

  {{ p.name }}_framer framer (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- include "stream/input/framed.v" %}
{%- if p.programmable() %}
      .offered_entry_o(offered_entry),
      .enabled_i(offered_enabled),
      .payload_i(offered_payload),
      .begin_o(frame_begin),
      .end_o(frame_end),
{%- endif %}
      .take_o(take),
      .beat_o(beat),
      .full_o(full),
{%- for signal in p.held() %}
      .{{ signal.name }}_o({{ signal.name }}),
{%- endfor %}
      .release_i(released)
  );

{% if p.programmable() %}{% include "encoder/programmable/instances.v" %}

{{ p.table.trim_end() }}{% else %}{% include "encoder/fixed/instances.v" %}{% endif %}

  assign m_axis_tvalid = sent_valid;
{%- if p.in_band() %}
  assign m_axis_tkeep = {(W / 8){1'b1}};

  {{ p.name }}_trailer trailer (
      .clk_i   (aclk),
      .rst_ni  (aresetn),
      .valid_i (sent_valid),
      .last_i  (sent_last),
      .data_i  (sent_data),
      .status_i(sent_status),
      .ready_o (sent_ready),
      .last_o  (m_axis_tlast),
      .data_o  (m_axis_tdata),
      .ready_i (m_axis_tready)
  );
{%- else %}
  assign m_axis_tlast = sent_last;
  assign m_axis_tdata = sent_data;
  assign m_axis_tuser = sent_status;
  assign sent_ready = m_axis_tready;
{%- endif %}
endmodule
