//! The bound on a core's false alarms, which are frames of pure noise that it reports as good.

use crate::core::CoreSpec;
use crate::spec::Spec;

/// Generation warns of a bound above this.
const MOST_WITHOUT_WARNING: f64 = 0.01;

/// The false alarms of one code in one core.
#[derive(Clone, Copy, Debug)]
pub struct FalseAlarms {
    /// The most words that the CRC tests in a block.
    pub tests: u32,
    /// The greatest probability that a frame of noise passes.
    pub bound: f64,
}

impl FalseAlarms {
    /// `spec` is the core's own code, or one that its table can hold.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let (tests, of_block) = spec.engine().false_alarms(spec, spec.crc_tests().unwrap_or(u32::MAX));
        let rntis = spec.rnti().map_or(1, |_| core.architecture().rntis);
        // A frame of two segments is good only if both are.
        let bound = (of_block * rntis as f64).min(1.0).powi(spec.chain().blocks() as i32);
        Self { tests, bound }
    }

    /// The bound to two digits, rounded up so that it still holds.
    pub fn figure(&self) -> String {
        let unit = 10f64.powf(self.bound.log10().floor() - 1.0);
        if self.bound < 1.0 { format!("{:.1e}", (self.bound / unit).ceil() * unit) } else { "1".into() }
    }

    /// What to tell the user, if the bound is high.
    pub fn warning(&self, spec: &Spec) -> Option<String> {
        let (code, percent) = (spec.describe(), (self.bound * 1000.0).ceil() / 10.0);
        let remedy = match spec.code().check_bits() {
            _ if spec.confidence_threshold() > 0 => {
                "that bound leaves out --min-confidence, whose effect `simulate --noise-frames` measures"
            }
            0 => "add a --crc, as --crc-tests has no effect without one",
            _ if self.tests > 1 => "a lower --crc-tests or a longer CRC lowers that bound",
            _ => "only a longer CRC lowers that bound",
        };
        (self.bound > MOST_WITHOUT_WARNING).then(|| {
            format!(
                "false alarms: up to {percent}% of frames of pure noise may pass as good ({code}); {remedy}"
            )
        })
    }
}
