//! Plain codes whose frames have any length, and CRCs with a start value and a final mask.

mod codes;
mod cores;
mod crcs;
mod table;
