{%- let width = p.chunk_bits() -%}
{%- let capacity = p.core.payload_capacity() -%}
// Packs the payload of a recovered word and checks it, {{ p.chunk() }} positions a cycle.
//
// The answer comes four cycles after the last chunk{% if p.recovers() %}, or five on the downlink{% endif %}. The payload is packed
// in place, so a check waits until the result before it has left.
module {{ p.name }}_checker (
    input  wire clk_i,

    // The word's table entry and side data, steady from the cycle before valid_i.
{%- for field in p.port(Port::Checked) %}{% if p.recovers() || field.name != "payload" %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endif %}{% endfor %}
{%- if p.recovers() %}
    input  wire second_i,
    input  wire [15:0] rnti_i,
{%- endif %}
    input  wire skip_i,

    input  wire valid_i,
    input  wire failed_i,
    input  wire [{{ p.n - 1 }}:0] word_i,
    input  wire room_i,  // the unloader is idle
    output wire accept_o,
    output wire reject_o,
    output wire [{{ capacity - 1 }}:0] payload_o  // anything may follow the payload
);
  localparam W = {{ p.chunk() }};
  localparam WORDS = {{ capacity.div_ceil(p.chunk()) }};

  reg [5:0] step_q;
  reg [W-1:0] mask_q;  // the payload and CRC positions of this step's chunk

  wire checking = valid_i & room_i;
  wire [5:0] coming_step = checking ? step_q + 6'd1 : 6'd0;
  wire [5:0] chunks = {% if width > 5 %}stages_i < 4'd{{ width }} ? 6'd1 : {% endif %}6'd1 << stages_i - 4'd{{ width }};

  // A code that is shorter than a chunk leaves the rest of it out.
  wire [W-1:0] inside_code = {W{coming_step < chunks}}{% if width > 5 %} & ~({W{1'b1}} << (16'd1 << stages_i)){% endif %};
{%- if p.n > p.chunk() %}
{%- let top = p.stages - width - 1 %}
  wire [W-1:0] coming_free = inside_code & ~frozen_i[coming_step[{{ top }}:0]*W+:W];
  wire [W-1:0] bits = word_i[step_q[{{ top }}:0]*W+:W];
{%- else %}
  wire [W-1:0] coming_free = inside_code & ~frozen_i;
  wire [W-1:0] bits = word_i;
{%- endif %}

  wire packed_valid, crc_broken;
  wire [W-1:0] packed_word;
  wire [WORDS*W-1:0] words;
{% if p.recovers() %}
  wire downlink = link_i == 2'd{{ registers::DOWNLINK }};
  wire interleaved = downlink || link_i == 2'd{{ registers::BCH }};
  wire parity_broken, interleaved_broken;
  wire [W-1:0] coming_checks;
  wire [139:0] deinterleaved;

  // A second segment goes on from the first (TS 38.212, 5.2.1). An odd payload has a filler bit
  // in front, which is packed into the end of word -1 and so dropped.
  wire filler = segments_i == 2'd2 && payload_i[0];
  wire [{{ width + 5 }}:0] start = second_i ? {% if width > 6 %}{{ verilog::widen("payload_i[12:1]", 12, width + 6) }}{% else %}payload_i[{{ width + 6 }}:1]{% endif %} : { {{- width + 6 }}{filler}};

  wire broken = interleaved ? interleaved_broken : crc_broken | parity_broken;
  wire answer = checking && (skip_i || step_q == chunks + (interleaved ? 6'd5 : 6'd4));

  {{ p.name }}_parity parity (
      .clk_i          (clk_i),
      .used_i         (link_i == 2'd{{ registers::UPLINK }} && payload_i < 13'd20),
      .positions_i    ({parity2_i, parity1_i, parity0_i}),
      .coming_start_i ({8'd0, coming_step} << {{ width }}),
      .coming_checks_o(coming_checks),
      .clear_i        (~checking),
      .bits_i         (bits & {W{step_q < chunks}}),
      .data_i         (mask_q),
      .broken_o       (parity_broken)
  );

  {{ p.name }}_deinterleaver deinterleaver (
      .clk_i         (clk_i),
      .payload_bits_i(payload_i[7:0]),
      .masked_i      (downlink),
      .rnti_i        (rnti_i),
      .bits_i        ({% if capacity < 164 %}{ {{- 164 - capacity }}'d0, words}{% else %}words[163:0]{% endif %}),
      .payload_o     (deinterleaved),
      .broken_o      (interleaved_broken)
  );

  wire [WORDS*W-1:0] reordered = {% if capacity < 140 %}deinterleaved[WORDS*W-1:0];
  wire unused_payload = ^deinterleaved[139:WORDS*W]{% else %}{words[WORDS*W-1:140], deinterleaved}{% endif %};
{%- else %}
  wire [W-1:0] coming_checks = {W{1'b0}};
  wire [{{ width + 5 }}:0] start = {{ width + 6 }}'d0;
  wire broken = crc_broken;
  wire answer = checking && (skip_i || step_q == chunks + 6'd4);
{%- endif %}

  assign reject_o = answer & ~failed_i & broken;
  assign accept_o = answer & ~reject_o;

  {{ p.name }}_packer packer (
      .clk_i  (clk_i),
      .clear_i(~checking),
      .zeros_i(start[{{ width - 1 }}:0]),
      .bits_i (bits),
      .mask_i (mask_q),
      .flush_i(step_q == chunks),
      .valid_o(packed_valid),
      .word_o (packed_word)
  );

  {{ p.name }}_divider divider (
      .clk_i    (clk_i),
      .taps_i   (crc_i),
      .inverse_i(inverse_i),
      .clear_i  (~checking),
      .valid_i  (packed_valid),
      .word_i   (packed_word),
      .broken_o (crc_broken)
  );

  reg [5:0] index_q;  // of the next packed word
{%- if p.joins() %}
  reg first_word_q;

  // The first word keeps what the first segment left below its start.
  wire [W-1:0] kept = {W{first_word_q}} & ~({W{1'b1}} << start[{{ width - 1 }}:0]);

  always @(posedge clk_i) first_word_q <= ~checking | first_word_q & ~packed_valid;
{%- endif %}

  always @(posedge clk_i) begin
    step_q <= coming_step;
    mask_q <= coming_free & ~coming_checks;
    if (!checking) index_q <= start[{{ width }}+:6];
    else if (packed_valid) index_q <= index_q + 6'd1;
  end

  genvar w;
  generate
    for (w = 0; w < WORDS; w = w + 1) begin : g_word
      localparam [5:0] INDEX = w;
      reg [W-1:0] word_q;

      always @(posedge clk_i) begin
        if (packed_valid && index_q == INDEX) word_q <= {% if p.joins() %}word_q & kept | {% endif %}packed_word;
{%- if p.recovers() %}
        else if (accept_o && interleaved) word_q <= reordered[w*W+:W];
{%- endif %}
      end

      assign words[w*W+:W] = word_q;
    end
  endgenerate

  assign payload_o = words[{{ capacity - 1 }}:0];
endmodule
