// The sizes that the modules of the confidence share.

localparam METER_CHUNK = {{ p.chunk }};  // the positions that the meter adds up in a cycle
localparam METER_CHUNK_BITS = STAGES - $clog2(METER_CHUNK);  // of a chunk's number
localparam METER_SUM_BITS = STAGES + Q - 1;  // of a sum of a block's LLR magnitudes
localparam CONFIDENCE_BITS = {{ BITS }};  // one before the binary point, and the others after it
{%- if p.counts_conflicts %}
localparam CONFLICT_LANES = {% if p.core.in_memory() %}LANES{% else %}{{ p.core.banks() }}{% endif %};  // the LLRs that rate recovery adds in a cycle
localparam PENALTY_SHIFT = {{ CONFLICTS_PER_STEP.ilog2() }};  // log2 of the conflicts that lower a confidence by one step
localparam PENALTY_BITS = {{ self::bits_for(self::most_repeats(p.core) / CONFLICTS_PER_STEP) }};  // of those steps
{%- endif %}
