// The widths that the modules of the RNTI guard share.

localparam DOWNLINK_STAGES = {{ self::downlink_stages(p.core) }};  // log2 of the length of the core's longest downlink code
localparam DOWNLINK_N = 1 << DOWNLINK_STAGES;  // the length of the core's longest downlink code
localparam SCALE_SUM_BITS = {{ self::sum_bits(p.core) }};  // of a sum of a downlink block's LLR magnitudes
localparam GUARD_UNIT_BITS = {{ self::unit_bits(p.core) }};  // of the unit in which the RNTI guard sets its margins
localparam GUARD_METRIC_BITS = {% if self::has_scorer(p.core) %}SCALE_SUM_BITS{% else %}Q + 3{% endif %};  // of the metrics that the RNTI guard compares
