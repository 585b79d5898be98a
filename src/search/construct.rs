//! Searches a frozen set for a decoder. Each round improves the set, and then selects a list of graphs for
//! it.

use serde::Serialize;

use super::evolution::{evolve, swaps_between};
use super::select::Selection;
use super::{Runner, Search, light_words};
use crate::channel::Stream;
use crate::engine::bpl::BplSpec;
use crate::error::Result;

/// The list's block error rate at the default Eb/N0.
const DEFAULT_BLER: f64 = 3e-3;
/// A trial of one set ends at this many block errors, or this many frames.
const TRIAL_ERRORS: u64 = 200;
const TRIAL_FRAMES: u64 = 2_000_000;
/// No further sets are tried after one whose block error rate is this many times the best.
const CLEARLY_WORSE: f64 = 1.25;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Plan {
    /// How often the set is improved and the list then chosen anew.
    pub rounds: u32,
    /// Generations of evolution in each round.
    pub generations: u32,
    /// Sets in each generation.
    pub population: usize,
    #[serde(flatten)]
    pub selection: Selection,
}

/// The block error rate of `spec` on the frames from number `first` on.
fn trial(runner: &mut Runner, spec: &BplSpec, ebn0_db: f64, first: u64) -> Result<f64> {
    let measured =
        runner.measure(spec, ebn0_db, Stream::Search, first..first + TRIAL_FRAMES, TRIAL_ERRORS)?;
    Ok(measured.block_errors as f64 / measured.frames as f64)
}

/// The best of `start` and the same decoder with each of `sets`, all tried on the same new frames.
fn best_of(
    runner: &mut Runner,
    start: &BplSpec,
    sets: &[Vec<bool>],
    ebn0_db: f64,
    drawn: &mut u64,
    what: &str,
) -> Result<BplSpec> {
    if sets.is_empty() {
        return Ok(start.clone());
    }
    runner.set_status(format!("trying {what}"), 0.0);
    let before = trial(runner, start, ebn0_db, *drawn)?;
    let (mut best, mut least) = (start.clone(), before);
    for set in sets {
        let spec = start.with_frozen(set)?;
        let bler = trial(runner, &spec, ebn0_db, *drawn)?;
        let swaps = swaps_between(set, start.code().frozen());
        runner.announce(&format!("{what}: {swaps} swaps take the BLER from {before:.2e} to {bler:.2e}"));
        if bler < least {
            (best, least) = (spec, bler);
        } else if bler >= CLEARLY_WORSE * least {
            break;
        }
    }
    *drawn += TRIAL_FRAMES;
    Ok(best)
}

impl Search for Plan {
    const CHANGES_FROZEN_SET: bool = true;

    /// The default is low enough for a quick search, and high enough that codewords of low weight cause
    /// errors.
    fn default_ebn0(runner: &mut Runner, spec: &BplSpec) -> Result<f64> {
        runner.find_ebn0(spec, DEFAULT_BLER)
    }

    fn run(&self, runner: &mut Runner, start: &BplSpec, ebn0_db: f64) -> Result<BplSpec> {
        // The first frames are kept for selecting graphs, so trials of frozen sets begin after them.
        let (mut spec, mut drawn) = (start.clone(), self.selection.frames);
        for round in 0..self.rounds {
            let part = |within: f64| (f64::from(round) + within) / f64::from(self.rounds);
            runner.span = part(0.0)..part(0.7);
            let lighter = light_words::halvings(spec.code().frozen(), spec.chain().window());
            spec = best_of(runner, &spec, &lighter, ebn0_db, &mut drawn, "fewer light codewords")?;
            let evolved = evolve(runner, &spec, ebn0_db, &mut drawn, self.generations, self.population)?;
            runner.span = part(0.7)..part(1.0);
            if evolved != spec {
                let sets = [evolved.code().frozen().to_vec()];
                spec = best_of(runner, &spec, &sets, ebn0_db, &mut drawn, "evolution")?;
            }
            if runner.choice.uses_graphs() {
                spec = self.selection.run(runner, &spec, ebn0_db)?;
            }
        }
        Ok(spec)
    }
}
