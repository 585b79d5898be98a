//! Chooses a decoder by name.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::{Decoder, bpl};
use crate::error::Result;
use crate::spec::Spec;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The generated core, bit-true
    #[default]
    Bpl,
    /// The same, on the plain scalar model
    BplPlain,
}

/// Which decoder runs, and the settings that only the software decoders have.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Choice of decoder", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct DecoderChoice {
    /// The decoder to run
    #[arg(long, default_value = "bpl")]
    pub decoder: Kind,
}

impl DecoderChoice {
    /// Refuses at once what the decoder cannot do.
    pub fn build(&self, spec: &Spec) -> Result<Box<dyn Decoder>> {
        Ok(match self.decoder {
            Kind::Bpl => bpl::bit_true(spec),
            Kind::BplPlain => Box::new(bpl::Model::plain(spec)),
        })
    }

    /// Whether this is the decoder that the generator emits.
    pub fn has_verilog(&self) -> bool {
        matches!(self.decoder, Kind::Bpl | Kind::BplPlain)
    }
}
