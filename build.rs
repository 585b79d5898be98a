//! Lets the tests that read outside data show as ignored where `POLARGEN_SHARED` is not set.

fn main() {
    println!("cargo::rerun-if-env-changed=POLARGEN_SHARED");
    println!("cargo::rustc-check-cfg=cfg(shared_data)");
    if std::env::var_os("POLARGEN_SHARED").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=shared_data");
    }
}
