// Takes the bits of a plain code between bit-reversed and natural order, whatever its length.
module reverser (
    input  wire [CODE_STAGES_BITS-1:0] stages_i,  // 0 leaves the order as it is
    input  wire [N-1:0] data_i,
    output reg  [N-1:0] data_o
);
  always @* begin
    data_o = data_i;
    case (stages_i)
{%- for stages in crate::core::table::LEAST_STAGES..=p.core.stages() %}
      4'd{{ stages }}: data_o[{{ (1usize << stages) - 1 }}:0] = {{ verilog::bit_reversed("data_i", *stages) }};
{%- endfor %}
      default: ;
    endcase
  end
endmodule
