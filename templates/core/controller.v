// Walks a frame through the list of graphs.
//
// A candidate nearly always passes the CRC, so the BPU does not wait for the verdict: it starts on
// the next frame. That frame is speculative, and stays in the loader, until the one before it is
// accepted; then it is adopted. A rejection abandons the speculative run and goes on with the list.
module {{ p.name }}_controller (
    input  wire clk_i,
    input  wire rst_ni,

    // The loader.
    input  wire full_i,
    input  wire skip_i,  // report this frame as failed without decoding it
    output wire adopt_o,
{%- if p.programmable() %}
    input  wire [{{ p.graph_bits - 1 }}:0] last_graph_i,  // of the adopted frame
{%- endif %}

    // The BPU and its stop rule.
    output wire start_frame_o,
    output wire start_graph_o,
    output wire abort_o,
    input  wire done_i,
    input  wire candidate_i,
    input  wire [{{ p.iteration_bits - 1 }}:0] iterations_i,
    output wire retire_o,

    // The shuffler.
    input  wire shuffled_i,
    output wire [{{ p.graph_bits - 1 }}:0] coming_graph_o,

    // Recovery.
    output wire exhausted_o,
    output wire keep_o,
    output wire restore_o,

    // The checker, and the adopted frame's status.
    output wire pending_o,
    output wire failed_o,
    input  wire accept_i,
    input  wire reject_i,
    output wire [{{ p.graph_bits - 1 }}:0] graph_o,
    output wire [{{ p.total_bits - 1 }}:0] iterations_o
);
  localparam [{{ p.graph_bits - 1 }}:0] FIRST = {{ p.graph_bits }}'d0;
{%- if !p.programmable() %}
  localparam [{{ p.graph_bits - 1 }}:0] LAST = {{ p.graph_bits }}'d{{ p.spec.graphs().len() - 1 }};
{%- endif %}
  localparam [{{ p.graph_bits - 1 }}:0] ONE = {{ p.graph_bits }}'d1;

  reg busy_q;         // the BPU has a run that is not retired
  reg skipping_q;     // that run is for a skipped frame
  reg speculative_q;  // that run is for the frame in the loader
  reg adopted_q;      // a frame is adopted and has no result yet
  reg retry_q;        // it waits for its next graph
  reg restore_q;      // it has no graph left
  reg pending_q;      // its word is with recovery or the checker
  reg failed_q;       // that word is graph 0's, offered as a failure
  reg [{{ p.graph_bits - 1 }}:0] graph_q;
  reg [{{ p.total_bits - 1 }}:0] iterations_q;

  wire graphs_left = graph_q != {% if p.programmable() %}last_graph_i{% else %}LAST{% endif %};
  wire propose = retire_o & ~skipping_q & candidate_i;
  wire skipped = retire_o & skipping_q;
  wire lost = exhausted_o & ~skipping_q | reject_i;

  assign adopt_o = speculative_q & ~adopted_q;
  assign retire_o = busy_q & ~speculative_q & (done_i | skipping_q);
  assign exhausted_o = retire_o & ~propose;
  assign keep_o = retire_o && graph_q == FIRST;
  assign abort_o = reject_i & graphs_left;
  assign start_graph_o = retry_q & shuffled_i;
  assign start_frame_o = full_i & ~retry_q & (~busy_q | propose | skipped | retire_o & ~graphs_left);

  always @(posedge clk_i) begin
    if (!rst_ni || abort_o) begin
      busy_q <= 1'b0;
      skipping_q <= 1'b0;
      speculative_q <= 1'b0;
    end else begin
      busy_q <= start_frame_o | start_graph_o | busy_q & ~retire_o;
      skipping_q <= start_frame_o & skip_i | skipping_q & ~retire_o;
      speculative_q <= start_frame_o | speculative_q & ~adopt_o;
    end

    if (!rst_ni) begin
      adopted_q <= 1'b0;
      retry_q   <= 1'b0;
      restore_q <= 1'b0;
      pending_q <= 1'b0;
      failed_q  <= 1'b0;
    end else begin
      adopted_q <= adopt_o | adopted_q & ~accept_i;
      retry_q   <= lost & graphs_left | retry_q & ~start_graph_o;
      restore_q <= lost & ~graphs_left | skipped;
      pending_q <= propose | restore_q | pending_q & ~accept_i & ~reject_i;
      failed_q  <= restore_q | failed_q & ~accept_i;
    end

    if (adopt_o || restore_q) graph_q <= FIRST;
    else if (start_graph_o) graph_q <= graph_q + ONE;

    if (adopt_o) iterations_q <= {{ p.total_bits }}'d0;
    else if (retire_o && !skipping_q) iterations_q <= iterations_q + {{ verilog::widen("iterations_i", *p.iteration_bits, *p.total_bits) }};
  end

  // When a graph starts, the shuffler turns to the one after it.
  assign coming_graph_o = retry_q ? graph_q + ONE + ONE : ONE;
  assign restore_o = restore_q;
  assign pending_o = pending_q;
  assign failed_o = failed_q;
  assign graph_o = graph_q;
  assign iterations_o = iterations_q;
endmodule
