  // Where a place lies in memory: {word, half, PE}. The code's second half are the bottom rows.
  function [PLACE_BITS-1:0] locate(input [PLACE_BITS-1:0] place, input [PLACE_BITS-1:0] last);
    locate = {place[PLACE_BITS-2:PE_BITS] & last[PLACE_BITS-1:PE_BITS+1], |(place & ~(last >> 1)), place[PE_BITS-1:0]};
  endfunction
