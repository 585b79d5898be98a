//! `--frozen`.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use super::support::{Habit, assert_refused, damaged, folder, npy, seeded};
use crate::code::construction::{frozen_mask, gaussian_approximation, sequence_5g};
use crate::common::{polargen, shared};
use crate::files::{FROZEN_HEADER, FileOptions, FrozenForm, Input, frozen_from, read_frozen};

const FORMS: [FrozenForm; 7] = {
    use FrozenForm::*;
    [Frozen, Info, FrozenMask, InfoMask, WorstFirst, BestFirst, Ranks]
};

/// The frozen indices that `bytes` give at N = 8.
fn read(bytes: impl Into<Vec<u8>>, free: usize) -> crate::Result<Vec<usize>> {
    let frozen = frozen_from(Input::bytes("set.txt", bytes), 8, free, &FileOptions::default())?;
    Ok(frozen.mask.into_iter().positions(|is_frozen| is_frozen).collect())
}

fn values(form: FrozenForm, sequence: &[usize], free: usize, base: usize) -> Vec<usize> {
    let frozen = frozen_mask(sequence, free).into_iter();
    let indices = match form {
        FrozenForm::FrozenMask => return frozen.map(usize::from).collect(),
        FrozenForm::InfoMask => return frozen.map(|is_frozen| usize::from(!is_frozen)).collect(),
        FrozenForm::Frozen => frozen.positions(|is_frozen| is_frozen).collect(),
        FrozenForm::Info => frozen.positions(|is_frozen| !is_frozen).collect(),
        FrozenForm::WorstFirst => sequence.to_vec(),
        FrozenForm::BestFirst => sequence.iter().rev().copied().collect(),
        FrozenForm::Reliabilities | FrozenForm::ErrorRates => unreachable!(),
        FrozenForm::Ranks => (0..sequence.len()).sorted_by_key(|&rank| sequence[rank]).collect(),
    };
    indices.into_iter().map(|index: usize| index + base).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_file_gives_its_code_or_names_the_option_that_does(
        (length, free) in (3..9u32).prop_flat_map(|n| (Just(1usize << n), prop_oneof![1..1usize << n, Just(1 << (n - 1))])),
        form in select(FORMS.to_vec()),
        base in 0..2usize,
        standard: bool,
        per_line in select(vec![1, 2, 10, 4096]),
        habit in Habit::any(),
    ) {
        let sequence = if standard { sequence_5g(length) } else { gaussian_approximation(length, 0.8) };
        let rows: Vec<Vec<usize>> = values(form, &sequence, free, base).chunks(per_line).map(Vec::from).collect();
        let read = |hints| frozen_from(Input::bytes("set", habit.save(&rows)), length, free, &hints).map(|set| set.mask);
        let wanted = frozen_mask(&sequence, free);

        let settled = read(FileOptions { frozen_form: Some(form), frozen_base: Some(base) });
        prop_assert_eq!(&settled.unwrap(), &wanted);
        match read(FileOptions::default()) {
            Ok(frozen) => prop_assert_eq!(frozen, wanted),
            Err(error) => {
                prop_assert!(error.to_string().contains("give --frozen-"), "{}", error);
                let is_clear = match form {
                    FrozenForm::Frozen => base == 0,
                    FrozenForm::WorstFirst | FrozenForm::BestFirst => true,
                    FrozenForm::FrozenMask | FrozenForm::InfoMask => 2 * free != length,
                    FrozenForm::Info => 2 * free != length,
                    _ => false,
                };
                prop_assert!(!is_clear, "{}", error);
            }
        }
    }

    #[test]
    fn a_damaged_file_gives_an_error_or_a_set_of_the_right_size(bytes in damaged(vec![
        b"0, 1, 2, 3, 4\n".into(),
        b"8\nawgn\n*\n7 6 5 3 4 2 1 0".into(),
        b"0;0\n1;1\n2;2\n3;4\n4;3\n5;5\n6;6\n7;7\n".into(),
        npy("|u1", "8,", &[0, 0, 0, 0, 0, 1, 1, 1]),
    ])) {
        match read(bytes, 3) {
            Ok(frozen) => prop_assert_eq!(frozen.len(), 5),
            Err(error) => prop_assert!(error.to_string().starts_with("set.txt")),
        }
    }
}

#[test]
fn reads_what_tools_write() {
    let floats: Vec<u8> = [1.0f64, 2.0, 3.0].iter().flat_map(|value| value.to_be_bytes()).collect();
    let files: [Vec<u8>; 23] = [
        format!("{FROZEN_HEADER}\n# a remark\n0 1\n2\n").into(),
        "8\nawgn\n0.75\n7 6 5 3 4 2 1 0 ".into(),
        "16\nawgn\n*\n15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0".into(),
        "0;0\r\n1;1\r\n2;2\r\n3;4\r\n4;3\r\n5;5\r\n6;6\r\n7;7\r\n".into(),
        "index,rank\n0,1\n1,2\n2,3\n4,4\n3,5\n5,6\n6,7\n7,8\n".into(),
        ",0\n0,0\n1,1\n2,2\n".into(),
        "bit,frozen\n0,TRUE\n1,TRUE\n2,TRUE\n3,FALSE\n4,FALSE\n5,FALSE\n6,FALSE\n7,FALSE\n".into(),
        "0.000000000000000000e+00\n1.000000000000000000e+00\n2.000000000000000000e+00\n".into(),
        "0\n0\n1\n2\n".into(),
        "0,1,2\n0,1,2\n".into(),
        "0\n8\n7\n6\n4\n5\n3\n2\n1\n".into(),
        "W,Q,W,Q\n0,0,4,3\n1,1,5,5\n2,2,6,6\n3,4,7,7\n".into(),
        "[np.int64(0), np.int64(1), np.int64(2)]".into(),
        "frozen = [0, 1, 2]\ninfo = [3, 4,\n 5, 6, 7]\n".into(),
        "-inf 1 1.19 2.19 1.41 2.41 2.6 3.6".into(),
        "0,99\n0,88\n0,81\n0,32\n0,68\n0,19\n0,12\n0\n".into(),
        "bit,z\n7,0.004\n6,0.12\n5,0.19\n3,0.32\n4,0.68\n2,0.81\n1,0.88\n0,0.99\n".into(),
        "frozen: 2 0 1".into(),
        "\"0\",\"1\",\"2\"".into(),
        "11100000\n".into(),
        "0001 1111".into(),
        npy("|b1", "1, 8", &[0, 0, 0, 1, 1, 1, 1, 1]),
        npy(">f8", "3,", &floats),
    ];
    for bytes in files {
        assert_eq!(read(bytes.clone(), 5).unwrap(), [0, 1, 2], "{}", String::from_utf8_lossy(&bytes));
    }
    assert_eq!(read(FROZEN_HEADER, 8).unwrap(), [0; 0]);
}

#[test]
fn a_fault_names_file_line_and_remedy() {
    let cases: [(&str, &[&str]); 19] = [
        ("0\n1\n\n1\n", &["line 4", "twice", "line 2"]),
        ("0\r\n9\r\n2\r\n", &["line 2", "range 0 to 7"]),
        ("0\n-1\n2\n", &["line 2", "-1"]),
        ("0\n1.5\n2\n", &["line 2", "1.5"]),
        ("0 1 2 4 3 5 6.5 7", &["line 1", "6.5 is neither"]),
        ("0\n1\nNaN\n", &["line 3", "NaN"]),
        ("0\n1\n2x\n", &["line 3", "`2x`"]),
        ("# short\n0\n1\n", &["line 3", "2 indices", "3 frozen", "--k"]),
        ("", &["0 indices"]),
        ("1 1 1 0\n0 0 0\n", &["line 2", "7 bits"]),
        ("1 1 1 0\n0 2 0 0\n", &["line 2", "2 is no mask bit"]),
        ("8\nawgn\n*\n7 6 5 3 4 2 1", &["line 4", "expected 8"]),
        ("16\nawgn\n0.75\n15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0", &["line 1", "--n 16"]),
        ("0;0\n1;1\n2;\n3;4\n4;3\n5;5\n6;6\n7;7\n", &["line 3", "two values"]),
        ("# polargen frozen-set format 2\n0 1 2\n", &["line 1", "format 2", "upgrade"]),
        ("# polargen graph-list format 1\n0 1 2\n", &["line 1", "graph-list"]),
        ("PK\x03\x04", &["zip archive"]),
        ("a = [0 1 2]\nb = [0 1 4]\n", &["2 lists", "line 1 and line 2", "keep one"]),
        ("localparam MASK = {8'h07};", &["line 1", "packed"]),
    ];
    for (text, words) in cases {
        assert_refused(read(text, 5), &[&["set.txt"], words].concat());
    }
    assert_refused(read("0 ".repeat(200_000), 5), &["more than 65536"]);
    assert_refused(read("1".repeat(5 << 20), 5), &["line 1", "4 MiB"]);
}

#[test]
fn an_ambiguous_file_names_its_option() {
    assert_refused(read("1 1 1 0 1 0 0 0", 4), &["--frozen-form frozen-mask", "--frozen-form info-mask"]);
    assert_refused(read("3 5 6 7", 4), &["--frozen-form frozen", "--frozen-form info"]);
    assert_refused(read("1 4 6", 5), &["--frozen-base"]);
    assert_refused(read("3 0 6 1 7 2 5 4", 5), &["--frozen-form worst-first"]);
    assert_refused(read("0 1 2 3 4 5 6 7", 5), &["--frozen-form worst-first"]);
}

#[test]
fn reliabilities_that_leave_something_open_say_so() {
    let with = |text: &str, form| {
        frozen_from(
            Input::bytes("set", text),
            8,
            5,
            &FileOptions { frozen_form: Some(form), frozen_base: None },
        )
    };
    let weights = "1 2 2 4 2 4 4 8";
    for text in [weights, "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8", "0.5 0.1 0.9 0.2 0.3 0.8 0.4 0.6"] {
        assert_refused(read(text, 5), &["--frozen-form reliabilities"]);
    }
    let tied = with(weights, FrozenForm::Reliabilities).unwrap();
    assert_eq!(tied.mask.iter().positions(|&is_frozen| is_frozen).collect_vec(), [0, 1, 2]);
    assert!(tied.warnings[0].contains("u2 and u4 the same value"));
    let errors = with("900 800 700 30 600 20 10 0", FrozenForm::ErrorRates).unwrap();
    assert_eq!((errors.mask, errors.warnings.len()), (tied.mask, 0));
    assert_refused(with("0.9 0.1", FrozenForm::ErrorRates), &["2 values", "--n"]);
}

#[test]
fn options_settle_a_mask_and_a_wrong_choice_draws_a_warning() {
    let folder = folder(&[
        ("mask", b"1 1 1 0 1 0 0 0"),
        ("u0-free", b"2 3 4 5"),
        ("payload", b"1000"),
        ("code.toml", b"frozen = 'mask'\nfrozen-form = 'frozen-mask'"),
    ]);
    let encode = |args: &str| polargen(folder.path(), &format!("encode payload --n 8 --crc none {args}"));
    encode("--frozen mask").refused(&["mask", "--frozen-form"]);
    encode("--frozen mask --frozen-base 2").refused(&["--frozen-base 2"]);
    for args in ["--frozen mask --frozen-form frozen-mask", "--config code.toml"] {
        let output = encode(args).success();
        assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("11110000\n", ""));
    }
    let inverted = encode("--frozen mask --frozen-form info-mask").success();
    assert!(inverted.stderr.contains("warning: the frozen set freezes u[N-1]"), "{}", inverted.stderr);
    let shifted = encode("--frozen u0-free").success();
    assert!(shifted.stderr.contains("warning: the frozen set leaves u0"), "{}", shifted.stderr);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn reads_the_files_of_aff3ct_and_sionna() {
    let path = |name: &str| shared(&format!("outside/{name}"));
    let read = |name, length, free| {
        read_frozen(&path(name), length, free, &FileOptions::default()).map(|set| set.mask)
    };
    for name in ["aff3ct_5G_N_1024.pc", "sionna_polar_5G.csv"] {
        for (length, free) in [(1024, 523), (1024, 512), (128, 40), (8, 4)] {
            assert_eq!(read(name, length, free).unwrap(), frozen_mask(&sequence_5g(length), free), "{name}");
        }
    }
    for (name, length) in [("aff3ct_TV_N1024_awgn_s0.750.pc", 1024), ("aff3ct_TV_N128_awgn_s0.750.pc", 128)] {
        let text = std::fs::read_to_string(path(name)).unwrap();
        let best =
            text.split_whitespace().skip(3).take(length / 2).map(|word| word.parse::<usize>().unwrap());
        let frozen = read(name, length, length / 2).unwrap();
        assert!(frozen.iter().positions(|&is_frozen| !is_frozen).eq(best.sorted()), "{name}");

        // Without its header, the order is told from the indices.
        let bare = Input::bytes(name, text.lines().nth(3).unwrap());
        assert_eq!(frozen_from(bare, length, length / 2, &FileOptions::default()).unwrap().mask, frozen);
    }

    let name = "sionna_P_256_128_Avec.npy";
    assert_refused(read(name, 256, 128), &["--frozen-form info-mask"]);
    let hints = FileOptions { frozen_form: Some(FrozenForm::InfoMask), ..FileOptions::default() };
    let bytes = std::fs::read(path(name)).unwrap();
    let zeros: Vec<bool> = bytes[bytes.len() - 256..].iter().map(|&byte| byte == 0).collect();
    assert_eq!(read_frozen(&path(name), 256, 128, &hints).unwrap().mask, zeros);
}
