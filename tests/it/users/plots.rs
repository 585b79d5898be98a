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
    let plot = polargen(folder(&[("c.csv", csv)]).path(), "plot c.csv").success();
    assert!(plot.stderr.contains("c.csv, line 4: this row is skipped as a total"), "{}", plot.stderr);
    let svg = plot.stdout;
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
fn rates_without_counts_give_a_curve_without_intervals() {
    let plot = |csv: &str| polargen(folder(&[("c.csv", csv.as_bytes())]).path(), "plot c.csv");
    let svg = plot(include_str!("../../data/failing/rates_only.csv")).success().stdout;
    // The axis spans 1e-3 to 1, and the points lie at 0.2, 0.03 and 0.002.
    let [_, _, first, _, second, _, third, _] = attributes(&svg, "cy")[..] else { panic!("{svg}") };
    let due = (0.2f64 / 0.03).ln() / (0.03f64 / 0.002).ln();
    assert!(((second - first) / (third - second) - due).abs() < 0.02, "{svg}");
    let x = attributes(&svg, "cx")[2];
    assert!(svg.contains(&format!("\"{x},{first} {x},{first} \"")), "{svg}");
    assert_eq!(plot("Eb/N0;FER\n1;0,2\n2;3e-2\n3;0,002\n").stdout, svg);
    plot("ebn0_db,bler\n1,20%\n").refused(&["line 2", "`20%`", "0 to 1"]);
}

#[test]
fn a_trace_of_aff3ct_gives_the_curve_of_its_counts() {
    let trace = format!(
        "[metadata]\ncommand=aff3ct -C \"POLAR\" -K \"16\" | tee \"log\n\n[trace]\n{}\
         # -------|-------||------|----|----|----------|----------||---------|---------\n\
         #  Es/N0 | Eb/N0 ||  FRA | BE | FE |      BER |      FER || SIM_THR |    ET/RT\n\
         #   (dB) |  (dB) ||      |    |    |          |          ||  (Mb/s) | (hhmmss)\n\
         \x20  -2.01 |  1.00 ||  100 | 96 | 30 | 6.00e-02 | 3.00e-01 ||   1.500 | 00h00'00\n\
         \x20  -1.01 |  2.00 ||  500 | 40 | 10 | 5.00e-03 | 2.00e-02 ||   2.000 | 00h00'02 *\n\
         \x20  -1.01 |  2.00 || 1000 | 80 | 20 | 5.00e-03 | 2.00e-02 ||   2.500 | 00h00'01 x\n\
         # End of the simulation.\n",
        "#    ** A setting = 1\n".repeat(80)
    );
    let csv = b"ebn0_db,frames,block_errors\n1,100,30\n2,1000,20\n";
    let folder = folder(&[("c.txt", trace.as_bytes()), ("c.csv", csv), ("two", trace.repeat(2).as_bytes())]);
    let plot = |name: &str| polargen(folder.path(), &format!("plot {name}"));
    assert_eq!(plot("c.txt").success().stdout, plot("c.csv").stdout);
    plot("two").refused(&["line 177", "a second table"]);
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
