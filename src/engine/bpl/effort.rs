//! How long the decoder tries: the iterations on each graph, the kicks after them, and a frame's budget.

use crate::code::Chain;
use crate::error::{Result, refuse};
use crate::spec::Options;

pub const MAX_ITERATIONS: u32 = 65535;
const MAX_KICKS: u32 = 255;
const MAX_KICK_ITERATIONS: u32 = 255;
/// The shortest code that can be kicked.
const LEAST_KICKED_LENGTH: usize = 32;
/// Pairs of a least CRC length and the fewest iterations that such a CRC needs before a graph's first kick.
/// An earlier kick pins a bit that is right and only seems weak, which leads to a wrong codeword that a
/// short CRC lets through. Even a long CRC needs two, so that the stop rule tests a block before any kick.
pub const LEAST_BEFORE_KICKS: [(usize, u32); 3] = [(10, 2), (6, 4), (0, 8)];
const DEFAULT_ITERATIONS: u32 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    pub iterations: u32,
    pub kicks: u32,
    pub kick_iterations: u32,
    pub budget: Option<u32>,
}

impl Effort {
    /// `list` is the number of graphs.
    pub fn new(options: &Options, chain: &Chain, list: u32, warnings: &mut Vec<String>) -> Result<Self> {
        check_ranges(options)?;
        let (length, blocks) = (chain.code().length(), chain.blocks() as u32);
        if let Some(budget) = options.budget.filter(|&budget| budget < blocks) {
            refuse!("--budget {budget}: each of the frame's two segments needs an iteration; use 2 or more");
        }
        let can_kick = length >= LEAST_KICKED_LENGTH;
        if let Some(kicks) = options.kicks.filter(|&kicks| kicks > 0 && !can_kick) {
            refuse!("--kicks {kicks} needs N of {LEAST_KICKED_LENGTH} or more, not {length}; leave it out");
        }
        let share = options.budget.map(|budget| budget / blocks);
        let usual = Self::measured(length, share);
        let kicked_share = share.filter(|_| can_kick && options.kicks != Some(0));
        let mut iterations =
            options.iterations.unwrap_or(kicked_share.map_or(DEFAULT_ITERATIONS, |_| usual.iterations));
        let mut kick_iterations = options.kick_iterations.unwrap_or(usual.kick_iterations);
        // A short list needs more kicks to last the budget.
        let lasting = |share: u32| share.div_ceil(list).saturating_sub(iterations).div_ceil(kick_iterations);
        let kicks = options
            .kicks
            .unwrap_or(kicked_share.map_or(0, |share| lasting(share).clamp(usual.kicks, MAX_KICKS)));
        if kicks == 0 && options.budget.is_none() && options.kick_iterations.is_some() {
            warnings.push("--kick-iterations has no effect without --kicks or --budget".into());
            kick_iterations = usual.kick_iterations;
        }
        let tier = LEAST_BEFORE_KICKS.iter().find(|(bits, _)| chain.code().check_bits() >= *bits);
        if let Some(&(_, least)) = tier.filter(|(_, least)| kicks > 0 && iterations < *least) {
            warnings.push(format!(
                "--iterations {iterations} is raised to {least}, because with this --crc an earlier kick \
                 makes wrong frames pass as good; give --kicks 0 to keep it"
            ));
            iterations = least;
        }
        let effort = Self { iterations, kicks, kick_iterations, budget: options.budget };
        let most = list * effort.of_graph();
        if kicks > 0 && options.budget.is_none() && most > MAX_ITERATIONS {
            refuse!(
                "--kicks {kicks}: the {list} graphs could take {most} iterations, above {MAX_ITERATIONS}; \
                 give a --budget, or lower --kicks, --kick-iterations, --iterations or --list"
            );
        }
        Ok(effort)
    }

    /// The settings that lost the fewest frames in simulation, for a code length and a block's budget.
    fn measured(length: usize, budget: Option<u32>) -> Self {
        let (iterations, kicks, kick_iterations) = match (length, budget) {
            (512.., _) => (24, 32, 6),
            (_, Some(..=100)) => (16, 12, 6),
            _ => (20, 10, 14),
        };
        Self { iterations, kicks, kick_iterations, budget }
    }

    /// The most iterations on one graph.
    pub fn of_graph(self) -> u32 {
        self.iterations + self.kicks * self.kick_iterations
    }

    /// `others`, with the options that give this effort. Those of kicks are left out if they have no effect.
    pub fn options(self, others: Options) -> Options {
        let written = self.budget.is_some() || self.kicks > 0;
        Options {
            iterations: Some(self.iterations),
            budget: self.budget,
            kicks: written.then_some(self.kicks),
            kick_iterations: written.then_some(self.kick_iterations),
            ..others
        }
    }
}

fn check_ranges(options: &Options) -> Result<()> {
    for (option, given, least, most) in [
        ("--iterations", options.iterations, 1, MAX_ITERATIONS),
        ("--budget", options.budget, 1, MAX_ITERATIONS),
        ("--kicks", options.kicks, 0, MAX_KICKS),
        ("--kick-iterations", options.kick_iterations, 1, MAX_KICK_ITERATIONS),
    ] {
        if let Some(value) = given.filter(|value| !(least..=most).contains(value)) {
            refuse!("{option} {value}: use {least} to {most}");
        }
    }
    Ok(())
}
