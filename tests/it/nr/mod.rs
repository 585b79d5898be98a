//! The 5G NR chain and the programmable core.

use crate::common::{bits, json_lines, shared, spec};

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn encodes_all_shared_vectors() {
    for file in ["vectors/nr.jsonl", "outside/nr_shipped.jsonl"] {
        for case in json_lines(&std::fs::read_to_string(shared(file)).unwrap()) {
            let rnti = case["rnti"].as_u64().map_or(String::new(), |rnti| format!("rnti = {rnti}"));
            let spec = spec(&format!(
                "nr = {}; a = {}; e = {}; list = 1; {rnti}",
                case["link"], case["a"], case["e"]
            ));
            let [message, codeword] = ["message", "codeword"].map(|key| bits(case[key].as_str().unwrap()));
            assert_eq!(spec.chain().encode(&message), codeword, "{case}");
        }
    }
}
