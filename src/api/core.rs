//! A validated core, from which both the Verilog and the model come.

use std::path::Path;

use super::{Model, refuse_nan};
use crate::code::Scrambling;
use crate::config::Config;
use crate::core::sideband::{Part, Word};
use crate::core::{CoreSpec, Estimate, Port};
use crate::error::{Result, refuse};
use crate::package::{self, FalseAlarms};
use crate::receiver::Receiver;
use crate::spec::Spec;

/// A validated code and decoder, from which Verilog and model both derive. The code of a
/// programmable core is its first preloaded entry, until [`Core::with_entry`] chooses another. That of a 5G receiver
/// is the candidate that `nr` names, or else the broadcast channel.
#[derive(Clone, Debug)]
pub struct Core {
    pub(crate) spec: CoreSpec,
    /// The code of the frames that are encoded, decoded and simulated. The Verilog does not depend on it.
    pub(super) code: Spec,
    pub(super) receiver: Option<Receiver>,
    pub(super) scrambling: Scrambling,
    pub(super) config: Config,
    warnings: Vec<String>,
}

/// A field of a frame's settings, or of a result's status.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The field's name, such as `tag` or `framing_error`.
    pub name: String,
    /// The position of its lowest bit.
    pub low: usize,
    /// Its width.
    pub bits: usize,
}

/// Cores are equal however their settings were written.
impl PartialEq for Core {
    fn eq(&self, other: &Self) -> bool {
        (&self.spec, &self.code, &self.receiver, &self.scrambling)
            == (&other.spec, &other.code, &other.receiver, &other.scrambling)
    }
}

impl Core {
    fn new(config: Config) -> Result<Self> {
        let spec = config.core_spec()?;
        let (receiver, scrambling) = (Receiver::of(&config)?, config.scrambling.resolve(spec.spec())?);
        Ok(Self { warnings: spec.warnings(), code: spec.spec().clone(), spec, receiver, scrambling, config })
    }

    /// The core that the text of a `polargen.toml` describes. Its keys are the command line's
    /// options, and all are optional.
    pub fn from_toml(settings: &str) -> Result<Self> {
        Self::new(Config::parse(settings, "the settings")?)
    }

    /// The core that a `polargen.toml` describes, such as the one in a generated folder.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::new(Config::read(path.as_ref())?)
    }

    /// The core that these keys of a `polargen.toml` describe. An error names the key instead of a line.
    pub fn from_table(settings: &toml::Table) -> Result<Self> {
        Self::new(Config::from_table(settings)?)
    }

    /// The text from which [`Core::from_toml`] makes this core again. It names no other file. It leaves out any
    /// later choice of a code or of RNTIs, which [`Core::code_settings`] and [`Core::rntis`] give.
    pub fn to_toml(&self) -> Result<String> {
        self.config.portable_text(&self.spec)
    }

    /// The name of the top module.
    pub fn name(&self) -> &str {
        self.spec.name()
    }

    /// K, or A for a 5G NR format.
    pub fn payload_bits(&self) -> usize {
        self.code.chain().payload_bits()
    }

    /// The code bits of a frame: E, which is N without rate matching. A frame has one LLR for each.
    pub fn code_bits(&self) -> usize {
        self.code.chain().transmitted_bits()
    }

    /// The RNTIs that a 5G NR downlink frame may have: `rnti`, and then `other-rntis`. Other codes have none.
    pub fn rntis(&self) -> Vec<u16> {
        self.code.rntis()
    }

    /// The ports of the top module, in the order of its declaration.
    ///
    /// ```
    /// let ports = polargen::Core::from_toml("n = 64\nlanes = 4")?.ports();
    /// let llrs = ports.iter().find(|port| port.name == "s_axis_tdata").unwrap();
    /// assert_eq!((llrs.is_input, llrs.bits), (true, 32));
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn ports(&self) -> Vec<Port> {
        self.receiver.as_ref().map_or_else(|| self.spec.ports(), Receiver::ports)
    }

    /// The fields of a frame's settings, from bit 0 of `s_axis_tuser` or of the in-band header. A 5G receiver takes
    /// commands instead, and has none.
    ///
    /// ```
    /// let fields = polargen::Core::from_toml("n = 64\nentries = 2")?.user_fields();
    /// assert_eq!((fields[1].name.as_str(), fields[1].low, fields[1].bits), ("entry", 8, 8));
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn user_fields(&self) -> Vec<Field> {
        self.fields(&self.spec.user_word())
    }

    /// The same for a result's status, in `m_axis_tuser` or in the in-band trailer.
    pub fn status_fields(&self) -> Vec<Field> {
        self.fields(&self.spec.status_word())
    }

    fn fields(&self, word: &Word) -> Vec<Field> {
        let parts =
            word.parts().iter().filter(|(part, _)| self.receiver.is_none() && *part != Part::Reserved);
        parts
            .map(|&(part, bits)| Field { name: part.constant().to_lowercase(), low: word.low(part), bits })
            .collect()
    }

    /// The size and the worst latency that `polargen --out` prints. It runs no synthesis.
    ///
    /// ```
    /// let parallel = polargen::Core::from_toml("n = 256")?.estimate();
    /// let folded = polargen::Core::from_toml("n = 256\npes = 8")?.estimate();
    /// assert!(folded.luts < parallel.luts && folded.worst_cycles > parallel.worst_cycles);
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn estimate(&self) -> Estimate {
        self.receiver.as_ref().map_or_else(|| Estimate::new(&self.spec), Receiver::estimate)
    }

    /// What the settings allow but probably do not mean.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the folder that `polargen --out` writes. It replaces only files that polargen made.
    /// One that was edited since is kept as `NAME.orig-N`, with a warning on standard error.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let warnings = package::generate(&self.config, &self.spec)?.write(folder.as_ref())?;
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(())
    }

    /// Like [`Core::write`], but it prints nothing, and returns every warning that `polargen --out` would give.
    pub fn generate(&self, folder: impl AsRef<Path>) -> Result<Vec<String>> {
        let of_files = package::generate(&self.config, &self.spec)?.write(folder.as_ref())?;
        Ok([self.warnings.clone(), of_files, hardware_warnings(&self.spec)].concat())
    }

    /// Every module of the core in one text.
    pub fn verilog(&self) -> Result<String> {
        let folder = package::generate(&self.config, &self.spec)?;
        Ok(folder.files().filter(|(path, _)| path.starts_with("rtl/")).map(|(_, text)| text).collect())
    }

    /// The code bits for a payload. A bit is a byte that is 0 or 1.
    pub fn encode(&self, payload: &[u8]) -> Result<Vec<u8>> {
        if payload.len() != self.payload_bits() {
            refuse!("the payload has {} bits, but the code takes {}", payload.len(), self.payload_bits());
        }
        if let Some(index) = payload.iter().position(|&bit| bit > 1) {
            refuse!("payload bit {index} is {}; give one bit a byte, as 0 or 1", payload[index]);
        }
        self.scrambling.encode(self.code.chain(), payload)
    }

    /// The integers that the core's input takes for real LLRs: scaled, rounded and saturated.
    pub fn quantise(&self, llrs: &[f32]) -> Result<Vec<i16>> {
        refuse_nan(llrs)?;
        Ok(llrs.iter().map(|&llr| self.code.quantise(llr)).collect())
    }

    /// A bit-true model of the core. Each thread needs its own.
    pub fn model(&self) -> Model {
        Model::new(self.clone())
    }
}

/// What generation says about a core's false alarms and its clock.
pub(crate) fn hardware_warnings(core: &CoreSpec) -> Vec<String> {
    let alarms = core.codes().into_iter().filter_map(|spec| FalseAlarms::new(core, spec).warning(spec));
    let clocks = core.own().engine().known_clock().zip(core.clock_period());
    alarms.chain(clocks.and_then(|(known, period)| known.warning(period))).collect()
}
