//! The shortest clock periods that the engines are known to reach, which docs/benchmarks.md lists.

/// A clock period below which an engine has never been seen to work.
#[derive(Clone, Copy, Debug)]
pub struct KnownClock {
    pub period_ns: f64,
    /// Where the period was found, as the end of a sentence.
    evidence: &'static str,
}

impl KnownClock {
    /// The parallel engine fits few FPGAs, so its figure is the best published for an ASIC.
    pub const PARALLEL_BPL: Self = Self {
        period_ns: 0.75,
        evidence: "in the 28 nm ASIC of Ren et al., and an FPGA is several times slower",
    };
    pub const FOLDED_BPL: Self = Self::on_xilinx(2.45);
    pub const SCL: Self = Self::on_xilinx(2.61);

    /// `period_ns` is the `logic_ns` of `polargen synth`. Routing about doubles it.
    pub const fn on_xilinx(period_ns: f64) -> Self {
        Self { period_ns, evidence: "in the cells of a Xilinx 7-series FPGA, before any routing" }
    }

    /// What to tell a user who asks for a clock of `period_ns`, if that is out of reach.
    pub fn warning(self, period_ns: f64) -> Option<String> {
        (period_ns < self.period_ns).then(|| {
            format!(
                "--clock-period {period_ns} ({:.0} MHz) is far below what this engine is known to reach: its \
                 longest path takes {} ns {}. Unless your process is faster, raise the period; `polargen synth` \
                 times the core, also on your own cells",
                1e3 / period_ns,
                self.period_ns,
                self.evidence
            )
        })
    }
}
