// The constants of the parallel engine.

localparam SLICES = N / 2;  // a slice holds two rows of the graph
localparam TILE_SLICES = {{ p.tile_slices() }};  // the slices of a tile
localparam TILES = SLICES / TILE_SLICES;
localparam BLOCK_PLANES = Q + 1;  // the N-bit planes of a block: magnitude bits from the lowest, signs, frozen mask
localparam MIN_STAGES = {{ p.least_stages() }};  // of the shortest code
localparam ROUTES = STAGES - 1;  // the sub-routings, of which number k exchanges index bits k and k + 1
localparam SWITCHES = (2 * STAGES - 1) * N / 2;  // of the Benes network
{%- for bit in 0..p.stages %}
localparam [N-1:0] TOP_ROWS{{ bit }} = { {{- p.length >> (bit + 1) }}{ {{- 1usize << bit }}'d0, { {{- 1usize << bit }}{1'b1}}}};  // the rows whose index bit {{ bit }} is 0
{%- endfor %}
{%- for k in 0..p.stages - 1 %}
localparam [N-1:0] PAIRS{{ k }} = TOP_ROWS{{ k + 1 }} & ~TOP_ROWS{{ k }};  // the lower row of each pair that sub-routing {{ k }} exchanges
{%- endfor %}
localparam SLOTS = {{ p.slots() }};  // the registers of a message store, beside its two operands
localparam STORE_ADVANCE = 0;  // in the stores' control word: the new message is the next forward operand
localparam STORE_READ_NEW = 1;  // in the stores' control word: the new message is the next opposing operand
localparam STORE_READ_FORWARD = 2;  // in the stores' control word: the forward operand is the next opposing one
localparam STORE_READ_SLOT = 3;  // in the stores' control word: the slot that holds the next opposing operand
localparam STORE_WRITE_SLOT = 3 + SLOTS;  // in the stores' control word: the slot that takes the forward operand
localparam STORE_HALVE = 3 + 2 * SLOTS;  // in the stores' control word: a kick halves the operand that is read
localparam STORE_CONTROL_BITS = {% if p.has.kicks %}4{% else %}3{% endif %} + 2 * SLOTS;  // of the word with which the sequencer drives the stores
localparam TESTS = {{ p.tests.len() }};  // the kinds of stop test, each at one stage of one column of PEs
{%- for test in p.tests %}
localparam {{ test.name }} = {{ loop.index0 }};  // the stop test in cycle {{ test.cycle }} of an iteration
{%- endfor %}
