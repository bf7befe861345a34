//! Mori chamber data and minimal model programs, as the package's classes.

use crate::errors::INTERNAL;
use crate::parts::{Class, Object, classes, fraction, list, make, number};
use moriscope::parts::{MoriData, OuterWall};
use moriscope::{Explanation, Int, ProgramStep};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// `formula` makes that of a base, from its position.
pub fn mori_data<'py>(
    py: Python<'py>,
    data: MoriData,
    formula: impl Fn(usize) -> Object<'py>,
) -> Object<'py> {
    let (numbers, flops) = (PyDict::new(py), PyDict::new(py));
    for (a, matrix) in data.intersection_numbers().iter().enumerate() {
        for (b, row) in matrix.iter().enumerate().skip(a) {
            let mut entries = row.iter().enumerate().skip(b).filter(|own| *own.1 != Int::from(0));
            entries.try_for_each(|(c, entry)| numbers.set_item((a, b, c), number(entry)))?;
        }
    }
    data.flops().try_for_each(|(curve, count)| flops.set_item(Class(curve), number(count)))?;
    let walls = list(data.walls().map(|(curve, wall)| {
        let (kind, divisor, counts, reflection) = match wall {
            OuterWall::Contraction { divisor } => ("contraction", Some(Class(divisor)), None, None),
            OuterWall::SymmetricFlop { counts, reflection } => {
                ("symmetric_flop", None, Some(Class(counts)), Some(classes(reflection)))
            }
            _ => ("fibration", None, None, None),
        };
        make(py, "OuterWall", (Class(curve), kind, divisor, counts, reflection))
    }))?;
    let bases = list(data.bases().enumerate().map(|(index, (dimension, equations, _))| {
        make(py, "FibrationBase", (dimension, classes(equations), formula(index)?))
    }))?;
    let second_chern = data.second_chern();
    let fields = (
        Class(data.ample()),
        numbers,
        Class(&second_chern),
        Class(data.height()),
        flops,
        walls,
        data.generators().map(classes).collect::<Vec<_>>(),
        bases,
        data.is_closed(),
        data.rays().map(Class).collect::<Vec<_>>(),
    );
    make(py, "MoriData", fields)
}

pub fn explanation<'py>(py: Python<'py>, own: &Explanation) -> Object<'py> {
    let steps = list(own.steps.iter().map(|step| match step {
        ProgramStep::Flop { curve, count, proved } => {
            make(py, "FlopStep", (Class(curve), number(count), *proved))
        }
        ProgramStep::Subtraction { divisor, times, curve, proved } => {
            make(py, "SubtractionStep", (Class(divisor), number(times), Class(curve), *proved))
        }
        ProgramStep::Symmetry { class } => make(py, "SymmetryStep", (Class(class),)),
        other => Err(INTERNAL.of(py, format_args!("no class stands for the step: {other}"))),
    }))?;
    let volume = own.volume.as_ref().map(|volume| fraction(py, volume)).transpose()?;
    let (movable, h0) = (own.movable.as_deref().map(Class), own.h0.as_ref().map(number));
    let fields = (Class(&own.class), steps, movable, volume, h0, own.proved, own.to_string());
    make(py, "Explanation", fields)
}
