  localparam PATHS = {{ p.spec.paths() }};
  localparam PATH_BITS = {{ p.path_bits() }};
