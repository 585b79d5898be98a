//! Belief propagation on permuted graphs and schedules.

use itertools::Itertools;

use super::{block_errors, decoder, distance, frames};
use crate::code::transform;
use crate::common::bpl_spec;
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::model::{Arithmetic, FixedPoint, SumProduct};
use crate::graph::StageOrder;

/// A factor graph whose stage s joins the rows that differ in bit `wiring[s]`. Nothing is shuffled.
struct Wired<A: Arithmetic> {
    math: A,
    wiring: Vec<usize>,
    r: Vec<Vec<A::Message>>,
    l: Vec<Vec<A::Message>>,
}

impl<A: Arithmetic> Wired<A> {
    fn new(math: A, wiring: &StageOrder, frozen: &[bool], llrs: &[f32]) -> Self {
        let zero = A::Message::default();
        let mut r = vec![vec![zero; llrs.len()]; wiring.stages().len() + 1];
        let mut l = r.clone();
        r[0] = frozen.iter().map(|&f| if f { math.certain() } else { zero }).collect();
        l[wiring.stages().len()] = math.inputs(llrs);
        Self { math, wiring: wiring.stages().to_vec(), r, l }
    }

    /// Doan's equation 3, for the R messages or the L messages of one stage.
    fn update(&mut self, stage: usize, rightwards: bool) {
        let (math, bit) = (&self.math, 1 << self.wiring[stage]);
        for (i, j) in (0..self.r[0].len()).filter(|i| i & bit == 0).map(|i| (i, i | bit)) {
            let (r, l) = ([i, j].map(|row| self.r[stage][row]), [i, j].map(|row| self.l[stage + 1][row]));
            if rightwards {
                self.r[stage + 1][i] = math.check_r(r[0], math.add(l[1], r[1]));
                self.r[stage + 1][j] = math.add(math.check_r(r[0], l[0]), r[1]);
            } else {
                self.l[stage][i] = math.check_l(l[0], math.add(l[1], r[1]));
                self.l[stage][j] = math.add(math.check_l(r[0], l[0]), l[1]);
            }
        }
    }

    fn sweep(&mut self, schedule: &StageOrder) {
        schedule.stages().iter().rev().for_each(|&stage| self.update(stage, false));
        schedule.stages().iter().for_each(|&stage| self.update(stage, true));
    }

    fn decide(&self, column: usize) -> Vec<u8> {
        let sums = self.r[column].iter().zip(&self.l[column]).map(|(&r, &l)| self.math.add(r, l));
        sums.map(|sum| u8::from(sum < A::Message::default())).collect()
    }
}

fn one_graph(spec: &BplSpec, order: &StageOrder) -> BplSpec {
    spec.with_graphs(vec![order.clone()]).unwrap()
}

/// Doan's theorem 1, message for message.
#[test]
fn a_truly_permuted_graph_equals_shuffled_inputs() {
    let spec = bpl_spec("n = 32; crc = 'none'; list = 1");
    let (frozen, identity, math) = (spec.code().frozen(), StageOrder::identity(5), FixedPoint::new(&spec));
    for (order, frame) in StageOrder::all(5, 0).zip(frames(&spec, 1.0, 120)) {
        let mut permuted = Wired::new(math, &order, frozen, &frame.llrs);
        let mut shuffled = Wired::new(math, &identity, &order.shuffle(frozen), &order.shuffle(&frame.llrs));
        for _ in 0..6 {
            permuted.sweep(&identity);
            shuffled.sweep(&identity);
            for (a, b) in permuted.r.iter().chain(&permuted.l).zip(shuffled.r.iter().chain(&shuffled.l)) {
                assert_eq!(*a, order.recover(b), "{order}");
            }
        }
    }
}

/// The reference works on LLRs, and the decoder on shuffled likelihood ratios.
#[test]
fn bp_stops_when_and_where_a_truly_permuted_graph_or_schedule_does() {
    let spec = bpl_spec("n = 32; k = 12; crc = 'crc6'; list = 1; iterations = 8");
    let (code, identity) = (spec.code(), StageOrder::identity(5));
    for (permute, rule) in ["graph", "schedule"].into_iter().cartesian_product(["g-matrix", "crc", "both"]) {
        let mut stops = 0;
        for (order, frame) in StageOrder::all(5, 0).zip(frames(&spec, 3.0, 120)) {
            let (wiring, schedule) =
                if permute == "graph" { (&order, &identity) } else { (&identity, &order) };
            let mut graph = Wired::new(SumProduct::new(&spec), wiring, code.frozen(), &frame.llrs);
            let stop = (1..=8).find(|_| {
                graph.sweep(schedule);
                let (word, mut carried) = (graph.decide(0), graph.decide(5));
                transform(&mut carried);
                let informed = graph.l[0].iter().zip(code.frozen()).all(|(&l, &f)| f || l != 0.0);
                informed
                    && (rule == "crc" || word == carried)
                    && (rule == "g-matrix" || code.checks_hold(&word))
            });
            let choice = format!("bp; permute = '{permute}'; terminate = '{rule}'");
            let block = decoder(&one_graph(&spec, &order), &choice).decode(&frame.llrs).blocks.remove(0);
            assert_eq!(block.iterations, stop.unwrap_or(8), "{choice} {order}");
            assert_eq!(block.ok, stop.is_some() && code.checks_hold(&graph.decide(0)));
            if stop.is_some() {
                assert_eq!(block.word, graph.decide(0), "{choice} {order}");
                stops += 1;
            }
        }
        assert!(stops > 50, "{permute} {rule}: {stops}");
    }
}

#[test]
fn the_serial_list_takes_the_first_good_word_and_the_parallel_one_the_closest() {
    let spec = bpl_spec("n = 64; crc = 'none'; list = 1");
    let spec = spec.with_graphs(StageOrder::all(6, 0).step_by(97).collect()).unwrap();
    let mut singles = spec.graphs().iter().map(|order| decoder(&one_graph(&spec, order), "bp")).collect_vec();
    let (mut serial, mut parallel) = (decoder(&spec, "bp"), decoder(&spec, "bp-parallel"));
    let mut differing = 0;
    for frame in frames(&spec, 0.5, 2000) {
        let runs = singles.iter_mut().map(|single| single.decode(&frame.llrs)).collect_vec();
        let away = |graph: &usize| distance(&spec.code().encode(&runs[*graph].payload), &frame.llrs);
        let first = runs.iter().position(|run| run.ok());
        let closest = runs.iter().positions(|run| run.ok()).min_by(|a, b| away(a).total_cmp(&away(b)));
        for (list, graph) in [(&mut serial, first), (&mut parallel, closest)] {
            let decoded = list.decode(&frame.llrs);
            assert_eq!((decoded.ok(), decoded.graph()), (graph.is_some(), graph.unwrap_or(0)));
            assert_eq!(decoded.payload, runs[graph.unwrap_or(0)].payload);
        }
        differing += usize::from(first != closest);
    }
    assert!(differing > 5, "{differing}");
}

#[test]
fn lists_of_graphs_and_of_schedules_both_beat_one_graph() {
    let errors =
        |list, choice| block_errors(&bpl_spec(&format!("n = 128; list = {list}")), choice, 3.0, 2000);
    let single = errors(1, "bp");
    for choice in ["bp", "bp; permute = 'schedule'"] {
        assert!(10 * errors(16, choice) < 9 * single, "{choice}");
    }
}
