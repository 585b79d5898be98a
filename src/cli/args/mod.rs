//! Groups of options that several commands take.

mod sampling;
pub mod search;
mod spec;

pub use sampling::{Printing, Sampling, count};
pub use spec::{SpecArgs, TimedArgs};
