//! Refuses a request that would take too long, before any of it is done.

use super::request::Link;
use crate::engine::EngineKind;
use crate::error::{Result, refuse};
use crate::spec::Spec;

// Rough times of the software model for each bit of a frame, in nanoseconds on one core with AVX2.
const CHANNEL_NS: f64 = 5.0;
const MODULATION_NS: f64 = 40.0;
const SC_NS: f64 = 6.0;
const EIGHT_PATHS_NS: f64 = 22.0;
const BP_NS: f64 = 15.0;
/// The search and the repeated confirmations take about this many times the frames that confirm a design.
const OVERHEAD: f64 = 2.5;

fn frame_seconds(spec: &Spec, link: &Link) -> f64 {
    let decoding = match spec.engine().kind() {
        EngineKind::Sc | EngineKind::ScScl | EngineKind::ScBpl => SC_NS,
        EngineKind::Scl => EIGHT_PATHS_NS * spec.paths().div_ceil(8) as f64,
        EngineKind::Bpl | EngineKind::Hybrid => BP_NS,
    };
    let sending = if link.sampling.medium.is_plain() { CHANNEL_NS } else { MODULATION_NS };
    1e-9 * (decoding * spec.code().length() as f64 + sending * spec.chain().transmitted_bits() as f64)
}

/// Refuses `link` if its designs would take longer than it allows, if they are typical of `candidates`.
pub fn check<'a>(link: &Link, candidates: impl ExactSizeIterator<Item = &'a Spec>) -> Result<()> {
    let (count, frames, threads) =
        (candidates.len(), link.confirming_frames() as f64, link.sampling.threads());
    let typical = candidates.map(|spec| frame_seconds(spec, link)).sum::<f64>() / count as f64;
    let hours = OVERHEAD * link.designs as f64 * frames * typical / threads as f64 / 3600.0;
    if hours > link.hours {
        let rounded = if hours < 10.0 { (10.0 * hours).ceil() / 10.0 } else { hours.ceil() };
        refuse!(
            "--bler {:e} needs {frames:.0e} frames to confirm each design, and the search would take about \
             {rounded} hours here; raise --bler, lower --designs or --errors, or allow the time with --hours {rounded}",
            link.bler
        );
    }
    Ok(())
}
