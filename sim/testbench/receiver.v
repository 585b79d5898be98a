{%- let status = p.status_layout() -%}
// Self-checking testbench of the 5G control receiver. It plays stimulus.txt into the two input streams, and compares
// every result, and the cycle in which it comes, with expected.txt. Both files hold hexadecimal numbers.
//
//   stimulus.txt  1 gap last 0 llrs        after `gap` idle cycles, offer a beat of LLRs
//                 3 gap last tag command   after `gap` idle cycles, offer a command
//                 2 cycle 0 0 0            reset the core in that cycle, and drop what it has not taken by then
//                 0                        the end
//   expected.txt  1 resets cycle stall last status data
//                 0
//
// The two streams do not wait for each other. `resets` counts the resets before a result, and cycles count from the
// last of them. A result waits for `stall` cycles. Plusargs: +wave dumps wave.vcd; +results prints when each command
// is taken and answered; +untimed compares the results but not their cycles.
module {{ p.name() }}_tb;
  localparam LLR_BITS = {{ 8 * p.lanes }};
  localparam COMMAND_BITS = {{ p.command_layout().bits() }};
  localparam TAG_BITS = {{ p.core.tag_bits() }};
  localparam DATA_BITS = {{ DATA_BITS }};
  localparam STATUS_BITS = {{ status.bits() }};
  localparam [63:0] TIMEOUT = 64'd100000;  // cycles in which some stream must move
  localparam [63:0] QUIET = 64'd3000;  // cycles in which nothing more may come
  // The kinds of line in stimulus.txt. The file has a reader for each kind.
  localparam END = 0, BEAT = 1, RESET = 2, COMMAND = 3;

  reg clk = 1'b0, resetn = 1'b0;
  reg s_valid = 1'b0, s_last, c_valid = 1'b0, c_last, m_ready = 1'b0;
  reg [LLR_BITS-1:0] s_data;
  reg [COMMAND_BITS-1:0] c_data;
  reg [TAG_BITS-1:0] c_user;
  wire s_ready, c_ready, m_valid, m_last;
  wire [DATA_BITS-1:0] m_data;
  wire [STATUS_BITS-1:0] m_user;

  {{ p.name() }} core (
      .aclk                 (clk),
      .aresetn              (resetn),
      .s_axis_tdata         (s_data),
      .s_axis_tvalid        (s_valid),
      .s_axis_tready        (s_ready),
      .s_axis_tlast         (s_last),
      .s_axis_command_tdata (c_data),
      .s_axis_command_tvalid(c_valid),
      .s_axis_command_tready(c_ready),
      .s_axis_command_tlast (c_last),
      .s_axis_command_tuser (c_user),
      .m_axis_tdata         (m_data),
      .m_axis_tvalid        (m_valid),
      .m_axis_tready        (m_ready),
      .m_axis_tlast         (m_last),
      .m_axis_tuser         (m_user)
  );

  always #5 clk = ~clk;

  // The line at which each reader stands.
  integer files[BEAT:COMMAND];
  reg [1:0] kinds[BEAT:COMMAND];
  reg [63:0] gaps[BEAT:COMMAND];
  reg lasts[BEAT:COMMAND];
  reg [TAG_BITS-1:0] tags[BEAT:COMMAND];
  reg [COMMAND_BITS-1:0] words[BEAT:COMMAND];

  // The next result.
  reg due, due_last;
  reg [63:0] due_resets, due_cycle, stall, waited;
  reg [STATUS_BITS-1:0] status;
  reg [DATA_BITS-1:0] data;

  integer expected, reader, results = 0, mismatches = 0;
  reg [63:0] cycle = 0, resets = 0, idle = 0, quiet = 0, command = 0;
  reg started = 1'b0, finished = 1'b0, wrong = 1'b0, timed;
  reg [COMMAND_BITS-1:0] number;
  reg [DATA_BITS+STATUS_BITS+1:0] held;

  wire [DATA_BITS+STATUS_BITS+1:0] offer = {m_valid, m_last, m_data, m_user};

  task read(input integer file);
    integer handle;
    begin
      handle = file;
      if ($fscanf(handle, "%h", number) != 1) $fatal(1, "FAIL: a vector file ends early");
    end
  endtask

  // Moves a reader to the next line that is of its own kind, a reset or the end.
  task next_stimulus(input integer kind);
    reg found;
    begin
      found = 1'b0;
      while (!found) begin
        read(files[kind]);
        kinds[kind] = number[1:0];
        found = (kinds[kind] == kind[1:0]) || (kinds[kind] == RESET) || (kinds[kind] == END);
        if (kinds[kind] != END) begin
          read(files[kind]);
          gaps[kind] = number[63:0];
          read(files[kind]);
          lasts[kind] = number[0];
          read(files[kind]);
          tags[kind] = number[TAG_BITS-1:0];
          read(files[kind]);
          words[kind] = number;
        end
      end
    end
  endtask

  task next_result;
    begin
      if (wrong) mismatches = mismatches + 1;
      {wrong, waited} = 65'd0;
      read(expected);
      due = number[0];
      if (due) begin
        read(expected);
        due_resets = number[63:0];
        read(expected);
        due_cycle = number[63:0];
        read(expected);
        stall = number[63:0];
        read(expected);
        due_last = number[0];
        read(expected);
        status = number[STATUS_BITS-1:0];
        read(expected);
        data = number[DATA_BITS-1:0];
      end
    end
  endtask

  task compare(input [8*16-1:0] field, input [63:0] got, input [63:0] want);
    if (got !== want) begin
      $display("MISMATCH command %0d: %0s is %0d, expected %0d", command, field, got, want);
      wrong = 1'b1;
    end
  endtask

  task fault(input [8*48-1:0] what);
    begin
      $display("MISMATCH command %0d: %0s", command, what);
      wrong = 1'b1;
    end
  endtask

  task finish;
    begin
      finished = 1'b1;
      if (wrong) mismatches = mismatches + 1;
      $display("SUMMARY %0d results, %0d mismatches", results, mismatches);
      if (mismatches != 0) $fatal(1, "FAIL");
      else $display("PASS");
      $finish;
    end
  endtask

  task check_result;
    begin
      if (m_data !== data) begin
        $display("MISMATCH command %0d: the data is %h, expected %h", command, m_data, data);
        wrong = 1'b1;
      end
      if (m_last !== due_last) fault("tlast differs from the command's");
{%- for (field, low) in status.placed() %}
      compare("{{ field.name }}", {{ verilog::widen(format!("m_user[{low}+:{}]", field.bits).as_str(), field.bits.clone(), 64) }}, {{ verilog::widen(format!("status[{low}+:{}]", field.bits).as_str(), field.bits.clone(), 64) }});
{%- endfor %}
      if (timed) compare("cycle", cycle, due_cycle);
      if ($test$plusargs("results")) $display("RESULT %0d %0d %0d %0d", resets, cycle, m_user[{{ status.low("good") }}], m_user[{{ status.low("path") }}+:8]);
      results = results + 1;
      command = command + 1;
      next_result;
    end
  endtask

  task watch_output;
    if (^{s_ready, c_ready, offer} === 1'bx) begin
      fault("an output is X");
      finish;
    end else if (m_valid && !(due && (due_resets == resets))) begin
      fault("a result came that no command asked for");
      finish;
    end else if (idle > TIMEOUT) begin
      fault("the core hangs");
      finish;
    end else begin
      if (waited != 0 && offer !== held) fault("the output changed while it was stalled");
      held = offer;
      idle = (m_valid || (s_valid && s_ready) || (c_valid && c_ready)) ? 0 : (idle + 1);
      if (m_valid && m_ready) check_result;
      else if (m_valid) waited = waited + 1;
    end
  endtask

  initial begin
    expected = $fopen("expected.txt", "r");
    for (reader = BEAT; reader <= COMMAND; reader = reader + 1) begin
      files[reader] = $fopen("stimulus.txt", "r");
      if (files[reader] == 0 || expected == 0) $fatal(1, "FAIL: run in the folder of stimulus.txt and expected.txt");
      next_stimulus(reader);
    end
    if ($test$plusargs("wave")) begin
      $dumpfile("wave.vcd");
      $dumpvars(4, {{ p.name() }}_tb);
    end
    timed = !$test$plusargs("untimed");
    next_result;
  end

  reg offers_beat, offers_command;

  always @(posedge clk) if (!finished) begin
    if (resetn) begin
      watch_output;
      if (s_valid && s_ready) next_stimulus(BEAT);
      if (c_valid && c_ready) begin
        if ($test$plusargs("results")) $display("START %0d %0d", resets, cycle);
        next_stimulus(COMMAND);
      end
      cycle = cycle + 1;
    end else begin
      if ({s_ready, c_ready} !== 2'b00) fault("the core is ready during a reset");
      if (started) begin
        // The reset takes with it the slots and the commands that were under way.
        while (due && due_resets == resets) begin
          if (timed && due_cycle < cycle) fault("the result did not come before the reset");
          command = command + 1;
          next_result;
        end
        for (reader = BEAT; reader <= COMMAND; reader = reader + 1) begin
          while (kinds[reader] != RESET) next_stimulus(reader);
          next_stimulus(reader);
        end
        resets = resets + 1;
        cycle  = 0;
      end
    end
    started = 1'b1;

    // Unknown values on an idle bus show whether the core looks at it.
    offers_beat = kinds[BEAT] == BEAT && gaps[BEAT] == 0;
    offers_command = kinds[COMMAND] == COMMAND && gaps[COMMAND] == 0;
    {s_valid, c_valid} <= {offers_beat, offers_command};
    {s_last, s_data} <= offers_beat ? {lasts[BEAT], words[BEAT][LLR_BITS-1:0]} : {(1 + LLR_BITS) {1'bx}};
    {c_last, c_user, c_data} <=
        offers_command ? {lasts[COMMAND], tags[COMMAND], words[COMMAND]} : {(1 + TAG_BITS + COMMAND_BITS) {1'bx}};
    resetn  <= !(kinds[RESET] == RESET && gaps[RESET] == cycle);
    m_ready <= !due || waited >= stall;
    if (gaps[BEAT] != 0) gaps[BEAT] = gaps[BEAT] - 1;
    if (gaps[COMMAND] != 0) gaps[COMMAND] = gaps[COMMAND] - 1;

    if (kinds[BEAT] == END && kinds[COMMAND] == END && !due) quiet = quiet + 1;
    if (quiet == QUIET && !finished) finish;
  end
endmodule
