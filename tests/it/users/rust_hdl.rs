//! The `rust-hdl` feature.

use std::process::Command;

use itertools::Itertools;
use rust_hdl::prelude::{Block, Clock, generate_verilog, simulate};

use super::support::{assert_refused, folder, library_folder, noisy_frames, root, succeed};
use crate::Core;
use crate::rust_hdl::Decoder;

const SETTINGS: &str = "n = 32\nk = 12\ncrc = 'crc6'\nlist = 3\niterations = 5\nlanes = 4\nquant = '9.3'";

/// Each beat's last, tag and data. Some packets are short, and some are long.
fn beats(core: &Core) -> Vec<(bool, u64, u64)> {
    let lengths = [8, 8, 3, 8, 10, 8, 16, 8, 1].into_iter().chain([8; 8]);
    let mut beats = Vec::new();
    for (tag, ((_, llrs), length)) in noisy_frames(SETTINGS, 0.85, 17).into_iter().zip(lengths).enumerate() {
        for (beat, lanes) in core.quantise(&llrs).unwrap().chunks(4).cycle().take(length).enumerate() {
            let data = lanes.iter().rfold(0, |word, &llr| word << 16 | u64::from(llr as u16));
            beats.push((beat + 1 == length, tag as u64, data));
        }
    }
    beats
}

#[test]
fn the_simulated_block_gives_the_beats_of_its_verilog() {
    let core = Core::from_toml(SETTINGS).unwrap();
    let mut block = Decoder::<64, 8>::new(&core).unwrap();
    block.connect_all();
    let beats = beats(&core);

    let (mut sent, mut simulated) = (0, String::new());
    for cycle in 0..3000 {
        let (last, tag, data) = beats[sent % beats.len()];
        let (offer, take) = (cycle % 3 != 0 && sent < beats.len(), cycle % 5 == 1);
        block.aresetn.next = cycle > 0;
        (block.s_axis_tlast.next, block.s_axis_tvalid.next, block.m_axis_tready.next) = (last, offer, take);
        (block.s_axis_tuser.next, block.s_axis_tdata.next) = (tag.into(), data.into());
        block.aclk.next = Clock { clk: false };
        assert!(simulate(&mut block, 10));
        sent += usize::from(offer && block.s_axis_tready.val());
        if take && block.m_axis_tvalid.val() {
            let (status, data) = (block.m_axis_tuser.val().to_u64(), block.m_axis_tdata.val().to_u8());
            simulated += &format!("{} {status:012x} {data:02x}\n", u8::from(block.m_axis_tlast.val()));
        }
        block.aclk.next = Clock { clk: true };
        assert!(simulate(&mut block, 10));
    }

    let hex =
        beats.iter().map(|&(last, tag, data)| format!("{}{tag:02x}{data:016x}\n", u8::from(last))).join("");
    let folder = folder(&[("design.v", generate_verilog(&block).as_bytes()), ("beats.hex", hex.as_bytes())]);
    let mut icarus = Command::new("iverilog");
    icarus
        .arg(format!("-Preplay.BEATS={}", beats.len()))
        .arg("design.v")
        .arg(root().join("tests/it/users/replay.v"));
    succeed(icarus.current_dir(&folder));
    assert_eq!(simulated, succeed(Command::new("vvp").arg("a.out").current_dir(&folder)).stdout);
    assert_eq!(simulated.lines().count(), 2 * 18);
}

#[test]
fn the_example_design_simulates_and_elaborates() {
    let output = succeed(&mut Command::new(library_folder().join("examples/rust_hdl")));
    assert_eq!(output.stderr, "received \"polar\"; failures: 1\n");
    let folder = folder(&[("design.v", output.stdout.as_bytes())]);
    let script = "read_verilog design.v; hierarchy -check -top top; proc; check -assert";
    succeed(Command::new("yosys").args(["-q", "-p", script]).current_dir(&folder));
}

#[test]
fn wrong_widths_are_refused_with_the_right_type() {
    let wrong = Decoder::<32, 8>::new(&Core::from_toml(SETTINGS).unwrap());
    assert_refused(wrong.map(drop), &["Decoder<64, 8, 8, 48>"]);
}
