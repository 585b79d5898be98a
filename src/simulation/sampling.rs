//! The options that simulations and searches share.

use super::parallel;
use crate::channel::{Channel, Medium, Stream};
use crate::code::Chain;

/// Which frames are drawn, and on how many threads.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Sampling {
    /// The seed of the random payloads and noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// The number of threads, which does not change the result [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub medium: Medium,
}

impl Sampling {
    pub fn threads(&self) -> usize {
        self.threads.map_or_else(parallel::cores, usize::from)
    }

    pub fn channel(&self, chain: &Chain, ebn0_db: f64, stream: Stream) -> Channel {
        Channel::new(chain.rate(), ebn0_db, self.seed, stream).over(self.medium)
    }
}
