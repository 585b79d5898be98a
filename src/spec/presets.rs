//! Frozen sets and graph lists that `construct` and `select` found.

use crate::code::{Code, Crc};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;

/// The searched list for this frozen set, if there is one.
pub fn graphs(_code: &Code) -> Option<Vec<StageOrder>> {
    None
}

/// The frozen set of `--construction tuned`.
pub fn tuned_frozen(n: usize, k: usize, crc: Crc) -> Result<Vec<bool>> {
    refuse!(
        "--construction tuned has no frozen set for N = {n}, K = {k} and {crc}; make one with `polargen construct`"
    )
}
