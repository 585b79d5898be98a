// Sends the code bits of each block while the builder works on the next one.
//
// The sender copies the codeword into a buffer{% if p.has_nr %}, through any sub-block interleaver{% endif %}, and reads that
// buffer at the places that the address generator gives.
module sender (
    input  wire clk_i,
    input  wire rst_ni,

    // The frame and its table entry, which are valid as a block opens.
    input  wire in_open_i,
    input  wire in_last_block_i,
    input  wire in_malformed_i,
    input  wire in_empty_i,
    input  wire [TAG_BITS-1:0] in_tag_i,
{%- for field in p.matching_fields() %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}

    input  wire in_valid_i,
    input  wire [N-1:0] in_codeword_i,
    output wire in_ready_o,

    output wire out_valid_o,
    output wire out_last_o,
    output wire [OUT_DATA_BITS-1:0] out_data_o,
    output wire [STATUS_BITS-1:0] out_user_o,
    input  wire out_ready_i
);
  localparam [STAGES-1:0] WHOLE_BEATS = {STAGES{1'b1}} << (STEP_BITS - 1);

  // What is known of the block that is being built.
  reg built_last_q, built_malformed_q, built_empty_q;
  reg [TAG_BITS-1:0] built_tag_q;
{%- for field in p.matching_fields() %}
  reg [CODE_{{ field|upper }}_BITS-1:0] built_{{ field }}_q;
{%- endfor %}

  always @(posedge clk_i) begin
    if (in_open_i) begin
      {built_last_q, built_malformed_q, built_empty_q} <= {in_last_block_i, in_malformed_i, in_empty_i};
      built_tag_q <= in_tag_i;
{%- for field in p.matching_fields() %}
      built_{{ field }}_q <= code_{{ field }}_i;
{%- endfor %}
    end
  end
{%- if p.core.has_bit_reversal() %}

  reverser u_reverser (.stages_i(built_stages_q), .data_i(in_codeword_i), .data_o(reversed));
{%- endif %}

  // The block that is being sent.
  reg sending_q, last_q, blank_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [N-1:0] buffer_q;

  assign in_ready_o = in_valid_i && !sending_q;

  always @(posedge clk_i) begin
    sending_q <= rst_ni && (in_ready_o || (sending_q && !(advance && step_valid && step_final)));

    if (!sending_q) begin
      last_q <= built_last_q;
      blank_q <= built_malformed_q || built_empty_q;
      status_q <= status_word(built_malformed_q, built_empty_q, built_tag_q);
    end
    if (in_ready_o) begin
      buffer_q <= {% if p.core.has_bit_reversal() %}reversed{% else %}in_codeword_i{% endif %};
{%- if p.has_nr %}
      // The sub-block interleaver (TS 38.212, 5.4.1.1). A code that is shorter than a beat repeats in it.
      if ((built_link_q != LINK_PLAIN) && (built_link_q != LINK_MATCHED)) begin
        case (built_stages_q)
{%- for (stages, bits, order) in p.circular_buffers() %}
          {{ stages }}: buffer_q[{{ bits - 1 }}:0] <= {{ order }};
{%- endfor %}
          default: ;
        endcase
      end
{%- for stages in p.short_stages() %}{% let length = 1usize << stages %}
      if ((built_link_q == LINK_MATCHED) && (built_stages_q == {{ stages }})) begin
        buffer_q[OUT_DATA_BITS-1:0] <= {(OUT_DATA_BITS / {{ length }}){in_codeword_i[{{ length - 1 }}:0]}};
      end
{%- endfor %}
{%- endif %}
    end
  end

  address_generator u_address_generator (.start_i(in_ready_o), .block_*(built_*_q), .*);

  wire [STAGES-1:0] beat_place = step_places[STAGES-1:0] & WHOLE_BEATS;
  wire unused_place = ^beat_place;  // a buffer of one beat needs no place
  reg [OUT_DATA_BITS-1:0] bits;

  always @* begin : read
{%- if p.lanes > 1 %}
    integer i;
{%- endif %}
    bits = buffer_q[beat_place+:OUT_DATA_BITS];
{%- if p.lanes > 1 %}
    for (i = 0; i < SENT_LANES; i = i + 1) if (!step_straight) bits[i] = buffer_q[step_places[i*STAGES+:STAGES]];
{%- else if p.has_nr %}
    if (!step_straight) bits[0] = bits[step_places[STEP_BITS-2:0]];
{%- endif %}
  end

  packer u_packer (
      .step_last_i(step_final && last_q),
      .step_count_i(step_count{% if p.has_nr %} + { {(STEP_BITS - 1){1'b0}}, step_pads}{% endif %}),
      .step_bits_i(bits & ~({OUT_DATA_BITS{1'b1}} << step_count) & {OUT_DATA_BITS{!blank_q}}),
      .step_status_i(status_q), .*
  );
endmodule
