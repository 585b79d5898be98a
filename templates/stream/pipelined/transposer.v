{%- let swaps = p.bank_bits() > 0 -%}
// Buffers whole frames, and gives them to the engine transposed{% if p.has_gain_control() %} and scaled{% endif %}: lane j of beat t then holds the
// LLR of position t + BEATS * j. A frame's beats follow each other without a gap, and each frame begins
// READ_LATENCY cycles after a multiple of BEATS cycles since the reset.
{%- if swaps %}
//
// The LLR of position i lies in the bank whose number is the lowest bits of i XOR its highest bits. So
// an input beat and an output beat each need one word of every bank.
{%- endif %}
module transposer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_write_i,
    input  wire [BEAT_BITS-1:0] in_beat_i,
    input  wire [LANES*RAW_BITS-1:0] in_llrs_i,
    input  wire in_ended_i,

    // Some cycles after its end, a frame is ready to be read.
    input  wire in_loaded_i,
    input  wire in_skip_i,
{%- if p.has_gain_control() %}
    input  wire [SHIFT_BITS-1:0] in_shift_i,
{%- endif %}
    output wire in_transposed_o,  // a frame has been read

    output wire out_start_o,  // this beat is the first of a frame
    output wire out_skip_o,
{%- if p.has_gain_control() && p.history_frames.is_some() %}
    output wire [SHIFT_BITS-1:0] out_shift_o,
{%- endif %}
    output wire [LANES*SCALED_BITS-1:0] out_transposed_llrs_o
);
  localparam BANK_BITS = {{ p.bank_bits() }};
  localparam BANKS = 1 << BANK_BITS;
  localparam GROUP = LANES / BANKS;  // the LLRs of a bank's word
  localparam ADDRESS_BITS = $clog2(BUFFER_FRAMES) + BEATS_LOG2;
  localparam [ADDRESS_BITS-1:0] ZERO = 0, ONE = 1, FRAME = BEATS, LAST_BEAT = BEATS - 1;

  // Writing.
  reg [ADDRESS_BITS-1:0] write_frame_q;  // the address of the frame's first beat

  wire [ADDRESS_BITS-1:0] beat_address = write_frame_q | { {(ADDRESS_BITS - BEAT_BITS){1'b0}}, in_beat_i};
  wire [LANES*RAW_BITS-1:0] grouped = {{ p.grouped_lanes() }};

  always @(posedge clk_i) begin
    if (!rst_ni) write_frame_q <= ZERO;
    else if (in_ended_i) write_frame_q <= write_frame_q + FRAME;
  end
{%- if swaps %}

  wire write;
  wire [ADDRESS_BITS-1:0] write_address;

  swap #(.KEY_BITS(BANK_BITS), .WIDTH(GROUP * RAW_BITS)) u_to_banks (
      .key_i(in_beat_i[BEATS_LOG2-1-:BANK_BITS]), .words_i(grouped), .words_o(written), .*
  );

  delay #(.WIDTH(1 + ADDRESS_BITS), .CYCLES((BANK_BITS + 1) / 2)) u_write (
      .data_i({in_write_i, beat_address}), .data_o({write, write_address}), .*
  );
{%- endif %}

  // Reading. Stage _sN works N cycles after a beat is chosen.
  reg [ADDRESS_BITS-1:0] read_frame_q, beat_q;
  reg reading_q;
  reg [READ_LATENCY:0] start_q;

  wire frame_ends = beat_q == LAST_BEAT;
  wire loaded_skip;
{%- if p.has_gain_control() %}
  wire [SHIFT_BITS-1:0] loaded_shift;
  reg [SHIFT_BITS-1:0] shift_q;
{%- endif %}

  fifo #(.WIDTH(1{% if p.has_gain_control() %} + SHIFT_BITS{% endif %}), .ADDRESS_BITS($clog2(BUFFER_FRAMES))) u_loaded (
{%- if p.has_gain_control() %}
      .data_i({in_skip_i, in_shift_i}), .data_o({loaded_skip, loaded_shift}),
{%- else %}
      .data_i(in_skip_i), .data_o(loaded_skip),
{%- endif %}
      .write_i(in_loaded_i), .valid_o(loaded_valid), .ready_i(frame_ends), .*
  );

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {read_frame_q, beat_q} <= {ZERO, ZERO};
      {reading_q, start_q} <= {(READ_LATENCY + 2){1'b0}};
    end else begin
      beat_q <= (beat_q + ONE) & LAST_BEAT;
      if (in_transposed_o) read_frame_q <= read_frame_q + FRAME;
      if (frame_ends) reading_q <= loaded_valid;
      start_q <= {start_q[READ_LATENCY-1:0], frame_ends && loaded_valid};
    end
{%- if p.has_gain_control() %}
    if (frame_ends) shift_q <= loaded_shift;
{%- endif %}
  end

  assign in_transposed_o = reading_q && frame_ends;
  assign out_start_o = start_q[READ_LATENCY];

  delay #(.CYCLES(READ_LATENCY + 1)) u_skip (.data_i(loaded_skip), .data_o(out_skip_o), .*);

  wire [LANES*RAW_BITS-1:0] read_s2;

  genvar bank;
  generate
    for (bank = 0; bank < BANKS; bank = bank + 1) begin : g_bank
{%- if swaps %}
      localparam [ADDRESS_BITS-1:0] BANK = bank, LAST_BANK = BANKS - 1;

      wire [ADDRESS_BITS-1:0] beat = (((beat_q ^ BANK) & LAST_BANK) << (BEATS_LOG2 - BANK_BITS)) | (beat_q >> BANK_BITS);
{%- else %}
      wire [ADDRESS_BITS-1:0] beat = {{ p.reversed_beat() }};
{%- endif %}
      reg [ADDRESS_BITS-1:0] address_s1_q;

      always @(posedge clk_i) address_s1_q <= read_frame_q | beat;

      {{ crate::hdl::wide_memory(p.buffer_frames * p.beats) }} #(.WIDTH(GROUP * RAW_BITS), .ADDRESS_BITS(ADDRESS_BITS)) u_bank (
{%- if swaps %}
          .data_i(written[bank*GROUP*RAW_BITS+:GROUP*RAW_BITS]),
{%- else %}
          .write_i(in_write_i), .write_address_i(beat_address), .data_i(grouped),
{%- endif %}
          .read_address_i(address_s1_q), .data_o(read_s2[bank*GROUP*RAW_BITS+:GROUP*RAW_BITS]), .*
      );
    end
  endgenerate

  reg [LANES*RAW_BITS-1:0] read_s3_q;
  reg [LANES*SCALED_BITS-1:0] scaled_s3, scaled_s4_q;
{%- if p.has_gain_control() %}

  delay #(.WIDTH(SHIFT_BITS), .CYCLES(3)) u_shift (.data_i(shift_q), .data_o(shift_s3), .*);
{%- if p.history_frames.is_some() %}

  delay #(.WIDTH(SHIFT_BITS), .CYCLES(READ_LATENCY - 3)) u_out_shift (.data_i(shift_s3), .data_o(out_shift_o), .*);
{%- endif %}
{%- endif %}

  // The engine takes the highest bits of each LLR.
  always @* begin : scale
    integer lane;
    reg [Q-1:0] llr;
{%- if p.drops_bits() %}
    reg unused_fraction;
{%- endif %}
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      llr = {% if p.has_gain_control() %}scaled(read_s3_q[lane*RAW_BITS+:RAW_BITS], shift_s3){% else %}read_s3_q[lane*RAW_BITS+:RAW_BITS]{% endif %};
      scaled_s3[lane*SCALED_BITS+:SCALED_BITS] = llr[Q-1-:SCALED_BITS];
{%- if p.drops_bits() %}
      unused_fraction = ^llr[Q-SCALED_BITS-1:0];
{%- endif %}
    end
  end

  always @(posedge clk_i) {read_s3_q, scaled_s4_q} <= {read_s2, scaled_s3};
{%- if swaps %}

  delay #(.WIDTH(BANK_BITS), .CYCLES(4)) u_key (.data_i(beat_q[BANK_BITS-1:0]), .data_o(key_s4), .*);

  swap #(.KEY_BITS(BANK_BITS), .WIDTH(GROUP * SCALED_BITS)) u_from_banks (
      .key_i(key_s4), .words_i(scaled_s4_q), .words_o(out_transposed_llrs_o), .*
  );
{%- else %}

  assign out_transposed_llrs_o = scaled_s4_q;
{%- endif %}
endmodule
