//! Kicks and the budget.

use itertools::Itertools;

use crate::Core;
use crate::channel::{Channel, Stream};
use crate::common::bpl_spec;
use crate::decoder::{Decoded, Verdict};
use crate::engine::bpl::BplSpec;
use crate::reference::{DecoderChoice, Kind};
use crate::spec::Spec;

/// Each frame's result, and whether it is right.
fn decode(spec: &Spec, kind: Kind, ebn0: f64, count: u64) -> Vec<(Decoded, bool)> {
    let channel = Channel::new(spec.chain().rate(), ebn0, 7, Stream::Measurement);
    let mut decoder = DecoderChoice::from(kind).build(spec).unwrap();
    let results = (0..count).map(|index| channel.frame(spec.chain(), index)).map(|frame| {
        let decoded = decoder.decode(&frame.llrs);
        let right = decoded.ok() && decoded.payload == frame.payload;
        (decoded, right)
    });
    results.collect()
}

#[test]
fn kicks_lose_fewer_frames_than_as_many_plain_iterations() {
    for kind in [Kind::Bpl, Kind::BplFloat, Kind::BplExact, Kind::BplAided] {
        let errors = |effort: &str| {
            let spec = bpl_spec(&format!("nr = 'uplink'; a = 32; e = 64; list = 2; {effort}"));
            assert_eq!(spec.most_iterations(), 160);
            decode(&spec, kind, 4.0, 500).iter().filter(|(_, right)| !right).count()
        };
        let (plain, kicked) =
            (errors("iterations = 80"), errors("iterations = 16; kicks = 8; kick-iterations = 8"));
        assert!(5 * kicked < 4 * plain, "{kind}: {kicked} against {plain}");
    }
}

#[test]
fn runs_follow_the_kicks_and_the_budget() {
    let mut restarts = 0;
    for (stop, budget) in ["codeword", "frozen", "sign"].into_iter().cartesian_product([1, 7, 23, 200]) {
        let effort = format!("iterations = 5; kicks = 3; kick-iterations = 4; budget = {budget}");
        let spec = bpl_spec(&format!("n = 32; k = 14; list = 4; stop = '{stop}'; {effort}"));
        for (frame, _) in decode(&spec, Kind::Bpl, 3.0, 60) {
            let block = &frame.blocks[0];
            assert!(block.iterations <= spec.most_iterations());
            assert_eq!(block.iterations, block.runs.iter().map(|run| run.iterations).sum::<u32>());
            assert!(block.ok || block.iterations == budget || block.runs.last().unwrap().graph == 3);
            for (run, next) in block.runs.iter().tuple_windows() {
                let restarted = next.graph == run.graph;
                assert!(!restarted || (run.graph > 0 && run.verdict == Verdict::Rejected));
                assert!(restarted || next.graph == run.graph + 1);
                restarts += usize::from(restarted);
            }
            let first = block.runs[0];
            assert!(first.verdict != Verdict::Exhausted || first.iterations == budget.min(5 + 3 * 4));
            assert!(block.runs.iter().counts_by(|run| run.graph).values().all(|&runs| runs <= 1 + 3));
        }
    }
    assert!(restarts > 0);
}

#[test]
fn no_kick_comes_early_enough_to_spoil_a_good_frame() {
    let command = "decode --n 32 --k 7 --crc none --iterations 1 --kicks 3 --json";
    let clean = include_bytes!("../../data/failing/clean_32_7.txt");
    let output = crate::common::run(&mut crate::common::command(".".as_ref(), command), clean).success();
    assert_eq!(output.json()[0]["payload"], "1011001");
    assert!(output.stderr.contains("--iterations 1 is raised to 8"), "{}", output.stderr);
    let codes = ["crc = 'none'", "crc = '0xB'", "crc = 'crc6'"];
    for (crc, rule) in codes.into_iter().cartesian_product(["", "stop = 'sign'", "pes = 4"]) {
        let spec = bpl_spec(&format!("format = 2; n = 32; k = 7; {crc}; {rule}; iterations = 1; kicks = 3"));
        let wrong =
            decode(&spec, Kind::Bpl, 9.0, 1000).into_iter().filter(|(frame, right)| frame.ok() && !right);
        assert_eq!(wrong.count(), 0, "{crc}; {rule}");
    }
}

#[test]
fn two_segments_share_the_budget() {
    let spec = bpl_spec("nr = 'uplink'; a = 400; e = 1200; budget = 9");
    assert_eq!(decode(&spec, Kind::Bpl, -5.0, 1)[0].0.iterations(), 8);
    assert_eq!(BplSpec::of(&spec.with_budget(1)).unwrap().block_budget(), Some(1));
    assert_eq!(spec.with_budget(10), *spec);
}

#[test]
fn a_budget_alone_sets_the_rest_and_the_list_lasts_it() {
    for (code, budget) in
        ["n = 32", "n = 256; list = 2", "n = 1024"].into_iter().cartesian_product([1, 100, 1600])
    {
        let spec = bpl_spec(&format!("{code}; budget = {budget}"));
        assert!(spec.kicks() > 0);
        assert_eq!(spec.most_iterations(), budget, "{code}");
    }
    assert_eq!(bpl_spec("n = 16; crc = 'none'; budget = 100").kicks(), 0);
    for effort in
        ["", "budget = 90", "budget = 90; kicks = 0", "kicks = 2", "kick-iterations = 3", "gain = 'off'"]
    {
        let options = bpl_spec(&format!("n = 64; {effort}")).options();
        assert_eq!(Spec::new(&options).unwrap().options(), options);
        assert_eq!(options.kicks.is_some(), effort.contains("budget") || effort.contains("kicks"));
    }
}

#[test]
fn a_frame_may_bring_a_smaller_budget() {
    let mut model = Core::from_toml("n = 32\nbudget = 20").unwrap().model();
    for (budget, iterations) in [(Some(3), 3), (Some(99), 20), (None, 20)] {
        model.set_budget(budget).unwrap();
        assert_eq!(model.decode(&[0.0; 32]).unwrap().iterations, iterations);
    }
    assert!(model.set_budget(Some(0)).is_err());
    let mut decode =
        crate::common::command(".".as_ref(), "decode --n 32 --budget 20 --asked-budget 3 --json");
    assert_eq!(crate::common::run(&mut decode, &b"0 ".repeat(32)).json()[0]["iterations"], 3);
}

#[test]
fn impossible_efforts_are_refused() {
    for (settings, words) in [
        ("budget = 0", "--budget 0: use 1 to 65535"),
        ("budget = 65536", "--budget 65536"),
        ("kicks = 256", "--kicks 256: use 0 to 255"),
        ("kick-iterations = 0", "--kick-iterations 0"),
        ("n = 16\ncrc = 'none'\nkicks = 1", "N of 32"),
        ("kicks = 255\nkick-iterations = 9", "give a --budget"),
        ("nr = 'uplink'\na = 400\ne = 1200\nbudget = 1", "two segments"),
    ] {
        let error = Core::from_toml(settings).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
