//! The encoder and the plain model.

mod confidence;
mod gain;
mod kicks;
mod sc;
mod scl;

use crate::common::{bits, json_lines, shared, spec};
use crate::decoder;

fn check_encoder(vectors: &str) {
    for case in json_lines(vectors) {
        let spec = spec(&format!("n = {}; k = {}; crc = {}; list = 1", case["n"], case["k"], case["crc"]));
        let [message, codeword] = ["message", "codeword"].map(|key| bits(case[key].as_str().unwrap()));
        assert_eq!(spec.chain().encode(&message), codeword, "{case}");
        let llrs: Vec<f32> = codeword.iter().map(|&bit| 4.0 - 8.0 * f32::from(bit)).collect();
        let decoded = decoder::plain(&spec).decode(&llrs);
        assert!(decoded.ok(), "{case}");
        assert_eq!(decoded.payload, message, "{case}");
    }
}

#[test]
fn encodes_and_decodes_reference_vectors() {
    check_encoder(include_str!("../data/mother.jsonl"));
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn encodes_and_decodes_all_shared_vectors() {
    check_encoder(&std::fs::read_to_string(shared("vectors/mother.jsonl")).unwrap());
}

#[test]
fn a_frame_without_evidence_is_never_good() {
    for stop in ["codeword", "frozen", "sign"] {
        for code in ["n = 64", "n = 8; crc = 'none'", "n = 32; k = 32; crc = 'none'"] {
            let spec = spec(&format!("{code}; list = 4; stop = '{stop}'"));
            let mut llrs = vec![0.0; spec.code().length()];
            assert!(!decoder::plain(&spec).decode(&llrs).ok(), "{code} {stop}");
            llrs[3] = 9.0;
            assert!(!decoder::plain(&spec).decode(&llrs).ok(), "{code} {stop}");
        }
    }
}
