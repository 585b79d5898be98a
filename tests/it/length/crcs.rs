//! The named CRCs, `--crc-init` and `--crc-xor`, against the published check values.

use std::path::Path;

use itertools::Itertools;

use crate::code::transform;
use crate::common::{Output, bits, command, polargen, run, spec};

/// The catalogues' name, polargen's name, the start value, the final mask, and the CRC of the text 123456789.
const CATALOGUE: [(&str, &str, u32, u32, u32); 13] = [
    ("CRC-8/LTE", "crc8", 0, 0, 0xEA),
    ("CRC-8/CDMA2000", "crc8", 0xFF, 0, 0xDA),
    ("CRC-16/XMODEM", "crc16", 0, 0, 0x31C3),
    ("CRC-16/IBM-3740", "crc16", 0xFFFF, 0, 0x29B1),
    ("CRC-16/GSM", "crc16", 0, 0xFFFF, 0xCE3C),
    ("CRC-16/DECT-R", "0x10589", 0, 0x0001, 0x007E),
    ("CRC-24/LTE-A", "crc24a", 0, 0, 0xCD_E703),
    ("CRC-24/OPENPGP", "crc24a", 0xB7_04CE, 0, 0x21_CF02),
    ("CRC-24/LTE-B", "crc24b", 0, 0, 0x23_EF52),
    ("CRC-24/OS-9", "crc24b", 0xFF_FFFF, 0xFF_FFFF, 0x20_0FA5),
    ("CRC-32/MPEG-2", "crc32", u32::MAX, 0, 0x0376_E6E7),
    ("CRC-32/CKSUM", "crc32", 0, u32::MAX, 0x765E_7680),
    ("CRC-32/BZIP2", "crc32", u32::MAX, u32::MAX, 0xFC89_1918),
];

fn pipe(args: &str, input: &str) -> Output {
    run(&mut command(Path::new("."), args), input.as_bytes()).success()
}

/// The check bits in the codeword that `encode` gives for a `payload` of 72 bits, the first one highest.
/// Every engine's model must take that codeword as good.
fn sent_crc(crc: &str, init: u32, xor: u32, payload: &str) -> u32 {
    let options = format!("--n 128 --k 72 --crc {crc} --crc-init {init:#x} --crc-xor {xor}");
    let codeword = pipe(&format!("encode {options}"), payload).stdout;
    let llrs = codeword.replace('0', "4 ").replace('1', "-4 ");
    for engine in ["bpl --list 1", "scl", "sc"] {
        let result = pipe(&format!("decode {options} --engine {engine} --json"), &llrs).json().remove(0);
        assert!(result["ok"] == true && result["payload"] == payload, "{options}, {engine}: {result}");
    }
    let mut word = bits(codeword.trim());
    transform(&mut word);
    let plain = spec(&format!("n = 128; k = 72; crc = '{crc}'; list = 1"));
    plain.code().check_positions().iter().fold(0, |value, &position| value << 1 | u32::from(word[position]))
}

#[test]
fn each_gives_its_published_check_value() {
    let payload = b"123456789".iter().map(|byte| format!("{byte:08b}")).join("");
    for (name, crc, init, xor, check) in CATALOGUE {
        assert_eq!(sent_crc(crc, init, xor, &payload), check, "{name}");
    }
}

#[test]
fn bytes_with_their_lowest_bit_first_give_the_crc_of_ethernet() {
    let payload = b"123456789".iter().map(|byte| format!("{:08b}", byte.reverse_bits())).join("");
    assert_eq!(sent_crc("crc32", u32::MAX, u32::MAX, &payload).reverse_bits(), 0xCBF4_3926);
}

#[test]
fn a_start_value_keeps_a_frame_of_zeros_from_passing() {
    let is_good = |options: &str| {
        pipe(&format!("decode --n 64 --engine scl --json {options}"), &"4 ".repeat(64)).json()[0]["ok"]
            == true
    };
    assert!(is_good("--crc crc16") && !is_good("--crc crc16 --crc-init 0xFFFF"));
}

#[test]
fn a_systematic_code_shows_the_masked_crc_in_its_codeword() {
    let settings = "n = 64; k = 20; crc = 'crc8'; crc-init = 0xFF; crc-xor = 0x12; list = 1";
    let (plain, systematic) = (spec(settings), spec(&format!("{settings}; systematic = true")));
    let payload = bits("10110011100011110000");
    let (word, mut codeword) = (plain.code().word(&payload), systematic.code().encode(&payload));
    assert!(plain.code().check_positions().iter().all(|&position| codeword[position] == word[position]));
    transform(&mut codeword);
    assert!(systematic.code().checks_hold(&codeword));
}

#[test]
fn masks_that_do_not_fit_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for (options, words) in [
        ("--crc-init 0x800", ["--crc-init 0x800", "0x7FF"]),
        ("--crc crc8 --crc-xor 256", ["--crc-xor 0x100", "0xFF"]),
        ("--crc crc32 --crc-init 0x100000000", ["--crc-init", "32 bits"]),
        ("--crc-xor ff", ["--crc-xor", "0xFFFF"]),
        ("--crc none --crc-xor 1", ["--crc-xor", "needs a CRC"]),
        ("--nr bch --crc-init 1", ["--crc-init", "--nr"]),
    ] {
        polargen(dir.path(), &format!("{options} --out core")).refused(&words);
    }
}

#[test]
fn results_spell_a_newly_named_crc_as_earlier_files_do() {
    let options = "simulate --n 64 --k 9 --crc crc32 --list 1 --ebn0 9 --frames 1 --json";
    assert_eq!(pipe(options, "").json()[0]["settings"]["crc"], "0x104C11DB7");
}
