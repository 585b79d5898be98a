//! The limit on the words that the CRC tests in one block, and how a hybrid's two engines share it.

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Value;

use super::Spec;

/// TS 38.212 gives its CRCs three more bits than error detection needs, which pay for eight tests.
const LEAST_DEFAULT: u32 = 8;
/// A larger budget finds more wrong codewords on its way to the right one. With a test for so many
/// of its iterations, the limit lost few frames in simulation.
const ITERATIONS_PER_TEST: u32 = 20;
/// The same for a folded core of a long code. It finds fewer, and needs N cycles to check each.
const FOLDED_ITERATIONS_PER_TEST: u32 = 32;
const LONG_CODE: usize = 512;

/// The value of `--crc-tests`. `None` is `off`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub struct CrcTests(pub Option<u16>);

impl FromStr for CrcTests {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(tests @ 1..) => Ok(Self(Some(tests))),
            _ if text == "off" => Ok(Self(None)),
            _ => Err("--crc-tests takes 1 to 65535, or off for no limit"),
        }
    }
}

impl TryFrom<Value> for CrcTests {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse)
    }
}

impl From<CrcTests> for Value {
    fn from(tests: CrcTests) -> Self {
        tests.0.map_or("off".into(), |tests| u32::from(tests).into())
    }
}

impl Spec {
    /// The most words that the CRC may test in one block, if `--crc-tests` limits them.
    pub fn crc_tests(&self) -> Option<u32> {
        self.crc_tests.map(u32::from)
    }

    /// The same decoder with the default limit for a core whose largest budget is `budget`. A hybrid
    /// gets one more test for each path of its SCL engine.
    pub fn with_default_crc_tests(self, budget: u32) -> Self {
        let folded = self.pes.is_some() && self.code().length() >= LONG_CODE;
        let per_test = if folded { FOLDED_ITERATIONS_PER_TEST } else { ITERATIONS_PER_TEST };
        let tests = (budget / per_test).max(LEAST_DEFAULT) + self.scl_tests(0);
        Self { crc_tests: Some(tests as u16), ..self }
    }

    /// The tests that belief propagation may use. In a hybrid it leaves one for each path of the
    /// SCL engine, but always has one itself.
    pub fn bp_tests(&self) -> Option<u32> {
        self.crc_tests().map(|tests| tests.saturating_sub(self.scl_tests(0)).max(1))
    }

    /// The paths that the SCL engine may have tested, after belief propagation has `used` some tests.
    pub fn scl_tests(&self, used: u32) -> u32 {
        let paths = if self.engine.has_scl() { self.paths() as u32 } else { 0 };
        self.crc_tests().map_or(paths, |tests| paths.min(tests - used))
    }

    /// The most runs of belief propagation that end with a word for the checker. Each takes an
    /// iteration at least, and a hybrid hands over after the first.
    pub fn most_candidates(&self) -> u32 {
        let runs = 1 + (self.graphs.len() as u32 - 1) * (1 + self.kicks());
        let runs = if self.engine.has_scl() || self.code().check_bits() == 0 { 1 } else { runs };
        runs.min(self.most_iterations()).min(self.bp_tests().unwrap_or(u32::MAX))
    }
}
