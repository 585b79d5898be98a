//! The read ports of the table of codes.

use std::fmt;

/// A read port, named after the place of the frame whose entry it reads. Stages that see the same frame share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Port {
    Offered,
    Held,
    Buffered,
    Loaded,
    Shuffled,
    Checked,
    Encoded,
    Target,
    Read,
}

impl Port {
    /// Whose entry the port reads.
    pub fn purpose(&self) -> &'static str {
        match self {
            Self::Offered => "the beat that the input stream offers",
            Self::Held => "the beat in rate recovery",
            Self::Buffered => "the block in the input's buffer",
            Self::Loaded => "the block that is offered to the engine",
            Self::Shuffled => "the block in the engine's shuffler",
            Self::Checked => "the block in the output stages",
            Self::Encoded => "the block that is being encoded",
            Self::Target => "the write on the bus",
            Self::Read => "the read on the bus, or of the validator",
        }
    }
}

/// The prefix of the port's signals.
impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
