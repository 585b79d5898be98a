// Sends random noisy frames through a generated core and through the C model, and compares.
// The parameters are those of the core that the Makefile generates.
`timescale 1ns / 1ps

module bench;
  localparam int N = 32, K = 12, LANES = 4, OUT_BITS = 8, FRAMES = 300;
  localparam int OUT_BEATS = (K + OUT_BITS - 1) / OUT_BITS;

  logic aclk = 0, aresetn = 0;
  logic [8*LANES-1:0] s_axis_tdata;
  logic s_axis_tvalid = 0, s_axis_tready, s_axis_tlast;
  logic [7:0] s_axis_tuser;
  logic [OUT_BITS-1:0] m_axis_tdata;
  logic m_axis_tvalid, m_axis_tready = 0, m_axis_tlast;
  logic [47:0] m_axis_tuser;

  polar_bpl core (.*);
  polargen_dpi #(.N(N), .K(K)) model ();

  initial forever #5 aclk = ~aclk;

  bit [K-1:0] wanted_payload[FRAMES];
  bit [39:0] wanted_status[FRAMES];

  // The core's inputs change at falling edges, and its outputs are read there.
  task automatic send(input int frame);
    bit [N-1:0] code = model.encode(K'($urandom));
    shortint llrs[N];
    string engine;
    int rnti, rnti_index;
    for (int i = 0; i < N; i++)
      llrs[i] = 16'((code[i] ? -10 : 10) + $urandom_range(24) - $urandom_range(24));
    model.decode(llrs, wanted_payload[frame], wanted_status[frame]);
    // This core has one engine and no RNTI. A hybrid or a downlink core flags both in its status.
    model.last_result(engine, rnti, rnti_index);
    if (engine != "bpl" || rnti != -1 || rnti_index != 0) $fatal(1, "frame %0d has wrong flags", frame);

    for (int beat = 0; beat < N / LANES; beat++) begin
      logic [8*LANES-1:0] data;
      for (int lane = 0; lane < LANES; lane++) data[8*lane+:8] = 8'(llrs[beat*LANES+lane]);
      s_axis_tdata  = data;
      s_axis_tlast  = beat == N / LANES - 1;
      s_axis_tuser  = 8'(frame);
      s_axis_tvalid = 1;
      while (!s_axis_tready) @(negedge aclk);
      @(negedge aclk);
    end
    s_axis_tvalid = 0;
  endtask

  initial begin
    model.open("core/polargen.toml");
    @(negedge aclk) aresetn = 1;
    @(negedge aclk);  // s_axis_tready follows aresetn
    for (int frame = 0; frame < FRAMES; frame++) send(frame);
  end

  int frames = 0, beats = 0, good = 0, idle = 0;
  logic [OUT_BEATS*OUT_BITS-1:0] payload;

  initial forever begin
    @(negedge aclk) m_axis_tready = 1'($urandom);
    idle = m_axis_tvalid ? 0 : idle + 1;
    if (idle > 100_000) $fatal(1, "frame %0d never came", frames);
    if (m_axis_tvalid && m_axis_tready) begin
      payload[beats*OUT_BITS+:OUT_BITS] = m_axis_tdata;
      beats++;
      if (m_axis_tlast) begin
        if (beats != OUT_BEATS || payload[K-1:0] != wanted_payload[frames] ||
            m_axis_tuser != {8'(frames), wanted_status[frames]})
          $fatal(1, "frame %0d differs from the model", frames);
        good += int'(m_axis_tuser[0]);
        beats = 0;
        frames++;
        if (frames == FRAMES) begin
          $display("PASS: %0d frames equal the model, and %0d of them are good", frames, good);
          $finish;
        end
      end
    end
  end
endmodule
