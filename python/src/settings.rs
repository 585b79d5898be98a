//! Turns a dictionary of plain Python values into the keys of a `polargen.toml`.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};
use toml::{Table, Value};

pub fn table(settings: &Bound<PyDict>) -> PyResult<Table> {
    let setting = |(key, given): (Bound<PyAny>, Bound<PyAny>)| {
        let key: String = key.extract()?;
        value(&key, &given).map(|value| (key, value))
    };
    settings.iter().map(setting).collect()
}

fn value(key: &str, given: &Bound<PyAny>) -> PyResult<Value> {
    let refusal = |remedy| PyValueError::new_err(format!("{}={given:?}: {remedy}", key.replace('-', "_")));
    if given.is_instance_of::<PyBool>() {
        given.extract().map(Value::Boolean)
    } else if given.is_instance_of::<PyInt>() {
        given.extract().map(Value::Integer).map_err(|_| refusal("the number is too large; lower it"))
    } else if given.is_instance_of::<PyFloat>() {
        given.extract().map(Value::Float)
    } else if given.is_instance_of::<PyString>() {
        given.extract().map(Value::String).map_err(|_| refusal("give text that is valid Unicode"))
    } else if let Ok(items) = given.cast::<PyList>() {
        items.iter().map(|item| value(key, &item)).collect::<PyResult<_>>().map(Value::Array)
    } else if let Ok(settings) = given.cast::<PyDict>() {
        table(settings).map(Value::Table)
    } else {
        Err(refusal("give a number, a text, True or False, or a list of those"))
    }
}
