// The repeated parts of a min-sum CRC aid at Q7.2. They serve an area estimate and are in no core.
`default_nettype none

// The arithmetic on one edge of the check matrix. A check stores its two least magnitudes, and
// each edge a sign and whether it was the least.
module crc_aid_edge (
    input  wire               sign_i,
    input  wire               was_least_i,
    input  wire        [ 5:0] least_i,
    input  wire        [ 5:0] second_i,
    input  wire signed [10:0] total_i,       // L and all checks' messages to this bit
    input  wire signed [10:0] sum_i,         // the total, as far as the previous edge
    input  wire        [ 5:0] run_least_i,   // the search along the check, likewise
    input  wire        [ 5:0] run_second_i,
    input  wire               run_sign_i,
    output wire signed [10:0] sum_o,
    output wire        [ 5:0] run_least_o,
    output wire        [ 5:0] run_second_o,
    output wire               run_sign_o
);
  wire signed [10:0] stored = {5'd0, was_least_i ? second_i : least_i};
  wire signed [10:0] message = sign_i ? -stored : stored;
  wire signed [10:0] others = total_i - message;
  wire        [10:0] size = others[10] ? -others : others;
  wire        [ 5:0] magnitude = |size[10:6] ? 6'd63 : size[5:0];
  wire               lower = magnitude < run_least_i;

  assign sum_o        = sum_i + message;
  assign run_least_o  = lower ? magnitude : run_least_i;
  assign run_second_o = lower ? run_least_i : magnitude < run_second_i ? magnitude : run_second_i;
  assign run_sign_o   = run_sign_i ^ others[10];
endmodule

// One row's share of the extra column, which finds the L message at u.
module crc_aid_row (
    input  wire signed [6:0] a_i,
    input  wire signed [6:0] b_i,
    input  wire signed [6:0] c_i,
    output wire signed [6:0] l_o
);
  wire signed [7:0] sum = b_i + c_i;
  wire        [7:0] sum_size = sum[7] ? -sum : sum;
  wire        [6:0] a_size = a_i[6] ? -a_i : a_i;
  wire        [6:0] least = sum_size < {1'b0, a_size} ? sum_size[6:0] : a_size;

  assign l_o = a_i[6] ^ sum[7] ? -least : least;
endmodule

`default_nettype wire
