// Sends a block through the folded engine's shuffler, and the result back through its inverse permutation.
// Each row's LLR is its own number, and its frozen bit is that number's parity.
//
// The bench prints two lines for each later graph. The first has the source of each row of the shuffled block,
// and the second the number that comes back to each row. A wrong frozen bit makes its row's source -1.
module folded_shuffle_tb;
  parameter STAGES = 5;
  parameter PES = 4;
  parameter ROWS = 2;  // of one write
  parameter GRAPHS = 4;
  localparam N = 1 << STAGES, Q = 10;
  localparam PLACES = N < 4 * PES ? 4 * PES : N, COPIES = PLACES / N;
  localparam WRITES = PLACES / ROWS, WORDS = PLACES / (2 * PES), DEADLINE = 2 * PLACES + 20;

  // The first half of the places are the top rows of the RAM words, and the second half their bottom rows.
  function integer location(input integer place);
    location = place % (PLACES / 2) / PES * 2 * PES + place / (PLACES / 2) * PES + place % PES;
  endfunction

  reg clk = 1'b0, resetn = 1'b0, load = 1'b0, slot = 1'b0, start = 1'b0, store = 1'b0, wanted = 1'b0;
  reg [$clog2(GRAPHS)-1:0] graph;
  reg [$clog2(WRITES)-1:0] in_location;
  reg [ROWS*Q-1:0] in_llrs;
  reg [ROWS-1:0] in_frozen;
  reg [$clog2(WORDS)-1:0] index;
  reg [2*PES-1:0] bits;
  wire write, shuffled, ready;
  wire [$clog2(WRITES)-1:0] out_location, out_rows;
  wire [ROWS*Q-1:0] out_llrs;
  wire [ROWS-1:0] out_frozen, out_prior;
  wire [STAGES*$clog2(STAGES)-1:0] order;
  wire [N-1:0] word;

  polar_bpl_shuffler shuffler (
      .clk_i(clk), .rst_ni(resetn), .in_write_i(load), .in_slot_i(slot), .in_location_i(in_location),
      .in_llrs_i(in_llrs), .in_frozen_i(in_frozen), .start_i(start), .slot_i(1'b0), .graph_index_i(graph),
      .shuffled_write_o(write), .shuffled_location_o(out_location), .shuffled_rows_o(out_rows),
      .shuffled_llrs_o(out_llrs), .shuffled_frozen_o(out_frozen), .shuffled_prior_o(out_prior),
      .shuffled_order_o(order), .shuffled_valid_o(shuffled)
  );

  polar_bpl_inverse_permutation inverse (
      .clk_i(clk), .run_slot_i(2'd2), .test_valid_s7_i(store), .test_index_s7_i(index), .test_bits_s7_i(bits),
      .word_wanted_i(wanted), .word_slot_i(2'd2), .order_i(order), .word_ready_o(ready), .out_word_o(word)
  );

  always #5 clk = ~clk;

  // The channel memory.
  reg [Q-1:0] llrs[0:PLACES-1];
  reg [PLACES-1:0] frozen, prior;
  integer lane;

  always @(posedge clk) begin
    for (lane = 0; write && lane < ROWS; lane = lane + 1) begin
      llrs[out_location*ROWS+lane] <= out_llrs[lane*Q+:Q];
      frozen[out_location*ROWS+lane] <= out_frozen[lane];
      prior[out_rows*ROWS+lane] <= out_prior[lane];
    end
  end

  reg [STAGES-1:0] returned[0:N-1];
  integer g, i, j, b, source;

  initial begin
    @(negedge clk) resetn = 1'b1;
    // Slot 0 gets the block. Slot 1 then gets another one, which must not show.
    for (i = 0; i < 2 * PLACES; i = i + ROWS) begin
      {load, slot} = {1'b1, i >= PLACES};
      in_location = location(i % PLACES) / ROWS;
      for (j = 0; j < ROWS; j = j + 1) begin
        source = (i + j) / COPIES;
        {in_frozen[j], in_llrs[j*Q+:Q]} = {^source, source[Q-1:0]};
      end
      @(negedge clk) load = 1'b0;
    end

    for (g = 1; g < GRAPHS; g = g + 1) begin
      graph = g;
      start = 1'b1;
      @(negedge clk) start = 1'b0;
      for (i = 0; !shuffled && i < DEADLINE; i = i + 1) @(negedge clk);
      for (i = 0; i < N; i = i + 1) begin
        source = llrs[location(i*COPIES)];
        $write("%0d ", (frozen[location(i*COPIES)] === ^source && prior[i] === ^source) ? source : -1);
      end
      $write("\n");

      // A word has one bit for each row, so the numbers come back a bit at a time.
      for (b = 0; b < STAGES; b = b + 1) begin
        for (i = 0; i < WORDS; i = i + 1) begin
          store = 1'b1;
          index = i;
          for (j = 0; j < 2 * PES; j = j + 1) bits[j] = llrs[i*2*PES+j][b];
          @(negedge clk) store = 1'b0;
        end
        wanted = 1'b1;
        for (i = 0; !ready && i < DEADLINE; i = i + 1) @(negedge clk);
        for (i = 0; i < N; i = i + 1) returned[i][b] = ready ? word[i] : 1'bx;
        wanted = 1'b0;
        @(negedge clk);
      end
      for (i = 0; i < N; i = i + 1) $write("%0d ", returned[i]);
      $write("\n");
    end
    $finish;
  end
endmodule
