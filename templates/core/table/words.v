// {{ purpose }}
//
// A reset cannot fill a memory, so a word that has not been written since comes from a ROM. Each
// reader has a copy of both, and its word follows its address by a cycle.
module {{ name }} (
    input  wire clk_i,
    input  wire rst_ni,
{% for reader in readers %}
    input  wire [{{ address_bits - 1 }}:0] {{ reader }}_address_i,
    output wire [31:0] {{ reader }}_word_o,
{%- endfor %}

    input  wire write_i,
    input  wire [{{ address_bits - 1 }}:0] write_address_i,
    input  wire [31:0] data_i
);
  localparam DATA_BITS = 32;
  localparam ADDRESS_BITS = {{ address_bits }};

  function [DATA_BITS-1:0] preloaded(input [ADDRESS_BITS-1:0] address);
    case (address)
{%- for (address, word) in preloaded %}
      {{ address_bits }}'d{{ address }}: preloaded = 32'h{{ "{:08x}"|format(word) }};
{%- endfor %}
      default: preloaded = 32'h{{ "{:08x}"|format(blank) }};
    endcase
  endfunction

  reg [(1<<ADDRESS_BITS)-1:0] written_q;

  always @(posedge clk_i) begin
    if (!rst_ni) written_q <= 0;
    else if (write_i) written_q[write_address_i] <= 1'b1;
  end
{%- for reader in readers %}

  reg {{ reader }}_written_q;
  reg [DATA_BITS-1:0] {{ reader }}_preloaded_q;
  wire [DATA_BITS-1:0] {{ reader }}_stored;

  always @(posedge clk_i) begin
    {{ reader }}_written_q <= written_q[{{ reader }}_address_i];
    {{ reader }}_preloaded_q <= preloaded({{ reader }}_address_i);
  end

  {{ p.ram(32, *address_bits) }} {{ reader }}_copy (
      .clk_i(clk_i), .write_i(write_i), .write_address_i(write_address_i),
      .data_i(data_i), .read_address_i({{ reader }}_address_i), .data_o({{ reader }}_stored)
  );

  assign {{ reader }}_word_o = {{ reader }}_written_q ? {{ reader }}_stored : {{ reader }}_preloaded_q;
{%- endfor %}
endmodule
