// {{ p.purpose }}
//
// A reset cannot fill a memory, so a word that has not been written since the reset comes from a ROM.
// Each reader has its own copy of the RAM and the ROM. A word follows its address by a cycle.
module {{ p.name }} #(
    parameter ADDRESS_BITS = {{ p.address_bits }}  // an entry's number, above a word's
) (
    input  wire clk_i,
    input  wire rst_ni,
{% for reader in p.readers %}
    input  wire [ADDRESS_BITS-1:0] {{ reader }}_address_i,
    output wire [DATA_BITS-1:0] {{ reader }}_word_o,
{%- endfor %}

    input  wire write_i,
    input  wire [ADDRESS_BITS-1:0] write_address_i,
    input  wire [DATA_BITS-1:0] table_data_i
);
  function [DATA_BITS-1:0] preloaded(input [ADDRESS_BITS-1:0] address);
    case (address)
{%- for (address, word) in p.preloaded %}
      {{ p.address_bits }}'d{{ address }}: preloaded = 32'h{{ "{:08x}"|format(word) }};
{%- endfor %}
      default: preloaded = 32'h{{ "{:08x}"|format(p.blank) }};
    endcase
  endfunction

  reg [(1<<ADDRESS_BITS)-1:0] written_q;

  always @(posedge clk_i) begin
    if (!rst_ni) written_q <= 0;
    else if (write_i) written_q[write_address_i] <= 1'b1;
  end
{%- for reader in p.readers %}

  reg {{ reader }}_written_q;
  reg [DATA_BITS-1:0] {{ reader }}_preloaded_q;

  always @(posedge clk_i) begin
    {{ reader }}_written_q <= written_q[{{ reader }}_address_i];
    {{ reader }}_preloaded_q <= preloaded({{ reader }}_address_i);
  end

  memory #(.WIDTH(DATA_BITS), .ADDRESS_BITS(ADDRESS_BITS)) u_{{ reader }}_copy (
      .data_i(table_data_i), .read_address_i({{ reader }}_address_i), .data_o({{ reader }}_stored), .*
  );

  assign {{ reader }}_word_o = {{ reader }}_written_q ? {{ reader }}_stored : {{ reader }}_preloaded_q;
{%- endfor %}
endmodule
