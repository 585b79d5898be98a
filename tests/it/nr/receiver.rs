//! The 5G control receiver's Verilog.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use super::generate;
use super::scrambling::{received, text, vectors};
use crate::bench::Comparison;
use crate::channel::{Channel, Stream};
use crate::code::broadcast::SyncBlock;
use crate::common::{bits, polargen};
use crate::flow::Design;
use crate::flow::cosim::{self, Report, Simulator};
use crate::hardware::cosim::{agree, assert_all_outcomes};
use crate::hardware::{damage, generated, tool};
use crate::receiver::bench::{Request, Slot};
use crate::receiver::{CCE_LLRS, Command, LEVELS, MAX_CCES, Receiver};

const RNTI: u16 = 0x4601;
/// The candidates at each level of a slot that has as many as TS 38.213, table 10.1-2, asks for at 30 kHz.
const CANDIDATES: [usize; 5] = [8, 8, 8, 6, 6];

fn receiver(design: &Design) -> &Receiver {
    design.receiver.as_ref().unwrap()
}

fn slot(llrs: Vec<i16>, commands: impl IntoIterator<Item = Command>) -> Slot {
    let requests = commands.into_iter().map(|command| Request { command, ..Request::default() }).collect();
    Slot { llrs, requests, ..Slot::default() }
}

/// Plays `slots` into the Verilog, which must give each result as the model does.
#[track_caller]
fn play(design: &Design, slots: impl IntoIterator<Item = Slot>) -> Report {
    let (simulator, slots) = (Simulator::Verilator, slots.into_iter());
    let report =
        cosim::run_receiver(design, receiver(design), simulator, Comparison::Exact, slots, None).unwrap();
    assert_eq!(report.mismatches, 0, "{report:#?}");
    report
}

/// The scrambled LLRs of a command's frame number `index`, for QPSK at `esn0_db`, or else of noise as strong.
fn sent(design: &Design, command: &Command, esn0_db: f64, index: u64, is_present: bool) -> Vec<i16> {
    let (chain, channel) =
        (command.format(usize::MAX).unwrap().chain(), Channel::new(0.5, esn0_db, 24, Stream::Measurement));
    let mut llrs = if is_present { channel.frame(&chain, index).llrs } else { channel.noise(&chain, index) };
    command.scrambling().flip(&mut llrs);
    llrs.into_iter().map(|llr| design.core.own().quantise(llr)).collect()
}

fn command_of(vector: &Value) -> Command {
    let number = |key: &str| vector[key].as_u64().unwrap() as u16;
    if vector["mib"].is_string() {
        let (l_max, index) = (number("l_max") as u8, number("ssb_index") as u8 % 8);
        return Command::pbch(0, SyncBlock { cell_id: number("cell_id"), l_max, index });
    }
    let (level, size) = ((number("e") as usize / CCE_LLRS) as u8, text(vector, "payload").len() as u8);
    let command = Command::pdcch(0, level, size, number("rnti"));
    Command { scrambling_id: number("n_id"), scrambling_rnti: number("n_rnti"), ..command }
}

fn decodes_the_vectors(design: &Design) {
    let vectors = vectors();
    for vector in &vectors {
        let outcome = receiver(design).search(&received(vector), &command_of(vector)).unwrap();
        match outcome.broadcast {
            Some(block) => {
                let fields = serde_json::to_value(block).unwrap();
                fields.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(*value, vector[key]));
            }
            None => assert_eq!(outcome.decoded.payload, bits(text(vector, "payload"))),
        }
    }
    let report = play(design, vectors.iter().map(|vector| slot(received(vector), [command_of(vector)])));
    assert_eq!((report.frames, report.failed), (vectors.len() as u64, 0));
}

/// Makes the core in `dir` write each pair of the frozen mask that its engine gets to the file `masks` there.
fn log_masks(dir: &Path) {
    let monitor = format!(
        "integer masks; initial masks = $fopen(\"{}\", \"w\");
         always @(posedge aclk) if (aresetn && copied_write) $fdisplay(masks, \"%0d %0d\", copied_rows, copied_prior);
         endmodule",
        dir.join("masks").display()
    );
    let top = dir.join("core/rtl/polar_nr_receiver.v");
    fs::write(&top, fs::read_to_string(&top).unwrap().replace("endmodule", &monitor)).unwrap();
}

fn builds_every_code(dir: &Path, design: &Design) {
    let commands = LEVELS
        .into_iter()
        .cartesian_product(1..=140)
        .map(|(level, size)| Command::pdcch(0, level as u8, size, RNTI));
    let commands = commands.filter(|command| command.format(usize::MAX).is_ok()).collect_vec();
    let report = play(
        design,
        (0..).zip(&commands).map(|(at, command)| slot(sent(design, command, 20.0, at, true), [*command])),
    );
    assert_eq!((report.frames, report.failed), (84 + 4 * 140, 0));

    let log = fs::read_to_string(dir.join("masks")).unwrap();
    let mut pairs = log.split_whitespace().map(|number| number.parse::<usize>().unwrap()).tuples();
    for format in commands.iter().map(|command| command.format(usize::MAX).unwrap()) {
        let written = pairs.by_ref().take(format.length() / 2).sorted();
        let frozen =
            written.flat_map(|(_, mask): (usize, usize)| [mask & 1 == 1, mask & 2 == 2]).collect_vec();
        assert_eq!(frozen, format.chain().code().frozen(), "{format:?}");
    }
    assert_eq!(pairs.count(), 0);
}

/// The candidates of a slot that has so many at each level, spread over its CCEs.
fn candidates(counts: [usize; 5], size: u8) -> Vec<Command> {
    let of_level = |(level, count): (usize, usize)| {
        let places = MAX_CCES / level;
        (0..count).map(move |at| {
            Command::pdcch((at * places.div_ceil(count) % places * level) as u8, level as u8, size, RNTI)
        })
    };
    LEVELS.into_iter().zip(counts).flat_map(of_level).collect()
}

fn searches_a_slot_in_time(design: &Design) {
    let noise = |at| sent(design, &Command::pdcch(0, 1, 52, 0), 5.0, at, false);
    // The second slot has only the slowest level.
    for (counts, found) in [(CANDIDATES, 2), ([0, 0, 0, 0, 36], 12)] {
        let (commands, mut llrs) =
            (candidates(counts, 52), (0..MAX_CCES as u64).flat_map(noise).collect_vec());
        for command in [&commands[1], &commands[19]] {
            let frame = sent(design, command, 8.0, 0, true);
            llrs[command.first_llr()..][..frame.len()].copy_from_slice(&frame);
        }
        let report = play(design, [slot(llrs, commands)]);
        // The first command waits for the slot's LLRs, so no later one has its latency.
        let first = report.max_latency - (MAX_CCES * CCE_LLRS) as u64;
        let cycles = first + (35.0 * report.mean_cycles).round() as u64;
        println!("a slot of {counts:?} candidates: {cycles} cycles");
        assert!(report.failed == 36 - found && cycles <= 45_000, "{cycles} {report:?}");
    }
}

/// Each slot is full of DCIs of our size and scrambling at an Es/N0 of 10 dB. Half of them are for an RNTI that
/// differs from ours in one bit, and one is ours.
fn finds_only_our_dcis(design: &Design, slots: u64) {
    let (mut random, mut expected) = (Xoshiro256PlusPlus::seed_from_u64(24), 0);
    let fill = |_| {
        // These sizes have the closest codewords for neighbouring RNTIs.
        let size = *[23, 24, 33, 39, 44, 48, 52].choose(&mut random).unwrap();
        let commands = candidates(CANDIDATES, size);
        let (ours, mut llrs) = (*commands.choose(&mut random).unwrap(), Vec::new());
        while let first @ ..MAX_CCES = llrs.len() / CCE_LLRS {
            let end =
                if first < usize::from(ours.first_cce) { usize::from(ours.first_cce) } else { MAX_CCES };
            let fits = |other: &&Command| {
                usize::from(other.first_cce) == first && first + usize::from(other.level) <= end
            };
            let level =
                commands.iter().filter(fits).collect_vec().choose(&mut random).map_or(1, |other| other.level);
            let difference = if random.random() {
                1 << random.random_range(0..16)
            } else {
                random.random_range(1..=u16::MAX)
            };
            let theirs = Command::pdcch(first as u8, level, size, RNTI ^ difference);
            let command = if first == usize::from(ours.first_cce) { ours } else { theirs };
            llrs.extend(sent(design, &command, 10.0, random.random(), true));
        }
        let payload = |command: &Command| {
            let decoded = receiver(design).search(&llrs, command).unwrap().decoded;
            decoded.ok().then_some(decoded.payload)
        };
        // Our own DCI may also decode at another level, so good results are told apart by their payload.
        let found = commands.iter().filter_map(payload).collect_vec();
        assert!(
            !found.is_empty() && found.iter().all(|bits| Some(bits) == payload(&ours).as_ref()),
            "{ours:?}"
        );
        expected += found.len() as u64;
        slot(llrs, commands)
    };
    let report = play(design, (0..slots).map(fill));
    println!("{} candidates, of which {expected} were good, and all those ours", report.frames);
    assert_eq!((report.frames, report.frames - report.failed), (36 * slots, expected));
}

/// The parts share one build.
#[test]
fn the_default_receiver_does_its_job() {
    let dir = generated("--nr-receiver");
    tool(dir.path(), "make -C core/sim lint").success();
    log_masks(dir.path());
    let design = Design::open(&dir.path().join("core")).unwrap();
    assert_all_outcomes(&agree(dir.path(), "--stress --frames 500 --ebn0 4"));
    assert!(
        agree(dir.path(), "--frames 150 --ebn0 8 --fading block:36")["first_graph"].as_u64().unwrap() > 50
    );
    decodes_the_vectors(&design);
    builds_every_code(dir.path(), &design);
    searches_a_slot_in_time(&design);
    finds_only_our_dcis(&design, 5);
}

#[test]
#[ignore = "simulates 35 million cycles; run it with --ignored"]
fn a_long_blind_search_finds_no_other_users_dci() {
    let dir = tempfile::tempdir().unwrap();
    finds_only_our_dcis(&generate(dir.path(), "--nr-receiver"), 1000);
}

#[test]
fn a_small_receiver_has_no_unknown_outputs_and_its_faults_are_noticed() {
    let dir = generated("--nr-receiver --paths 1 --lanes 8 --quant 6.1 --tag-bits 1 --name polar_bpl");
    tool(dir.path(), "make -C core/sim lint icarus").success();
    agree(dir.path(), "--simulator icarus --stress --frames 12 --ebn0 6");
    damage(dir.path(), "mib_unpacker", "= payload[28]", "= !payload[28]");
    let run = tool(dir.path(), "make -C core/sim icarus");
    assert!(run.status != 0 && run.stdout.contains("MISMATCH command 0: the data"), "{}", run.stdout);
}

#[test]
#[ignore = "builds four receivers; run it with --ignored"]
fn other_receivers_equal_the_model() {
    for options in [
        "--paths 4 --lanes 2",
        "--paths 2 --lanes 4 --quant 8.3 --path-pes 2 --tag-bits 48",
        "--paths 2 --lanes 8 --path-pes 32 --quant 6.2",
        "--paths 16 --crc-tests 8 --forks pairs",
    ] {
        let dir = generated(&format!("--nr-receiver {options}"));
        tool(dir.path(), "make -C core/sim lint").success();
        assert_all_outcomes(&agree(dir.path(), "--stress --frames 1500 --ebn0 4"));
    }
}

#[test]
fn a_stored_receiver_is_generated_again_and_models_its_candidates() {
    let dir = generated("--nr-receiver --paths 4 --lanes 2");
    let stored = |folder: &str| fs::read_to_string(dir.path().join(folder).join("polargen.toml")).unwrap();
    polargen(dir.path(), "--config core/polargen.toml --out again").success();
    assert_eq!(stored("core"), stored("again"));
    polargen(dir.path(), "--config core/polargen.toml --paths 8 --out again").success();
    assert!(stored("core").contains("forks = 2\n") && stored("again").contains("forks = 3\n"));

    let errors = |options: &str| {
        let line = format!("simulate {options} --nr downlink --a 39 --e 216 --ebn0 3 --frames 500 --json");
        polargen(dir.path(), &line).success().json()[0]["bit_errors"].as_u64().unwrap()
    };
    assert_eq!(
        errors("--config core/polargen.toml"),
        errors("--engine scl --paths 4 --path-pes 4 --llr-scale 2")
    );
    assert_ne!(errors("--config core/polargen.toml"), errors("--nr-receiver"));
    polargen(dir.path(), "simulate --config core/polargen.toml --ebn0 3").refused(&["--nr downlink"]);
    polargen(dir.path(), "cosim core --reprogram").refused(&["--reprogram", "receiver"]);
}

#[test]
fn impossible_receivers_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for options in [
        "--n 512",
        "--budget 100",
        "--programmable",
        "--encoder",
        "--sideband in-band",
        "--engine bpl",
        "--searches 2",
        "--gain off",
        "--quant 9.3",
        "--lanes 3",
        "--paths 3",
        "--nr bch",
        "--min-confidence 0.5",
    ] {
        let name = options.split(' ').next().unwrap();
        polargen(dir.path(), &format!("--nr-receiver {options} --out core")).refused(&[name]);
    }
}
