//! The 5G downlink control receiver, which searches a slot's scrambled LLRs for the candidates that commands name.
//!
//! It works out each candidate's code in hardware, and decodes it with the SCL engine. Its result for a candidate
//! equals that of a fixed SCL core for the candidate's format, so the model of that core is its model too.

pub mod bench;
mod command;
mod datasheet;
mod layout;
mod model;
mod options;
mod rtl;
pub mod tables;
mod timing;
pub mod traffic;

pub use self::command::{Command, Fault};
pub use self::datasheet::datasheet;
pub use self::layout::Layout;
pub use self::model::Outcome;
pub use self::options::{candidate_config, stored_config};
use crate::code::nr::Link;
use crate::config::Config;
use crate::core::{CoreSpec, HardwareOptions};
use crate::engine::scl::Scl;
use crate::error::Result;
use crate::spec::{MAX_RNTIS, Options, Quant, Spec};

/// The LLRs of a control channel element (CCE).
pub const CCE_LLRS: usize = 108;
/// The most CCEs of a slot (TS 38.213, table 10.1-3).
pub const MAX_CCES: usize = 56;
/// The aggregation levels, which are the CCEs of a candidate.
pub const LEVELS: [usize; 5] = [1, 2, 4, 8, 16];

/// Everything that decides a receiver's generated folder.
#[derive(Clone, Debug, PartialEq)]
pub struct Receiver {
    /// The fixed core that decodes the broadcast channel alike. It has the receiver's name, tag and clock.
    core: CoreSpec,
    /// A programmable core with the same engine, from which that engine takes its sizes.
    host: CoreSpec,
    engine: Scl,
    /// The options of the decoder, without a code.
    decoder: Options,
    lanes: usize,
}

impl Receiver {
    /// The receiver that `config` describes, if it describes one.
    pub fn of(config: &Config) -> Result<Option<Self>> {
        if !config.is_receiver() {
            return Ok(None);
        }
        let (core, decoder) = (config.core_spec()?, stored_config(config)?.options);
        let longest = Options { n: Some(Link::Downlink.greatest_length()), ..decoder.clone() };
        let table = HardwareOptions {
            rate_recovery: Some(true),
            rntis: Some(MAX_RNTIS),
            lanes: Some(2),
            ..HardwareOptions::default()
        };
        let host = CoreSpec::new(Spec::new(&longest)?, &table, &core.options(), &config.files)?;
        let engine = Scl::new(&decoder, host.own().chain())?;
        Ok(Some(Self { lanes: core.lanes(), core, host, engine, decoder }))
    }

    /// A fixed core with the receiver's name, clock and decoder.
    pub fn core(&self) -> &CoreSpec {
        &self.core
    }

    pub fn name(&self) -> &str {
        self.core.name()
    }

    fn paths(&self) -> usize {
        self.core.own().paths()
    }

    fn quant(&self) -> Quant {
        self.core.own().quant()
    }
}
