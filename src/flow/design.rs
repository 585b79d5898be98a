//! A generated folder as it is on disk.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, refuse};
use crate::files;
use crate::rtl::FILE_LIST;
use crate::spec::CoreSpec;
use crate::spec::config::{self, Config};

pub struct Design {
    pub root: PathBuf,
    pub core: CoreSpec,
    /// The Verilog of each file in `files.f`, under a plain name that is safe in any script.
    pub sources: Vec<(String, String)>,
}

impl Design {
    pub fn open(root: &Path) -> Result<Self> {
        let settings = root.join(config::FILE_NAME);
        if !settings.is_file() {
            refuse!(
                "{} has no {}; name a folder that `polargen --out` wrote",
                root.display(),
                config::FILE_NAME
            );
        }
        let core = Config::read(&settings)?.core_spec()?;
        let mut sources: Vec<(String, String)> = Vec::new();
        for line in
            files::read_text(&root.join(FILE_LIST))?.lines().map(str::trim).filter(|line| !line.is_empty())
        {
            let stem = Path::new(line).file_stem().unwrap_or_default().to_string_lossy();
            let mut name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_") + ".v";
            while sources.iter().any(|(taken, _)| *taken == name) {
                name.insert(0, '_');
            }
            sources.push((name, files::read_long_text(&root.join(line))?));
        }
        Ok(Self { root: root.into(), core, sources })
    }
}

/// A temporary folder for a tool to work in, which keeps users' paths out of its scripts.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        tempfile::Builder::new()
            .prefix("polargen-")
            .tempdir()
            .inspect(|folder| crate::interrupt::remove_on_signal(folder.path()))
            .map(Self)
            .map_err(|error| Error::write(&std::env::temp_dir(), error))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path().join(name);
        fs::write(&path, text).map_err(|error| Error::write(&path, error))
    }

    /// Reads what a tool wrote.
    pub fn read(&self, name: &str) -> Result<String> {
        fs::read_to_string(self.path().join(name))
            .map_err(|error| Error::Tool(format!("the tool left no readable {name}: {error}")))
    }
}
