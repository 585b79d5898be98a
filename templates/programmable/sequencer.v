// Counts the cycles and iterations of the run on one graph, and decodes them for the BPU.
//
// A code of m stages takes m - 1 cycles an iteration. The store's schedule is symmetric about the
// middle of an iteration, so a counter from each end describes it for every m.
module {{ p.name }}_sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // the next cycle is a run's first
    input  wire halt_i,   // end the run, unless one starts
    input  wire abort_i,  // end the run, even if one starts

    // The code of the run that starts.
    input  wire [{{ p.stages }}:5] stages_i,  // one-hot
    input  wire [15:0] limit_i,

    output wire [{{ p.control_bits() - 1 }}:0] control_o,
    output wire [{{ p.tests.len() - 1 }}:0] test_o,
    output wire last_test_o,
    output wire [15:0] iterations_o  // complete at the end of this cycle
);
  localparam CYCLES = {{ p.stages - 1 }};  // of the longest iteration

  // One-hot: the cycles before this one in the iteration, and those after it. Zero while idle.
  reg [CYCLES-1:0] before_q, after_q;
  reg [{{ p.stages }}:5] stages_q;
  reg [15:0] limit_q, iterations_q;
  reg warm_q;  // the first iteration is over

  wire last_cycle = after_q[0];

  always @(posedge clk_i) begin
    if (!rst_ni || abort_i || halt_i && !start_i) begin
      before_q <= {CYCLES{1'b0}};
      after_q  <= {CYCLES{1'b0}};
    end else if (start_i || last_cycle) begin
      before_q <= {{ p.stages - 1 }}'d1;
      after_q  <= {start_i ? stages_i : stages_q, 3'd0};
    end else begin
      before_q <= before_q << 1;
      after_q  <= after_q >> 1;
    end

    if (start_i) {stages_q, limit_q} <= {stages_i, limit_i};

    if (!rst_ni || start_i) begin
      iterations_q <= 16'd0;
      warm_q <= 1'b0;
    end else begin
      if (after_q[1]) iterations_q <= iterations_q + 16'd1;
      if (last_cycle) warm_q <= 1'b1;
    end
  end

  // Each cycle fetches the next one's opposing operand. In the first half of the first iteration
  // no such message exists yet, and nothing is read.
  wire advance = |after_q[CYCLES-1:1];
  wire read_new = last_cycle | (|(before_q & after_q >> 1));  // next, both columns are at one stage
  wire read_forward = warm_q & before_q[0] | (|(before_q & after_q));
  wire [{{ p.slots - 1 }}:0] used_slot, kept_slot, read_slot, write_slot;
{% for slot in 0..p.slots %}
  assign used_slot[{{ slot }}] = |stages_q[{{ p.stages }}:{{ 2 * slot + 5 }}];
  assign kept_slot[{{ slot }}] = {% if 2 * slot + 6 <= p.stages %}warm_q & (|stages_q[{{ p.stages }}:{{ 2 * slot + 6 }}]){% else %}1'b0{% endif %};
{%- endfor %}
  assign read_slot  = kept_slot & before_q[{{ p.slots }}:1] | used_slot & after_q[{{ p.slots }}:1];
  assign write_slot = used_slot & (before_q[{{ p.slots }}:1] | after_q[{{ p.slots }}:1]);

  assign control_o = {
    write_slot, {read_slot, read_forward, read_new} & { {{- p.slots + 2 }}{~start_i}}, advance, start_i | last_cycle
  };
{% for test in p.tests %}
  assign test_o[{{ loop.index0 }}] = warm_q & before_q[{{ test.cycle }}] & stages_q[{{ test.rows.ilog2() }}];
{%- endfor %}
  assign last_test_o = before_q[0] && iterations_q == limit_q;
  assign iterations_o = iterations_q;
endmodule
