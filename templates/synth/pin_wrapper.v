// The core between registers, on three pins. Every input is free and every output reaches a pin, so
// synthesis can remove nothing. No path of the wrapper's own has more than one LUT.
module {{ wrapper }} (
    input  wire {{ clock }},
    input  wire serial_i,
    output wire serial_o
);
  localparam INPUTS = {{ input_bits }};
  localparam OUTPUTS = {{ output_bits }};

  reg  [ INPUTS-1:0] inputs_q;
  wire [OUTPUTS-1:0] outputs;
  reg  [OUTPUTS-1:0] outputs_q;
  reg  [OUTPUTS-1:0] signature_q;

  {{ top }} core (
{%- for (port, bits) in connections %}
      .{{ port }}({{ bits }}),
{%- endfor %}
      .{{ clock }}({{ clock }})
  );

  // In a plain shift register, a stage would be merged with the core's register of the stage before.
  always @(posedge {{ clock }}) begin
    inputs_q    <= inputs_q ^ {inputs_q[INPUTS-2:0], serial_i};
    outputs_q   <= outputs;
    signature_q <= outputs_q ^ (signature_q << 1);
  end

  assign serial_o = signature_q[OUTPUTS-1];
endmodule
