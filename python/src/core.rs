//! A core: its description, its Verilog and its encoder.

use std::num::NonZero;
use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::batch::{Batch, room_for};
use crate::{exception, settings};

#[pyclass(frozen, eq, module = "polargen._native")]
#[derive(PartialEq)]
pub struct Core(pub polargen::Core);

impl Core {
    /// Makes a core without the interpreter lock, as ranking the graphs of a code can take a second.
    fn made(py: Python, make: impl FnOnce() -> polargen::Result<polargen::Core> + Send) -> PyResult<Self> {
        py.detach(make).map(Self).map_err(exception)
    }
}

fn fields(fields: Vec<polargen::Field>) -> Vec<(String, usize, usize)> {
    fields.into_iter().map(|field| (field.name, field.low, field.bits)).collect()
}

#[pymethods]
impl Core {
    #[staticmethod]
    fn from_file(py: Python, path: PathBuf) -> PyResult<Self> {
        Self::made(py, || polargen::Core::from_file(path))
    }

    #[staticmethod]
    fn from_toml(py: Python, text: &str) -> PyResult<Self> {
        Self::made(py, || polargen::Core::from_toml(text))
    }

    #[staticmethod]
    fn from_settings(settings: &Bound<PyDict>) -> PyResult<Self> {
        let table = settings::table(settings)?;
        Self::made(settings.py(), || polargen::Core::from_table(&table))
    }

    fn with_entry(&self, index: usize) -> PyResult<Self> {
        self.0.with_entry(index).map(Self).map_err(exception)
    }

    fn with_code(&self, settings: &Bound<PyDict>) -> PyResult<Self> {
        let table = settings::table(settings)?;
        Self::made(settings.py(), || self.0.with_code(&table))
    }

    fn with_rntis(&self, rntis: Vec<u16>) -> PyResult<Self> {
        self.0.with_rntis(&rntis).map(Self).map_err(exception)
    }

    fn to_toml(&self) -> PyResult<String> {
        self.0.to_toml().map_err(exception)
    }

    /// The settings that `with_code` takes, as a JSON object.
    fn code_json(&self) -> PyResult<Option<String>> {
        let settings = self.0.code_settings().map_err(exception)?;
        Ok(settings.map(|settings| serde_json::to_string(&settings).expect("settings are plain values")))
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn payload_bits(&self) -> usize {
        self.0.payload_bits()
    }

    fn code_bits(&self) -> usize {
        self.0.code_bits()
    }

    fn entries(&self) -> Vec<usize> {
        self.0.entries()
    }

    fn rntis(&self) -> Vec<u16> {
        self.0.rntis()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn ports(&self) -> Vec<(String, bool, usize)> {
        self.0.ports().into_iter().map(|port| (port.name, port.is_input, port.bits)).collect()
    }

    fn user_fields(&self) -> Vec<(String, usize, usize)> {
        fields(self.0.user_fields())
    }

    fn status_fields(&self) -> Vec<(String, usize, usize)> {
        fields(self.0.status_fields())
    }

    fn estimate_json(&self, py: Python) -> String {
        serde_json::to_string(&py.detach(|| self.0.estimate())).expect("an estimate is plain values")
    }

    fn generate(&self, py: Python, folder: PathBuf) -> PyResult<Vec<String>> {
        py.detach(|| self.0.generate(folder)).map_err(exception)
    }

    fn verilog(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.verilog()).map_err(exception)
    }

    fn encode<'py>(
        &self,
        payload: PyReadonlyArray1<'py, u8>,
        threads: Option<NonZero<usize>>,
        report: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let payload = payload.as_slice()?;
        let frames = payload.len() / self.0.payload_bits();
        let mut code = room_for(frames * self.0.code_bits())?;
        Batch::run(frames, report, |batch| {
            let keep = |bits: Vec<u8>| {
                code.extend_from_slice(&bits);
                batch.count_frame();
            };
            self.0.encode_batch(payload, threads, || batch.should_stop(), keep)
        })?;
        Ok(code.into_pyarray(report.py()))
    }

    fn quantise<'py>(&self, llrs: PyReadonlyArray1<'py, f32>) -> PyResult<Bound<'py, PyArray1<i16>>> {
        let (py, llrs) = (llrs.py(), llrs.as_slice()?);
        let named = |error| exception(polargen::Error::Input(format!("`llrs`: {error}")));
        Ok(py.detach(|| self.0.quantise(llrs)).map_err(named)?.into_pyarray(py))
    }
}
