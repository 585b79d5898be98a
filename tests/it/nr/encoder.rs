//! The encoder's Verilog.

use std::fs;

use itertools::Itertools;

use super::{Vector, generate};
use crate::bench::encoder::{Given, Traffic};
use crate::common::{json_lines, polargen, shared};
use crate::files::FileOptions;
use crate::flow::Design;
use crate::flow::cosim::{self, Report, Simulator};
use crate::hardware::cosim::agree;
use crate::hardware::{damage, generated, tool};
use crate::spec::{Options, Spec};

#[track_caller]
fn run(design: &Design, simulator: Simulator, traffic: Traffic) -> Report {
    let report = cosim::run_encoder(design, design.core.encoder().unwrap(), simulator, &traffic).unwrap();
    assert_eq!(report.mismatches, 0, "{report:#?}");
    report
}

/// The code of `settings` as an entry of the design's table.
fn entry(design: &Design, settings: &str) -> Spec {
    let options: Options = toml::from_str(&format!("list = 1;{settings}").replace(';', "\n")).unwrap();
    design.core.table().unwrap().resolve(&options, &FileOptions::default()).unwrap()
}

/// The encoder must give a vector's bits, whatever the model says.
fn given(vector: &Vector, spec: Spec) -> Given {
    Given { spec, payload: vector.bits("message"), sent: vector.bits("codeword") }
}

/// Every shared vector that a core can hold, with its settings.
fn shared_vectors() -> Vec<(String, Vector)> {
    let mothers = json_lines(&fs::read_to_string(shared("vectors/mother.jsonl")).unwrap()).into_iter();
    let mothers = mothers
        .filter(|case| (32..=1024).contains(&case["n"].as_u64().unwrap()))
        .map(|case| (format!("n = {}; k = {}; crc = {}", case["n"], case["k"], case["crc"]), Vector(case)));
    described(Vector::shared()).into_iter().chain(mothers).collect()
}

fn described(vectors: Vec<Vector>) -> Vec<(String, Vector)> {
    vectors.into_iter().map(|vector| (vector.settings(), vector)).collect()
}

fn fixed_ones_reproduce(vectors: &[(String, Vector)]) {
    for (settings, vector) in vectors {
        let dir = tempfile::tempdir().unwrap();
        fs::write(dir.path().join("code.toml"), settings.replace(';', "\n")).unwrap();
        let design = generate(dir.path(), "--config code.toml --encoder --engine scl --paths 1");
        let given = &[given(vector, design.core.spec().clone())];
        assert_eq!(run(&design, Simulator::Icarus, Traffic { given, ..Traffic::default() }).frames, 1);
    }
}

#[test]
fn fixed_ones_reproduce_a_vector_of_every_mode() {
    fixed_ones_reproduce(&described(Vector::own()));
}

#[test]
#[ignore = "generates a core for each vector, and needs POLARGEN_SHARED; run it with --ignored"]
fn fixed_ones_reproduce_every_shared_vector() {
    fixed_ones_reproduce(&shared_vectors());
}

/// The shortest and longest codes, both ends of the rates, and each way of sending.
const PACED: [&str; 14] = [
    "n = 32; k = 16; crc = 'none'",
    "n = 128; k = 64",
    "n = 1024; k = 512",
    "n = 1024; k = 768",
    "nr = 'uplink'; a = 12; e = 8192",
    "nr = 'uplink'; a = 20; e = 100",
    "nr = 'uplink'; a = 300; e = 8192",
    "nr = 'uplink'; a = 512; e = 1024",
    "nr = 'uplink'; a = 1001; e = 2401",
    "nr = 'downlink'; a = 12; e = 108",
    "nr = 'downlink'; a = 39; e = 432",
    "nr = 'downlink'; a = 140; e = 432",
    "nr = 'downlink'; a = 140; e = 1728",
    "nr = 'bch'",
];

/// One encoder of N = 1024 on vectors, under stress, and beside its datasheet and its decoder.
fn one_serves_every_code(options: &str) {
    let dir = tempfile::tempdir().unwrap();
    let design = generate(dir.path(), &format!("--n 1024 --rate-recovery --encoder {options}"));
    let vectors = if cfg!(shared_data) { shared_vectors() } else { described(Vector::own()) };
    let all = vectors.iter().map(|(settings, vector)| given(vector, entry(&design, settings))).collect_vec();
    let report = run(&design, Simulator::Verilator, Traffic { given: &all, ..Traffic::default() });
    assert_eq!(report.first_graph, all.len() as u64);
    run(&design, Simulator::Verilator, Traffic { frames: 600, seed: 1, ..Traffic::SAMPLE });

    for settings in PACED {
        let spec = entry(&design, settings);
        let payload = vec![1; spec.chain().payload_bits()];
        let frame =
            || Given { sent: spec.chain().encode(&payload), payload: payload.clone(), spec: spec.clone() };
        let given = &[(); 8].map(|()| frame());
        let cycles = run(&design, Simulator::Verilator, Traffic { given, ..Traffic::default() }).max_cycles;
        assert_eq!(cycles, design.core.encoder().unwrap().interval(&spec) as u64, "{settings}");
        let code = settings.replace([' ', '\''], "").replace(';', ",");
        let line =
            format!("simulate --n 1024 --rate-recovery {options} --entry {code} --ebn0 4 --frames 200");
        let decoder = polargen(dir.path(), &format!("{line} --json")).success().json().remove(0);
        println!("{settings}: {cycles} against {}", decoder["mean_cycles"]);
        assert!(cycles as f64 <= decoder["mean_cycles"].as_f64().unwrap(), "{settings}: {cycles}, {decoder}");
    }
}

#[test]
fn one_beside_a_parallel_decoder_serves_every_code() {
    one_serves_every_code("");
}

#[test]
fn one_beside_an_scl_decoder_serves_every_code() {
    one_serves_every_code("--engine scl");
}

#[test]
fn it_survives_stress_and_keeps_up_with_the_decoder() {
    for code in [
        "--n 8 --k 8 --crc none --lanes 8",
        "--n 64 --k 29 --bit-order reversed --tag-bits 3 --lanes 1",
        "--n 128 --pes 4",
        "--nr downlink --a 9 --e 100 --output-bytes 1",
        "--nr downlink --a 39 --e 108 --sideband in-band --tag-bits 33",
        "--n 32 --entries 1 --lanes 32",
        "--n 128 --programmable --bit-order reversed --output-bytes 3 --bus-errors okay",
        "--n 64 --rate-recovery --pes 4 --sideband in-band --bit-order reversed",
    ] {
        let dir = generated(&format!("{code} --list 2 --encoder"));
        tool(dir.path(), "make -C core/sim lint encoder").success();
        let design = Design::open(&dir.path().join("core")).unwrap();
        let stressed = run(&design, Simulator::Icarus, Traffic { frames: 80, seed: 1, ..Traffic::SAMPLE });
        assert!(stressed.failed > 0 && stressed.first_graph > 40, "{code}: {stressed:?}");
        let steady = run(&design, Simulator::Icarus, Traffic { frames: 6, ..Traffic::default() });
        let interval = design.core.encoder().unwrap().interval(design.core.spec());
        assert!(steady.max_cycles <= interval as u64, "{code}: {steady:?}");
        let decoder =
            polargen(dir.path(), "simulate --config core/polargen.toml --ebn0 4 --frames 500 --json");
        assert!(
            steady.mean_cycles <= decoder.success().json()[0]["mean_cycles"].as_f64().unwrap(),
            "{code}: {steady:?}"
        );
    }
}

#[test]
fn cosim_checks_it_too() {
    let dir = generated("--n 16 --k 5 --crc crc6 --list 1 --encoder");
    assert_eq!(agree(dir.path(), "--simulator icarus --frames 3")["encoder"]["frames"], 3);
    damage(dir.path(), "encoder_transform", "bits_o[i] ^", "bits_o[i] |");
    let output = polargen(dir.path(), "cosim core --simulator icarus --frames 3");
    assert!(output.status == 1 && output.stderr.contains("encoder: frame 0"), "{}", output.stderr);
    polargen(dir.path(), "--n 32 --programmable --self-test --out other").refused(&["fixed core"]);
}
