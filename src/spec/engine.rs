//! What decodes: belief propagation, successive cancellation, or the one behind the other.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{Options, Source};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;

pub const MAX_ENGINE_PATHS: usize = 8;
const LEAST_SCL_LENGTH: usize = 32;
/// With it, BP's share of a hybrid's worst case is about a third.
const HYBRID_BUDGET: u32 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum EngineKind {
    /// Belief propagation on a list of graphs: the fastest on average
    #[default]
    Bpl,
    /// Successive cancellation with a list of paths: the fewest errors, in a fixed time
    Scl,
    /// bpl within its budget, and then scl for the frames that are left
    Hybrid,
}

impl EngineKind {
    pub fn has_bp(self) -> bool {
        self != Self::Scl
    }

    pub fn has_scl(self) -> bool {
        self != Self::Bpl
    }

    /// `options` as this engine takes them, for a code of 2^`stages` bits.
    pub(super) fn settle(
        self,
        options: &Options,
        stages: usize,
        doubts: &mut Vec<String>,
    ) -> Result<Options> {
        if self.has_scl() && 1 << stages < LEAST_SCL_LENGTH {
            refuse!(
                "--engine: SCL needs N of {LEAST_SCL_LENGTH} or more, not {}; use --engine bpl",
                1 << stages
            );
        }
        let odd = |paths: &usize| !paths.is_power_of_two() || *paths > MAX_ENGINE_PATHS;
        if let Some(paths) = options.paths.filter(|paths| self.has_scl() && odd(paths)) {
            refuse!("--paths {paths}: the SCL engine has 1, 2, 4 or 8");
        }
        Ok(match self {
            Self::Bpl => options.clone(),
            Self::Hybrid => Options { budget: options.budget.or(Some(HYBRID_BUDGET)), ..options.clone() },
            Self::Scl => {
                let unused = bp_options(options).into_iter().filter(|(_, given)| *given);
                doubts.extend(unused.map(|(option, _)| format!("{option} has no effect with --engine scl")));
                let graphs = Some(Source::Inline(vec![StageOrder::identity(stages)]));
                Options { graphs, ..without_bp(options.clone()) }
            }
        })
    }
}

/// Those that only belief propagation uses, and whether each is given.
fn bp_options(options: &Options) -> [(&'static str, bool); 10] {
    [
        ("--list", options.list.is_some()),
        ("--graphs", options.graphs.is_some()),
        ("--offset-r", options.offset_r.is_some()),
        ("--offset-l", options.offset_l.is_some()),
        ("--iterations", options.iterations.is_some()),
        ("--budget", options.budget.is_some()),
        ("--kicks", options.kicks.is_some()),
        ("--kick-iterations", options.kick_iterations.is_some()),
        ("--pes", options.pes.is_some()),
        ("--stop", options.stop.is_some()),
    ]
}

pub(super) fn without_bp(options: Options) -> Options {
    Options {
        list: None,
        graphs: None,
        offset_r: None,
        offset_l: None,
        iterations: None,
        budget: None,
        kicks: None,
        kick_iterations: None,
        pes: None,
        stop: None,
        ..options
    }
}
