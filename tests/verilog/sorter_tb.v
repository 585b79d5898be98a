// Gives the SCL sorter random leaves, with turns as close together as it allows, and compares every output
// with a selection sort on integers. It stops at the first difference, and prints PASS if it has also seen
// the metrics normalised and saturated, and a search in which most forks were ties.
module sorter_tb;
  parameter PATHS = 8;
  parameter COST_BITS = 5;
  localparam PATH_BITS = $clog2(PATHS), METRIC_BITS = COST_BITS + 2;
  localparam WORST = (1 << METRIC_BITS) - 1, HALF = 1 << (METRIC_BITS - 1);
  localparam SEARCHES = 4, LEAVES = 24;

  reg clk = 1'b0, clear = 1'b0, first_turn = 1'b0, turn = 1'b0, forks = 1'b0;
  reg [PATHS*COST_BITS-1:0] keep_costs = 0, flip_costs = 0;
  reg [PATHS-1:0] flip_odd = 0;
  reg [PATHS*PATH_BITS-1:0] sources = 0;
  wire [PATHS*PATH_BITS-1:0] sorted_sources, parents;
  wire [2*PATHS-1:0] flips;
  wire [PATHS*METRIC_BITS-1:0] metrics;
  wire normalised, informative;

  polar_bpl_scl_sorter sorter (
      .clk_i           (clk),
      .clear_i         (clear),
      .first_turn_s2_i (first_turn),
      .turn_s3_i       (turn),
      .forks_s3_i      (forks),
      .keep_cost_s3_i  (keep_costs),
      .flip_cost_s3_i  (flip_costs),
      .flip_odd_s3_i   (flip_odd),
      .node_begins_s0_i(1'b1),
      .sources_s0_i    (sources),
      .sources_s1_o    (sorted_sources),
      .parents_s5_o    (parents),
      .flips_s5_o      (flips),
      .metrics_o       (metrics),
      .normalised_o    (normalised),
      .informative_o   (informative)
  );

  always #5 clk = ~clk;

  // The model. Candidate c keeps path c if c < PATHS, and otherwise flips path c - PATHS.
  integer metric[0:PATHS-1], origin[0:PATHS-1], candidate[0:2*PATHS-1], candidate_origin[0:2*PATHS-1];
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
        candidate_origin[c] = origin[c%PATHS];
        cost = (c < PATHS) ? keep_costs[c*COST_BITS+:COST_BITS] : flip_costs[origin[c%PATHS]*COST_BITS+:COST_BITS];
        candidate[c] = metric[c%PATHS] - excess + cost;
        saturations = saturations + (candidate[c] > WORST);
        if (candidate[c] > WORST) candidate[c] = WORST;
      end
    end
  endtask

  // Takes stages 3 and 4 of a turn. Stage 4 is also stage 2 of the next turn, which begins a leaf if this is_last.
  task take_turn(input is_fork, input is_last);
    integer j, c, best, tied;
    begin
      add_costs;
      tied = keep_costs[0+:COST_BITS] == flip_costs[origin[0]*COST_BITS+:COST_BITS];
      if (is_fork) balance = balance + (tied ? -1 : 1);
      {first_turn, turn, forks} = {2'b01, is_fork};
      @(negedge clk) {first_turn, turn, forks} = {is_last, 2'b00};
      sources = $random(seed);
      @(negedge clk);
      for (j = 0; j < PATHS; j = j + 1) begin
        best = is_fork ? 0 : j;
        for (c = 1; is_fork && c < 2 * PATHS; c = c + 1) if (candidate[c] < candidate[best]) best = c;
        metric[j] = candidate[best];
        origin[j] = is_last ? j : candidate_origin[best];
        candidate[best] = WORST + 1;
        compare("metric", metrics[j*METRIC_BITS+:METRIC_BITS], metric[j]);
        compare("parent", parents[j*PATH_BITS+:PATH_BITS], best % PATHS);
        compare("flip", flips[2*j+:2], (best < PATHS) ? 0 : 1 << flip_odd[candidate_origin[best]]);
        compare("source", sorted_sources[j*PATH_BITS+:PATH_BITS], sources[best%PATHS*PATH_BITS+:PATH_BITS]);
      end
      compare("normalised", normalised, was_normalised);
      compare("informative", informative, balance >= 0);
      uninformative = uninformative + (balance < 0);
    end
  endtask

  integer search, leaf, path, most, turns, index;

  initial begin
    for (search = 0; search < SEARCHES; search = search + 1) begin
      // Small costs give ties, and large ones normalise and saturate the metrics.
      most = (search == 0) ? 0 : (search == 1) ? 3 : (1 << COST_BITS) - 1;
      {clear, first_turn} = 2'b11;
      repeat (2) @(negedge clk);
      {clear, balance, was_normalised} = 0;
      for (path = 0; path < PATHS; path = path + 1) begin
        metric[path] = (path == 0) ? 0 : WORST;
        origin[path] = path;
      end
      for (leaf = 0; leaf < LEAVES; leaf = leaf + 1) begin
        turns = $dist_uniform(seed, 0, 4);
        keep_costs = random_costs((turns > 1) ? 0 : most);
        if (turns == 0) take_turn(1'b0, 1'b1);
        for (index = 0; index < turns; index = index + 1) begin
          flip_costs = random_costs(most);
          flip_odd = $random(seed);
          take_turn(1'b1, index == turns - 1);
        end
      end
    end
    if (normalisations > 0 && saturations > 0 && uninformative > 0) $display("PASS");
    $finish;
  end
endmodule
