//! The limit on the forks of a leaf.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Value;

/// The greatest number that `--forks` takes.
pub(super) const MAX_FORKS: usize = 7;

/// The value of `--forks`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub enum Forks {
    /// A rate-1 leaf forks on this many of its least reliable bits, and a single-parity-check leaf on one more.
    Weakest(usize),
    /// A rate-1 leaf forks on each of up to four bits in order, or on the weaker bit of each pair of eight.
    /// There are no single-parity-check leaves. Files that have no key `forks` mean this.
    Pairs,
}

impl Forks {
    /// The default, which costs few errors.
    /// A code shorter than 1,024 bits needs one more, and has few leaves to pay for it.
    pub fn usual(paths: usize, length: usize) -> Self {
        let short = usize::from(length < 1024);
        Self::Weakest(match paths {
            ..=2 => 1,
            3..=4 => 2,
            5..=8 => 2 + short,
            _ => 3 + short,
        })
    }
}

impl FromStr for Forks {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(forks @ 1..=MAX_FORKS) => Ok(Self::Weakest(forks)),
            _ if text == "pairs" => Ok(Self::Pairs),
            _ => Err("--forks takes 1 to 7, or pairs"),
        }
    }
}

impl fmt::Display for Forks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Weakest(forks) => write!(f, "{forks}"),
            Self::Pairs => write!(f, "pairs"),
        }
    }
}

impl TryFrom<Value> for Forks {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse)
    }
}

impl From<Forks> for Value {
    fn from(forks: Forks) -> Self {
        match forks {
            Forks::Weakest(forks) => (forks as i64).into(),
            Forks::Pairs => forks.to_string().into(),
        }
    }
}
