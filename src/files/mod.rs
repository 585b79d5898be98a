//! Reading users' files, and writing ours whole or not at all.
//!
//! `source` tells the kind of a file, `text`, `json`, `binary` and `matlab` turn its bytes into numbers,
//! `rows` groups those into frames or stage orders, and `frozen`, `graphs` and `frames` give them their meaning.

mod binary;
mod frames;
mod frozen;
mod graphs;
mod input;
mod json;
mod line;
mod llr_format;
mod matlab;
mod rows;
mod source;
mod text;
mod write;

use serde::{Deserialize, Serialize};

pub use frames::{FrameShape, LlrFrames, LlrOptions, LlrUnit, Payloads};
pub use frozen::{FrozenForm, read_frozen};
pub use graphs::read_graphs;
pub use input::Input;
pub use text::{read_long_text, read_text};
pub use write::{Claims, Kind, Output, TemporaryFolder, fingerprint};
#[cfg(any(test, fuzzing))]
pub use {frozen::frozen_from, graphs::graphs_from, llr_format::LlrFormat};

/// The first line of a frozen set that polargen writes. Frozen indices from 0 follow.
pub const FROZEN_HEADER: &str = "# polargen frozen-set format 1";
/// The first line of a graph list that polargen writes. One stage order a line follows.
pub const GRAPHS_HEADER: &str = "# polargen graph-list format 1";

/// Settles what a frozen-set file leaves ambiguous.
#[derive(Clone, Debug, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Reading --frozen", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct FileOptions {
    /// What the --frozen file lists [default: worked out from its contents]
    #[arg(long, value_name = "FORM")]
    pub frozen_form: Option<FrozenForm>,
    /// Whether the --frozen file counts positions from 0 or from 1 [default: worked out from its contents]
    #[arg(long, value_name = "BASE")]
    pub frozen_base: Option<usize>,
}

impl FileOptions {
    /// The names of the options that are set.
    pub fn given(&self) -> Vec<&'static str> {
        let options = [self.frozen_form.map(|_| "--frozen-form"), self.frozen_base.map(|_| "--frozen-base")];
        options.into_iter().flatten().collect()
    }
}
