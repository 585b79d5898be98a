use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=polargen.toml");
    let core = polargen::Core::from_file("polargen.toml")?;
    for warning in core.warnings() {
        println!("cargo::warning={warning}");
    }
    let folder = PathBuf::from(std::env::var("OUT_DIR")?).join(core.name());
    core.write(&folder)?;
    println!("cargo::rustc-env=DECODER_FOLDER={}", folder.display());
    Ok(())
}
