//! `--graphs`.

use itertools::Itertools;
use proptest::prelude::*;

use super::support::{Habit, assert_refused, damaged, npy, seeded};
use crate::common::{bpl_spec, shared};
use crate::files::{GRAPHS_HEADER, Input, graphs_from};

fn read(bytes: impl Into<Vec<u8>>, stages: usize) -> crate::Result<Vec<Vec<usize>>> {
    let orders = graphs_from(Input::bytes("list.txt", bytes), stages, &mut Vec::new())?;
    Ok(orders.iter().map(|order| order.stages().to_vec()).collect())
}

fn any_list() -> impl Strategy<Value = Vec<Vec<usize>>> {
    let order = |stages| Just((0..stages).collect_vec()).prop_shuffle();
    let orders = (3..13usize).prop_flat_map(move |stages| prop::collection::vec(order(stages), 1..6));
    orders.prop_map(|orders| orders.into_iter().unique().collect())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_list_comes_back_however_it_was_saved(list in any_list(), base in 0..2usize, habit in Habit::any()) {
        let rows: Vec<Vec<usize>> = list.iter().map(|order| order.iter().map(|s| s + base).collect()).collect();
        prop_assert_eq!(read(habit.save(&rows), list[0].len()).unwrap(), list);
    }

    #[test]
    fn a_damaged_file_gives_an_error_or_distinct_orders(bytes in damaged(vec![
        b"[[0, 1, 2],\n [2, 0, 1]]\n".into(),
        npy("<i2", "2, 3", &[1, 0, 2, 0, 3, 0, 3, 0, 2, 0, 1, 0]),
    ])) {
        match read(bytes, 3) {
            Ok(list) => prop_assert!(list.iter().all_unique() && list.iter().all(|order| order.len() == 3)),
            Err(error) => prop_assert!(error.to_string().starts_with("list.txt")),
        }
    }
}

#[test]
fn reads_what_tools_write() {
    let files: [Vec<u8>; 6] = [
        format!("{GRAPHS_HEADER}\n0 1 2\n2 0 1\n").into(),
        "orders = [1 2 3; 3 1 2];".into(),
        ",0,1,2\n0,0,1,2\n1,2,0,1\n".into(),
        ",0,1,2\n,2,0,1\n".into(),
        "[\n [\n  0,\n  1,\n  2\n ],\n [\n  2,\n  0,\n  1\n ]\n]".into(),
        npy("|u1", "2, 3", &[1, 2, 3, 3, 1, 2]),
    ];
    for bytes in files {
        assert_eq!(
            read(bytes.clone(), 3).unwrap(),
            [[0, 1, 2], [2, 0, 1]],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_fault_names_file_and_line() {
    let cases: [(&str, &[&str]); 8] = [
        ("0 1 2\n0 1 1\n", &["line 2", "stage 1 is listed twice"]),
        ("0 1 2\n1 2 3\n", &["line 2", "stage 3", "0 to 2"]),
        ("0 1 2\n2 1 0\n\n0 1 2\n", &["line 4", "twice", "line 1"]),
        ("0 1 2\n0 1\n2 1 0\n", &["line 2", "3 stages, found 2"]),
        ("0 1 2 3\n", &["line 1", "found 4", "--n"]),
        ("0 1 2\n0 nan 1\n", &["line 2", "nan"]),
        ("# nothing\n", &["no stage order"]),
        ("# polargen graph-list format 2\n0 1 2\n", &["line 1", "upgrade"]),
    ];
    for (text, words) in cases {
        assert_refused(read(text, 3), &[&["list.txt"], words].concat());
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn reads_the_authors_lists_from_matlab() {
    for k in [256, 512, 768] {
        let path = shared(&format!("outside/ren_graphs_1024_{k}.txt"));
        let spec = bpl_spec(&format!("k = {k}; graphs = {path:?}"));
        let from_one =
            spec.graphs().iter().map(|order| order.stages().iter().map(|stage| stage + 1).join(" "));
        assert_eq!(from_one.collect_vec(), std::fs::read_to_string(path).unwrap().lines().collect_vec());
        assert_eq!(spec.graphs().len(), 128);
    }
}
