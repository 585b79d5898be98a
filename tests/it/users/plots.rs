//! `plot`, and the cluster script that feeds it.

use std::process::Command;

use super::support::{folder, root, succeed};
use crate::common::polargen;

/// The number in this attribute of each element that has it.
fn attributes(svg: &str, name: &str) -> Vec<f64> {
    svg.split(&format!(" {name}=\""))
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn the_legend_lies_below_the_curves_and_a_total_is_left_out() {
    let csv = b"label,ebn0_db,frames,block_errors\nours,1,1000,1\nours,2,1000,900\nTotal,3,2000,901\n";
    let svg = polargen(folder(&[("c.csv", csv)]).path(), "plot c.csv").success().stdout;
    assert!(!svg.contains("Total"));
    let [key, _, first, _, second, _] = attributes(&svg, "cy")[..] else { panic!("{svg}") };
    let axis_title = *attributes(svg.split("Eb/N0").next().unwrap(), "y").last().unwrap();
    assert!(first.max(second) < axis_title && axis_title < key && key < attributes(&svg, "height")[0]);
}

#[test]
fn a_count_of_zero_is_drawn_as_its_bound() {
    let folder = folder(&[("c.csv", b"ebn0_db,frames,block_errors\n1,1000,3\n")]);
    let simulate = "simulate --n 64 --k 8 --crc crc24c --list 1 --iterations 2 --ebn0 3 --frames 1";
    polargen(folder.path(), &format!("{simulate} --noise-frames 100 --out a.jsonl")).success();
    let plot = polargen(folder.path(), "plot a.jsonl --metric false-alarms").success();
    assert_eq!(plot.stderr, "");
    // Wilson's bound for none in 100 is 0.037.
    for text in ["None counted", "1e-2", "1e-1"] {
        assert!(plot.stdout.contains(text), "{text}");
    }
    // CSV has no count of these, which is not a count of zero.
    polargen(folder.path(), "plot c.csv --metric undetected").refused(&["--metric bler"]);
}

#[test]
fn a_slurm_job_uses_the_cores_that_it_is_given() {
    let (task, node) = (("SLURM_CPUS_PER_TASK", "8"), ("SLURM_CPUS_ON_NODE", "64"));
    for (variables, threads) in [(vec![task, node], 8), (vec![node], 64), (vec![], 1)] {
        let mut job = Command::new(root().join("sim/slurm.sh"));
        job.env_remove(task.0).env_remove(node.0).envs(variables).env("SLURM_ARRAY_TASK_ID", "2");
        let line = succeed(job.args(["--shard-job", "echo", "4", "deep"])).stdout;
        assert!(line.contains(&format!("--threads {threads} --shard 2/4")), "{line}");
    }
}
