// Brings a candidate word back to the order of graph 0, and keeps graph 0's own word in case
// every graph fails. The way back is planned while the BPU is still decoding.
module recovery (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire plan_i,  // a later graph starts
    input  wire [ORDER_BITS-1:0] places_i,
{%- if p.kicks() %}
    input  wire replan_i,  // it starts again
{%- endif %}
    input  wire cancel_i,  // it gave no candidate

    input  wire [N-1:0] word_i,
    input  wire keep_i,     // word_i is graph 0's
    input  wire restore_i,  // offer graph 0's word
    input  wire run_i,      // keep the last word, and recover it

    output wire ready_o,
    output wire [N-1:0] word_o
);
  localparam [ORDER_BITS-1:0] NATURAL = {{ p.identity() }};

  reg  [N-1:0] first_word_q;
  wire [STAGES-2:0] route;
  wire [ORDER_BITS-1:0] unused_places;
  wire busy;

  always @(posedge clk_i) if (keep_i) first_word_q <= word_i;
{%- if p.kicks() %}

  reg [ORDER_BITS-1:0] places_q;

  always @(posedge clk_i) if (plan_i) places_q <= places_i;
{%- endif %}

  decomposer decomposer (
      .clk_i   (clk_i),
      .rst_ni  (rst_ni),
      .start_i (plan_i{% if p.kicks() %} | replan_i{% endif %}),
      .places_i({% if p.kicks() %}replan_i ? places_q : {% endif %}places_i),
      .order_i (NATURAL),
      .cancel_i(cancel_i),
      .run_i   (run_i),
      .route_o (route),
      .busy_o  (busy),
      .places_o(unused_places)
  );

  // The register follows its input while it is idle, so its many enables never wait for the stop test.
  router router (
      .clk_i  (clk_i),
      .load_i (~run_i),
      .data_i (restore_i ? first_word_q : word_i),
      .route_i(route),
      .data_o (word_o)
  );

  assign ready_o = ~busy;
endmodule
