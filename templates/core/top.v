// Belief-propagation list decoder for a polar code, after Ren et al., "High-Throughput Flexible
// Belief Propagation List Decoder for Polar Codes". README.md is its datasheet.
//
// Code     N = {{ p.n }}, K = {{ p.spec.code().payload_bits() }}, CRC {{ p.spec.origin().crc() }}
// Decoder  {{ p.spec.graphs().len() }} graphs of at most {{ p.spec.iterations() }} iterations, Q{{ p.spec.quant() }}
// Input    {{ p.core.input_beats() }} beats of {{ p.core.lanes() }} LLRs in {{ p.core.lane_bits() }}-bit two's complement, LLR 0 lowest; positive means 0
// Output   {{ p.core.output_beats() }} beats of {{ p.core.output_bits() }} payload bits, bit 0 lowest
// Status   [0] good, [1] framing error, [15:8] graph, [39:16] iterations, [{{ p.status_bits() - 1 }}:40] tag
// Command  polargen --config polargen.toml --out .
module {{ p.name }} (
    input  wire aclk,
    input  wire aresetn,

    input  wire [{{ p.input_bits() - 1 }}:0] s_axis_tdata,
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire s_axis_tlast,
    input  wire [{{ p.core.tag_bits() - 1 }}:0] s_axis_tuser,

    output wire [{{ p.core.output_bits() - 1 }}:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast,
    output wire [{{ p.status_bits() - 1 }}:0] m_axis_tuser
);
  // Bit i is set if position i, in the order of graph 0, is frozen.
  localparam [{{ p.n - 1 }}:0] FROZEN = {{ p.frozen_mask() }};

  wire take, full, adopt, loaded_malformed, malformed;
  wire valid, failed, accept, reject;
  wire [{{ p.core.tag_bits() - 1 }}:0] loaded_tag, tag;
  wire [{{ p.q * p.n - 1 }}:0] llrs;
  wire [{{ p.n - 1 }}:0] word;
  wire [{{ p.spec.code().payload_bits() - 1 }}:0] payload;
  wire [{{ p.graph_bits - 1 }}:0] graph;
  wire [{{ p.total_bits - 1 }}:0] iterations;

  {{ p.name }}_framer framer (
      .clk_i      (aclk),
      .rst_ni     (aresetn),
      .valid_i    (s_axis_tvalid),
      .ready_o    (s_axis_tready),
      .last_i     (s_axis_tlast),
      .tag_i      (s_axis_tuser),
      .take_o     (take),
      .full_o     (full),
      .malformed_o(loaded_malformed),
      .tag_o      (loaded_tag),
      .release_i  (adopt)
  );

  {{ p.name }}_loader loader (
      .clk_i (aclk),
      .take_i(take),
      .beat_i(s_axis_tdata),
      .llrs_o(llrs)
  );

  {{ p.name }}_engine engine (
      .clk_i       (aclk),
      .rst_ni      (aresetn),
      .full_i      (full),
      .skip_i      (loaded_malformed),
      .frame_i     ({FROZEN, llrs}),
      .side_i      ({loaded_tag, loaded_malformed}),
      .adopt_o     (adopt),
      .valid_o     (valid),
      .failed_o    (failed),
      .word_o      (word),
      .graph_o     (graph),
      .iterations_o(iterations),
      .side_o      ({tag, malformed}),
      .accept_i    (accept),
      .reject_i    (reject)
  );

  {{ p.name }}_checker check (
      .valid_i  (valid),
      .failed_i (failed),
      .word_i   (word),
      .room_i   (~m_axis_tvalid),
      .accept_o (accept),
      .reject_o (reject),
      .payload_o(payload)
  );

  {{ p.name }}_unloader unloader (
      .clk_i    (aclk),
      .rst_ni   (aresetn),
      .load_i   (accept),
      .blank_i  (malformed),
      .payload_i(payload),
      .status_i ({tag, {{ verilog::widen("iterations", *p.total_bits, 24) }}, {{ verilog::widen("graph", *p.graph_bits, 8) }}, 6'd0, malformed, ~failed}),
      .valid_o  (m_axis_tvalid),
      .ready_i  (m_axis_tready),
      .last_o   (m_axis_tlast),
      .data_o   (m_axis_tdata),
      .status_o (m_axis_tuser)
  );
endmodule
