//! `polargen select`.

use crate::error::{Error, Result};

#[derive(Debug, clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        Err(Error::Tool("select is not implemented".into()))
    }
}
