//! Error rates against those that outside programs measured on the 5G (1024, 512) code.

use super::{block_errors, decoder, frames};
use crate::common::{shared, spec};

/// Runs enough frames for about 150 errors, and allows four standard deviations of the difference.
fn check(settings: &str, choice: &str, ebn0_db: f64, their_frames: f64, their_errors: f64) {
    let count = (150.0 * their_frames / their_errors).ceil();
    let errors = block_errors(&spec(settings), choice, ebn0_db, count as u64) as f64;
    let rate = (errors + their_errors) / (count + their_frames);
    let deviation = (rate * (1.0 - rate) * (1.0 / count + 1.0 / their_frames)).sqrt();
    let difference = errors / count - their_errors / their_frames;
    assert!(difference.abs() < 4.0 * deviation, "{choice} {settings} at {ebn0_db} dB: {errors} in {count}");
}

#[test]
fn sc_and_scl_agree_with_aff3ct() {
    check("list = 1", "sc", 2.5, 40560.0, 1000.0);
    check("list = 4", "scl", 1.5, 12228.0, 1000.0);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn baselines_agree_with_the_shared_table_down_to_1e_2() {
    let table = std::fs::read_to_string(shared("vectors/bler_1024_512_crc11.csv")).unwrap();
    let mut checked = 0;
    for fields in table.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        let [ebn0_db, frames, errors] = [2, 3, 4].map(|i| fields[i].parse::<f64>().unwrap());
        let (settings, choice) = match fields[0] {
            _ if errors < 0.01 * frames => continue,
            "sc" => ("list = 1".into(), "sc"),
            "ca-scl" | "ca-scl-naive" => (format!("list = {}", fields[1]), "scl"),
            "bp" => (format!("list = 1; iterations = {}", fields[1]), "bp"),
            _ => continue,
        };
        check(&settings, choice, ebn0_db, frames, errors);
        checked += 1;
    }
    assert_eq!(checked, 14);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn sc_follows_the_published_curve_down_to_4e_3() {
    let table = std::fs::read_to_string(shared("outside/aff3ct_published_SC_1024_512_5G.txt")).unwrap();
    let rows = table.lines().filter(|line| line.starts_with(' ') && line.contains("||"));
    let mut checked = 0;
    for row in rows.take(19).step_by(3) {
        let fields: Vec<f64> = row.split('|').filter_map(|field| field.trim().parse().ok()).collect();
        check("crc = 'none'; list = 1", "sc", fields[1], fields[2], fields[4]);
        checked += 1;
    }
    assert_eq!(checked, 7);
}

#[test]
fn systematic_encoding_has_fewer_bit_errors() {
    for choice in ["sc", "bp", "sparse"] {
        let [plain, systematic] = [false, true].map(|systematic| {
            let spec = spec(&format!("n = 256; crc = 'none'; list = 1; systematic = {systematic}"));
            let mut decoder = decoder(&spec, choice);
            let errors = frames(&spec, 2.0, 1500).map(|frame| {
                decoder.decode(&frame.llrs).payload.iter().zip(&frame.payload).filter(|(a, b)| a != b).count()
            });
            errors.sum::<usize>()
        });
        assert!(3 * systematic < 2 * plain, "{choice}: {systematic} against {plain}");
    }
}
