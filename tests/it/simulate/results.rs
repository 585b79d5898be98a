//! The presets, and their error rates beside those from elsewhere.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::number;
use crate::common::{bpl_spec, polargen, shared};
use crate::spec::presets;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn point(args: &str) -> Value {
    polargen(Path::new(ROOT), &format!("simulate {args} --seed 77 --json")).success().json().remove(0)
}

/// By how many standard deviations the first block error rate exceeds the second.
fn excess(a: &Value, b: &Value) -> f64 {
    let [[errors_a, frames_a], [errors_b, frames_b]] =
        [a, b].map(|point| ["block_errors", "frames"].map(|key| number(point, key)));
    let pooled = (errors_a + errors_b) / (frames_a + frames_b);
    (errors_a / frames_a - errors_b / frames_b)
        / (pooled * (1.0 - pooled) * (1.0 / frames_a + 1.0 / frames_b)).sqrt()
}

fn authors_list(k: usize) -> String {
    let path = shared(&format!("outside/ren_graphs_1024_{k}.txt"));
    format!("--k {k} --graphs {}", shlex::try_quote(path.to_str().unwrap()).unwrap())
}

#[test]
fn presets_are_the_default_lists() {
    for (code, file) in [
        ("n = 128", "5g_128_64"),
        ("n = 256", "5g_256_128"),
        ("n = 512", "5g_512_256"),
        ("k = 256", "5g_1024_256"),
        ("k = 512", "5g_1024_512"),
        ("k = 768", "5g_1024_768"),
        ("construction = 'tuned'", "tuned_1024_512"),
    ] {
        let path = format!("{ROOT}/data/presets/{file}.txt");
        let (default, stored) = (bpl_spec(code), bpl_spec(&format!("{code}; graphs = {path:?}")));
        assert!(fs::read_to_string(&path).unwrap().contains("\n# polargen select "), "{file}");
        assert_eq!(default.graphs(), &stored.graphs()[..32], "{file}");
        assert!(default.graphs()[0].is_identity(), "{file}");
        assert_eq!(
            bpl_spec(&format!("{code}; list = 256")).graphs()[..stored.graphs().len()],
            *stored.graphs()
        );
        assert!(default.code().length() < 1024 || stored.graphs().len() == 128, "{file}");
    }
    assert_eq!(presets::graphs(bpl_spec("k = 511").code()), None);
}

#[test]
fn the_tuned_set_is_its_file_and_serves_one_code() {
    let stored =
        bpl_spec(&format!("frozen = {:?}", format!("{ROOT}/data/presets/tuned_1024_512_frozen.txt")));
    assert_eq!(bpl_spec("construction = 'tuned'").code(), stored.code());
    for code in ["--n 512", "--k 500", "--crc crc24c"] {
        polargen(Path::new("."), &format!("simulate --construction tuned {code} --ebn0 2"))
            .refused(&["polargen construct"]);
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn agrees_with_an_independent_prototype() {
    // The prototype's rates have two digits and rest on several hundred errors, hence the 25%.
    for (stop, list, ebn0, bler, iterations) in [
        ("sign", 1, 2.0, 1.0e-1, None),
        ("sign", 8, 2.0, 4.5e-2, None),
        ("sign", 32, 2.0, 2.8e-2, Some(83.6)),
        ("sign", 1, 2.5, 1.7e-2, None),
        ("codeword", 1, 2.5, 1.4e-2, None),
    ] {
        let ours = point(&format!(
            "{} --gain off --stop {stop} --list {list} --ebn0 {ebn0} --errors 500",
            authors_list(512)
        ));
        assert!((number(&ours, "bler") / bler - 1.0).abs() < 0.25, "{stop} {list} {ebn0}: {}", ours["bler"]);
        assert!(
            iterations.is_none_or(|mean: f64| (number(&ours, "mean_iterations") / mean - 1.0).abs() < 0.12)
        );
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn default_lists_are_no_worse_than_the_authors() {
    for (k, ebn0) in [(256, 1.5), (512, 2.1), (768, 3.1)] {
        let args = format!("--list 32 --ebn0 {ebn0} --frames 20000");
        let (ours, theirs) =
            (point(&format!("--k {k} {args}")), point(&format!("{} {args}", authors_list(k))));
        assert!(number(&theirs, "block_errors") >= 100.0);
        assert!(excess(&ours, &theirs) < 1.5, "{k}: {} against {}", ours["bler"], theirs["bler"]);
    }
}
