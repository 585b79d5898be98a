//! Cycles a frame, from the cycle-exact model, and the rates that follow.

use super::report::Throughput;
use crate::channel::{Channel, Stream};
use crate::core::CoreSpec;
use crate::core::timing::Timeline;
use crate::decoder;

const FRAMES: u64 = 50_000;
/// At a low Eb/N0, the average ends early once it has seen this many cycles.
const MOST_CYCLES: u64 = 5_000_000;

pub fn mean_cycles(core: &CoreSpec, ebn0_db: f64) -> f64 {
    let chain = core.spec().chain();
    let channel = Channel::new(chain.rate(), ebn0_db, 1, Stream::Measurement);
    let (mut decoder, mut timeline) = (decoder::bit_true(core.spec()), Timeline::new(core));
    let (mut frames, mut cycles) = (0, 0);
    while frames < FRAMES && cycles < MOST_CYCLES {
        cycles += timeline.interval(&decoder.decode(&channel.frame(chain, frames).llrs));
        frames += 1;
    }
    cycles as f64 / frames as f64
}

/// `size` is in gate equivalents or LUTs.
pub fn at(core: &CoreSpec, cycles: f64, clock_mhz: Option<f64>, size: u64) -> Throughput {
    let chain = core.spec().chain();
    let [coded, payload] = [chain.transmitted_bits(), chain.payload_bits()].map(|bits| bits as f64 / cycles);
    let mbps = |per_cycle: f64| clock_mhz.map(|mhz| mhz * per_cycle);
    let efficiency = |per_cycle: f64| mbps(per_cycle).map(|rate| 1e3 * rate / size as f64);
    Throughput {
        cycles,
        coded_bits_per_cycle: coded,
        payload_bits_per_cycle: payload,
        coded_mbps: mbps(coded),
        payload_mbps: mbps(payload),
        coded_efficiency: efficiency(coded),
        payload_efficiency: efficiency(payload),
    }
}
