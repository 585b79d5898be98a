  // A code fills two words at least. A shorter one is spread over them, 2^spread places a row.
  localparam PE_BITS = {{ p.pe_bits() }};
  localparam PLACE_BITS = {{ p.place_bits() }};
  localparam [3:0] LEAST_WHOLE = PE_BITS + 2;

  wire [3:0] stages = {% if p.programmable() %}stages_i{% else %}{{ p.stages }}{% endif %};
  wire [3:0] spread = ({% if p.programmable() %}(LEAST_WHOLE > 4'd5) && {% endif %}(stages < LEAST_WHOLE)) ? (LEAST_WHOLE - stages) : 4'd0;
  wire [PLACE_BITS-1:0] last_place = ~({PLACE_BITS{1'b1}} << (stages + spread));
