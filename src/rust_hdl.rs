//! The core as a block of a [RustHDL](https://docs.rs/rust-hdl) design.

use itertools::Itertools;
use rust_hdl::core::{block, probe};
use rust_hdl::prelude::*;

use crate::core::sideband::{Part, Word};
use crate::error::{Result, refuse};
use crate::{Core, Frame, Model};

/// The ports of a generated core. In Verilog this block is the core itself. In RustHDL's simulator
/// it is the [`Model`]: every output beat is the core's, but not the cycle in which it comes.
///
/// RustHDL fixes widths at compile time, so the type names those of `s_axis_tdata`, `m_axis_tdata`,
/// `s_axis_tuser` and `m_axis_tuser`. The core's datasheet lists them and describes the ports.
#[derive(LogicBlock)]
#[allow(missing_docs, reason = "the ports are in the datasheet")]
pub struct Decoder<const IN: usize, const OUT: usize, const TAG: usize = 8, const STATUS: usize = 48> {
    pub aclk: Signal<In, Clock>,
    pub aresetn: Signal<In, Bit>,
    pub s_axis_tdata: Signal<In, Bits<IN>>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub s_axis_tready: Signal<Out, Bit>,
    pub s_axis_tlast: Signal<In, Bit>,
    pub s_axis_tuser: Signal<In, Bits<TAG>>,
    pub m_axis_tdata: Signal<Out, Bits<OUT>>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    pub m_axis_tlast: Signal<Out, Bit>,
    pub m_axis_tuser: Signal<Out, Bits<STATUS>>,
    // RustHDL takes a field without an underscore for a part of the circuit.
    _verilog: String,
    _model: Model,
    _state: State,
}

/// Loading, decoding and output hold a frame each, as in the core.
#[derive(Default)]
struct State {
    beats: usize,
    llrs: Vec<i16>,
    tag: u64,
    /// The last frame had no `tlast`, so a short packet after it is its overflow.
    unterminated: bool,
    loaded: Option<Job>,
    decoding: Option<Job>,
    leaving: Option<Job>,
}

struct Job {
    payload: Vec<u8>,
    status: u128,
    cycles_left: u64,
    beats_sent: usize,
}

impl Job {
    /// `frame` is `None` after a framing error.
    fn new(frame: Option<Frame>, tag: u64, status: &Word) -> Self {
        let parts = frame.as_ref().map_or(vec![(Part::FramingError, 1)], |frame| {
            let graph = (Part::Graph, frame.graph as u64);
            vec![
                (Part::Good, frame.ok.into()),
                (Part::Scl, frame.scl.into()),
                graph,
                (Part::Iterations, frame.iterations.into()),
                (Part::Confidence, frame.confidence_steps.unwrap_or(0).into()),
            ]
        });
        Self {
            status: status.pack(&parts) | status.pack(&[(Part::Tag, tag)]),
            cycles_left: frame.as_ref().map_or(1, |frame| frame.cycles),
            payload: frame.map(|frame| frame.payload).unwrap_or_default(),
            beats_sent: 0,
        }
    }
}

fn from_bits<const N: usize>(bit: impl Fn(usize) -> bool) -> Bits<N> {
    (0..N).fold(Bits::default(), |bits, i| bits.replace_bit(i, bit(i)))
}

fn field<const N: usize>(bits: &Bits<N>, start: usize, width: usize) -> u64 {
    (start..start + width).rfold(0, |value, i| value << 1 | u64::from(bits.get_bit(i)))
}

impl<const IN: usize, const OUT: usize, const TAG: usize, const STATUS: usize> Decoder<IN, OUT, TAG, STATUS> {
    /// Fails, and names the right type, if the widths are not those of `core`.
    pub fn new(core: &Core) -> Result<Self> {
        let spec = &core.spec;
        if spec.user_bits() != spec.tag_bits() {
            refuse!(
                "{} takes an entry, an RNTI or a budget with each frame, which this block has no ports for; instantiate its Verilog",
                core.name()
            );
        }
        if spec.architecture().in_band {
            refuse!("{} has no tuser, which this block has ports for; instantiate its Verilog", core.name());
        }
        let widths = [spec.input_bits(), spec.output_bits(), spec.tag_bits(), spec.status_word().bits()];
        if widths != [IN, OUT, TAG, STATUS] {
            refuse!("the ports of {} need the type Decoder<{}>", core.name(), widths.iter().format(", "));
        }
        Ok(Self {
            aclk: Signal::default(),
            aresetn: Signal::default(),
            s_axis_tdata: Signal::default(),
            s_axis_tvalid: Signal::default(),
            s_axis_tready: Signal::default(),
            s_axis_tlast: Signal::default(),
            s_axis_tuser: Signal::default(),
            m_axis_tdata: Signal::default(),
            m_axis_tvalid: Signal::default(),
            m_axis_tready: Signal::default(),
            m_axis_tlast: Signal::default(),
            m_axis_tuser: Signal::default(),
            _verilog: core.verilog()?,
            _model: core.model(),
            _state: State::default(),
        })
    }

    fn take_beat(&mut self) {
        let (core, state) = (&self._model.core().spec, &mut self._state);
        if state.beats == 0 {
            state.llrs.clear();
            state.tag = field(&self.s_axis_tuser.val(), 0, TAG);
        }
        let (data, width) = (self.s_axis_tdata.val(), core.lane_bits());
        let signed = |lane| ((field(&data, lane * width, width) << (16 - width)) as i16) >> (16 - width);
        state.llrs.extend((0..core.lanes()).map(signed));
        state.beats += 1;

        let (complete, last) = (state.beats == core.input_beats(), self.s_axis_tlast.val());
        if !complete && !last {
            return;
        }
        if complete || !state.unterminated {
            state.llrs.truncate(self._model.core().code_bits());
            let status = self._model.core().spec.status_word();
            let frame = (complete && last).then(|| self._model.decode_quantised(&state.llrs));
            state.loaded =
                Some(Job::new(frame.map(|frame| frame.expect("the frame is whole")), state.tag, &status));
        }
        (state.beats, state.unterminated) = (0, !last);
    }

    fn clock(&mut self) {
        if self.s_axis_tvalid.val() && self._state.loaded.is_none() {
            self.take_beat();
        }
        let (state, beats) = (&mut self._state, self._model.core().spec.output_beats());
        if let Some(job) = &mut state.leaving {
            job.beats_sent += usize::from(self.m_axis_tready.val());
        }
        state.leaving.take_if(|job| job.beats_sent == beats);
        if let Some(job) = &mut state.decoding {
            job.cycles_left = job.cycles_left.saturating_sub(1);
        }
        if state.leaving.is_none() {
            state.leaving = state.decoding.take_if(|job| job.cycles_left == 0);
        }
        if state.decoding.is_none() {
            state.decoding = state.loaded.take();
        }
    }

    fn drive_outputs(&mut self) {
        self.m_axis_tvalid.next = self._state.leaving.is_some();
        if let Some(job) = &self._state.leaving {
            self.m_axis_tdata.next = from_bits(|i| job.payload.get(job.beats_sent * OUT + i) == Some(&1));
            self.m_axis_tlast.next = job.beats_sent + 1 == self._model.core().spec.output_beats();
            self.m_axis_tuser.next = from_bits(|i| job.status >> i & 1 == 1);
        }
    }
}

impl<const IN: usize, const OUT: usize, const TAG: usize, const STATUS: usize> Logic
    for Decoder<IN, OUT, TAG, STATUS>
{
    fn update(&mut self) {
        if self.aclk.pos_edge() {
            match self.aresetn.val() {
                true => self.clock(),
                false => self._state = State::default(),
            }
            self.drive_outputs();
        }
        self.s_axis_tready.next = self.aresetn.val() && self._state.loaded.is_none();
    }

    fn connect(&mut self) {
        self.s_axis_tready.connect();
        self.m_axis_tdata.connect();
        self.m_axis_tvalid.connect();
        self.m_axis_tlast.connect();
        self.m_axis_tuser.connect();
    }

    fn hdl(&self) -> Verilog {
        let ports = self._model.core().ports().into_iter().map(|port| format!(".{0}({0})", port.name));
        let name = self._model.core().name();
        Verilog::Wrapper(Wrapper {
            code: format!("{name} core (\n{}\n);", ports.format(",\n")),
            // RustHDL emits this once for each instance.
            cores: format!("\n`ifndef {name}_MODULES\n`define {name}_MODULES\n{}`endif\n", self._verilog),
        })
    }
}
