//! The only modules that the flow knows by name, without the core's prefix. A core may lack any.

/// Flattened, so that ABC optimises across their submodules. Each is mapped once for all its instances.
pub const FLATTENED: &[&str] = &["slice", "element"];
/// Wide registers behind a multiplexer, which have time to spare and are mapped for area.
pub const SHALLOW: &[&str] = &["buffer", "channel", "plane", "benes_network"];
/// What `pe_probe.v` instantiates.
pub const PE: &str = "pe";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;
    use crate::package;

    #[test]
    fn every_name_is_a_module_of_a_generated_core() {
        let files = ["n = 32\nshuffler = 'benes'", "n = 32\npes = 4"].map(|settings| {
            let core = Config::parse(settings, "test").unwrap().core_spec().unwrap();
            let folder = package::render(&core, String::new()).unwrap();
            folder.files().map(|(path, _)| path.to_owned()).collect::<Vec<_>>()
        });
        for name in [FLATTENED, SHALLOW, &[PE]].concat() {
            assert!(files.concat().contains(&format!("rtl/polar_bpl_{name}.v")), "no module {name}");
        }
    }
}
