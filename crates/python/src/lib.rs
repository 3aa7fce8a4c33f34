//! The native module of the Python package: plain data in, plain data out. `_native.pyi` has its types.

mod answers;
mod commands;
mod errors;
mod input;
mod job;
mod object;
mod pools;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::commands::{answer, equations, perform, plot, run_program};
    #[pymodule_export]
    use crate::input::Input;
    #[pymodule_export]
    use crate::job::Ticket;
    #[pymodule_export]
    use crate::object::Object;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
