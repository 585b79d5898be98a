// Shuffles the position numbers for each graph, first from natural order and then from the graph
// before it. Each line gives the cycles that the PGU was busy, and the source of each position.
module pgu_tb;
  parameter STAGES = 3;
  parameter GRAPHS = 6;
  localparam N = 1 << STAGES;
  localparam PLANES = 11;

  reg clk = 1'b0, resetn = 1'b0, load = 1'b0, next = 1'b0;
  reg [$clog2(GRAPHS)-1:0] graph;
  reg [PLANES*N-1:0] natural;
  wire [PLANES*N-1:0] shuffled;
  wire ready;

  polar_bpl_pgu pgu (
      .clk_i            (clk),
      .rst_ni           (resetn),
      .load_i           (load),
      .next_i           (next),
      .graph_index_i    (graph),
      .block_i          (natural),
      .shuffled_valid_o (ready),
      .shuffled_block_o (shuffled),
      .shuffled_places_o()
  );

  always #5 clk = ~clk;

  integer step, cycles, i, b;
  reg [PLANES-1:0] source;

  initial begin
    for (i = 0; i < PLANES * N; i = i + 1) natural[i] = (i % N) >> (i / N);
    @(negedge clk) resetn = 1'b1;
    for (step = 0; step < 2 * GRAPHS; step = step + 1) begin
      graph = step % GRAPHS;
      load  = step < GRAPHS;
      next  = !load;
      @(negedge clk) {load, next} = 2'b00;
      for (cycles = 0; !ready && cycles < 100; cycles = cycles + 1) @(negedge clk);
      $write("%0d", cycles);
      for (i = 0; i < N; i = i + 1) begin
        for (b = 0; b < PLANES; b = b + 1) source[b] = shuffled[b*N+i];
        $write(" %0d", source);
      end
      $write("\n");
    end
    $finish;
  end
endmodule
