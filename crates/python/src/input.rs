//! Inputs, from text, files and arrays.

use std::fs::File;
use std::path::PathBuf;

use pyo3::prelude::*;

use crate::errors::exception;

/// The doubles in a buffer, in this machine's byte order.
pub(crate) fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}

/// The degrees, control points and weights of a patch.
type Net = (Vec<usize>, Vec<Vec<f64>>, Vec<f64>);

#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Input(pub(crate) implicitize::Input);

#[pymethods]
impl Input {
    #[staticmethod]
    fn of_bytes(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }

    #[staticmethod]
    fn of_file(path: PathBuf) -> Self {
        let name = path.display().to_string();
        Self(implicitize::Input::stream(move || File::open(&path)).named(name))
    }

    #[staticmethod]
    fn of_rows(values: &[u8], width: usize) -> Self {
        Self(implicitize::Input::points(doubles(values), width))
    }

    #[staticmethod]
    fn of_patches(py: Python<'_>, nets: Vec<Net>) -> PyResult<Self> {
        let nets =
            nets.iter().map(|(degrees, points, weights)| (&degrees[..], &points[..], &weights[..]));
        implicitize::Input::beziers(nets).map(Self).map_err(|error| exception(py, &error))
    }

    #[staticmethod]
    fn looks_like_path(text: &str) -> bool {
        implicitize::Input::looks_like_path(text)
    }
}
