//! A generated folder as it is on disk.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::config::{self, Config};
use crate::core::CoreSpec;
use crate::error::{Error, Result, refuse};
use crate::files::{self, Output, TemporaryFolder};
use crate::package::FILE_LIST;
use crate::receiver::Receiver;

pub struct Design {
    pub root: PathBuf,
    /// The decoder, or for a receiver one that has its name and clock.
    pub core: CoreSpec,
    pub receiver: Option<Receiver>,
    /// The Verilog of each file in `files.f`, under a plain name that is safe in any script.
    pub sources: Vec<(String, String)>,
    /// Whether the folder is of format 1. Such a core may be ready during a reset, and may take the
    /// excess beats of a packet for a frame if they name another entry.
    pub outdated: bool,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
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
        let config = Config::read(&settings)?;
        let (core, receiver) = (config.core_spec()?, Receiver::of(&config)?);
        let mut sources: Vec<(String, String)> = Vec::new();
        let mut inputs = vec![settings, root.join(FILE_LIST)];
        for line in
            files::read_text(&root.join(FILE_LIST))?.lines().map(str::trim).filter(|line| !line.is_empty())
        {
            let stem = Path::new(line).file_stem().unwrap_or_default().to_string_lossy();
            let mut name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_") + ".v";
            while sources.iter().any(|(taken, _)| *taken == name) {
                name.insert(0, '_');
            }
            sources.push((name, files::read_long_text(&root.join(line))?));
            inputs.push(root.join(line));
        }
        Ok(Self { root: root.into(), core, receiver, sources, outdated: config.outdated, inputs })
    }
}

/// A temporary folder for a tool to work in, which keeps users' paths out of its scripts.
pub struct Scratch(TemporaryFolder);

impl Scratch {
    pub fn new() -> Result<Self> {
        let parent = std::env::temp_dir();
        TemporaryFolder::new(&parent, "polargen-").map(Self).map_err(|error| Error::write(&parent, error))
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
        fs::read_to_string(self.path().join(name)).map_err(|error| missing(name, error))
    }

    /// Hands what a tool wrote to the user, without holding it in memory.
    pub fn export(&self, name: &str, output: &Output) -> Result<()> {
        output.write(File::open(self.path().join(name)).map_err(|error| missing(name, error))?)
    }
}

fn missing(name: &str, error: std::io::Error) -> Error {
    Error::Tool(format!("the tool left no readable {name}: {error}"))
}
