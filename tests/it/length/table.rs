//! Table entries with rate matching, a start value and a final mask.

use super::cores::stress;
use crate::bench::{Access, Comparison, Event, FrameSource, program};
use crate::common::polargen;
use crate::config::Config;
use crate::core::registers::{CONTROL, MATCHED, Map, PUNCTURING, Refusal, SHORTENING, UPLINK};
use crate::flow::Design;
use crate::flow::cosim::{self, Simulator};
use crate::hardware::{generated, tool};

const ENTRIES: &str = "--entry e=45,k=25,crc=crc8,crc-init=0xFF --entry e=37,k=7,crc=crc6,crc-xor=1 \
    --entry n=32,e=101,k=9 --entry nr=uplink,a=12,e=50 --entry k=30,crc=crc32,crc-xor=0x80000001";

#[test]
fn a_table_mixes_every_kind_of_frame() {
    stress(&format!("--n 64 --engine scl --paths 1 --lanes 2 --encoder {ENTRIES}"), "icarus", 16);
}

#[test]
#[ignore = "builds many cores; run it with --ignored"]
fn tables_of_every_engine_survive_a_long_run() {
    for core in [
        "--n 64 --engine scl --paths 2 --lanes 2 --confidence",
        "--n 128 --list 2 --iterations 4 --lanes 64 --confidence",
        "--n 64 --pes 8 --list 2 --iterations 4 --gain off --sideband in-band",
    ] {
        stress(&format!("{core} --encoder {ENTRIES}"), "verilator", 1500);
    }
    stress("--n 128 --list 2 --iterations 4 --crc-init 1 --programmable --encoder", "verilator", 1500);
}

#[test]
fn the_core_checks_rate_matching_only_where_link_asks_for_it() {
    let dir = generated("--n 32 --k 9 --crc crc6 --crc-init 1 --engine scl --paths 1 --rate-recovery");
    let design = Design::open(&dir.path().join("core")).unwrap();
    let (map, spec) = (Map::new(&design.core).unwrap(), design.core.spec());
    let write = |name: &str, value| {
        let register = map.settings().into_iter().find(|register| register.name == name).unwrap();
        Access::write(map.page(0) + register.offset, value)
    };
    let (disable, enable) =
        (Access::write(map.page(0) + CONTROL, 0), Access::write(map.page(0) + CONTROL, 1));
    let refused = Access::refused(map.page(0) + CONTROL, 1, Refusal::Format);
    let accesses = [
        // 32 copies of a bit fit the sums, and one more does not.
        vec![disable, write("link", MATCHED), write("sent", 1024), enable],
        vec![disable, write("sent", 1025), refused],
        // A frame must hold the payload and the CRC, and be shorter than N unless it repeats.
        vec![write("matching", SHORTENING), write("sent", 15), enable],
        vec![disable, write("sent", 14), refused, write("sent", 32), refused],
        // An uplink format has no offset. Without one, only its payload is wrong here.
        vec![write("link", UPLINK), write("sent", 31), write("payload", 20), refused],
        vec![write("crc_offset", 0), Access::refused(map.page(0) + CONTROL, 1, Refusal::Count)],
    ];
    let mut events = vec![Event::Bus(accesses.concat()), Event::AwaitBus];

    // Firmware may leave an earlier format's MATCHING and SENT in the entry of a plain code.
    events.extend(program(map, 0, spec));
    let Event::Bus(programming) = &mut events[2] else { unreachable!() };
    programming.splice(programming.len() - 1.., [write("matching", PUNCTURING), write("sent", 20), enable]);
    let mut source = FrameSource::new(&design.core, 0);
    let llrs = source.noisy(9.0);
    events.push(source.frame(&llrs));
    let report =
        cosim::run(&design, Simulator::Icarus, Comparison::Exact, events.into_iter().map(Ok), None).unwrap();
    assert!(report.mismatches == 0 && report.first_graph == 1, "{report:#?}");
}

#[test]
fn the_writes_of_a_matched_code_are_the_documented_ones() {
    let dir = generated("--n 128 --engine scl --rate-recovery --crc-xor 1 --name modem");
    let options = "registers core --e 45 --k 8 --crc crc8 --crc-init 0xFF --crc-xor 0x01 --json";
    let writes = polargen(dir.path(), options).success().json();
    let value = |name: &str| &writes.iter().find(|write| write["register"] == name).unwrap()["value"];
    // Eight zeros take a register of 0xFF to 0x7B, and the mask makes that 0x7A, whose first bit is its highest.
    let offset = 0x7Au8.reverse_bits().into();
    for (name, due) in [("STAGES", 6), ("LINK", 4), ("MATCHING", 1), ("SENT", 45), ("CRC_OFFSET", offset)] {
        assert_eq!(value(name), due, "{name}");
    }
    tool(dir.path(), "cc -std=c99 -Wall -Wextra -Werror -pedantic -c core/driver/modem_nr.c").success();
    tool(dir.path(), "grep -F 'add(code, MODEM_CRC_OFFSET(0u), 0u);' core/driver/modem_nr.c").success();
}

#[test]
fn a_table_survives_its_configuration_file() {
    let text = "n = 128\nlist = 2\nentry = [{ e = 45, crc-init = 7 }, { e = 200, n = 128 }, { e = 64 }]";
    let config = Config::parse(text, "test").unwrap();
    let core = config.core_spec().unwrap();
    assert!(core.has_rate_recovery() && core.has_crc_offsets());
    assert_eq!(Config::parse(&config.text().unwrap(), "test").unwrap().core_spec().unwrap(), core);
}

#[test]
fn a_core_without_the_hardware_refuses_the_entry() {
    let dir = generated("--n 64 --engine scl --programmable");
    polargen(dir.path(), "registers core --e 50").refused(&["--e", "--rate-recovery"]);
    polargen(dir.path(), "registers core --crc-init 1").refused(&["--crc-init", "generate it with"]);
    polargen(dir.path(), "--n 64 --entry e=65 --out other").refused(&["entry 0", "--n 128"]);
}
