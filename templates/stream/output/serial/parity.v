// Tests the three parity-check bits of a short uplink payload (TS 38.212, 5.3.1.2), a chunk of the word
// a cycle. Each is the XOR of the data bits that lie a multiple of five positions before it.
module parity (
    input  wire clk_i,
{% for field in ["link", "payload", "parity0", "parity1", "parity2"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}

    input  wire [POSITION_BITS-1:0] next_start_i,  // the first position of the {% if p.mask_in_ram %}chunk after the next cycle's{% else %}next cycle's chunk{% endif %}
    output wire [CHUNK-1:0] next_parity_bits_o,  // the parity-check positions in the next cycle's chunk

    input  wire clear_i,
    input  wire [CHUNK-1:0] bits_i,  // zero beyond the word
    input  wire [CHUNK-1:0] mask_i,  // the chunk's payload and CRC positions
    output wire fails_o
);
  localparam PLACE_BITS = CODE_PARITY0_BITS;  // of the position of a parity-check bit
  localparam SPAN = 1 << PLACE_BITS;  // the longest code that has such bits
  localparam [SPAN-1:0] TOP = {1'b1, {(SPAN - 1){1'b0}}};
  localparam [SPAN-1:0] EVERY_FIFTH = {1'b1, {(SPAN / 5){5'b00001}}};

  wire used = (code_link_i == LINK_UPLINK) && (code_payload_i < NR_LEAST_WITHOUT_PARITY);
  wire [NR_PARITY_CHECKS*PLACE_BITS-1:0] positions = {code_parity2_i, code_parity1_i, code_parity0_i};
  wire [NR_PARITY_CHECKS*CHUNK-1:0] next_own;
  wire [NR_PARITY_CHECKS-1:0] odd;

  genvar j;
  generate
    for (j = 0; j < NR_PARITY_CHECKS; j = j + 1) begin : g_check
      // This shift brings the top of a pattern to the check bit's place in the chunk.
      wire [POSITION_BITS-1:0] shift_d =
          next_start_i + { {(POSITION_BITS - PLACE_BITS){1'b0}}, ~positions[j*PLACE_BITS+:PLACE_BITS]};
      reg [POSITION_BITS-1:0] shift_q;
      reg odd_q;

      wire [SPAN-1:0] own_d = TOP >> {% if p.mask_in_ram %}shift_q{% else %}shift_d{% endif %};
      wire [SPAN-1:0] fifths = EVERY_FIFTH >> shift_q;
{%- if p.chunk < 256 %}
      wire unused_later = ^{own_d[SPAN-1:CHUNK], fifths[SPAN-1:CHUNK]};
{%- endif %}
      reg [CHUNK-1:0] own_q;  // marks the check bit itself
{%- if p.mask_in_ram %}
      reg [CHUNK-1:0] covered;

      always @(posedge clk_i) covered <= fifths[CHUNK-1:0];
{%- else %}
      wire [CHUNK-1:0] covered = fifths[CHUNK-1:0];
{%- endif %}

      always @(posedge clk_i) begin
        shift_q <= shift_d;
        own_q <= own_d[CHUNK-1:0];
        odd_q <= ~clear_i & (odd_q ^ (^(bits_i & ((covered & mask_i) | own_q))));
      end

      assign next_own[j*CHUNK+:CHUNK] = own_d[CHUNK-1:0];
      assign odd[j] = odd_q;
    end
  endgenerate

  assign next_parity_bits_o = {CHUNK{used}} & (next_own[0+:CHUNK] | next_own[CHUNK+:CHUNK] | next_own[2*CHUNK+:CHUNK]);
  assign fails_o = used & (|odd);
endmodule
