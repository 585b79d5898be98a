//! The sequential selection of graphs by Ren et al., "High-Throughput Flexible Belief Propagation List
//! Decoder for Polar Codes", algorithm 1. Its matrix T says which candidate decodes which failed frame.
//!
//! Both sides of the matrix are filled on demand. Frames are drawn when the list has corrected
//! the earlier ones, and a candidate sees more of them only while it may still be the best.

use std::cmp::Reverse;

use itertools::Itertools;

use super::runner::Runner;
use super::trial::{self, Failure};
use crate::channel::Channel;
use crate::engine::bpl::BplSpec;
use crate::error::Result;
use crate::graph::StageOrder;

/// In each step, every candidate is first scored on this many failures.
const FIRST_ROUND: usize = 64;
/// A candidate is dropped from a step when it trails the best by this many standard deviations.
const LEAD: f64 = 2.2;

struct Row {
    order: StageOrder,
    /// It has been scored on the open failures before this frame number.
    scored: u64,
    /// The numbers of the open failures that it decodes.
    decodes: Vec<u64>,
    /// How many of the first graph's first failures it decodes. This settles ties.
    strength: usize,
}

pub struct Matrix<'a> {
    spec: &'a BplSpec,
    channel: Channel,
    rows: Vec<Row>,
    list: Vec<StageOrder>,
    /// The frames on which the list fails, by rising number.
    open: Vec<Failure>,
    /// How many frames the list failed on when they were drawn.
    pub failures: usize,
    pub drawn: u64,
    frame_limit: u64,
}

impl<'a> Matrix<'a> {
    /// The list begins as the identity alone.
    pub fn new(spec: &'a BplSpec, channel: Channel, candidates: Vec<StageOrder>, frame_limit: u64) -> Self {
        let rows =
            candidates.into_iter().map(|order| Row { order, scored: 0, decodes: Vec::new(), strength: 0 });
        let list = vec![StageOrder::identity(spec.code().stages())];
        Self {
            spec,
            channel,
            rows: rows.collect(),
            list,
            open: Vec::new(),
            failures: 0,
            drawn: 0,
            frame_limit,
        }
    }

    /// Draws frames until the list fails on `count` of them, or the limit is reached.
    fn draw(&mut self, runner: &mut Runner, count: usize) -> Result<()> {
        if self.open.len() >= count {
            return Ok(());
        }
        // No later graph can correct a frame that the core has accepted.
        let serial = runner.choice.has_verilog();
        let (spec, wanted) = (self.spec.with_graphs(self.list.clone())?, (count - self.open.len()) as u64);
        let frames = self.drawn..self.frame_limit;
        let scan =
            runner.scan(&spec, &self.channel, frames, wanted, |seen| seen.error && !(serial && seen.ok))?;
        self.drawn += scan.frames;
        self.failures += scan.kept.len();
        let known = self.open.len();
        self.open.extend(scan.kept.iter().map(|seen| Failure {
            number: seen.frame,
            frame: self.channel.frame(spec.chain(), seen.frame),
            budget: None,
        }));
        trial::update_budgets(runner, &spec, &mut self.open[known..]).map(|_| ())
    }

    /// Scores `rows` on the first `count` open failures, and gives how many of them each decodes.
    fn score(&mut self, runner: &mut Runner, rows: &[usize], count: usize) -> Result<Vec<usize>> {
        let (frames, choice) = (&self.open[..count.min(self.open.len())], runner.choice);
        let end = frames.last().map_or(0, |failure| failure.number + 1);
        let pieces = |&row: &usize| {
            let unseen = &frames[frames.partition_point(|failure| failure.number < self.rows[row].scored)..];
            unseen.chunks(runner.piece_frames()).map(move |frames| (row, frames))
        };
        let units = rows.iter().flat_map(pieces).collect_vec();
        let work =
            |&(row, frames): &(usize, _)| trial::corrected(choice, self.spec, &self.rows[row].order, frames);
        let results = runner.map(&units, work)?;
        for ((row, _), decodes) in units.iter().zip(results) {
            self.rows[*row].decodes.extend(decodes);
        }
        rows.iter().for_each(|&row| self.rows[row].scored = self.rows[row].scored.max(end));
        Ok(rows.iter().map(|&row| self.rows[row].decodes.partition_point(|&number| number < end)).collect())
    }

    /// Whether the list uses up the budget of every frame that it fails on.
    fn is_spent(&self) -> bool {
        !self.open.is_empty() && self.open.iter().all(|failure| failure.budget == Some(0))
    }

    /// The row that decodes most of up to `failures` open frames: selectBestList in the paper.
    fn best_row(&mut self, runner: &mut Runner, failures: usize) -> Result<usize> {
        let mut contenders = (0..self.rows.len()).collect_vec();
        let mut count = FIRST_ROUND.min(failures);
        loop {
            self.draw(runner, count)?;
            let scores = self.score(runner, &contenders, count)?;
            if self.list.len() == 1 && count <= FIRST_ROUND {
                self.rows.iter_mut().zip(&scores).for_each(|(row, &score)| row.strength = score);
            }
            let standings = contenders.iter().copied().zip(scores).collect_vec();
            let by_merit = |&&(row, score): &&(usize, usize)| Reverse((score, self.rows[row].strength));
            let &(leader, best) = standings.iter().min_by_key(by_merit).expect("the leader is never dropped");
            if count >= failures || self.open.len() < count || contenders.len() == 1 || self.is_spent() {
                return Ok(leader);
            }
            let variance = |score: usize| score as f64 * (1.0 - score as f64 / count as f64);
            let in_reach =
                |score: usize| (best - score) as f64 <= LEAD * (variance(best) + variance(score)).sqrt();
            contenders =
                standings.into_iter().filter(|&(_, score)| in_reach(score)).map(|(row, _)| row).collect();
            count = (count * 3 / 2).min(failures);
        }
    }

    /// Moves a row to the list, and forgets the frames that it decodes: updateDataset in the paper.
    fn take(&mut self, runner: &mut Runner, row: usize) -> Result<()> {
        self.score(runner, &[row], usize::MAX)?;
        let Row { order, decodes, .. } = self.rows.remove(row);
        let is_open = |number: &u64| decodes.binary_search(number).is_err();
        self.open.retain(|failure| is_open(&failure.number));
        self.rows.iter_mut().for_each(|row| row.decodes.retain(is_open));
        self.list.push(order);
        if trial::update_budgets(runner, &self.spec.with_graphs(self.list.clone())?, &mut self.open)? {
            self.rows.iter_mut().for_each(|row| (row.scored, row.decodes) = (0, Vec::new()));
        }
        Ok(())
    }

    /// Adds the best candidate for the frames that still fail, until the list has `size` entries.
    pub fn sequential(
        &mut self,
        runner: &mut Runner,
        size: usize,
        failures: usize,
    ) -> Result<Vec<StageOrder>> {
        let mut reached = size;
        while self.list.len() < size {
            let taken = self.list.len();
            runner.set_status(
                format!("choosing graph {} of {size}", taken + 1),
                (taken as f64 / size as f64).sqrt(),
            );
            let best = self.best_row(runner, failures)?;
            if self.is_spent() {
                reached = reached.min(taken);
            }
            self.take(runner, best)?;
        }
        if reached < size {
            runner
                .announce(&format!("the budget reaches {reached} of the {size} graphs on the failures seen"));
        }
        Ok(self.list.clone())
    }

    /// The whole matrix for up to `failures` frames: for each candidate, those that it decodes, from 0.
    pub fn filled(&mut self, runner: &mut Runner, failures: usize) -> Result<Vec<Vec<usize>>> {
        runner.set_status("drawing frames".into(), 0.0);
        self.draw(runner, failures)?;
        self.open.truncate(failures);
        let all = (0..self.rows.len()).collect_vec();
        for rows in all.chunks(32) {
            runner.set_status("scoring the candidates".into(), rows[0] as f64 / all.len() as f64);
            self.score(runner, rows, failures)?;
        }
        let place = |number: &u64| self.open.partition_point(|failure| failure.number < *number);
        Ok(self.rows.iter().map(|row| row.decodes.iter().map(place).collect()).collect())
    }
}
