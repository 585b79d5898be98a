// The constants of 5G NR's polar codes. Clause numbers refer to 3GPP TS 38.212.
{% for (name, value) in registers::LINKS %}
localparam [CODE_LINK_BITS-1:0] LINK_{{ name }} = {{ value }};  // a value of the register LINK
{%- endfor %}
{%- for (name, value) in registers::MATCHINGS %}
localparam [1:0] MATCHING_{{ name }} = 2'd{{ value }};  // a value of the register MATCHING
{%- endfor %}
localparam [1:0] NR_TWO_SEGMENTS = 2'd2;  // a value of the register SEGMENTS
localparam RNTI_BITS = {{ nr::RNTI_BITS }};
localparam NR_MOST_STAGES = 10;  // log2 of the greatest code length (TS 38.212, 5.3.1)
localparam NR_MOST_SENT = {{ nr::MAX_BLOCK_E }};  // the most bits that are sent of one block (TS 38.212, 5.4.1.3)
localparam NR_LEAST_SEGMENTED = 360;  // the shortest uplink payload that can have two segments
localparam NR_LEAST_WITHOUT_PARITY = 20;  // a shorter uplink payload has parity-check bits
localparam NR_PARITY_CHECKS = 3;  // the parity-check bits of a short uplink payload
localparam NR_CRC_BITS = 24;  // of the downlink's CRC
localparam [31:0] NR_CRC24C = 32'h{{ "{:x}"|format(registers::DOWNLINK_CRC) }};  // the downlink's polynomial, as the register CRC holds it
localparam NR_INTERLEAVED_BITS = {{ nr::MAX_INTERLEAVED }};  // of the longest downlink block, with its CRC
localparam NR_MOST_DOWNLINK = NR_INTERLEAVED_BITS - NR_CRC_BITS;  // the longest downlink payload
localparam NR_LEAST_DOWNLINK = 12;  // a shorter downlink payload is padded to this length
localparam NR_COUNT_BITS = 8;  // of a count of bits in a downlink block

// The length of a downlink payload after padding (TS 38.212, 7.3.1).
function [NR_COUNT_BITS-1:0] nr_padded(input [NR_COUNT_BITS-1:0] payload_length);
  nr_padded = (payload_length < NR_LEAST_DOWNLINK) ? NR_LEAST_DOWNLINK[NR_COUNT_BITS-1:0] : payload_length;
endfunction
