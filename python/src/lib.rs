//! The native part of the Python package: the library's calls, off the GIL, on plain data.
//!
//! `python/moriscope` gives them their names and checks their arguments, and `_native.pyi` there
//! has their types.

mod convert;
mod errors;
mod model;
mod mori_data;
mod parts;
mod probe;
mod survey;
mod table;
mod variety;
mod work;

use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| moriscope::cli::main_with(arguments));
    // A Rust program does this as it ends, and is as silent if the reader has left.
    let _ = std::io::stdout().flush();
    (0..2).find(|&code| status == ExitCode::from(code)).unwrap_or(2)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_class::<model::Model>()?;
    module.add_class::<probe::Values>()?;
    module.add_class::<survey::Survey>()?;
    module.add_class::<table::Table>()?;
    module.add_class::<variety::Geometry>()?;
    module.add_class::<variety::Variety>()
}
