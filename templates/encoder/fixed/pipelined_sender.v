// Places a frame's payload and check bits in the word u, transforms it, and sends the code bits. The
// transform is a pipeline, so that the encoder keeps up with a streaming decoder.
module sender (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire [PAYLOAD_BITS-1:0] in_payload_i,
{%- if p.checks() > 0 %}
    input  wire [FRAME_CHECKS-1:0] in_checks_i,
{%- endif %}
    input  wire in_malformed_i,
    input  wire [TAG_BITS-1:0] in_tag_i,

    output wire out_valid_o,
    input  wire out_ready_i,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o
);
  localparam BUTTERFLIES = 3;  // the stages of the transform between two registers
  localparam STEPS = (STAGES + BUTTERFLIES - 1) / BUTTERFLIES;
  localparam BEATS = {{ p.encoder.output_beats(p.spec) }};
  localparam COUNT_BITS = $clog2(BEATS + 1);
  localparam [COUNT_BITS-1:0] FIRST = 0, ONE = 1, LAST = BEATS - 1;

  wire [N-1:0] words[0:STEPS];
  wire [TAG_BITS:0] frames[0:STEPS];  // the flag "malformed" and the tag
  wire [STEPS:0] valid, moves;
{%- if p.checks() > 0 %}
  wire [FRAME_CHECKS-1:0] checks = in_checks_i;
{%- endif %}
{% for word in p.words() %}
  assign words[0] = {{ word }};
{%- endfor %}
  assign {valid[0], frames[0]} = {in_valid_i, in_malformed_i, in_tag_i};
  assign in_ready_o = moves[0];
  assign moves[STEPS] = out_last_o && out_ready_i;

  genvar step;
  generate
    for (step = 0; step < STEPS; step = step + 1) begin : g_step
      reg [N-1:0] word_q, word_d;
      reg [TAG_BITS:0] frame_q;
      reg valid_q;
      integer stage;

      // Only the last register takes a frame as the one before it leaves. So no path leads from the output's
      // ready signal to the input's.
      assign moves[step] = valid[step] && (!valid_q || ((step == STEPS - 1) && out_last_o && out_ready_i));

      // Stage s adds bit i + 2^s to each bit i whose index lacks bit s.
      always @* begin
        word_d = words[step];
        for (stage = step * BUTTERFLIES; (stage < (step + 1) * BUTTERFLIES) && (stage < STAGES); stage = stage + 1) begin
          word_d = word_d ^ ((word_d >> (1 << stage)) & lower_halves(stage));
        end
      end

      always @(posedge clk_i) begin
        valid_q <= rst_ni && (moves[step] || (valid_q && !moves[step+1]));
        if (moves[step]) {word_q, frame_q} <= {word_d, frames[step]};
      end

      assign {valid[step+1], words[step+1], frames[step+1]} = {valid_q, word_q, frame_q};
    end
  endgenerate

  // The positions whose index lacks bit `stage`.
  function [N-1:0] lower_halves(input integer stage);
    integer s;
    begin
      lower_halves = ~({N{1'b1}} << (1 << stage));
      for (s = 1; s < STAGES; s = s + 1) if (s > stage) lower_halves = lower_halves | (lower_halves << (1 << s));
    end
  endfunction

  reg [COUNT_BITS-1:0] beat_q;
  reg [OUT_DATA_BITS-1:0] bits;

  wire [N-1:0] codewords = words[STEPS];
{%- if p.spec.chain().selection().is_some() %}
  wire unused_code_bits = ^codewords;  // not every bit is sent
{%- endif %}
  wire [BEATS*OUT_DATA_BITS-1:0] matched = {{ p.matched() }};
  wire malformed = frames[STEPS][TAG_BITS];

  always @* begin : choose
    integer beat;
    bits = matched[0+:OUT_DATA_BITS];
    for (beat = 1; beat < BEATS; beat = beat + 1) begin
      if (beat_q == beat[COUNT_BITS-1:0]) bits = matched[beat*OUT_DATA_BITS+:OUT_DATA_BITS];
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni || moves[STEPS]) beat_q <= FIRST;
    else if (out_valid_o && out_ready_i) beat_q <= beat_q + ONE;
  end

  assign out_valid_o = valid[STEPS];
  assign out_last_o = out_valid_o && (beat_q == LAST);
  assign out_data_o = bits & {OUT_DATA_BITS{out_valid_o && !malformed}};
  assign out_user_o = status_word(malformed, frames[STEPS][TAG_BITS-1:0]) & {STATUS_BITS{out_valid_o}};
endmodule
