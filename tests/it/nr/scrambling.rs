//! The scrambled downlink channels in software, against what outside programs sent.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::Core;
use crate::common::{Output, bits, command, json_lines, run, shared};

/// A few frames of the broadcast channel and of the PDCCH, and with `POLARGEN_SHARED` all that there are.
pub(super) fn vectors() -> Vec<Value> {
    let own = [include_str!("../../data/pbch.jsonl"), include_str!("../../data/pdcch.jsonl")].concat();
    let files = ["vectors/pbch.jsonl", "vectors/pdcch.jsonl", "outside/pdcch_matlab.jsonl"];
    let read = |file| std::fs::read_to_string(shared(file)).unwrap();
    json_lines(&if cfg!(shared_data) { files.map(read).concat() } else { own })
}

pub(super) fn text<'a>(vector: &'a Value, key: &str) -> &'a str {
    vector[key].as_str().unwrap()
}

fn piped(args: &str, input: &str) -> Output {
    run(&mut command(&std::env::temp_dir(), args), input.as_bytes())
}

/// The LLRs of a vector's bits, of which every 29th has the wrong sign and is weak.
pub(super) fn received(vector: &Value) -> Vec<i16> {
    let llr = |(at, bit): (usize, u8)| (1 - 2 * i16::from(bit)) * if at % 29 == 0 { -3 } else { 20 };
    bits(text(vector, "bits")).into_iter().enumerate().map(llr).collect()
}

#[test]
fn the_broadcast_channel_encodes_and_decodes() {
    for vector in vectors().iter().filter(|vector| vector["mib"].is_string()) {
        let cell = format!("--nr bch --cell-id {} --l-max {}", vector["cell_id"], vector["l_max"]);
        let (index, low_index) = (&vector["ssb_index"], vector["ssb_index"].as_u64().unwrap() % 8);
        let timing = ["sfn", "half_frame", "k_ssb_msb"];
        let options = timing.map(|key| format!("--{} {}", key.replace('_', "-"), vector[key])).join(" ");
        let sent = piped(&format!("encode {cell} --ssb-index {index} {options}"), text(vector, "mib"));
        assert_eq!(sent.success().stdout.trim(), text(vector, "bits"));

        let decode = format!("decode --nr-receiver {cell} --ssb-index {low_index} --json");
        let frame = piped(&decode, &received(vector).iter().join(" ")).success().json().remove(0);
        for key in timing.into_iter().chain(["mib", "ssb_index"]) {
            assert_eq!(frame[key], vector[key], "{key} of {frame}");
        }
        let again = piped(&format!("encode {cell} --ssb-index {low_index}"), text(&frame, "payload"));
        assert_eq!(again.success().stdout.trim(), text(vector, "bits"));

        let other = format!("decode --nr-receiver {cell} --ssb-index {} --json", low_index ^ 1);
        let frame = piped(&other, &received(vector).iter().join(" ")).success().json().remove(0);
        assert!(frame["ok"] == json!(false) && frame["mib"].is_null(), "{frame}");
    }
}

#[test]
fn the_pdcch_encodes_and_decodes() {
    for vector in vectors().iter().filter(|vector| vector["n_id"].is_number()) {
        let payload = text(vector, "payload");
        let keys = [("e", "e"), ("rnti", "rnti"), ("scrambling-id", "n_id"), ("scrambling-rnti", "n_rnti")];
        let options = keys.map(|(option, key)| format!("--{option} {}", vector[key])).join(" ");
        let options = format!("--nr downlink --a {} {options}", payload.len());
        assert_eq!(
            piped(&format!("encode {options}"), payload).success().stdout.trim(),
            text(vector, "bits")
        );
        let decoded =
            piped(&format!("decode --nr-receiver {options} --json"), &received(vector).iter().join(" "));
        let frame = decoded.success().json().remove(0);
        assert!(frame["ok"] == true && frame["payload"] == payload, "{frame}");

        let settings = keys.map(|(option, key)| format!("{option} = {}\n", vector[key])).concat();
        let core =
            Core::from_toml(&format!("engine = 'scl'\nnr = 'downlink'\na = {}\n{settings}", payload.len()));
        let core = core.unwrap();
        assert_eq!(core.encode(&bits(payload)).unwrap(), bits(text(vector, "bits")));
        assert_eq!(core.model().decode_quantised(&received(vector)).unwrap().payload, bits(payload));
    }
}

#[test]
fn scrambling_that_does_not_fit_is_refused() {
    let (cell, mib) = ("--nr bch --cell-id 1 --l-max", "0".repeat(24));
    for (options, input, named) in [
        ("--n 64 --scrambling-id 1".into(), "", "--nr downlink"),
        ("--nr bch --scrambling-id 1".into(), "", "--cell-id"),
        ("--nr downlink --a 20 --e 108 --cell-id 1".into(), "", "--nr bch"),
        ("--nr downlink --a 20 --e 108 --scrambling-rnti 1".into(), "", "needs --scrambling-id"),
        ("--nr bch --cell-id 1".into(), "", "--l-max"),
        ("--nr bch --cell-id 1008 --l-max 4 --ssb-index 0".into(), "", "--cell-id 1008"),
        ("--nr bch --sfn 3".into(), "", "--cell-id"),
        (format!("{cell} 16 --ssb-index 0"), "", "--l-max 16"),
        (format!("{cell} 4 --ssb-index 4"), "", "0 to 3"),
        (format!("{cell} 4 --ssb-index 0 --sfn 16"), &mib, "make it 0"),
        (format!("{cell} 64 --ssb-index 0 --sfn 0 --k-ssb-msb 1"), &mib, "--k-ssb-msb"),
        (format!("{cell} 64 --ssb-index 9"), &"0".repeat(32), "block 1"),
    ] {
        let options: String = options;
        piped(&format!("encode {options}"), input).refused(&[named]);
    }
    let scrambled = Core::from_toml("nr = 'downlink'\na = 20\ne = 108\nscrambling-id = 1").unwrap();
    assert!(scrambled.verilog().unwrap_err().to_string().contains("--nr-receiver"));
}
