{%- let status = p.streams().status -%}
// Copies a codeword into a buffer, in the order in which it is sent{% if p.has_rate_recovery() %} but for bit selection and the channel
// interleaver{% endif %}. It reads the buffer where the walker says, while the next block is built.
module sender (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire full_i,
    input  wire [N-1:0] codeword_i,
{%- for signal in p.built() %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
{%- endfor %}
    output wire start_o,

    output wire valid_o,
    output wire last_o,
    output wire [{{ p.encoder.output_bits() - 1 }}:0] data_o,
    output wire [{{ status.bits() - 1 }}:0] status_o,
    input  wire ready_i
);
  localparam W = {{ p.encoder.output_bits() }};
  localparam COUNT_BITS = {{ p.width_bits() + 1 }};
  localparam LANES = {{ p.encoder.lanes() }};
  localparam [STAGES-1:0] WHOLE_BEATS = {STAGES{1'b1}} << (COUNT_BITS - 1);
{%- if p.has_rate_recovery() %}
  localparam [1:0] PLAIN = 2'd{{ registers::PLAIN }};
{%- endif %}
{% if p.reverses() %}
  wire [N-1:0] plain;

  reverser reverser (
      .stages_i(stages_i),
      .data_i  (codeword_i),
      .data_o  (plain)
  );
{%- else %}
  wire [N-1:0] plain = codeword_i;
{%- endif %}

  reg sending_q, last_q, blank_q;
  reg [STATUS_BITS-1:0] status_q;
  reg [N-1:0] buffer_q;

  wire advance, valid, ending{% if p.has_rate_recovery() %}, straight, pads{% endif %};
  wire [COUNT_BITS-1:0] count;
  wire [LANES*STAGES-1:0] places;
  wire [STAGES-1:0] beat_place = places[STAGES-1:0] & WHOLE_BEATS;
  wire unused_place = ^beat_place;  // in a buffer of one beat

  assign start_o = full_i && !sending_q;

  always @(posedge clk_i) begin
    sending_q <= rst_ni && (start_o || (sending_q && !(advance && valid && ending)));

    if (!sending_q) begin
      last_q <= last_i;
      blank_q <= malformed_i || empty_i;
      status_q <= {{ p.status("", "_i") }};
    end
    if (start_o) begin
      buffer_q <= plain;
{%- if p.has_rate_recovery() %}
      // The sub-block interleaver (TS 38.212, 5.4.1.1). A code that is shorter than a beat repeats in it.
      if (link_i != PLAIN) begin
        case (stages_i)
{%- for stages in p.nr_stages() %}
          4'd{{ stages }}: buffer_q[{{ (1usize << stages).max(p.encoder.output_bits()) - 1 }}:0] <= {{ p.circular(*stages) }};
{%- endfor %}
          default: ;
        endcase
      end
{%- endif %}
    end
  end

  walker walker (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .start_i(start_o),
      .empty_i(empty_i),
      .last_i(last_i),
{%- for signal in p.format() %}
      .{{ signal.name }}_i({{ signal.name }}_i),
{%- endfor %}
      .advance_i(advance),
      .valid_o(valid),
      .final_o(ending),
{%- if p.has_rate_recovery() %}
      .straight_o(straight),
      .pads_o(pads),
{%- endif %}
      .count_o(count),
      .places_o(places)
  );

  reg [W-1:0] bits;

  always @* begin : read
{%- if p.encoder.lanes() > 1 %}
    integer i;
{%- endif %}
    bits = buffer_q[beat_place+:W];
{%- if p.encoder.lanes() > 1 %}
    for (i = 0; i < LANES; i = i + 1) if (!straight) bits[i] = buffer_q[places[i*STAGES+:STAGES]];
{%- else if p.has_rate_recovery() %}
    if (!straight) bits[0] = bits[places[COUNT_BITS-2:0]];
{%- endif %}
  end

  packer packer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .advance_o(advance),
      .valid_i(valid),
      .last_i(ending && last_q),
      .count_i(count{% if p.has_rate_recovery() %} + { {(COUNT_BITS - 1){1'b0}}, pads}{% endif %}),
      .bits_i(bits & ~({W{1'b1}} << count) & {W{!blank_q}}),
      .status_i(status_q),
      .valid_o(valid_o),
      .last_o(last_o),
      .data_o(data_o),
      .status_o(status_o),
      .ready_i(ready_i)
  );
endmodule
