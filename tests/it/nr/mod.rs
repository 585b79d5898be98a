//! The 5G NR chain and the programmable core.

mod chain;
mod driver;
mod encoder;
mod fixed;
mod programmable;
mod receiver;
mod rnti;
mod rnti_sweep;
mod scl;
mod scrambling;
mod table;

use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::bench::FrameSource;
use crate::bench::{Comparison, Event};
use crate::common::{bits, json_lines, polargen, shared};
use crate::flow::Design;
use crate::flow::cosim::{self, Report, Simulator};
use crate::spec::Spec;

/// A message and its rate-matched bits, as outside programs encoded them.
struct Vector(Value);

impl Vector {
    /// A few cases of every mode.
    fn own() -> Vec<Self> {
        json_lines(include_str!("../../data/nr.jsonl")).into_iter().map(Self).collect()
    }

    fn shared() -> Vec<Self> {
        let read = |file| json_lines(&std::fs::read_to_string(shared(file)).unwrap());
        ["vectors/nr.jsonl", "outside/nr_shipped.jsonl"].into_iter().flat_map(read).map(Self).collect()
    }

    fn number(&self, key: &str) -> usize {
        self.0[key].as_u64().unwrap() as usize
    }

    fn bits(&self, key: &str) -> Vec<u8> {
        bits(self.0[key].as_str().unwrap())
    }

    /// The format, as lines of a `polargen.toml` with `;` between them.
    fn settings(&self) -> String {
        let rnti = self.0["rnti"].as_u64().map_or(String::new(), |rnti| format!("; rnti = {rnti}"));
        format!("nr = {}; a = {}; e = {}{rnti}", self.0["link"], self.0["a"], self.0["e"])
    }

    /// The bits over BPSK and AWGN, with a margin that suits even the formats of rate 1.
    fn noisy(&self, spec: &Spec) -> Vec<i16> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.number("e") as u64);
        let code = spec.code();
        let rate = (spec.chain().blocks() * (code.payload_bits() + code.check_bits())) as f32
            / self.number("e") as f32;
        let variance = 0.5 / rate / 10f32.powf(0.55 + 0.45 * rate);
        let mut receive =
            |bit: u8| 1.0 - 2.0 * f32::from(bit) + variance.sqrt() * random.sample::<f32, _>(StandardNormal);
        self.bits("codeword").into_iter().map(|bit| spec.quantise(2.0 * receive(bit) / variance)).collect()
    }

    /// The noisy frame, which must give the message, and for the downlink the same frame with
    /// another RNTI, which must fail.
    fn events(&self, source: &mut FrameSource, spec: &Spec, entry: u8) -> Vec<Event> {
        let right = spec.rnti().unwrap_or(0);
        let mut events = Vec::new();
        for rnti in [right].into_iter().chain(spec.rnti().map(|rnti| rnti ^ 0x0400)) {
            source.switch_to(spec, &spec.with_rntis(&[rnti]));
            let frame = source.frame(&self.noisy(spec));
            let Event::Frame { decoded: Some(decoded), .. } = &frame else { unreachable!() };
            assert_eq!(decoded.ok(), rnti == right, "{}", self.0);
            assert!(!decoded.ok() || decoded.payload == self.bits("message"), "{}", self.0);
            events.extend([Event::Select { entry, rntis: vec![rnti] }, frame]);
        }
        events
    }
}

fn generate(dir: &Path, options: &str) -> Design {
    polargen(dir, &format!("{options} --out core")).success();
    Design::open(&dir.join("core")).unwrap()
}

/// Plays `events` into the Verilog, which must give each result as the model does.
#[track_caller]
fn play(design: &Design, simulator: Simulator, events: Vec<Event>) -> Report {
    // A reset may take the frames before it with it.
    let since_reset = events.iter().rev().take_while(|event| !matches!(event, Event::Reset { .. }));
    let frames = since_reset.filter(|event| matches!(event, Event::Frame { .. })).count();
    let report = cosim::run(design, simulator, Comparison::Exact, events.into_iter().map(Ok), None).unwrap();
    assert!(report.frames >= frames as u64 && report.mismatches == 0, "{report:#?}");
    report
}
