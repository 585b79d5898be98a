//! Describing a table: options, register writes, the map and the C header.

use std::fs;
use std::process::Command;

use super::generate;
use crate::common::{polargen, run};
use crate::config::Config;

#[test]
fn a_table_survives_its_configuration_file() {
    let text = "n = 128\nlist = 3\nentries = 5\nentry = [{ k = 20 }, {}, { nr = 'uplink', a = 12, e = 40, list = 2 }]";
    let config = Config::parse(text, "test").unwrap();
    let core = config.core_spec().unwrap();
    let table = core.table().unwrap();
    assert_eq!(
        table.entries().iter().map(Option::is_some).collect::<Vec<_>>(),
        [true, false, true, false, false]
    );
    assert!(table.rate_recovery());
    assert_eq!(Config::parse(&config.text().unwrap(), "test").unwrap().core_spec().unwrap(), core);
}

#[test]
fn an_entry_on_the_command_line_takes_one_other_rnti() {
    let dir = tempfile::tempdir().unwrap();
    generate(dir.path(), "--n 128 --engine scl --entry nr=downlink,a=20,e=108,rnti=7,other-rntis=0x4601");
    let stored: toml::Table =
        fs::read_to_string(dir.path().join("core/polargen.toml")).unwrap().parse().unwrap();
    assert_eq!(stored["entry"][0]["other-rntis"], vec![0x4601].into());
}

#[test]
fn what_a_table_cannot_hold_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("graphs.txt"), "1 0 2 3 4\n").unwrap();
    fs::write(dir.path().join("bad.toml"), "n = 64\n[[entry]]\nquant = '6.1'\n").unwrap();
    let cases: [(&str, &[&str]); 13] = [
        ("--n 16 --k 2 --programmable", &["--n 16", "32"]),
        ("--n 64 --entries 65", &["--entries 65"]),
        ("--n 64 --entries 1 --entry k=1 --entry k=2", &["--entries 1"]),
        ("--n 64 --programmable --stop codeword", &["--stop frozen"]),
        ("--n 64 --programmable --shuffler benes", &["--shuffler pgu"]),
        ("--n 64 --entry k=8 --entry n=128", &["entry 1", "--n 128"]),
        ("--n 64 --entry nr=bch", &["entry 0", "--n 512"]),
        ("--n 64 --list 2 --entry list=3", &["entry 0", "--list"]),
        ("--n 64 --entry n=32,graphs=graphs.txt", &["natural order"]),
        ("--n 64 --entry length=32", &["`length`"]),
        ("--n 64 --entry 32", &["KEY=VALUE"]),
        ("--n 64 --entry n=32,k=many", &["`k`: ", "many"]),
        ("--config bad.toml", &["bad.toml, line 2", "`quant`"]),
    ];
    for (options, words) in cases {
        polargen(dir.path(), &format!("{options} --out core")).refused(words);
    }
    generate(dir.path(), "--n 32 --list 1");
    polargen(dir.path(), "registers core").refused(&["--programmable"]);
    polargen(dir.path(), "cosim core --reprogram").refused(&["--programmable"]);
    generate(dir.path(), "--config core/polargen.toml --programmable");
    polargen(dir.path(), "registers core --index 4").refused(&["--index 4", "0 to 3"]);
    polargen(dir.path(), "registers core --quant 6.1").refused(&["--quant"]);
    polargen(dir.path(), "registers core --nr uplink --a 12 --e 30").refused(&["--rate-recovery"]);
    polargen(dir.path(), "registers core --budget 100").refused(&["generate it with --budget"]);
    polargen(dir.path(), "registers core --gain off").refused(&["--gain"]);
    polargen(dir.path(), "--n 32 --frame-budget --out other").refused(&["--budget"]);
    polargen(dir.path(), "registers core --c 1x").refused(&["--c"]);
}

#[test]
fn the_writes_of_a_small_code_are_the_documented_ones() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("graphs.txt"), "0 1 2 3 4\n0 1 4 2 3\n").unwrap();
    generate(dir.path(), "--n 64 --programmable");
    let options = "registers core --index 1 --n 32 --k 2 --crc crc6 --graphs graphs.txt --iterations 9";
    let writes = polargen(dir.path(), &format!("{options} --json")).success().json();
    let pairs: Vec<[u64; 2]> =
        writes.iter().map(|write| ["address", "value"].map(|key| write[key].as_u64().unwrap())).collect();
    // The free positions are 15, 22, 23 and 27 to 31.
    let due = [
        [0, 0],
        [0x8, 5],
        [0xC, 2],
        [0x10, 0x21],
        [0x14, 2],
        [0x18, 9],
        [0x200, 0x073F_7FFF],
        [0x808, 0x53_2410],
        [0, 1],
    ];
    assert_eq!(pairs, due.map(|[offset, value]| [0x2000 + offset, value]));
    assert!(polargen(dir.path(), options).success().stdout.contains("0x02200 0x073F7FFF  # FROZEN[0]\n"));
}

#[test]
fn the_c_header_programs_an_entry() {
    let dir = tempfile::tempdir().unwrap();
    generate(dir.path(), "--n 512 --list 2 --rate-recovery --name modem");
    let array = polargen(dir.path(), "registers core --nr bch --c bch").success().stdout;
    let main = "static uint32_t bus[0x5000 / 4];
        int main(void) {
          uint32_t refusal = modem_program(bus, 3, bch, sizeof bch / sizeof *bch);
          return !(refusal == 0 && bus[MODEM_SENT(3) / 4] == 864 && bus[MODEM_STAGES(3) / 4] == 9
                   && bus[MODEM_GRAPH_HIGH(3, 1) / 4] != 0 && modem_program(bus, 4, bch, 1) == MODEM_REFUSAL_UNMAPPED);
        }\n";
    fs::write(dir.path().join("main.c"), format!("#include \"core/include/modem.h\"\n{array}{main}"))
        .unwrap();
    let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "main.c", "-o", "main"];
    run(Command::new("cc").args(flags).current_dir(dir.path()), b"").success();
    run(&mut Command::new(dir.path().join("main")), b"").success();
}

/// A `stdint.h` whose `uint32_t` is wider than `int` stands for a compiler with an `int` of 16 bits.
#[test]
fn the_c_headers_addresses_do_not_depend_on_the_width_of_int() {
    let dir = tempfile::tempdir().unwrap();
    generate(dir.path(), "--n 32 --list 2 --entries 17 --name m");
    let types = "typedef unsigned long long uint32_t, uint64_t;\n#define UINT32_C(value) value##ULL\n";
    fs::write(dir.path().join("stdint.h"), types).unwrap();
    let checks = ["ENTRY(16)", "CONTROL(16)", "FROZEN(16, 0)", "GRAPH(16, 1)"].map(|address| {
        format!("_Static_assert(sizeof M_{address} == sizeof(uint32_t) && M_{address} >= 0x11000, \"\");\n")
    });
    fs::write(dir.path().join("main.c"), format!("#include \"core/include/m.h\"\n{}", checks.concat()))
        .unwrap();
    run(Command::new("cc").args(["-I.", "-fsyntax-only", "main.c"]).current_dir(dir.path()), b"").success();
}

#[test]
fn cores_of_every_shape_pass_lint() {
    for options in [
        "--n 32 --list 1 --entries 1 --lanes 32 --tag-bits 1 --rate-recovery",
        "--n 32 --list 3 --entries 2 --lanes 1 --output-bytes 3 --stop sign",
        "--n 128 --list 2 --entries 7 --lanes 128 --quant 10.3 --tag-bits 64 --rate-recovery --budget 99 --frame-budget",
        "--n 64 --list 2 --entries 2 --lanes 64 --quant 8.3 --kicks 2 --bit-order reversed",
        "--n 32 --list 2 --rate-recovery --gain off",
        "--nr downlink --a 1 --e 40 --list 1 --lanes 64 --stop frozen",
        "--nr uplink --a 12 --e 33 --list 2 --lanes 1 --shuffler benes",
    ] {
        let dir = tempfile::tempdir().unwrap();
        generate(dir.path(), options);
        run(Command::new("make").args(["-C", "core/sim", "lint"]).current_dir(dir.path()), b"").success();
    }
}
