//! The C driver.

use std::fs;
use std::process::Command;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Vector, generate};
use crate::code::nr::{Format, Link};
use crate::common::{polargen, run};
use crate::core::registers::{Map, PAGE};
use crate::files::FileOptions;
use crate::hardware::tool;
use crate::spec::{Options, Source};

const LINKS: [Link; 3] = [Link::Uplink, Link::Downlink, Link::Bch];

/// Many lie beside a limit, and some beyond it.
fn formats() -> Vec<(usize, usize, usize)> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(15);
    let mut formats =
        vec![(2, 32, 864), (2, 32, 865), (0, 12, 8192), (0, 12, 8193), (0, 1706, 16385), (1, 0, 99)];
    formats.extend([
        (0, 360, 1087),
        (0, 360, 1088),
        (0, 1707, 4000),
        (0, 12, 207),
        (0, 12, 208),
        (0, 12, 20),
    ]);
    for round in 0..600 {
        let (link, most) = [(0, 24), (0, 400), (0, 1710), (1, 145)][round % 4];
        let a = random.random_range(1..most);
        formats.push((link, a, ((a + 8) as f64 * random.random_range(0.0..4f64).exp2()) as usize));
    }
    formats
}

#[test]
fn its_writes_are_those_of_the_registers_command() {
    for core in ["--n 1024 --pes 16 --list 3 --budget 400", "--n 256 --engine scl"] {
        let dir = tempfile::tempdir().unwrap();
        let design = generate(dir.path(), &format!("{core} --rate-recovery --name modem"));
        fs::write(dir.path().join("main.c"), include_str!("driver_formats.c")).unwrap();
        let flags = "-std=c99 -O2 -Wall -Wextra -Wconversion -Werror -pedantic";
        tool(dir.path(), &format!("cc {flags} -c main.c core/driver/modem_nr.c")).success();
        let checked = "-fsanitize=undefined -fno-sanitize-recover main.c core/driver/modem_nr.c";
        tool(dir.path(), &format!("cc {checked} -o main")).success();
        let input = formats().iter().map(|(link, a, e)| format!("{} {a} {e}\n", link + 1)).join("");
        let output = run(&mut Command::new(dir.path().join("main")), input.as_bytes()).success().stdout;

        let (map, table) = (Map::new(&design.core).unwrap(), design.core.table().unwrap());
        let writes = |(link, a, e): (usize, usize, usize)| {
            let list =
                format!("core/driver/graphs_{}.txt", Format::new(LINKS[link], a, e, None).ok()?.length());
            let graphs = core.contains("--list").then(|| Source::File(dir.path().join(list)));
            let options =
                Options { nr: Some(LINKS[link]), a: Some(a), e: Some(e), graphs, ..Options::default() };
            let writes = map.writes(0, &table.resolve(&options, &FileOptions::default()).ok()?);
            Some(writes.iter().map(|write| format!("{} {} ", write.address % PAGE, write.value)).join(""))
        };
        for (format, line) in formats().into_iter().zip_eq(output.lines()) {
            assert_eq!(line, writes(format).unwrap_or_default(), "{core}: {format:?}");
        }
        assert!(output.lines().filter(|line| !line.is_empty()).count() > 100);

        let graphs = if core.contains("--list") { "--graphs core/driver/graphs_128.txt" } else { "" };
        let printed =
            polargen(dir.path(), &format!("registers core --nr downlink --a 39 --e 108 {graphs} --json"));
        let pair = |write: &serde_json::Value| {
            format!("{} {} ", write["address"].as_u64().unwrap() % 4096, write["value"])
        };
        assert_eq!(Some(printed.success().json().iter().map(pair).join("")), writes((1, 39, 108)));
    }
}

#[test]
fn it_drives_the_verilog_and_hears_of_a_refusal_without_slverr() {
    let dir = tempfile::tempdir().unwrap();
    let options =
        "--n 256 --pes 4 --list 2 --rate-recovery --rntis 3 --tag-bits 13 --frame-budget --budget 20";
    generate(dir.path(), &format!("{options} --sideband in-band --bus-errors okay --encoder --name modem"));
    let flags = "-std=c99 -O2 -Wall -Wextra -Wconversion -Werror -pedantic -fsyntax-only";
    tool(
        dir.path(),
        &format!("cc {flags} core/include/modem_packets.h core/include/modem_encoder_packets.h"),
    )
    .success();
    fs::write(dir.path().join("main.cpp"), include_str!("driver_firmware.cpp")).unwrap();
    let build = "--cc --exe --build --top-module modem -MAKEFLAGS OPT_FAST=-O0 -F core/files.f";
    tool(dir.path(), &format!("verilator {build} main.cpp core/driver/modem_nr.c")).success();
    let vectors = Vector::own().into_iter().filter(|vector| vector.number("n") <= 256).collect_vec();
    let text = |vector: &Vector, key: &str| vector.0[key].as_str().unwrap().to_owned();
    let line = |vector: &Vector| {
        let (link, rnti) =
            (1 + u8::from(vector.0["link"] != "uplink"), vector.0["rnti"].as_u64().unwrap_or(0));
        format!("{link} {} {} {rnti} {}\n", vector.0["a"], vector.0["e"], text(vector, "codeword"))
    };
    let output = run(
        &mut Command::new(dir.path().join("obj_dir/Vmodem")),
        vectors.iter().map(line).join("").as_bytes(),
    );
    assert!(vectors.len() >= 8);
    assert_eq!(
        output.success().stdout,
        vectors.iter().map(|vector| format!("1 {}\n", text(vector, "message"))).join("")
    );
}
