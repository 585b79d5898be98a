//! `select` and `construct`.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use serde_json::Value;
use tempfile::tempdir;

use super::{interrupt, number};
use crate::channel::{Channel, Stream};
use crate::code::construction::sequence_5g;
use crate::common::{bpl_spec, polargen};
use crate::decoder;
use crate::graph::StageOrder;

const SELECT: &str = "select --n 256 --list 6 --ebn0 2.5 --candidates 120 --failures 200 --validate 0";
const CONSTRUCT: &str = "construct --n 128 --list 2 --rounds 2 --population 16 --candidates 20 --failures 50";

fn found(args: &str) -> Value {
    polargen(Path::new("."), &format!("{args} --json")).success().json().remove(0)
}

fn graphs(found: &Value) -> Vec<StageOrder> {
    serde_json::from_value(found["graphs"].clone()).unwrap()
}

fn bler(folder: &Path, args: &str) -> f64 {
    number(&polargen(folder, &format!("simulate {args} --json")).success().json()[0], "bler")
}

#[test]
fn the_second_graph_decodes_most_failures_of_the_first() {
    let base = bpl_spec("n = 128; list = 1");
    let channel = Channel::new(0.5, 3.0, 1, Stream::Search);
    let mut first = decoder::bit_true(&base);
    let frames = (0..).map(|index| channel.frame(base.chain(), index));
    let failures = frames.filter(|frame| !first.decode(&frame.llrs).ok()).take(60).collect_vec();
    let decodes = |order: &StageOrder| {
        let mut decoder = decoder::bit_true(&base.with_graphs(vec![order.clone()]).unwrap());
        let decoded = failures.iter().map(|frame| (decoder.decode(&frame.llrs), &frame.payload));
        decoded.filter(|(decoded, sent)| decoded.ok() && decoded.payload == **sent).count()
    };
    let most = StageOrder::all(7, 3).map(|order| decodes(&order)).max().unwrap();
    assert!(most > 0);
    for method in ["sequential", "best", "genetic"] {
        let args = format!(
            "select --n 128 --list 2 --ebn0 3 --fixed-stages 3 --failures 60 --validate 0 --method {method}"
        );
        assert_eq!(decodes(&graphs(&found(&args))[1]), most, "{method}");
    }
}

#[test]
fn each_graph_is_the_best_for_its_kicks_and_what_is_left_of_the_budget() {
    // A graph takes up to 12 iterations, so the third is cut short. The search sees only 150 frames.
    let base = bpl_spec("n = 64; crc = 'crc6'; iterations = 4; kicks = 4; kick-iterations = 2; budget = 28");
    let effort = "--iterations 4 --kicks 4 --kick-iterations 2 --budget 28";
    let search = "--ebn0 3 --fixed-stages 2 --frames 150 --failures 64 --validate 0";
    let list = graphs(&found(&format!("select --n 64 --crc crc6 --list 4 {effort} {search}")));
    let channel = Channel::new(0.5, 3.0, 1, Stream::Search);
    let mut open = (0..150).map(|index| channel.frame(base.chain(), index)).collect_vec();
    for place in 1..3 {
        let mut before = decoder::bit_true(&base.with_graphs(list[..place].to_vec()).unwrap());
        open.retain(|frame| !before.decode(&frame.llrs).ok());
        let corrects = |order: &StageOrder| {
            let longer = base.with_graphs([&list[..place], std::slice::from_ref(order)].concat());
            let mut decoder = decoder::bit_true(&longer.unwrap());
            let decoded = open.iter().map(|frame| (decoder.decode(&frame.llrs), &frame.payload));
            decoded.filter(|(decoded, sent)| decoded.ok() && decoded.payload == **sent).count()
        };
        let others = StageOrder::all(6, 2).filter(|order| !list[..place].contains(order));
        let most = others.map(|order| corrects(&order)).max().unwrap();
        assert!(open.len() <= 64 && most > 0, "{} {most}", open.len());
        assert_eq!(corrects(&list[place]), most, "{place}");
    }
}

#[test]
fn graphs_beyond_the_budget_draw_no_frames() {
    let search = |list: usize| {
        let options = "--n 32 --crc crc6 --iterations 3 --kicks 0 --budget 1 --ebn0 2 --candidates 20";
        polargen(Path::new("."), &format!("select {options} --list {list} --validate 0")).success()
    };
    let (short, long) = (search(2), search(12));
    assert!(long.stderr.contains("the budget reaches 1 of the 12 graphs"), "{}", long.stderr);
    let drawn = |text: &str| text.lines().find(|line| line.contains("chose among")).unwrap().to_owned();
    assert_eq!(drawn(&short.stderr), drawn(&long.stderr));
    assert_eq!(long.stdout.lines().filter(|line| !line.starts_with('#')).unique().count(), 12);
}

#[test]
fn construct_searches_within_a_budget() {
    let folder = tempdir().unwrap();
    let search = "--rounds 1 --generations 0 --candidates 4 --failures 10 --validate 0 --ebn0 1";
    let args = format!("construct --n 32 --crc crc6 --list 3 --budget 1 {search} --out f");
    assert!(polargen(folder.path(), &args).success().stderr.contains("the budget reaches 1 of the 3"));
}

#[test]
fn searched_lists_beat_a_random_one_on_unseen_frames() {
    let folder = tempdir().unwrap();
    let [random, searched @ ..] = ["random", "sequential", "best", "genetic"].map(|method| {
        polargen(folder.path(), &format!("{SELECT} --method {method} --out g.txt")).success();
        bler(folder.path(), "--n 256 --graphs g.txt --ebn0 2.5 --frames 20000")
    });
    assert!(searched.iter().all(|&bler| bler < 0.92 * random), "{searched:?} {random}");
    let text = fs::read_to_string(folder.path().join("g.txt")).unwrap();
    assert!(text.starts_with(&format!(
        "# polargen graph-list format 1\n# polargen {SELECT} --method genetic\n0 1 2"
    )));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn lists_without_simulation_follow_their_rules() {
    let list = |args: &str| graphs(&found(&format!("select --n 64 --ebn0 3 --validate 0 {args}")));
    let cyclic = list("--method cyclic");
    assert_eq!((cyclic.len(), cyclic[2].stages()), (6, &[2, 3, 4, 5, 0, 1][..]));
    let random = list("--method random --fixed-stages 2 --list 24");
    assert_eq!(random.into_iter().sorted().collect_vec(), StageOrder::all(6, 2).collect_vec());
    let spread = list("--method bound --distance 5 --list 5");
    assert!(
        spread[0].is_identity()
            && spread.iter().tuple_combinations().all(|(a, b)| a.hamming_distance(b) >= 5)
    );
}

#[test]
fn select_serves_nr_formats_and_other_decoders() {
    for code in ["--nr uplink --a 100 --e 400", "--n 128 --decoder psc"] {
        let found = found(&format!("select {code} --list 3 --candidates 30 --failures 80 --validate 2000"));
        assert_eq!(graphs(&found).iter().unique().count(), 3);
        let errors = number(&found["validation"]["found"], "block_errors");
        assert!((1.0..200.0).contains(&errors), "{found}");
    }
}

#[test]
fn construct_improves_a_poor_frozen_set() {
    let folder = tempdir().unwrap();
    // The 5G set, with three of its weaker free positions traded for much weaker ones.
    let mut sequence = sequence_5g(128);
    (0..3).for_each(|trade| sequence.swap(25 + trade, 53 + trade));
    fs::write(folder.path().join("poor.txt"), sequence[..53].iter().join(" ")).unwrap();
    let start = "--frozen poor.txt";
    polargen(folder.path(), &format!("{CONSTRUCT} {start} --ebn0 4.5 --generations 10 --out f.txt"))
        .success();
    let before = bler(folder.path(), &format!("--n 128 --list 2 {start} --ebn0 4.5 --frames 30000"));
    let after = bler(folder.path(), "--n 128 --frozen f.txt --graphs f.txt.graphs --ebn0 4.5 --frames 30000");
    assert!(after < 0.7 * before, "{after} {before}");
}

#[test]
fn a_killed_search_continues_to_the_same_result_on_other_threads() {
    for search in
        [SELECT.replace("120", "500"), format!("{CONSTRUCT} --ebn0 3 --generations 12 --validate 500")]
    {
        let folder = tempdir().unwrap();
        let (checkpoint, args) = (folder.path().join("a.checkpoint"), format!("{search} --out a"));
        let stored = || fs::read(&checkpoint).unwrap_or_default();
        interrupt(folder.path(), &format!("{args} --threads 1"), "KILL", || stored().len() > 1500);
        assert!(!folder.path().join("a").exists());
        polargen(folder.path(), &format!("{args} --seed 2")).refused(&["a.checkpoint", "--seed"]);
        let torn = stored();
        fs::write(&checkpoint, &torn[..torn.len() - 3]).unwrap();
        assert!(
            polargen(folder.path(), &format!("{args} --threads 3")).success().stderr.contains("continuing")
        );
        polargen(folder.path(), &format!("{search} --out b")).success();
        assert_eq!(fs::read(folder.path().join("a")).unwrap(), fs::read(folder.path().join("b")).unwrap());
        assert!(!checkpoint.exists());
    }
}

#[test]
fn impossible_searches_are_refused_at_once() {
    let folder = tempdir().unwrap();
    for name in ["mine", "f.graphs"] {
        fs::write(folder.path().join(name), "notes").unwrap();
    }
    for (args, words) in [
        ("select --fixed-stages 10", "--fixed-stages"),
        ("select --fixed-stages 7 --list 7", "only 6 graphs"),
        ("select --method cyclic --list 11", "10 cyclic shifts"),
        ("select --distance 3", "--method bound"),
        ("select --candidates 5", "--candidates"),
        ("select --decoder sc", "--decoder"),
        ("select --out missing/g.txt", "missing/g.txt"),
        ("select --checkpoint mine", "no checkpoint"),
        ("construct --nr uplink --a 40 --e 160 --out g", "--nr"),
        ("construct --n 16 --k 5 --out g", "--k"),
        ("construct --out g --graphs-out ./g", "two outputs"),
        ("construct --out f", "--graphs-out"),
    ] {
        polargen(folder.path(), args).refused(&[words]);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}
