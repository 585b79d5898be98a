//! `--config`.

use proptest::prelude::*;

use super::support::{damaged, folder, seeded};
use crate::common::polargen;
use crate::config::Config;
use crate::engine::bpl::BplSpec;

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

/// The values of a generated file, without the ports, which do not follow other options.
fn values(config: &Config) -> Result<Vec<String>, String> {
    let text = config.text().map_err(|error| error.to_string())?;
    let is_value =
        |line: &&str| !["derived.", "#", "lanes", "output-bytes"].iter().any(|key| line.starts_with(key));
    Ok(text.lines().filter(is_value).map(String::from).collect())
}

#[test]
fn an_option_over_a_generated_file_gives_what_it_gives_afresh() {
    let parse = |text: &str| Config::parse(&text.replace(';', "\n"), "test").unwrap();
    let bases = [
        "n = 64",
        "n = 8; crc = 'none'",
        "n = 64; k = 20; budget = 50",
        "n = 64; budget = 400; pes = 32",
        "n = 64; engine = 'hybrid'",
        "n = 64; engine = 'scl'",
        "n = 64; budget = 50; [[entry]]; k = 9",
        "nr = 'uplink'; a = 20; e = 60; budget = 50",
    ];
    let changes = [
        "n = 32",
        "k = 3",
        "e = 128",
        "crc = 'crc6'",
        "construction = 'pw'",
        "list = 2",
        "quant = '6.1'",
        "iterations = 7",
        "budget = 200",
        "kicks = 0",
        "kicks = 3",
        "kick-iterations = 2",
        "pes = 4",
        "engine = 'bpl'",
        "engine = 'scl'",
        "engine = 'hybrid'",
        "programmable = true",
    ];
    for base in bases {
        let stored = parse(&parse(base).text().unwrap());
        for change in changes {
            let key = format!("{} = ", change.split(' ').next().unwrap());
            let (top, entry) = base.split_at(base.find("[[").unwrap_or(base.len()));
            let kept: Vec<&str> = top.split("; ").filter(|line| !line.starts_with(&key)).collect();
            let afresh = values(&parse(&format!("{change}; {}; {entry}", kept.join(";"))));
            let changed = stored.clone().overridden_by(&parse(change)).map_err(|error| error.to_string());
            let changed = changed.and_then(|config| values(&config));
            assert_eq!(changed.as_ref().ok(), afresh.as_ref().ok(), "{change} over {base}: {changed:?}");
        }
    }
}

#[test]
fn a_length_over_an_nr_core_is_refused() {
    let folder = folder(&[("nr.toml", b"nr = 'uplink'\na = 20\ne = 60")]);
    polargen(folder.path(), "--config nr.toml --n 128 --out core").refused(&["--n 128", "`nr`", "--config"]);
}

#[test]
fn the_stamps_of_a_released_file_still_hold() {
    let released = Config::parse(include_str!("../../data/format-2/budget.toml"), "test").unwrap();
    assert_eq!((released.options.iterations, released.options.kicks), (Some(16), Some(12)));
    let changed = released.overridden_by(&Config::parse("kicks = 0", "test").unwrap()).unwrap();
    assert_eq!(BplSpec::of(changed.core_spec().unwrap().spec()).unwrap().iterations(), 50);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_gives_a_core_or_bad_input(bytes in damaged(vec![
        b"n = 8\nk = 3\ncrc = '0x7'\nquant = '7.2'\nfrozen = [0, 1, 2]\ngraphs = [[0, 1, 2]]\nlanes = 2\n".into(),
        b"list = 1\nnr = 'uplink'\na = 12\ne = 40\niterations = 20\n".into(),
    ])) {
        let core = Config::parse(&String::from_utf8_lossy(&bytes), "my.toml").and_then(|config| config.core_spec());
        prop_assert!(matches!(core, Ok(_) | Err(crate::Error::Input(_))));
    }
}
