//! Permuted factor graphs: stage orders, a first choice among them, and their Beneš routing.

pub mod benes;
pub mod bound;
mod order;

pub use order::{StageOrder, order_count};
