// Breaks a change of stage order into sub-routings, and gives one a cycle (Ren et al., algorithms 2 to 4).
//
// The place of a stage is the index bit that it has in the data. Planning step i finds the stage that must go to
// place i, and notes where it comes from. Routing then moves each stage down to its place, one bit at a time.
// The whole change takes STAGES cycles, and one more for each sub-routing (equation 24).
module decomposer (
    input  wire clk_i,
    input  wire rst_ni,

    // The change. Each list has STAGES fields, the first in the low bits.
    input  wire start_i,
    input  wire [ORDER_BITS-1:0] places_i,  // the place that each stage has now
    input  wire [ORDER_BITS-1:0] order_i,  // the stage that each place shall have
    input  wire cancel_i,
    input  wire enable_i,  // routing waits for this; planning does not

    output reg  [ROUTES-1:0] route_o,  // one-hot or zero: bit k exchanges index bits k and k + 1
    output wire done_o,
    output wire [ORDER_BITS-1:0] places_o  // the place of each stage once the change is done
);
  localparam W = STAGE_BITS;
  localparam [W-1:0] ONE = 1;
  localparam [W-1:0] LAST_STEP = {{ p.stages - 2 }};  // the last stage falls into place without a step
  localparam [ROUTES-1:0] NO_ROUTE = 0, LOWEST_ROUTE = 1;
  localparam [1:0] IDLE = 2'd0, PLANNING = 2'd1, ROUTING = 2'd2;

  reg [1:0] state_q, state_d;
  reg [W-1:0] step_q;
  reg [ORDER_BITS-1:0] order_q, places_q, places_d;
  reg [ROUTES*W-1:0] sources_q, sources_d;  // the paper's s: the place from which each step's stage comes
  reg [W-1:0] source;
  reg [ROUTES-1:0] route_d;
  reg found;  // some stage is not yet in its place
  integer i, k;

  always @* begin : plan
    source = {W{1'b0}};
    for (i = 0; i < STAGES; i = i + 1) begin
      source = source | (places_q[i*W+:W] & {W{order_q[W-1:0] == i[W-1:0]}});
    end
    places_d = places_q;
    for (i = 0; i < STAGES; i = i + 1) begin
      if (places_q[i*W+:W] == source) places_d[i*W+:W] = step_q;
      else if (places_q[i*W+:W] >= step_q && places_q[i*W+:W] < source) places_d[i*W+:W] = places_q[i*W+:W] + ONE;
    end
  end

  always @* begin : route
    sources_d = sources_q;
    route_d = NO_ROUTE;
    found = 1'b0;
    for (k = 0; k < ROUTES; k = k + 1) begin
      if (!found && sources_q[k*W+:W] != k[W-1:0]) begin
        sources_d[k*W+:W] = sources_q[k*W+:W] - ONE;
        route_d = route_d | (LOWEST_ROUTE << sources_d[k*W+:W]);
      end
      found = found || sources_q[k*W+:W] != k[W-1:0];
    end
  end

  wire planning = state_q == PLANNING;
  wire routing = (state_q == ROUTING) && enable_i;

  always @* begin : states
    state_d = state_q;
    if (cancel_i) state_d = IDLE;
    else if (start_i) state_d = PLANNING;
    else if (planning && (step_q == LAST_STEP)) state_d = ROUTING;
    else if (routing && !found) state_d = IDLE;
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;
    route_o <= (rst_ni && routing && !cancel_i && !start_i) ? route_d : NO_ROUTE;

    if (start_i) begin
      order_q  <= order_i;
      places_q <= places_i;
      step_q   <= {W{1'b0}};
    end else if (planning) begin
      order_q  <= order_q >> W;
      places_q <= places_d;
      step_q   <= step_q + ONE;
    end

    if (planning) sources_q <= {source, sources_q[ROUTES*W-1:W]};
    else if (routing) sources_q <= sources_d;
  end

  assign done_o = state_q == IDLE;
  assign places_o = places_q;

`ifndef SYNTHESIS
  assert one_sub_routing_a_cycle (.holds_i((route_o & (route_o - LOWEST_ROUTE)) == NO_ROUTE), .*);
`endif
endmodule
