//! The limit on the words that the CRC tests in one block.

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Value;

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
