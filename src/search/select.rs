//! Chooses a list of graphs for a code and a decoder.

use std::cmp::Reverse;

use clap::ValueEnum;
use itertools::{Itertools, chain};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

use super::sequential::Matrix;
use super::{Runner, Search, candidates, genetic};
use crate::channel::Stream;
use crate::engine::bpl::BplSpec;
use crate::error::{Result, refuse};
use crate::graph::{StageOrder, bound, order_count};

/// The first graph's block error rate at the default Eb/N0.
const DEFAULT_BLER: f64 = 0.02;
const DEFAULT_MOVED_STAGES: usize = 8;
const DEFAULT_DISTANCE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Each next graph decodes most of what the list still fails on (Ren et al., algorithm 1)
    Sequential,
    /// The graphs that each decode most of the first graph's failures (Doan et al.)
    Best,
    /// A genetic search for the set that decodes most of those failures (Geiselhart et al.)
    Genetic,
    /// Random stage orders
    Random,
    /// The cyclic shifts of the stages
    Cyclic,
    /// The lowest error bounds of successive cancellation, a Hamming distance apart (Kamenev et al.)
    Bound,
}

impl Method {
    /// Whether it decodes frames to choose.
    pub fn simulates(self) -> bool {
        matches!(self, Self::Sequential | Self::Best | Self::Genetic)
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Selection {
    pub method: Method,
    /// The length of the list.
    #[serde(rename = "list")]
    pub size: usize,
    pub fixed_stages: Option<usize>,
    /// The most candidates that are scored.
    pub candidates: usize,
    /// The most failed frames that one choice rests on.
    pub failures: usize,
    /// The most frames that are drawn to find them.
    pub frames: u64,
    pub distance: Option<usize>,
}

impl Search for Selection {
    const CHANGES_FROZEN_SET: bool = false;

    /// Where the first graph fails often enough for a quick search.
    fn default_ebn0(runner: &mut Runner, spec: &BplSpec) -> Result<f64> {
        let single = spec.with_graphs(vec![StageOrder::identity(spec.code().stages())])?;
        runner.find_ebn0(&single, DEFAULT_BLER)
    }

    fn run(&self, runner: &mut Runner, start: &BplSpec, ebn0_db: f64) -> Result<BplSpec> {
        start.with_graphs(self.list(runner, start, ebn0_db)?)
    }
}

impl Selection {
    fn fixed(&self, stages: usize) -> usize {
        self.fixed_stages.unwrap_or(match self.method {
            Method::Random | Method::Cyclic => 0,
            _ => stages.saturating_sub(DEFAULT_MOVED_STAGES),
        })
    }

    /// The longest list that the method can give for a code of `stages`.
    pub fn most(&self, stages: usize) -> usize {
        match self.method {
            Method::Cyclic => stages,
            _ => order_count(stages.saturating_sub(self.fixed(stages))),
        }
    }

    pub fn check(&self, stages: usize) -> Result<()> {
        let (size, fixed, most) = (self.size, self.fixed(stages), self.most(stages));
        match self.method {
            _ if fixed >= stages => {
                refuse!("--fixed-stages {fixed}: the code has {stages} stages; fix fewer")
            }
            Method::Cyclic if fixed > 0 => {
                refuse!("--method cyclic moves every stage; leave out --fixed-stages")
            }
            Method::Cyclic if size > most => refuse!("--list {size}: there are only {most} cyclic shifts"),
            _ if size > most => {
                refuse!("--list {size}: --fixed-stages {fixed} leaves only {most} graphs; fix fewer stages")
            }
            method if method != Method::Bound && self.distance.is_some() => {
                refuse!("--distance needs --method bound")
            }
            _ if self.distance > Some(stages) => {
                refuse!("--distance: orders of {stages} stages differ in at most {stages} places")
            }
            method if method.simulates() && self.candidates < size - 1 => {
                refuse!("--candidates {} cannot fill a list of {size}; raise it", self.candidates)
            }
            _ => Ok(()),
        }
    }

    /// The list, which begins with the identity.
    fn list(&self, runner: &mut Runner, spec: &BplSpec, ebn0_db: f64) -> Result<Vec<StageOrder>> {
        let (frozen, stages) = (spec.code().frozen(), spec.code().stages());
        self.check(stages)?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(runner.sampling.seed);
        let esn0 = runner.design_esn0(spec, ebn0_db);
        let ranked = match self.method {
            Method::Cyclic => return Ok(candidates::cyclic(stages)[..self.size].to_vec()),
            Method::Random => return Ok(candidates::random(stages, self.fixed(stages), self.size, &mut rng)),
            _ if self.size == 1 => return Ok(vec![StageOrder::identity(stages)]),
            _ => candidates::ranked(frozen, self.fixed(stages), esn0, &mut rng),
        };
        if self.method == Method::Bound {
            return Ok(bound::spread(ranked, self.size, self.distance.unwrap_or(DEFAULT_DISTANCE)));
        }

        let orders =
            ranked.into_iter().filter(|order| !order.is_identity()).take(self.candidates).collect_vec();
        let channel = runner.sampling.channel(spec.chain(), ebn0_db, Stream::Search);
        let mut matrix = Matrix::new(spec, channel, orders.clone(), self.frames);
        let list = if self.method == Method::Sequential {
            matrix.sequential(runner, self.size, self.failures)?
        } else {
            let decoded = matrix.filled(runner, self.failures)?;
            let by_score = (0..orders.len()).sorted_by_key(|&i| Reverse(decoded[i].len()));
            let chosen = match self.method {
                Method::Genetic => genetic::cover(&decoded, self.failures, self.size - 1, &mut rng),
                _ => by_score.take(self.size - 1).collect(),
            };
            chain([StageOrder::identity(stages)], chosen.into_iter().map(|i| orders[i].clone())).collect()
        };
        let (failures, drawn) = (matrix.failures, matrix.drawn);
        runner.announce(&format!(
            "chose among {} graphs on {failures} failures in {drawn} frames",
            orders.len()
        ));
        if failures < self.failures.min(self.size) {
            runner.announce(
                "warning: so few failures say little about the graphs; lower --ebn0 or raise --frames",
            );
        }
        Ok(list)
    }
}
