//! The table of a geometry on a box, streamed as plain CSV.

use super::error::Fault;
use super::{Geometry, GeometryError};
use crate::algebra::{HilbertSeries, Int, Vector, vector};
use crate::model::{Chamber, Model, Status};
use crate::table::ClassBox;
use num_traits::Signed;
use rayon::prelude::*;
use std::io::{self, Write};

const MAX_ROWS: u64 = 10_000_000_000;
/// Up to this many cells, expanding the Hilbert series is quicker than finding the formulae.
const FEW_CELLS: usize = 200_000;
/// The most cells to expand where no formula is to be had: about 800 MB.
const MOST_CELLS: usize = 50_000_000;
const ROWS_PER_TASK: u64 = 8192;
const TASKS_PER_ROUND: u64 = 32;

/// A geometry that is ready to give h0 on the classes of one box.
pub struct Tabulation {
    header: String,
    /// The least and greatest value of every coordinate.
    ranges: Vec<(i64, i64)>,
    rows: u64,
    values: Values,
}

enum Values {
    Counted(HilbertSeries),
    Formulae(Box<Model>),
}

impl Geometry {
    pub(crate) fn tabulate(&self, region: &ClassBox) -> Result<Tabulation, GeometryError> {
        let frame = &self.description.frame;
        let whole = |cause: String| self.document.blame(Fault::new("", cause));
        region.check_group(frame.group.rank, &frame.torsion).map_err(whole)?;
        let rows = region.size().filter(|&rows| rows <= MAX_ROWS);
        let rows =
            rows.ok_or_else(|| whole(format!("the box has more than {MAX_ROWS} classes")))?;
        let residues = frame.torsion.iter().map(|&order| (0, i64::from(order) - 1));
        Ok(Tabulation {
            header: format!("{},h0\n", frame.variables.join(",")),
            ranges: region.bounds().iter().copied().chain(residues).collect(),
            values: self.values(region).map_err(|fault| self.document.blame(fault))?,
            rows,
        })
    }

    fn values(&self, region: &ClassBox) -> Result<Values, Fault> {
        let formulae = |model| Values::Formulae(Box::new(model));
        let Some(ring) = &self.description.cox else { return self.derive().map(formulae) };
        if let Some(counts) = ring.series(region.bounds(), FEW_CELLS) {
            return Ok(Values::Counted(counts));
        }
        let is_total = |model: &Model| {
            model.complete && model.faces.iter().all(|face| face.status == Status::Confirmed)
        };
        let cause = match self.derive() {
            Ok(model) if is_total(&model) => return Ok(formulae(model)),
            Ok(_) => "the formulae are not proved for every class".to_owned(),
            Err(fault) => fault.cause,
        };
        let counts = ring.series(region.bounds(), MOST_CELLS).map(Values::Counted);
        counts.ok_or(Fault::new("cox", format!("the box reaches too far to count in, and {cause}")))
    }
}

impl Tabulation {
    /// Writes the rows in lexicographic order. Gives the number of classes that were left out
    /// because the geometry does not determine them.
    pub fn write(&self, mut writer: impl Write) -> io::Result<u64> {
        writer.write_all(self.header.as_bytes())?;
        let (tasks, mut left_out) = (self.rows.div_ceil(ROWS_PER_TASK), 0);
        for first in (0..tasks).step_by(TASKS_PER_ROUND as usize) {
            let round = (first..tasks.min(first + TASKS_PER_ROUND)).into_par_iter();
            for part in round.map(|task| self.part(task * ROWS_PER_TASK)).collect::<Vec<_>>() {
                let (text, missing) = part?;
                writer.write_all(&text)?;
                left_out += missing;
            }
        }
        writer.flush().map(|()| left_out)
    }

    /// The text of one task's rows, and the number that it leaves out.
    fn part(&self, first: u64) -> io::Result<(Vec<u8>, u64)> {
        let (mut text, mut missing, mut hint) = (Vec::new(), 0, None);
        let mut class = vec![0; self.ranges.len()];
        let mut exact: Vector = vector::zero(class.len());
        for row in first..self.rows.min(first + ROWS_PER_TASK) {
            let mut rest = row;
            for (axis, &(low, high)) in self.ranges.iter().enumerate().rev() {
                let length = high.abs_diff(low) + 1;
                (rest, class[axis]) = (rest / length, low + (rest % length) as i64);
                exact[axis] = class[axis].into();
            }
            let value = match &self.values {
                Values::Counted(counts) => Some(counts.at(&class)),
                Values::Formulae(model) => value(model, &exact, &mut hint),
            };
            let Some(value) = value else {
                missing += 1;
                continue;
            };
            if value.is_negative() {
                let class = vector::show(&exact);
                let cause =
                    format!("the geometry gives h0 = {value} at {class}, which no variety has");
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            class.iter().try_for_each(|coordinate| write!(text, "{coordinate},"))?;
            writeln!(text, "{value}")?;
        }
        Ok((text, missing))
    }
}

/// h0 of a class. Rows come in runs that share a chamber, so the last one is tried first.
fn value<'a>(model: &'a Model, class: &[Int], hint: &mut Option<&'a Chamber>) -> Option<Int> {
    let holds = |chamber: &&Chamber| chamber.cone.contains_strictly(class);
    if model.effective_facets.iter().any(|form| vector::dot(form, class).is_negative()) {
        return Some(Int::ZERO);
    }
    *hint = hint.filter(holds).or_else(|| model.chambers.iter().find(holds));
    match hint {
        Some(chamber) => chamber.formula.integer_at(class),
        None => model.evaluate(class).h0,
    }
}
