//! Integers, lists of classes and options, between Python and the library.

use crate::errors::INPUT;
use moriscope::{FitOptions, Int, Monitor};
use num_bigint::BigInt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use rayon::prelude::*;
use std::time::Duration;

/// An integer of any size from Python. Small ones are not copied through a big one.
pub struct Whole(pub Int);

impl FromPyObject<'_, '_> for Whole {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Whole> {
        let small = object.extract::<i64>().map(Int::from);
        small.or_else(|_| object.extract::<BigInt>().map(Int::from)).map(Whole)
    }
}

/// An integer on its way to Python. The work's threads make it, and leave little for the GIL.
pub enum Value {
    Wide(i128),
    Big(Box<BigInt>),
}

impl From<Int> for Value {
    fn from(number: Int) -> Value {
        if let Some(small) = number.to_i64() {
            return Value::Wide(small.into());
        }
        let big = BigInt::from(&number);
        i128::try_from(&big).map_or_else(|_| Value::Big(big.into()), Value::Wide)
    }
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyInt;
    type Output = Bound<'py, PyInt>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Value::Wide(wide) if let Ok(small) = i64::try_from(wide) => {
                Ok(small.into_pyobject(py)?)
            }
            Value::Wide(wide) => Ok(wide.into_pyobject(py)?),
            Value::Big(big) => (*big).into_pyobject(py),
        }
    }
}

pub fn ints(class: Vec<Whole>) -> Vec<Int> {
    class.into_iter().map(|entry| entry.0).collect()
}

pub fn values(class: Vec<Int>) -> Vec<Value> {
    class.into_iter().map(Value::from).collect()
}

/// The coordinates of many classes, one class after another.
pub enum Classes {
    /// 64-bit integers in the machine's byte order, as NumPy holds them.
    Packed(Vec<u8>),
    Listed(Vec<Int>),
}

impl FromPyObject<'_, '_> for Classes {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Classes> {
        match object.cast::<PyBytes>() {
            Ok(bytes) => Ok(Classes::Packed(bytes.as_bytes().to_vec())),
            Err(_) => Ok(Classes::Listed(ints(object.extract()?))),
        }
    }
}

impl Classes {
    /// `answer` on each class, with at most `per_task` in a thread's hands. After an interruption
    /// the rest get no answer.
    pub fn map<T: Send>(
        &self,
        (width, per_task): (usize, usize),
        monitor: &Monitor,
        answer: impl Fn(&[Int]) -> Option<T> + Sync,
    ) -> Vec<Option<T>> {
        let answer = |class: &[Int]| if monitor.is_interrupted() { None } else { answer(class) };
        let unpacked = |class: &mut Vec<Int>, bytes: &[u8]| {
            class.clear();
            class.extend(
                bytes.as_chunks().0.iter().map(|&word| Int::from(i64::from_ne_bytes(word))),
            );
            answer(class)
        };
        match self {
            Classes::Packed(bytes) => {
                let classes = bytes.par_chunks_exact(size_of::<i64>() * width);
                classes.with_max_len(per_task).map_init(Vec::new, unpacked).collect()
            }
            Classes::Listed(all) => {
                all.par_chunks_exact(width).with_max_len(per_task).map(answer).collect()
            }
        }
    }
}

/// The dimension, whether the variety is Calabi–Yau, and the time limit in seconds.
#[derive(FromPyObject)]
pub struct Hints(Option<usize>, bool, Option<f64>);

impl Hints {
    /// The options of a fit, with no monitor yet.
    pub fn options(self, py: Python<'_>) -> PyResult<FitOptions> {
        let limit = self.2.map(Duration::try_from_secs_f64).transpose();
        let mut options = FitOptions::default();
        (options.dimension, options.calabi_yau) = (self.0, self.1);
        options.time_limit = limit.map_err(|cause| INPUT.of(py, cause))?;
        Ok(options)
    }
}
