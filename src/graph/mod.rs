//! Permuted factor graphs: stage orders, and a first choice among them.

pub mod bound;
mod order;

pub use order::{StageOrder, order_count};
