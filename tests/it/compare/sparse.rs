//! Cammerer's matrices, and `polargen alist`.

use std::path::Path;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::transform;
use crate::common::polargen;
use crate::reference::TannerGraph;

/// Es/N0 = 0 dB at rate 1/2.
const PAPER: &str = "--crc none --list 1 --construction bhattacharyya --design-ebn0 3.0103";

#[test]
fn sizes_and_densities_are_those_of_tables_1_and_2() {
    for (n, matrix, rows, columns, percent) in [
        (8, "full", 24, 32, "7.8"),
        (8, "pruned", 5, 9, "36"),
        (256, "full", 2048, 2304, "0.11"),
        (256, "pruned", 361, 489, "0.71"),
        (256, "dense", 128, 256, "16.31"),
        (2048, "pruned", 3792, 4816, "0.075"),
        (2048, "dense", 1024, 2048, "7.11"),
    ] {
        let args = format!("alist --n {n} {PAPER} --matrix {matrix} --json");
        let size = polargen(Path::new("."), &args).success().json().remove(0);
        assert_eq!((&size["rows"], &size["columns"]), (&rows.into(), &columns.into()));
        let digits = percent.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        assert_eq!(format!("{:.digits$}", 100.0 * size["density"].as_f64().unwrap()), percent);
    }
}

/// Eliminates the hidden columns, and compares the checks that remain with the code.
#[test]
fn pruning_keeps_exactly_the_code_for_any_frozen_set() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for round in 0..200 {
        let length = 8 << (round % 3);
        let frozen = (0..length).map(|_| rng.random_bool(0.1 + f64::from(round % 5) * 0.2)).collect_vec();
        let matrix = TannerGraph::pruned(&frozen).matrix();
        let hidden = matrix.width - length;
        let dense =
            |columns: &Vec<usize>| (0..matrix.width).map(|i| u8::from(columns.contains(&i))).collect_vec();
        let mut rows = matrix.rows.iter().map(|row| dense(&row.columns)).collect_vec();
        let mut checks = Vec::new();
        for column in 0..matrix.width {
            let Some(found) = rows.iter().position(|row| row[column] == 1) else { continue };
            let pivot = rows.swap_remove(found);
            for row in rows.iter_mut().filter(|row| row[column] == 1) {
                row.iter_mut().zip(&pivot).for_each(|(a, b)| *a ^= b);
            }
            checks.extend((column >= hidden).then(|| pivot[hidden..].to_vec()));
        }
        assert_eq!(checks.len(), frozen.iter().filter(|&&f| f).count());
        for free in frozen.iter().positions(|&f| !f) {
            let mut codeword = (0..length).map(|i| u8::from(i == free)).collect_vec();
            transform(&mut codeword);
            assert!(
                checks.iter().all(|check| check.iter().zip(&codeword).fold(0, |s, (a, b)| s ^ (a & b)) == 0)
            );
        }
    }
}

#[test]
fn the_file_lists_each_one_of_the_matrix_by_column_and_by_row() {
    let folder = tempfile::tempdir().unwrap();
    let printed = polargen(folder.path(), "alist --n 64").success().stdout;
    assert_eq!(polargen(folder.path(), "alist --n 64 --out h.alist").success().stdout, "");
    assert_eq!(std::fs::read_to_string(folder.path().join("h.alist")).unwrap(), printed);

    let numbers = |line: &str| line.split(' ').map(|word| word.parse::<usize>().unwrap()).collect_vec();
    let lines = printed.lines().map(numbers).collect_vec();
    let (columns, rows) = lines[4..].split_at(lines[0][0]);
    assert_eq!(rows.len(), lines[0][1]);
    let ones = |side: &[Vec<usize>]| {
        let all = side.iter().zip(1..).flat_map(|(line, at)| line.iter().map(move |&other| (at, other)));
        all.filter(|&(_, other)| other > 0).collect::<Vec<(usize, usize)>>()
    };
    assert_eq!(
        ones(rows),
        ones(columns).into_iter().map(|(column, row)| (row, column)).sorted().collect_vec()
    );
    let matrix = TannerGraph::pruned(crate::common::spec("n = 64").code().frozen()).matrix();
    let expected =
        matrix.rows.iter().zip(1..).flat_map(|(row, at)| row.columns.iter().map(move |i| (at, i + 1)));
    assert_eq!(ones(rows), expected.collect_vec());
}

#[test]
fn the_thinned_crc6_has_geiselharts_check_degrees() {
    let text = polargen(Path::new("."), "alist --n 128 --crc crc6 --matrix crc").success().stdout;
    assert_eq!(text.lines().nth(3).unwrap().split(' ').sorted().join(" "), "33 33 33 33 34 34");
}
