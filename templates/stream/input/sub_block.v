  // The sub-block interleaver (TS 38.212, table 5.4.1.1-1).
  function [4:0] sub_block(input [4:0] index);
    case (index)
{%- for block in crate::code::nr::subblock_order(32) %}
      5'd{{ loop.index0 }}: sub_block = 5'd{{ block }};
{%- endfor %}
    endcase
  endfunction
