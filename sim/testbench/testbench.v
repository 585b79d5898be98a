{%- let (streams, has_bus) = (&p.streams, p.core.table().is_some()) -%}
// Self-checking testbench. It plays stimulus.txt into the core and compares every result, and the
// cycle in which it comes, with expected.txt. Both files hold hexadecimal numbers; wide values are
// split into 32-bit words, the lowest first.
//
//   stimulus.txt  1 gap flags user word... after `gap` idle cycles, offer a beat; flag 1 is tlast, and
//                                          flag 2 marks the first beat of a frame that has a result
//                 2 gap                    after `gap` idle cycles, reset the core for one cycle
{%- if has_bus %}
//                 3 cycle write address data strobes refused delays
//                                          queue a bus access, to start in `cycle` or later
//                 4 frame                  wait for the bus, and for the results before `frame`
{%- endif %}
//                 0                        the end
//   expected.txt  1 frame resets cycle status beats word... stall...
//                 0
//
// `resets` counts the resets before the frame, and `cycle` counts from the last of them. Each output
// beat waits for `stall` cycles. Plusargs: +wave dumps wave.vcd; +results prints when each frame
// begins and ends; +untimed compares the results but not their cycles; +outdated lets the core be
// ready during a reset.
module {{ p.name }}_tb;
  localparam IN_BITS = {{ streams.input_bits }};
  localparam IN_WORDS = (IN_BITS + 31) / 32;
  localparam USER_BITS = {{ streams.user.bits() }};
  localparam OUT_BITS = {{ streams.output_bits }};
  localparam OUT_BEATS = {{ p.most_beats }};  // at most
  localparam OUT_WORDS = (OUT_BITS * OUT_BEATS + 31) / 32;
  localparam STATUS_BITS = {{ streams.status.bits() }};
  localparam [63:0] TIMEOUT = 64'd{{ p.timeout }};  // cycles that a late result may take
  localparam [63:0] QUIET = 64'd100;  // cycles in which nothing more may come
  localparam END = 0, BEAT = 1, RESET = 2;
  localparam [63:0] UNTIMED_TIMEOUT = 1000 * TIMEOUT;

  reg clk = 1'b0;
  reg resetn = 1'b0;
  reg [IN_BITS-1:0] s_data;
  reg [USER_BITS-1:0] s_user;
  reg s_valid = 1'b0, s_last, m_ready = 1'b0;
  wire s_ready, m_valid, m_last;
  wire [OUT_BITS-1:0] m_data;
  wire [STATUS_BITS-1:0] m_user;
{%- if has_bus %}
{%- for port in p.bus_ports() %}
  wire {% if port.bits > 1 %}[{{ port.bits - 1 }}:0] {% endif %}{{ port.name }};
{%- endfor %}

  {{ p.name }}_tb_bus_master bus (
{%- for port in p.bus_ports() %}
      .{{ "{:7}"|format(port.name) }}({{ port.name }}){% if !loop.last %},{% endif %}
{%- endfor %}
  );
{%- endif %}

  {{ p.name }} core (
      .aclk         (clk),
      .aresetn      (resetn),
{%- if has_bus %}
{%- for port in p.bus_ports() %}
      .s_axi_{{ "{:7}"|format(port.name) }}({{ port.name }}),
{%- endfor %}
{%- endif %}
      .s_axis_tdata (s_data),
      .s_axis_tvalid(s_valid),
      .s_axis_tready(s_ready),
      .s_axis_tlast (s_last),
{%- if streams.in_band %}
      .s_axis_tkeep ({IN_BITS / 8{1'b1}}),
{%- else %}
      .s_axis_tuser (s_user),
{%- endif %}
      .m_axis_tdata (m_data),
      .m_axis_tvalid(m_valid),
      .m_axis_tready(m_ready),
      .m_axis_tlast (m_last),
{%- if streams.in_band %}
      .m_axis_tkeep ()
{%- else %}
      .m_axis_tuser (m_user)
{%- endif %}
  );

  always #5 clk = ~clk;

  integer stimulus, expected, i;
  integer results = 0, mismatches = 0;
  reg [63:0] cycle = 0, resets = 0, idle = 0;
  reg started = 1'b0, finished = 1'b0, timed;

  // The next stimulus.
  reg [31:0] action, gap;
  reg [32*IN_WORDS-1:0] data;
  reg [USER_BITS-1:0] user;
  reg last, first;

  // The next result.
  reg due;  // expected.txt has another result
  reg awaited;  // no reset comes before that result
  reg [63:0] frame = 0, due_resets, due_cycle;
  reg [STATUS_BITS-1:0] status;
  reg [32*OUT_WORDS-1:0] payload;
  reg [31:0] stalls[0:OUT_BEATS-1];
  integer beats, beat = 0, waited = 0;
  reg wrong = 1'b0;
  reg [OUT_BITS+STATUS_BITS+1:0] held;

  wire [OUT_BITS+STATUS_BITS+1:0] offer = {m_valid, m_last, m_data, m_user};

  reg [127:0] number;
{%- if streams.in_band %}

  // An in-band core sends its status in the last beats of the data, where it is compared.
  assign m_user = due ? status : 0;
{%- endif %}

  task read(input integer file);
    integer handle;
    begin
      handle = file;
      if ($fscanf(handle, "%h", number) != 1) $fatal(1, "FAIL: a vector file ends early");
    end
  endtask
{%- if has_bus %}

  localparam ACCESS = 3, PAUSE = 4;
  reg [7*32-1:0] access;
  reg [63:0] pause_frame;
  reg bus_hung;

  task queue_access;
    begin
      for (i = 6; i >= 0; i = i - 1) begin
        read(stimulus);
        access[32*i+:32] = number[31:0];
      end
      bus.push(access);
      read(stimulus);
    end
  endtask
{%- endif %}

  task next_stimulus;
    begin
      read(stimulus);
{%- if has_bus %}
      while (number[31:0] == ACCESS) queue_access;
{%- endif %}
      action = number[31:0];
      if (action != END) read(stimulus);
      gap = number[31:0];
{%- if has_bus %}
      pause_frame = number[63:0];
{%- endif %}
      if (action == BEAT) begin
        read(stimulus);
        {first, last} = number[1:0];
        read(stimulus);
        user = number[USER_BITS-1:0];
        for (i = 0; i < IN_WORDS; i = i + 1) begin
          read(stimulus);
          data[32*i+:32] = number[31:0];
        end
      end
    end
  endtask

  task next_result;
    begin
      if (wrong) mismatches = mismatches + 1;
      wrong  = 1'b0;
      beat   = 0;
      waited = 0;
      read(expected);
      due = number[0];
      if (due) begin
        read(expected);
        frame = number[63:0];
        read(expected);
        due_resets = number[63:0];
        read(expected);
        due_cycle = number[63:0];
        read(expected);
        status = number[STATUS_BITS-1:0];
        read(expected);
        beats = number[31:0];
        for (i = 0; i < (OUT_BITS * beats + 31) / 32; i = i + 1) begin
          read(expected);
          payload[32*i+:32] = number[31:0];
        end
        for (i = 0; i < beats; i = i + 1) begin
          read(expected);
          stalls[i] = number[31:0];
        end
      end
    end
  endtask

  task compare(input [8*16-1:0] field, input [63:0] got, input [63:0] want);
    if (got !== want) begin
      $display("MISMATCH frame %0d: %0s is %0d, expected %0d", frame, field, got, want);
      wrong = 1'b1;
    end
  endtask

  task fault(input [8*48-1:0] what);
    begin
      $display("MISMATCH frame %0d: %0s", frame, what);
      wrong = 1'b1;
    end
  endtask

  task finish;
    begin
      finished = 1'b1;
      if (wrong) mismatches = mismatches + 1;
{%- if has_bus %}
      $display("BUS %0d accesses", bus.served);
{%- endif %}
      $display("SUMMARY %0d results, %0d mismatches", results, mismatches);
      if (mismatches != 0) $fatal(1, "FAIL");
      else $display("PASS");
      $finish;
    end
  endtask

  task check_beat;
    begin
      if (m_data !== payload[beat*OUT_BITS+:OUT_BITS]) begin
        $display("MISMATCH frame %0d: payload beat %0d is %h, expected %h", frame, beat, m_data,
                 payload[beat*OUT_BITS+:OUT_BITS]);
        wrong = 1'b1;
      end
      if (m_last !== (beat == beats - 1)) fault("tlast is on the wrong beat");
      if (beat == beats - 1) begin
{%- let word = &streams.status %}
{%- for (part, bits) in word.parts() %}
        compare("{{ part }}", {{ verilog::widen(format!("m_user{}", word.select(*part)).as_str(), **bits, 64) }}, {{ verilog::widen(format!("status{}", word.select(*part)).as_str(), **bits, 64) }});
{%- endfor %}
        if (timed) compare("cycle", cycle, due_cycle);
        if ($test$plusargs("results")) $display("RESULT %0d %0d %0d %0d", resets, cycle, m_user{{ word.select(Part::Good) }}, {% if word.width(Part::Graph) > 0 %}m_user{{ word.select(Part::Graph) }}{% else %}0{% endif %});
        results = results + 1;
        next_result;
      end else begin
        if (m_user !== status && !wrong) fault("status differs on an early beat");
        beat   = beat + 1;
        waited = 0;
      end
    end
  endtask

  task watch_output;
    if (^{s_ready, offer} === 1'bx) begin
      fault("an output is X");
      finish;
    end else if (m_valid && !awaited) begin
      fault("a result came that no frame asked for");
      finish;
    end else if (!timed ? (idle > UNTIMED_TIMEOUT) : awaited ? (cycle > due_cycle + TIMEOUT) : (idle > TIMEOUT)) begin
      fault("the core hangs");
      finish;
    end else begin
      if (waited != 0 && offer !== held) fault("the output changed while it was stalled");
      held = offer;
      idle = (m_valid || (s_valid ? s_ready : !awaited) || (timed && awaited)) ? 0 : (idle + 1);
      if (m_valid && m_ready) check_beat;
      else if (m_valid) waited = waited + 1;
    end
  endtask

  initial begin
    stimulus = $fopen("stimulus.txt", "r");
    expected = $fopen("expected.txt", "r");
    if (stimulus == 0 || expected == 0) $fatal(1, "FAIL: run in the folder of stimulus.txt and expected.txt");
    if ($test$plusargs("wave")) begin
      $dumpfile("wave.vcd");
      $dumpvars(4, {{ p.name }}_tb);
    end
    timed = !$test$plusargs("untimed");
    next_stimulus;
    next_result;
  end

  reg [63:0] quiet = 0;

  always @(posedge clk) if (!finished) begin
    if (!resetn && {s_ready{% if has_bus %}, awready, wready, arready{% endif %}} !== 0 && !$test$plusargs("outdated")) begin
      fault("the core is ready during a reset");
    end
    if (resetn) begin
      awaited = due && (due_resets == resets);
      watch_output;
{%- if has_bus %}
      bus.step(frame, cycle[31:0], timed, wrong, bus_hung);
      if (bus_hung) begin
        fault("the bus hangs");
        finish;
      end
{%- endif %}
      if (s_valid && s_ready) begin
        if (first && $test$plusargs("results")) $display("START %0d %0d", resets, cycle);
        next_stimulus;
      end
{%- if has_bus %}
      if (action == PAUSE && bus.served == bus.queued && !(due && frame < pause_frame)) next_stimulus;
{%- endif %}
      cycle = cycle + 1;
    end else if (started) begin
      // The reset takes with it the frames that were under way.
      while (due && due_resets == resets) begin
        if (timed && due_cycle < cycle) fault("the result did not come before the reset");
        next_result;
      end
      next_stimulus;
      resets = resets + 1;
      cycle  = 0;
    end
    started = 1'b1;

    // Unknown values on an idle bus show whether the core looks at it.
    s_valid <= action == BEAT && gap == 0;
    s_data  <= action == BEAT && gap == 0 ? data[IN_BITS-1:0] : {IN_BITS / 8{8'bx}};
    s_last  <= action == BEAT && gap == 0 ? last : 1'bx;
    s_user  <= action == BEAT && gap == 0 ? user : {USER_BITS{1'bx}};
    resetn  <= !(action == RESET && gap == 0);
    m_ready <= !due || waited >= stalls[beat];
    if (gap != 0) gap = gap - 1;

    if (action == END && !due{% if has_bus %} && bus.served == bus.queued{% endif %}) quiet = quiet + 1;
    if (quiet == QUIET && !finished) finish;
  end
endmodule
