// Tests each word of the engine against CRC24C and the candidate's RNTIs, and collects its payload. It reads the payload
// and the CRC in their own order, two bits in each cycle, from the positions that the code builder found. A signal's
// suffix _sN says how many cycles ago its bits were addressed.
module crc_checker (
    input  wire clk_i,
    input  wire rst_ni,

    // The positions of a later candidate.
    input  wire in_placed_i,
    input  wire [PAGE_BITS-1:0] in_write_page_i,
    input  wire [NR_COUNT_BITS-1:0] in_placed_bit_i,
    input  wire [STAGES-1:0] in_placed_position_i,

    // The word on offer.
    input  wire in_valid_i,
    input  wire in_failed_i,
    output wire in_reject_o,
    input  wire [PAGE_BITS-1:0] in_page_i,
    input  wire [NR_COUNT_BITS-1:0] in_size_i,
    input  wire [NR_COUNT_BITS-1:0] in_coded_bits_i,
    input  wire in_broadcast_i,
    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,
    output wire [2*STAGES-1:0] in_checked_positions_o,
    input  wire [1:0] in_bits_i,
{%- if p.has_guard() %}

    // The RNTI guard.
    output wire in_addressed_o,
    output wire [RNTI_BITS-1:0] in_word_rnti_o,
    input  wire in_refuse_i,
{%- endif %}

    // The candidate's last word, which holds until it is accepted.
    output reg  out_valid_o,
    output reg  out_passed_o,
    output reg  [WHICH_BITS-1:0] out_which_o,
    output wire [NR_MOST_DOWNLINK-1:0] out_payload_o,
    input  wire out_accept_i
);
  localparam INDEX_BITS = NR_COUNT_BITS - 1;  // of the number of two bits
  localparam PLACES = NR_MOST_DOWNLINK / 2;
  localparam [NR_CRC_BITS-1:0] POLYNOMIAL = 24'h{{ "{:x}"|format(Crc::CRC24C.polynomial() % (1 << 24)) }};  // without its leading term

  // The remainder after one more bit.
  function [NR_CRC_BITS-1:0] divided(input [NR_CRC_BITS-1:0] remainder, input next);
    divided = {remainder[NR_CRC_BITS-2:0], next} ^ (POLYNOMIAL & {NR_CRC_BITS{remainder[NR_CRC_BITS-1]}});
  endfunction

  reg busy_q, clean_q, fits_q;
  reg [4:0] reading_q;  // bit N belongs to stage N
  reg [6:1] last_q;
  reg [4:1] first_q;
  reg [INDEX_BITS-1:0] index_s0, last_index_q;
  reg [1:0] keeps_s1, keeps_s2, keeps_s3, keeps_s4;  // which of the two bits are payload
  reg [PLACES-1:0] place_q;  // one-hot: where the two bits in stage 4 go
  reg [NR_CRC_BITS-1:0] remainder_q;
  reg [WHICH_BITS-1:0] which;

  wire begins = in_valid_i && !busy_q;
  wire last_s0 = reading_q[0] && (index_s0 == last_index_q);
  wire passes = last_q[6] && clean_q && {% if p.has_guard() %}(in_broadcast_i || !in_refuse_i) && {% endif %}fits_q;
  wire [NR_CRC_BITS-1:0] after_one = divided(remainder_q, in_bits_i[0]);
  wire [RNTIS-1:0] fitting;

  assign in_reject_o = last_q[6] && !passes;
{%- if p.has_guard() %}
  assign in_addressed_o = clean_q && !in_broadcast_i;
  assign in_word_rnti_o = remainder_q[RNTI_BITS-1:0];
{%- endif %}

  genvar i;
  generate
    for (i = 0; i < 2; i = i + 1) begin : g_bank
      localparam [0:0] BANK = i;

      memory #(.WIDTH(STAGES), .ADDRESS_BITS(PAGE_BITS + INDEX_BITS)) u_positions (
          .write_i(in_placed_i && (in_placed_bit_i[0] == BANK)), .data_i(in_placed_position_i),
          .write_address_i({in_write_page_i, in_placed_bit_i[NR_COUNT_BITS-1:1]}),
          .read_address_i({in_page_i, index_s0}), .data_o(in_checked_positions_o[i*STAGES+:STAGES]), .*
      );
    end

    // The remainder of a good word is its RNTI (TS 38.212, 7.3.2).
    for (i = 0; i < RNTIS; i = i + 1) begin : g_rnti
      assign fitting[i] = remainder_q[RNTI_BITS-1:0] == in_rnti_i[i*RNTI_BITS+:RNTI_BITS];
    end

    for (i = 0; i < PLACES; i = i + 1) begin : g_place
      reg [1:0] bits_q;

      always @(posedge clk_i) begin
        if (begins) bits_q <= 2'b00;
        else if (place_q[i]) bits_q <= in_bits_i & keeps_s4;
      end

      assign out_payload_o[2*i+:2] = bits_q;
    end
  endgenerate

  always @* begin : first_fitting
    integer j;
    which = {WHICH_BITS{1'b0}};
    for (j = RNTIS - 1; j >= 0; j = j - 1) if (fitting[j] && !in_broadcast_i) which = j[WHICH_BITS-1:0];
  end

  always @(posedge clk_i) begin
    if (!rst_ni || out_accept_i) begin
      {busy_q, out_valid_o, reading_q, last_q} <= 13'd0;
    end else begin
      busy_q <= in_valid_i && !in_reject_o;
      out_valid_o <= out_valid_o || passes || (begins && in_failed_i);
      reading_q <= {reading_q[3:0], (begins && !in_failed_i) || (reading_q[0] && !last_s0)};
      last_q <= {last_q[5:1], last_s0};
    end
    out_passed_o <= !begins && (out_passed_o || passes);

    index_s0 <= begins ? {INDEX_BITS{1'b0}} : (index_s0 + 1'b1);
    last_index_q <= in_coded_bits_i[NR_COUNT_BITS-1:1] - { {(INDEX_BITS - 1) {1'b0}}, !in_coded_bits_i[0]};
    keeps_s1 <= reading_q[0] ? { {index_s0, 1'b1} < in_size_i, {index_s0, 1'b0} < in_size_i} : 2'b00;
    {keeps_s4, keeps_s3, keeps_s2} <= {keeps_s3, keeps_s2, keeps_s1};
    first_q <= {first_q[3:1], begins};
    place_q <= begins ? {PLACES{1'b0}} : {place_q[PLACES-2:0], first_q[4]};

    // The CRC of a DCI begins with 24 ones. If K is odd, the last step has one bit.
    if (begins) remainder_q <= {NR_CRC_BITS{!in_broadcast_i}};
    else if (reading_q[4]) remainder_q <= (last_q[4] && in_coded_bits_i[0]) ? after_one : divided(after_one, in_bits_i[1]);
    clean_q <= !(|remainder_q[NR_CRC_BITS-1:RNTI_BITS]);
    fits_q <= in_broadcast_i ? !(|remainder_q[RNTI_BITS-1:0]) : (|fitting);
    out_which_o <= which;
  end
endmodule
