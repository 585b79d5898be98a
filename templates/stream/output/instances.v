{%- let k = p.core.payload_capacity() %}  localparam PAYLOAD_BITS = {{ k }};
  localparam STATUS_GRAPH_BITS = {{ sideband::GRAPH_BITS }};
  localparam STATUS_ITERATION_BITS = {{ sideband::ITERATION_BITS }};
{%- if p.programmable() %}
  localparam [12:0] EMPTY_LENGTH = 1;  // a frame for an empty entry gets one beat
{%- endif %}

  wire good{% if p.has_scl() %}, scl{% endif %};
{%- if p.core.takes_rnti() %}
  wire [{{ p.rntis() - 1 }}:0] fits;  // the RNTIs that the word's CRC holds for
{%- endif %}
  wire [PAYLOAD_BITS-1:0] payload;
  wire [STATUS_GRAPH_BITS-1:0] graph;
  wire [STATUS_ITERATION_BITS-1:0] iterations;

  wire skip = malformed{% if p.programmable() %} | empty{% endif %};
  wire frame_end = accept{% if p.recovers() %} & last{% endif %};
  wire result = frame_end{% if p.silences() %} & ~silent{% endif %};

{% if !p.programmable() -%}
{%- let size = p.spec.code().payload_bits() %}  localparam BLOCK_PAYLOAD_BITS = {{ size }};

  wire [BLOCK_PAYLOAD_BITS-1:0] block_payload;
{%- if p.joins() %}

  // An odd payload has a filler bit in front (TS 38.212, 5.2.1).
  localparam FILLER_BITS = {{ k % 2 }};

  reg [BLOCK_PAYLOAD_BITS-1:FILLER_BITS] first_payload_q;
  always @(posedge aclk) if (accept) first_payload_q <= block_payload[BLOCK_PAYLOAD_BITS-1:FILLER_BITS];

  assign payload = {block_payload, first_payload_q};
{%- else %}
{%- if k < size %}
  wire unused_padding = ^block_payload[BLOCK_PAYLOAD_BITS-1:PAYLOAD_BITS];  // TS 38.212, 7.3.1
{%- endif %}

  assign payload = block_payload[PAYLOAD_BITS-1:0];
{%- endif %}

{% endif %}  {{ p.name }}_checker check (
{%- if p.in_memory() && !p.programmable() && p.checks > 0 %}
      .clk_i(aclk),
{%- endif %}
{%- if p.programmable() %}
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- for field in p.port(Port::Checked) %}{% if p.recovers() || field.name != "payload" %}
      .{{ field.name }}_i(checked_{{ field.name }}),
{%- endif %}{% endfor %}
{%- if p.recovers() %}
      .second_i(second),
      .rnti_i(rnti),
{%- endif %}
      .skip_i(skip),
{%- if p.in_memory() %}
      .mask_index_o(checked_mask_index),
      .mask_i(checked_mask),
{%- endif %}
{%- else if p.masked() %}
      .expected_i({{ p.expected("rnti") }}),
{%- endif %}
{%- if p.core.takes_rnti() %}
      .fits_o(fits),
{%- endif %}
{%- if p.has_rnti_guard() %}
      .addressed_o(addressed),
      .word_rnti_o(word_rnti),
      .refuse_i(refuse),
{%- endif %}
      .valid_i(valid),
      .failed_i(failed),
      .word_i(word),
      .room_i(~m_axis_tvalid),
      .accept_o(accept),
      .reject_o(reject),
      .payload_o({% if !p.programmable() %}block_{% endif %}payload)
  );
{% if p.joins() %}
  {{ p.name }}_joiner joiner (
      .clk_i       (aclk),
      .rst_ni      (aresetn),
      .accept_i    (accept),
      .join_i      (second & ~skip),
      .good_i      (~failed),
      .graph_i     ({{ verilog::widen("block_graph", p.answer_bits(), sideband::GRAPH_BITS) }}),
      .iterations_i({{ verilog::widen("block_iterations", *p.total_bits, sideband::ITERATION_BITS) }}),
{%- if p.has_scl() %}
      .scl_i       (block_scl),
      .scl_o       (scl),
{%- endif %}
      .good_o      (good),
      .graph_o     (graph),
      .iterations_o(iterations)
  );
{%- else %}
{%- if p.recovers() && !p.programmable() %}
  wire unused_second = second;
{%- endif %}
  assign good = ~failed;
{%- if p.has_scl() %}
  assign scl = block_scl;
{%- endif %}
  assign graph = {{ verilog::widen("block_graph", p.answer_bits(), sideband::GRAPH_BITS) }};
  assign iterations = {{ verilog::widen("block_iterations", *p.total_bits, sideband::ITERATION_BITS) }};
{%- endif %}
{%- if p.rntis() > 1 %}

  // The first of those that fit.
  wire [1:0] which = failed ? 2'd0 : {% for index in 0..p.rntis() %}fits[{{ index }}] ? 2'd{{ index }} : {% endfor %}2'd0;
{%- else if p.core.takes_rnti() %}

  wire unused_fit = fits[0];
{%- endif %}
{%- if p.in_band() %}

  wire unloaded_ready, unloaded_last;
  wire [{{ p.core.output_bits() - 1 }}:0] unloaded_data;
  wire [{{ p.core.status_word().bits() - 1 }}:0] unloaded_user;

  assign m_axis_tkeep = { {{- p.core.output_bits() / 8 }}{1'b1}};

  {{ p.name }}_trailer trailer (
      .clk_i   (aclk),
      .rst_ni  (aresetn),
      .valid_i (m_axis_tvalid),
      .last_i  (unloaded_last),
      .data_i  (unloaded_data),
      .status_i(unloaded_user),
      .ready_o (unloaded_ready),
      .last_o  (m_axis_tlast),
      .data_o  (m_axis_tdata),
      .ready_i (m_axis_tready)
  );
{%- endif %}
{%- decl stream %}{% if p.in_band() %}{% let stream = "unloaded_" %}{% else %}{% let stream = "m_axis_t" %}{% endif %}

  {{ p.name }}_unloader unloader (
      .clk_i    (aclk),
      .rst_ni   (aresetn),
      .load_i   (result),
      .blank_i  (skip),
{%- if p.programmable() %}
      .length_i (empty ? EMPTY_LENGTH : checked_payload),
{%- endif %}
      .payload_i(payload),
      .status_i ({{ p.status() }}),
      .valid_o  (m_axis_tvalid),
      .ready_i  ({{ stream }}ready),
      .last_o   ({{ stream }}last),
      .data_o   ({{ stream }}data),
      .status_o ({{ stream }}user)
  );
