//! Tries a candidate graph as the next of a list, on frames that the list fails on.

use super::runner::{Runner, is_error};
use crate::channel::Frame;
use crate::engine::bpl::BplSpec;
use crate::error::Result;
use crate::graph::StageOrder;
use crate::reference::DecoderChoice;

pub struct Failure {
    pub number: u64,
    pub frame: Frame,
    /// The iterations of a block's budget that the list leaves over. `None` if they are more than the next
    /// graph can use.
    pub budget: Option<u32>,
}

/// The numbers of the `failures` that `order` decodes.
pub fn corrected(
    choice: &DecoderChoice,
    spec: &BplSpec,
    order: &StageOrder,
    failures: &[Failure],
) -> Result<Vec<u64>> {
    let trial = if choice.follows_core() && (spec.kicks() > 0 || spec.budget().is_some()) {
        // The first graph differs from the others, as it has no kicks after a rejected word.
        spec.with_graphs(vec![StageOrder::identity(spec.code().stages()), order.clone()])?.starting_at(1)
    } else {
        spec.with_graphs(vec![order.clone()])?
    };
    let mut numbers = Vec::new();
    for alike in failures.chunk_by(|a, b| a.budget == b.budget) {
        let mut decoder = match alike[0].budget {
            None => choice.build(&trial)?,
            Some(0) => continue,
            Some(left) => choice.build(&trial.with_budget(left * spec.chain().blocks() as u32))?,
        };
        let decoded =
            alike.iter().filter(|Failure { frame, .. }| !is_error(frame, &decoder.decode(&frame.llrs)));
        numbers.extend(decoded.map(|failure| failure.number));
    }
    Ok(numbers)
}

/// Sets what the list of `spec` leaves of each failure's budget, and tells whether any has changed.
pub fn update_budgets(runner: &mut Runner, spec: &BplSpec, failures: &mut [Failure]) -> Result<bool> {
    const PIECE: usize = 16;
    let choice = runner.choice;
    let Some(budget) = spec.block_budget().filter(|_| choice.follows_core()) else { return Ok(false) };
    let of_graph = spec.iterations() + spec.kicks() * spec.kick_iterations();
    let pieces: Vec<_> = failures.chunks(PIECE).collect();
    let work = |piece: &&[Failure]| {
        let mut decoder = choice.build(spec)?;
        let left = |failure: &Failure| {
            if failure.budget == Some(0) {
                return 0;
            }
            // A frame whose blocks were all accepted, though wrongly, gets no further graph.
            let failed = decoder.decode(&failure.frame.llrs).blocks.into_iter().filter(|block| !block.ok);
            failed.map(|block| budget.saturating_sub(block.iterations)).min().unwrap_or(0)
        };
        Ok(piece.iter().map(left).collect::<Vec<u32>>())
    };
    let left = runner.map(&pieces, work)?.concat();
    let budgets: Vec<_> = left.into_iter().map(|left| (left <= of_graph).then_some(left)).collect();
    let changed = failures.iter().map(|failure| &failure.budget).ne(&budgets);
    failures.iter_mut().zip(budgets).for_each(|(failure, budget)| failure.budget = budget);
    Ok(changed)
}
