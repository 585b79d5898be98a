// The three parity-check bits of a short uplink payload (TS 38.212, 5.3.1.2), a chunk of the word
// a cycle. Each is the XOR of the data bits that lie a multiple of five positions before it.
module parity (
    input  wire clk_i,

    input  wire used_i,
    input  wire [23:0] positions_i,

    input  wire [13:0] coming_start_i,  // the first position of the {% if p.in_memory() %}chunk after the next cycle's{% else %}next cycle's chunk{% endif %}
    output wire [{{ p.chunk() - 1 }}:0] coming_checks_o,  // the parity-check bits in the next cycle's chunk

    input  wire clear_i,
    input  wire [{{ p.chunk() - 1 }}:0] bits_i,  // zero beyond the word
    input  wire [{{ p.chunk() - 1 }}:0] data_i,  // which of them are payload or CRC
    output wire broken_o
);
  localparam W = {{ p.chunk() }};
  localparam PARITY_BITS = 3;
  localparam POSITION_BITS = 8;
  localparam SHIFT_BITS = 14;
  localparam SPAN = 1 << POSITION_BITS;  // the longest code that has such bits
  localparam [SPAN-1:0] TOP = {1'b1, {(SPAN - 1){1'b0}}};
  localparam [SPAN-1:0] EVERY_FIFTH = {1'b1, {(SPAN / 5){5'b00001}}};

  wire [PARITY_BITS*W-1:0] coming;
  wire [PARITY_BITS-1:0] odd;

  genvar j;
  generate
    for (j = 0; j < PARITY_BITS; j = j + 1) begin : g_check
      // This shift brings the top of a pattern to the check bit's place in the chunk.
      wire [SHIFT_BITS-1:0] coming_shift =
          coming_start_i + { {(SHIFT_BITS - POSITION_BITS){1'b0}}, ~positions_i[j*POSITION_BITS+:POSITION_BITS]};
      reg [SHIFT_BITS-1:0] shift_q;
      reg odd_q;

      wire [SPAN-1:0] coming_own = TOP >> {% if p.in_memory() %}shift_q{% else %}coming_shift{% endif %};
      wire [SPAN-1:0] fifths = EVERY_FIFTH >> shift_q;
{%- if p.chunk() < 256 %}
      wire unused_later = ^{coming_own[SPAN-1:W], fifths[SPAN-1:W]};
{%- endif %}
      reg [W-1:0] own_q;
{%- if p.in_memory() %}
      reg [W-1:0] covered;

      always @(posedge clk_i) covered <= fifths[W-1:0];
{%- else %}
      wire [W-1:0] covered = fifths[W-1:0];
{%- endif %}

      always @(posedge clk_i) begin
        shift_q <= coming_shift;
        own_q <= coming_own[W-1:0];
        odd_q <= ~clear_i & (odd_q ^ (^(bits_i & ((covered & data_i) | own_q))));
      end

      assign coming[j*W+:W] = coming_own[W-1:0];
      assign odd[j] = odd_q;
    end
  endgenerate

  assign coming_checks_o = {W{used_i}} & (coming[0+:W] | coming[W+:W] | coming[2*W+:W]);
  assign broken_o = used_i & (|odd);
endmodule
