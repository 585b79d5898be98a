//! The model, which decodes a batch into one array for each field of the results.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};

use numpy::{IntoPyArray, PyReadonlyArray1};
use polargen::{Frame, Llrs};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::batch::{Batch, room_for};
use crate::core::Core;
use crate::exception;

/// The caller lets one thread at a time use a model.
#[pyclass(module = "polargen._native")]
pub struct Model {
    /// The mutex only makes the class `Sync`, as Python requires.
    model: Mutex<polargen::Model>,
    budget: Option<u32>,
}

#[derive(FromPyObject)]
enum LlrArray<'py> {
    F32(PyReadonlyArray1<'py, f32>),
    F64(PyReadonlyArray1<'py, f64>),
    Quantised(PyReadonlyArray1<'py, i16>),
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, core: &Core) -> Self {
        Self { model: Mutex::new(py.detach(|| core.0.model())), budget: None }
    }

    fn decode<'py>(
        &mut self,
        llrs: LlrArray<'py>,
        budget: Option<u32>,
        threads: Option<NonZero<usize>>,
        report: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let model = self.model.get_mut().unwrap_or_else(PoisonError::into_inner);
        if budget != self.budget {
            model.set_budget(budget).map_err(exception)?;
            self.budget = budget;
        }
        let llrs = match &llrs {
            LlrArray::F32(array) => Llrs::F32(array.as_slice()?),
            LlrArray::F64(array) => Llrs::F64(array.as_slice()?),
            LlrArray::Quantised(array) => Llrs::Quantised(array.as_slice()?),
        };
        let (frames, rntis) = (llrs.count() / model.core().code_bits(), model.core().rntis());
        let payload = room_for(frames * model.core().payload_bits())?;
        let mut columns = Columns { payload, ..Columns::default() };
        Batch::run(frames, report, |batch| {
            let keep = |frame| {
                columns.push(&frame, &rntis);
                batch.count_frame();
            };
            model.decode_batch(llrs, threads, || batch.should_stop(), keep)
        })?;
        columns.into_arrays(report.py())
    }
}

#[derive(Default)]
struct Columns {
    payload: Vec<u8>,
    ok: Vec<bool>,
    graph: Vec<i32>,
    iterations: Vec<i32>,
    cycles: Vec<i32>,
    /// Indices into `engine_names`.
    engine: Vec<u8>,
    engine_names: Vec<&'static str>,
    rnti: Vec<i32>,
    confidence: Vec<f64>,
    mib: Vec<u8>,
    sfn: Vec<i32>,
    half_frame: Vec<i32>,
    k_ssb_msb: Vec<i32>,
    ssb_index: Vec<i32>,
}

impl Columns {
    fn push(&mut self, frame: &Frame, rntis: &[u16]) {
        let saturated = |count: u64| i32::try_from(count).unwrap_or(i32::MAX);
        self.payload.extend_from_slice(&frame.payload);
        self.ok.push(frame.ok);
        self.graph.push(saturated(frame.graph as u64));
        self.iterations.push(saturated(frame.iterations.into()));
        self.cycles.push(saturated(frame.cycles));
        let engine =
            self.engine_names.iter().position(|&name| name == frame.engine.name()).unwrap_or_else(|| {
                self.engine_names.push(frame.engine.name());
                self.engine_names.len() - 1
            });
        self.engine.push(engine as u8);
        self.rnti.push(rntis.get(frame.rnti).filter(|_| frame.ok).map_or(-1, |&rnti| rnti.into()));
        self.confidence.push(frame.confidence().unwrap_or(-1.0));
        let block = frame.broadcast;
        self.mib.extend(block.map(|block| block.mib).unwrap_or_default());
        self.sfn.push(block.map_or(-1, |block| block.sfn.into()));
        self.half_frame.push(block.map_or(-1, |block| block.half_frame.into()));
        self.k_ssb_msb.push(block.map_or(-1, |block| block.k_ssb_msb.into()));
        self.ssb_index.push(block.map_or(-1, |block| block.ssb_index.into()));
    }

    fn into_arrays(self, py: Python) -> PyResult<Bound<PyDict>> {
        let arrays = PyDict::new(py);
        macro_rules! add {
            ($($column:ident)*) => { $(arrays.set_item(stringify!($column), self.$column.into_pyarray(py))?;)* };
        }
        add!(payload ok graph iterations cycles engine rnti confidence mib sfn half_frame k_ssb_msb ssb_index);
        arrays.set_item("engine_names", self.engine_names)?;
        Ok(arrays)
    }
}
