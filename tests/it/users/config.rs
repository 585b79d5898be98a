//! `--config`.

use polargen::config::Config;
use proptest::prelude::*;

use super::support::{damaged, folder, seeded};
use crate::common::polargen;

#[test]
fn an_unknown_key_is_refused_with_the_nearest_right_one() {
    for (wrong, right) in
        [("iteratons", "iterations"), ("N", "n"), ("llr_scale", "llr-scale"), ("frozen-from", "frozen-form")]
    {
        let folder = folder(&[("my.toml", format!("# mine\nlist = 2\n{wrong} = 1\n").as_bytes())]);
        let words = ["my.toml, line 3", &format!("`{wrong}`"), &format!("did you mean `{right}`")];
        polargen(folder.path(), "encode --config my.toml").refused(&words);
    }
}

#[test]
fn a_file_from_windows_loads() {
    let text = "\u{FEFF}n = 8\r\ncrc = 'none'\r\n";
    for bytes in [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()] {
        let folder = folder(&[("my.toml", &bytes), ("payload", b"1000")]);
        assert_eq!(polargen(folder.path(), "encode --config my.toml payload").success().stdout, "11110000\n");
    }
}

#[test]
fn a_missing_or_endless_file_is_refused() {
    let folder = folder(&[]);
    for option in ["--config", "--frozen", "--graphs", ""] {
        for (path, why) in [("missing", "cannot read"), (".", "cannot read"), ("/dev/zero", "not text")] {
            polargen(folder.path(), &format!("decode --n 32 {option} {path}")).refused(&[path, why]);
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_gives_a_core_or_bad_input(bytes in damaged(vec![
        b"n = 8\nk = 3\ncrc = '0x7'\nquant = '7.2'\nfrozen = [0, 1, 2]\ngraphs = [[0, 1, 2]]\nlanes = 2\n".into(),
        b"list = 1\nnr = 'uplink'\na = 12\ne = 40\niterations = 20\n".into(),
    ])) {
        let core = Config::parse(&String::from_utf8_lossy(&bytes), "my.toml").and_then(|config| config.core_spec());
        prop_assert!(matches!(core, Ok(_) | Err(polargen::Error::Input(_))));
    }
}
