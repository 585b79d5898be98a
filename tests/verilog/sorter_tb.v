// Gives the SCL sorter random turns, as close together as it allows, and compares every output
// with a selection sort on integers. It stops at the first difference, and prints PASS if it has also seen
// the metrics normalised and saturated, and a search in which most forks were ties.
module sorter_tb;
  parameter PATHS = 8;
  parameter COST_BITS = 6;
  parameter FORK_CYCLES = 2;
  localparam PATH_BITS = $clog2(PATHS), METRIC_BITS = COST_BITS + 1;
  localparam WORST = (1 << METRIC_BITS) - 1, HALF = 1 << (METRIC_BITS - 1);
  localparam SEARCHES = 4, TURNS = 40;

  reg clk = 1'b0, clear = 1'b0, turn = 1'b0, forks = 1'b0;
  reg [PATHS*COST_BITS-1:0] keep_costs = 0, flip_costs = 0;
  reg [2*PATHS*COST_BITS-1:0] next_costs = 0;
  reg [PATHS*PATH_BITS-1:0] sources = 0, origins = 0;
  wire [PATHS*PATH_BITS-1:0] sorted_sources, sorted_origins, parents;
  wire [PATHS*COST_BITS-1:0] sorted_costs;
  wire [PATHS-1:0] flipped;
  wire [PATHS*METRIC_BITS-1:0] metrics;
  wire normalised, informative;

  polar_bpl_scl_sorter sorter (
      .clk_i              (clk),
      .clear_i            (clear),
      .turn_s3_i          (turn),
      .forks_s3_i         (forks),
      .keep_costs_s3_i    (keep_costs),
      .flip_costs_s3_i    (flip_costs),
      .origins_s4_i       (origins),
      .next_costs_s4_i    (next_costs),
      .sorted_origins_s4_o(sorted_origins),
      .sorted_costs_s4_o  (sorted_costs),
      .node_begins_s0_i   (1'b1),
      .sources_s0_i       (sources),
      .sources_s1_o       (sorted_sources),
      .parents_s5_o       (parents),
      .flipped_s5_o       (flipped),
      .metrics_o          (metrics),
      .normalised_o       (normalised),
      .informative_o      (informative)
  );

  always #5 clk = ~clk;

  // The model. Candidate c keeps path c if c < PATHS, and otherwise flips path c - PATHS.
  integer metric[0:PATHS-1], candidate[0:2*PATHS-1];
  integer balance, was_normalised;
  integer seed = 1, normalisations = 0, saturations = 0, uninformative = 0;

  task compare(input [8*12-1:0] name, input integer given, input integer expected);
    if (given !== expected) $fatal(1, "MISMATCH in %0s: %0d, not %0d", name, given, expected);
  endtask

  function [PATHS*COST_BITS-1:0] random_costs(input integer most);
    integer j;
    for (j = 0; j < PATHS; j = j + 1) random_costs[j*COST_BITS+:COST_BITS] = $dist_uniform(seed, 0, most);
  endfunction

  task add_costs;
    integer c, excess, cost;
    begin
      excess = HALF;
      for (c = 0; c < PATHS; c = c + 1) if (metric[c] < HALF) excess = 0;
      was_normalised = was_normalised || (excess > 0);
      normalisations = normalisations + (excess > 0);
      for (c = 0; c < 2 * PATHS; c = c + 1) begin
        cost = (c < PATHS) ? keep_costs[c*COST_BITS+:COST_BITS] : flip_costs[(c-PATHS)*COST_BITS+:COST_BITS];
        candidate[c] = metric[c%PATHS] - excess + cost;
        saturations = saturations + (candidate[c] > WORST);
        if (candidate[c] > WORST) candidate[c] = WORST;
      end
    end
  endtask

  // Takes stages 3 and 4 of a turn.
  task take_turn(input is_fork);
    reg [PATHS*PATH_BITS-1:0] given_origins;
    reg [PATHS*COST_BITS-1:0] given_costs;
    integer j, c, best;
    begin
      add_costs;
      if (is_fork) balance = balance + ((keep_costs[0+:COST_BITS] == flip_costs[0+:COST_BITS]) ? -1 : 1);
      {turn, forks} = {1'b1, is_fork};
      @(negedge clk) {turn, forks} = 2'b00;
      {keep_costs, flip_costs} = {random_costs(WORST), random_costs(WORST)};
      if (is_fork) repeat (FORK_CYCLES - 2) @(negedge clk);
      {sources, origins} = {random_costs(WORST), random_costs(WORST)};
      next_costs = {random_costs(WORST), random_costs(WORST)};
      @(posedge clk) {given_origins, given_costs} = {sorted_origins, sorted_costs};
      @(negedge clk);
      for (j = 0; j < PATHS; j = j + 1) begin
        best = is_fork ? 0 : j;
        for (c = 1; is_fork && c < 2 * PATHS; c = c + 1) if (candidate[c] < candidate[best]) best = c;
        metric[j] = candidate[best];
        candidate[best] = WORST + 1;
        compare("metric", metrics[j*METRIC_BITS+:METRIC_BITS], metric[j]);
        compare("parent", parents[j*PATH_BITS+:PATH_BITS], best % PATHS);
        compare("flip", flipped[j], best >= PATHS);
        compare("source", sorted_sources[j*PATH_BITS+:PATH_BITS], sources[best%PATHS*PATH_BITS+:PATH_BITS]);
        compare("origin", given_origins[j*PATH_BITS+:PATH_BITS], origins[best%PATHS*PATH_BITS+:PATH_BITS]);
        compare("next cost", given_costs[j*COST_BITS+:COST_BITS], next_costs[best*COST_BITS+:COST_BITS]);
      end
      compare("normalised", normalised, was_normalised);
      compare("informative", informative, balance >= 0);
      uninformative = uninformative + (balance < 0);
    end
  endtask

  integer search, path, most;

  initial begin
    for (search = 0; search < SEARCHES; search = search + 1) begin
      // Small costs give ties, and large ones normalise and saturate the metrics.
      most = (search == 0) ? 0 : (search == 1) ? 3 : (1 << COST_BITS) - 1;
      clear = 1'b1;
      repeat (2) @(negedge clk);
      {clear, balance, was_normalised} = 0;
      for (path = 0; path < PATHS; path = path + 1) metric[path] = (path == 0) ? 0 : WORST;
      repeat (TURNS) begin
        {keep_costs, flip_costs} = {random_costs(most), random_costs(most)};
        take_turn($dist_uniform(seed, 0, 2) > 0);
      end
    end
    if (normalisations > 0 && saturations > 0 && uninformative > 0) $display("PASS");
    $finish;
  end
endmodule
