//! MATLAB's files. tests/data/matlab/README.md says what the samples hold.

use std::path::PathBuf;

use itertools::Itertools;
use proptest::prelude::*;

use super::support::{assert_refused, damaged, root, seeded};
use crate::common::spec;
use crate::files::{FileOptions, Input, LlrOptions, read_frozen, read_graphs};

fn path(name: &str) -> PathBuf {
    root().join("tests/data/matlab").join(name)
}

fn llrs(input: Input) -> crate::Result<Vec<f32>> {
    let frames = LlrOptions::default().frames(input, spec("n = 8; crc = 'none'; list = 1").frame_shape())?;
    frames.flatten_ok().collect()
}

fn read(name: &str) -> crate::Result<Vec<f32>> {
    llrs(Input::file(&path(name))?)
}

#[test]
fn frames_lie_in_rows_or_columns() {
    let wanted = (0..24u8).map(|i| f32::from(i) / 4.0 - 2.0).collect_vec();
    for name in ["plain.mat:rows", "plain.mat:columns", "plain.mat:flat", "plain.mat:steps", "compressed.mat"]
    {
        assert_eq!(read(name).unwrap(), wanted, "{name}");
    }
}

/// MATLAB stores whole doubles as bytes, which must not make them unsigned, or steps.
#[test]
fn the_class_of_a_variable_counts_and_not_its_storage() {
    let words = [14, 56, 6, 8, 6, 0, 5, 8, 1, 8, 0x1_0001, 0x7800_0000, 2, 8, 0x0102_0304, 0x0506_0708u32];
    let header = format!("{:124}\x01\x00MI", "MATLAB 5.0 MAT-file");
    let file = header.bytes().chain(words.into_iter().flat_map(u32::to_be_bytes)).collect_vec();
    assert_eq!(llrs(Input::bytes("big-endian", file)).unwrap(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
}

#[test]
fn frozen_sets_and_graph_lists_are_read() {
    let frozen = |name| read_frozen(&path(name), 8, 5, &FileOptions::default());
    assert_eq!(frozen("plain.mat:mask").unwrap().mask, (0..8).map(|i| i < 3).collect_vec());
    assert_refused(frozen("plain.mat:rows"), &["save a vector"]);
    let graphs = read_graphs(&path("plain.mat:graphs"), 3, &mut Vec::new()).unwrap();
    assert_eq!(graphs.iter().map(|order| order.stages()).collect_vec(), [[0, 1, 2], [2, 0, 1], [1, 0, 2]]);
}

#[test]
fn a_fault_names_the_remedy() {
    assert_refused(read("plain.mat"), &["`rows`, `columns`", "FILE.mat:NAME"]);
    assert_refused(read("plain.mat:llr"), &["no such variable", "`rows`"]);
    assert_refused(read("plain.mat:square"), &["square", "x(:)"]);
    assert_refused(read("plain.mat:graphs"), &["8 LLRs", "[3, 3]"]);
    assert_refused(read("plain.mat:complex"), &["real numbers"]);
    assert_refused(read("plain.mat:settings"), &["a variable of their own"]);
    let hdf5 = format!("{:124}\x00\x02IM", "MATLAB 7.3 MAT-file");
    assert_refused(llrs(Input::bytes("new.mat", hdf5)), &["version 7.3", "'-v7'"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_gives_an_error_or_whole_frames(bytes in damaged(
        ["plain.mat", "compressed.mat"].map(|name| std::fs::read(path(name)).unwrap()).into()
    )) {
        match llrs(Input::bytes("file", bytes)) {
            Ok(llrs) => prop_assert_eq!(llrs.len() % 8, 0),
            Err(error) => prop_assert!(error.to_string().starts_with("file")),
        }
    }
}
