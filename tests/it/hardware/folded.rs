//! Folded cores against the model.

use super::cosim::{agree, assert_all_outcomes};
use super::{damage, generated, tool};
use crate::bench::{Comparison, Event, FrameSource};
use crate::common::polargen;
use crate::decoder::{self, Decoder};
use crate::flow::Design;
use crate::flow::cosim::{self, Simulator};

/// Icarus sees the X of a memory word that was never written, or is read as it is written.
macro_rules! cores {
    ($($name:ident: $options:literal at $ebn0:literal for $icarus_frames:literal;)*) => {$(
        #[test]
        fn $name() {
            let dir = generated(concat!("--list 3 --iterations 2 ", $options));
            tool(dir.path(), "make -C core/sim lint").success();
            assert_all_outcomes(&agree(dir.path(), concat!("--stress --frames 600 --ebn0 ", $ebn0)));
            agree(dir.path(), concat!("--simulator icarus --stress --seed 2 --frames ", $icarus_frames, " --ebn0 ", $ebn0));
        }
    )*};
}

cores! {
    n8_in_one_word: "--n 8 --k 2 --crc 0x7 --pes 4 --quant 5.1" at 1 for 40;
    n32_with_kicks: "--n 32 --k 9 --pes 4 --kicks 2 --kick-iterations 1 --crc-tests 3 --gain off --lanes 1" at 4 for 12;
    n32_on_half_as_many_pes: "--n 32 --k 10 --crc crc6 --pes 16 --kicks 1 --quant 9.3 --bit-order reversed" at 4 for 2;
    n128_with_a_longer_pipeline: "--n 128 --pes 4 --kicks 2 --kick-iterations 2 --budget 16 --frame-budget" at 4 for 3;
    nr_with_repetition: "--nr uplink --a 12 --e 140 --pes 4 --budget 12" at 5 for 3;
    entries_shorter_than_a_word: "--n 128 --pes 32 --budget 12 --kicks 1 --kick-iterations 1 --entry n=32,k=12,crc=crc6 --entry k=50" at 4 for 1;
    a_table_with_rate_recovery: "--n 64 --pes 4 --budget 12 --kicks 1 --kick-iterations 1 --crc-tests 2 --entry n=32,k=12 --entry nr=uplink,a=12,e=50" at 4 for 6;
}

#[test]
fn two_segments_and_the_downlink_equal_the_model() {
    for format in ["uplink --a 361 --e 1089", "downlink --a 40 --e 108 --rnti 0x4601"] {
        let dir = generated(&format!("--nr {format} --list 2 --iterations 4 --budget 24 --pes 8"));
        let report = agree(dir.path(), "--stress --frames 60 --ebn0 4");
        assert!(report["first_graph"] != 0 && report["failed"] != 0, "{report}");
    }
}

#[test]
fn full_size_equals_the_model_within_700_cycles() {
    let dir = generated("--n 1024 --list 32 --pes 64 --budget 400");
    assert_all_outcomes(&agree(dir.path(), "--ebn0 1.75 --frames 60"));
    let cycles = agree(dir.path(), "--ebn0 4 --frames 300")["mean_cycles"].as_f64().unwrap();
    assert!(cycles <= 700.0, "{cycles}");
}

/// Each core's Verilog must give the results that the other core's model predicts.
#[test]
fn results_do_not_depend_on_the_number_of_pes() {
    let dirs = [4, 8].map(|pes| {
        generated(&format!("--n 32 --k 9 --list 2 --iterations 2 --kicks 1 --budget 5 --pes {pes}"))
    });
    let [few, many] = dirs.each_ref().map(|dir| Design::open(&dir.path().join("core")).unwrap());
    let mut source = FrameSource::new(&few.core, 1);
    let frames: Vec<Vec<i16>> = (0..12).map(|_| source.noisy(6.0)).collect();
    let mut models = [&few, &many].map(|design| decoder::bit_true(design.core.spec()));
    let run = |(design, other_model): (&Design, &mut Box<dyn Decoder>)| {
        let mut source = FrameSource::new(&design.core, 1);
        let events = frames.iter().map(|llrs| {
            let Event::Frame { beats, stalls, .. } = source.frame(llrs) else { unreachable!() };
            Ok(Event::Frame {
                beats,
                stalls,
                decoded: Some(other_model.decode(&design.core.spec().reals(llrs))),
            })
        });
        let events: Vec<_> = events.collect();
        cosim::run(design, Simulator::Icarus, Comparison::Results, events.into_iter(), None).unwrap()
    };
    let reports: Vec<_> = [&many, &few].into_iter().zip(&mut models).map(run).collect();
    for report in &reports {
        assert!(report.frames == 12 && report.mismatches == 0, "{report:?}");
        assert!(report.first_graph > 0 && report.failed > 0, "{report:?}");
    }
    assert!(reports[0].mean_cycles < reports[1].mean_cycles);
}

#[test]
fn a_word_that_is_read_as_it_is_written_is_found() {
    let dir = generated("--n 32 --k 10 --pes 4 --list 2 --iterations 2");
    damage(
        dir.path(),
        "column",
        "(store_address_s0)",
        "(store_addresses_q[2*STORE_ADDRESS_BITS+:STORE_ADDRESS_BITS])",
    );
    let output = polargen(dir.path(), "cosim core --simulator icarus --frames 2");
    assert_eq!(output.status, 1, "{}", output.stderr);
}

#[test]
fn impossible_folds_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for (options, named) in [
        ("--pes 2", "--pes 2"),
        ("--pes 12", "--pes 12"),
        ("--pes 64", "--pes 64"),
        ("--pes 4 --stop sign", "--stop"),
        ("--pes 4 --shuffler benes", "--shuffler"),
        ("--pes 4 --lanes 8", "--lanes 8"),
    ] {
        polargen(dir.path(), &format!("--n 64 {options} --out core")).refused(&[named]);
    }
    polargen(dir.path(), "simulate --n 64 --pes 4 --decoder bpl-aided --ebn0 3").refused(&["--pes"]);
}
