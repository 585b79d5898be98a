//! The options that a receiver takes, and its defaults.

use serde::Serialize;

use crate::code::nr::Link;
use crate::config::Config;
use crate::core::{CoreOptions, HardwareOptions};
use crate::engine::EngineKind;
use crate::engine::scl::Forks;
use crate::error::{Result, refuse};
use crate::spec::{Gain, Options};

const DEFAULT_NAME: &str = "polar_nr_receiver";
/// These processing elements search a slot's candidates in time, and keep the receiver small.
const DEFAULT_PES: usize = 4;
const DEFAULT_PATHS: usize = 8;
/// The LLRs of level 16 are so small that rounding them at their true scale would cost frames.
const DEFAULT_LLR_SCALE: f64 = 2.0;
/// The keys that shape a receiver.
const KEYS: &str = "nr-receiver engine paths path-pes leaf forks searches quant llr-scale gain crc-tests confidence \
    lanes name tag-bits clock-period";
/// The keys that describe one candidate, for the software that models it.
const CANDIDATE_KEYS: &str = "nr a e rnti other-rntis min-confidence";

/// The keys that `options` set.
fn keys(options: &impl Serialize) -> Vec<String> {
    let values = serde_json::to_value(options).unwrap_or_default();
    values
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, value)| !value.is_null())
        .map(|(key, _)| key.clone())
        .collect()
}

fn given_keys(config: &Config) -> Vec<String> {
    [keys(&config.options), keys(&config.hardware), keys(&config.core)].concat()
}

fn check(config: &Config) -> Result<()> {
    let is_known =
        |key: &String| KEYS.split_whitespace().chain(CANDIDATE_KEYS.split(' ')).any(|known| known == key);
    if let Some(key) = given_keys(config).into_iter().find(|key| !is_known(key)) {
        refuse!(
            "--{key} cannot go with --nr-receiver, which has an SCL engine and 5G's downlink codes; leave it out"
        );
    }
    let options = &config.options;
    if options.engine.is_some_and(|engine| engine != EngineKind::Scl) {
        refuse!("--engine: --nr-receiver has the SCL engine; leave the option out");
    }
    if options.searches.is_some_and(|searches| searches != 1) {
        refuse!("--searches: --nr-receiver searches one candidate at a time; leave the option out");
    }
    if options.gain == Some(Gain::Off) || options.confidence == Some(false) {
        refuse!(
            "--nr-receiver always has gain control and a confidence; leave out --gain off or `confidence = false`"
        );
    }
    if let Some(quant) = options.quant.filter(|quant| !(6..=8).contains(&quant.bits())) {
        refuse!(
            "--quant {quant}: --nr-receiver takes LLRs of a byte; use a format of 6 to 8 bits, such as 7.2"
        );
    }
    if let Some(lanes) = config.hardware.lanes.filter(|lanes| ![1, 2, 4, 8].contains(lanes)) {
        refuse!("--lanes {lanes}: with --nr-receiver, use 1, 2, 4 or 8");
    }
    if options.nr == Some(Link::Uplink) {
        refuse!("--nr uplink: --nr-receiver decodes only --nr downlink and --nr bch");
    }
    Ok(())
}

/// The settings of the fixed core that decodes one candidate as the receiver of `config` does. The candidate is the
/// one that `config` names, or else the broadcast channel.
pub fn candidate_config(config: &Config) -> Result<Config> {
    check(config)?;
    let paths = config.options.paths.unwrap_or(DEFAULT_PATHS);
    let defaults = Options {
        nr: Some(Link::Bch).filter(|_| config.options.a.or(config.options.e).is_none()),
        engine: Some(EngineKind::Scl),
        paths: Some(paths),
        path_pes: Some(DEFAULT_PES),
        forks: Some(Forks::usual(paths, Link::Downlink.greatest_length())),
        searches: Some(1),
        llr_scale: Some(DEFAULT_LLR_SCALE),
        confidence: Some(true),
        ..Options::default()
    };
    let hardware = HardwareOptions { lanes: config.hardware.lanes.or(Some(1)), ..HardwareOptions::default() };
    let core = CoreOptions { name: Some(DEFAULT_NAME.into()), ..CoreOptions::default() }
        .overlaid(config.core.clone());
    Ok(Config::new(defaults.overlaid(config.options.clone()), hardware, core, config.files.clone()))
}

/// The settings that give the receiver of `config` again, with every value filled in.
pub fn stored_config(config: &Config) -> Result<Config> {
    let core = config.core_spec()?;
    let (_, decoder) = core.own().options().split();
    let hardware =
        HardwareOptions { nr_receiver: Some(true), lanes: Some(core.lanes()), ..HardwareOptions::default() };
    Ok(Config::new(decoder, hardware, core.options(), Default::default()))
}

impl Config {
    /// Whether these settings describe the 5G control receiver, and not a decoder.
    pub fn is_receiver(&self) -> bool {
        self.hardware.nr_receiver == Some(true)
    }

    /// Refuses the settings that only the software can follow.
    pub fn check_generatable(&self) -> Result<()> {
        if let Some(key) = keys(&self.scrambling).first() {
            refuse!(
                "`{key}` is for encoding and decoding in software; remove it, as only --nr-receiver descrambles in hardware, by its commands"
            );
        }
        let of_candidate =
            |key: &String| self.is_receiver() && CANDIDATE_KEYS.split(' ').any(|known| known == key);
        match given_keys(self).into_iter().find(of_candidate) {
            Some(key) => refuse!(
                "--{key}: each command tells --nr-receiver its code, RNTIs and threshold; leave it out"
            ),
            None => Ok(()),
        }
    }
}
