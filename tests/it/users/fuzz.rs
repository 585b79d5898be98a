//! The fuzz target's checks, on a few hundred damaged files.

use proptest::prelude::*;

use super::support::{damaged, seeded};
use crate::fuzz::feed_reader;

fn samples() -> Vec<Vec<u8>> {
    ["0 1 2 3 4\n", "0 1 2\n2 0 1\n", "1.5 -2 3 4 -5 6 7 8\n", "1011\n", "n = 8\ncrc = 'none'\n"]
        .map(Vec::from)
        .into()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_reader_panics_or_gives_a_wrong_shape(reader: u8, file in damaged(samples())) {
        feed_reader(&[&[reader], &file[..]].concat());
    }
}
