//! The options that describe a code and its core.

use std::path::{Path, PathBuf};

use crate::cli::output::{note, warn, warn_unused};
use crate::code::Scrambling;
use crate::config::Config;
use crate::core::{CoreOptions, CoreSpec, HardwareOptions};
use crate::engine::scl::Forks;
use crate::error::{Result, refuse};
use crate::files::{Claims, FileOptions};
use crate::reference::DecoderChoice;
use crate::results::Settings;
use crate::spec::{CrcTests, Gain, Options, ScramblingOptions, Source};

/// The code and decoder options that every command takes.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct SpecArgs {
    /// Read options from a polargen.toml
    ///
    /// Options on the command line override the file. Each generated folder has such a file.
    #[arg(long, value_name = "FILE", help_heading = "Code and decoder")]
    config: Option<PathBuf>,
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    files: FileOptions,
    /// A file that the command continues, and that began without gain control.
    #[arg(skip)]
    begun_without_gain: Option<PathBuf>,
    /// The command continues a file that began without a limit on CRC tests.
    #[arg(skip)]
    begun_without_crc_tests: bool,
    /// The command continues a file of an SCL engine that names no limit on forks.
    #[arg(skip)]
    begun_with_pairs: bool,
}

/// The code and decoder options together with the hardware's, for the commands that report cycles.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct TimedArgs {
    #[command(flatten)]
    pub code: SpecArgs,
    #[command(flatten)]
    hardware: HardwareOptions,
    /// The table entry of a programmable core to work on [default: the first that holds a code]
    #[arg(long, help_heading = "Hardware")]
    index: Option<usize>,
}

/// What the options of a command that works on one code come to.
pub struct Resolved {
    pub core: CoreSpec,
    pub scrambling: Scrambling,
    /// Whether `core` stands for the 5G control receiver, whose results it has, but not its cycles.
    pub is_receiver: bool,
}

impl SpecArgs {
    /// What the command line says.
    fn given(&self, hardware: &HardwareOptions, core: &CoreOptions) -> Config {
        Config::new(self.options.clone(), hardware.clone(), core.clone(), self.files.clone())
    }

    /// The settings of `--config`, if given, overridden by the command line.
    pub fn config(&self, hardware: &HardwareOptions, core: &CoreOptions) -> Result<Config> {
        let given = self.given(hardware, core);
        self.config.as_deref().map_or(Ok(given.clone()), |path| Config::read(path)?.overridden_by(&given))
    }

    /// Like `config`, for work on one code, which may be entry `index` of a programmable core's table.
    pub fn config_of_code(&self, hardware: &HardwareOptions, index: Option<usize>) -> Result<Config> {
        let given = self.given(hardware, &CoreOptions::default());
        let stored = |path| Config::read(path)?.overridden_for_entry(&given, index);
        self.config.as_deref().map_or(Ok(given.clone()), stored)
    }

    /// Guards the files that these options name from being written.
    pub fn claims(&self) -> Claims {
        self.claims_with(&HardwareOptions::default())
    }

    fn claims_with(&self, hardware: &HardwareOptions) -> Claims {
        // A pipe cannot be read a second time.
        let stored =
            self.config.as_deref().filter(|path| path.is_file()).and_then(|path| Config::read(path).ok());
        let given = self.given(hardware, &CoreOptions::default());
        let inputs =
            [stored.unwrap_or_default().inputs(), given.inputs(), Vec::from_iter(self.config.clone())];
        Claims::reading(inputs.concat())
    }

    /// The core that `config` describes, and its warnings.
    pub fn checked(&self, config: &Config) -> Result<CoreSpec> {
        let core = config.core_spec()?;
        if !config.sections().any(|code| matches!(code.frozen, Some(Source::File(_)))) {
            warn_unused(&self.files.given(), "without --frozen FILE");
        }
        warn(core.warnings());
        Ok(core)
    }

    /// Prepares to continue `file`. If its `stored` settings lack gain control or a limit on CRC tests, those
    /// stay off unless an option turns them on. If they lack the forks of an SCL engine, it forks on pairs.
    pub fn continue_file(&mut self, file: &Path, stored: &Settings, choice: &DecoderChoice) {
        self.begun_without_gain = (choice.uses_gain() && stored.lack_gain()).then(|| file.into());
        self.begun_without_crc_tests = stored.text("crc-tests").is_none();
        let has_scl = stored.text("engine").is_some_and(|engine| engine == "scl" || engine == "hybrid");
        self.begun_with_pairs = has_scl && stored.text("forks").is_none();
    }

    /// The validated code, in its core.
    pub fn resolve(&self) -> Result<CoreSpec> {
        self.resolve_in(&HardwareOptions::default(), None)
    }

    /// Like `resolve`, with a warning for each option that the chosen decoder does not use.
    pub fn resolve_for(&self, choice: &DecoderChoice) -> Result<CoreSpec> {
        self.resolve().inspect(|core| self.warn_for(choice, core))
    }

    /// Like `resolve`, with the scrambling that `given` and any `--config` ask for.
    pub fn resolve_scrambled(&self, given: &ScramblingOptions) -> Result<Resolved> {
        self.scrambled_in(&HardwareOptions::default(), None, given)
    }

    fn resolve_in(&self, hardware: &HardwareOptions, index: Option<usize>) -> Result<CoreSpec> {
        Ok(self.scrambled_in(hardware, index, &ScramblingOptions::default())?.core)
    }

    fn scrambled_in(
        &self,
        hardware: &HardwareOptions,
        index: Option<usize>,
        given: &ScramblingOptions,
    ) -> Result<Resolved> {
        let mut config = self.config_of_code(hardware, index)?;
        if config.is_receiver() && config.options.nr.is_none() {
            refuse!(
                "a receiver has no code of its own; name a candidate with --nr downlink --a A --e E, or --nr bch"
            );
        }
        if let (Some(file), None) = (&self.begun_without_gain, config.options.gain) {
            note(format_args!(
                "note: {} began without gain control, so this runs with --gain off",
                file.display()
            ));
            config.options.gain = Some(Gain::Off);
        }
        if self.begun_without_crc_tests {
            config.options.crc_tests.get_or_insert(CrcTests(None));
        }
        if self.begun_with_pairs && config.options.leaf.is_none() {
            config.options.forks.get_or_insert(Forks::Pairs);
        }
        let core = self.checked(&config)?;
        if let (None, Some(first)) = (index, config.hardware.described(None)) {
            note(format_args!("using entry {first} of the table: {}", core.spec().describe()));
        }
        let core = index.map_or(Ok(core.clone()), |index| core.with_entry(index))?;
        let scrambling = config.scrambling.clone().overlaid(given.clone()).resolve(core.spec())?;
        Ok(Resolved { core, scrambling, is_receiver: config.is_receiver() })
    }

    fn warn_for(&self, choice: &DecoderChoice, core: &CoreSpec) {
        let unused = choice.unused(&self.options, core.spec());
        warn_unused(&unused, format_args!("with --decoder {}", choice.decoder));
    }
}

impl TimedArgs {
    pub fn claims(&self) -> Claims {
        self.code.claims_with(&self.hardware)
    }

    /// The validated decoder, in the core whose cycles are reported.
    pub fn resolve_for(&self, choice: &DecoderChoice) -> Result<CoreSpec> {
        self.resolve_timed(choice).inspect(|core| self.code.warn_for(choice, core))
    }

    /// Like `resolve_for`, for a caller that warns of the decoder's unused options itself.
    pub fn resolve_timed(&self, choice: &DecoderChoice) -> Result<CoreSpec> {
        let resolved = self.resolve_scrambled(choice, &ScramblingOptions::default())?;
        if resolved.is_receiver && choice.has_verilog() {
            note(format_args!(
                "note: the cycles are those of a decoder for this one format; the receiver's datasheet has its own"
            ));
        }
        Ok(resolved.core)
    }

    /// The same, with the scrambling that `given` and any `--config` ask for.
    pub fn resolve_scrambled(&self, choice: &DecoderChoice, given: &ScramblingOptions) -> Result<Resolved> {
        if !choice.has_verilog() && self.hardware != HardwareOptions::default() {
            warn([format!(
                "the hardware's shape has no effect with --decoder {}, which has no cycles",
                choice.decoder
            )]);
        }
        self.code.scrambled_in(&self.hardware, self.index, given)
    }
}
