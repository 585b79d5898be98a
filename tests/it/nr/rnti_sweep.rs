//! Measures how often a downlink frame passes for an RNTI that differs in one bit from its own, and
//! what the guard against that costs in frames for the right RNTI. It prints a line of CSV for each
//! format, and fails if a count is significantly above its limit.
//!
//!     RNTI_SWEEP='--decoder budget=400 --frames 2000' cargo test --test it rnti_sweep -- --ignored --nocapture
//!
//! Without `RNTI_SWEEP` it sweeps a decoder of each kind.

use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use itertools::Itertools;

use crate::channel::{Channel, Stream};
use crate::common::{arguments, core_spec};
use crate::decoder;
use crate::spec::Spec;

const RNTI: u16 = 0x4601;
const SEED: u64 = 1818;

#[derive(Parser)]
struct Args {
    /// Lines of a polargen.toml, with `;` between them
    #[arg(long)]
    decoder: String,
    /// The frames for the right RNTI. Half as many go to the wrong RNTIs at each SNR
    #[arg(long)]
    frames: u64,
    /// A polargen without the guard, such as release 0.2.0, whose errors are counted on the same frames
    #[arg(long)]
    unguarded: Option<PathBuf>,
    /// Pairs A,E [default: A from 12 to 64 at each aggregation level]
    formats: Vec<String>,
}

/// The Eb/N0 at which 1% of the frames are lost, by a staircase with ever smaller steps.
fn working_point(spec: &Spec, mut ebn0_db: f64, frames: u64) -> f64 {
    let mut model = decoder::bit_true(spec);
    for index in 0..frames {
        let channel = Channel::new(spec.chain().rate(), ebn0_db, SEED, Stream::Search);
        let step = 40.0 / (index + 200) as f64;
        ebn0_db +=
            if model.decode(&channel.frame(spec.chain(), index).llrs).ok() { -step / 99.0 } else { step };
    }
    (ebn0_db * 100.0).round() / 100.0
}

/// The frames of `sent` that a receiver of `rntis` calls good, by the RNTI that fits.
fn accepted(sent: &Spec, rntis: &[u16], frames: impl Iterator<Item = Vec<f32>>) -> Vec<u16> {
    let mut model = decoder::bit_true(&sent.with_rntis(rntis));
    frames.map(|llrs| model.decode(&llrs)).filter(|frame| frame.ok()).map(|frame| rntis[frame.rnti]).collect()
}

fn unguarded_errors(program: &PathBuf, settings: &str, ebn0_db: f64, frames: u64) -> u64 {
    let config = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    let known = settings.lines().filter(|line| !line.contains("crc-tests")).join("\n");
    std::fs::write(&config, known).expect("a temporary file can be written");
    let options = format!("--ebn0 {ebn0_db} --frames {frames} --seed {SEED} --threads 1 --json");
    let output = Command::new(program)
        .args(["simulate", "--config"])
        .arg(config.path())
        .args(options.split(' '))
        .output();
    let point: serde_json::Value =
        serde_json::from_slice(&output.expect("--unguarded runs").stdout).expect("--unguarded prints JSON");
    point["block_errors"].as_u64().expect("--unguarded counts block errors")
}

/// Whether `count` is more than three standard deviations above `limit`.
fn exceeds(count: usize, limit: f64) -> bool {
    count as f64 > limit + 3.0 * limit.sqrt()
}

/// Prints the counts of one decoder, and says whether all are within their limits.
fn sweep(args: &Args) -> bool {
    let every =
        [108, 216, 432, 864, 1728].into_iter().flat_map(|e| (12..=64).map(move |a| format!("{a},{e}")));
    let formats = if args.formats.is_empty() { every.collect() } else { args.formats.clone() };
    let neighbours = (0..16).map(|bit| RNTI ^ 1 << bit).collect_vec();
    let (frames, half, mut ebn0_db, mut failed) = (args.frames, args.frames / 2, 4.5, false);
    println!(
        "a,e,ebn0_db,frames,errors,unguarded_errors,other_frames,any_bit,worst_bit,any_bit_4_db_higher,any_bit_without_noise"
    );
    for format in formats {
        let (a, e) = format.split_once(',').expect("a format is A,E");
        let settings =
            format!("nr = 'downlink'; a = {a}; e = {e}; rnti = {RNTI}; {}", args.decoder).replace(';', "\n");
        let core = core_spec(&settings);
        let (spec, chain) = (core.spec(), core.spec().chain());
        if a == "12" {
            ebn0_db = 6.5;
        }
        ebn0_db = working_point(spec, ebn0_db, frames / 2);
        let at = |ebn0_db: f64, count: u64| {
            let channel = Channel::new(chain.rate(), ebn0_db, SEED, Stream::Measurement);
            (0..count).map(move |index| channel.frame(chain, index))
        };
        let llrs = |ebn0_db: f64| at(ebn0_db, half).map(|frame| frame.llrs);

        let errors =
            frames - accepted(spec, &[RNTI], at(ebn0_db, frames).map(|frame| frame.llrs)).len() as u64;
        let unguarded =
            args.unguarded.as_ref().map(|program| unguarded_errors(program, &settings, ebn0_db, frames));
        // One receiver listens for all 16 neighbours. The one that fits most often then listens alone.
        let any = accepted(spec, &neighbours, llrs(ebn0_db));
        let most = any.iter().counts().into_iter().max_by_key(|&(rnti, count)| (count, rnti));
        let worst = most.map_or(0, |(&rnti, _)| accepted(spec, &[rnti], llrs(ebn0_db)).len());
        let higher = accepted(spec, &neighbours, llrs(ebn0_db + 4.0)).len();
        let clean = at(ebn0_db, 32).zip([0.25, 1.0, 4.0, 32.0].into_iter().cycle()).map(|(frame, size)| {
            chain.encode(&frame.payload).iter().map(|&bit| if bit == 0 { size } else { -size }).collect()
        });
        let clean = accepted(spec, &neighbours, clean).len();

        let before = unguarded.map_or(String::new(), |errors| errors.to_string());
        println!(
            "{format},{ebn0_db},{frames},{errors},{before},{half},{},{worst},{higher},{clean}",
            any.len()
        );
        let costly = unguarded
            .is_some_and(|before| exceeds(errors.saturating_sub(before) as usize, before as f64 / 10.0));
        failed |= costly
            || clean > 0
            || exceeds(worst, half as f64 / 100.0)
            || exceeds(higher, half as f64 / 1000.0);
    }
    !failed
}

#[test]
#[ignore = "slow"]
fn no_downlink_format_passes_for_another_rnti() {
    let each_kind = ["engine = 'scl'", "engine = 'hybrid'", "budget = 400", "pes = 8; budget = 400"]
        .map(|decoder| Args { decoder: decoder.into(), frames: 4000, unguarded: None, formats: Vec::new() });
    let sweeps = arguments("RNTI_SWEEP").map_or(each_kind.into(), |args| vec![args]);
    let failed = sweeps.iter().filter(|args| !sweep(args)).map(|args| args.decoder.as_str());
    assert_eq!(failed.collect_vec(), [""; 0]);
}
