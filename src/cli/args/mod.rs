//! Groups of options that several commands take.

mod printing;
pub mod search;
mod spec;

pub use printing::Printing;
pub use spec::{Resolved, SpecArgs, TimedArgs};
