//! The values of a geometry on a box or a list of classes, streamed as plain CSV.

use crate::algebra::{Int, Vector, vector};
use crate::geometry::{Fault, Geometry, GeometryError};
use crate::limit::Limit;
use crate::table::{TableError, default_names};
use crate::tabulate::{Classes, Omissions, Ranks, Request, Source, Wanted};
use crate::variety::Written;
use num_traits::Signed;
use rayon::prelude::*;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

const MAX_ROWS: u64 = 10_000_000_000;
/// The rows that one thread prints at a time.
const ROWS_PER_TASK: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum TabulateError {
    #[error(transparent)]
    Classes(#[from] TableError),
    #[error(transparent)]
    Output(#[from] io::Error),
    #[error("{0}")]
    Refused(String),
}

/// A geometry that is ready to give the values of some classes.
pub struct Tabulation<'a> {
    geometry: &'a Geometry,
    classes: Classes,
    source: Source,
    wanted: Wanted,
    /// Whether the classes are given, and so are printed, in [`Geometry::file_basis`].
    is_in_file_basis: bool,
}

/// A box leaves out a class that lacks a value, so that it stays a table that `fit` reads.
fn text(
    classes: &[Vector],
    values: &[Vec<Option<Int>>],
    is_box: bool,
) -> Result<Vec<u8>, TabulateError> {
    let mut text = Vec::new();
    for (class, values) in
        classes.iter().zip(values).filter(|row| !is_box || !row.1.contains(&None))
    {
        class.iter().try_for_each(|coordinate| write!(text, "{coordinate},"))?;
        for (index, value) in values.iter().enumerate() {
            if let Some(value) = value.as_ref().filter(|value| value.is_negative()) {
                let class = vector::show(class);
                return Err(TabulateError::Refused(format!(
                    "the geometry gives h{index} = {value} at {class}, which no variety has"
                )));
            }
            value.iter().try_for_each(|value| write!(text, "{value}"))?;
            text.push(if index + 1 == values.len() { b'\n' } else { b',' });
        }
    }
    Ok(text)
}

impl<'a> Tabulation<'a> {
    pub fn new(
        geometry: &'a Geometry,
        classes: Classes,
        request: Request,
    ) -> Result<Tabulation<'a>, GeometryError> {
        let (frame, whole) =
            (&geometry.description.frame, |cause| geometry.document.blame(Fault::new("", cause)));
        let is_in_file_basis = classes.have_rank(geometry.file_basis().len());
        let mut region = None;
        match &classes {
            _ if is_in_file_basis => {}
            Classes::Box(own) => {
                own.check_group(frame.group.rank, &frame.torsion).map_err(whole)?;
                region = Some(own);
            }
            Classes::Written(written) => {
                let check = |class: &Written| geometry.class(class.clone()).map(drop);
                written.iter().try_for_each(check).map_err(whole)?;
            }
            Classes::File(_) | Classes::Coefficients(..) => {}
        }
        if matches!(&classes, Classes::Box(own) if own.size().is_none_or(|rows| rows > MAX_ROWS)) {
            return Err(whole(format!("the box has more than {MAX_ROWS} classes")));
        }
        let source = Source::new(geometry, region, request)?;
        Ok(Tabulation { geometry, classes, source, wanted: request.wanted, is_in_file_basis })
    }

    /// The variety and its engine, if they give the values.
    pub fn ranks(&self) -> Option<&Ranks> {
        if let Source::Ranks(ranks) = &self.source { Some(ranks) } else { None }
    }

    /// Writes the rows in the order of the classes. When the time is up or the limit's monitor is
    /// interrupted, it writes all that is done. The monitor shows how far it is.
    pub fn write(self, mut writer: impl Write, limit: &Limit) -> Result<Omissions, TabulateError> {
        let (frame, is_box) =
            (&self.geometry.description.frame, matches!(self.classes, Classes::Box(_)));
        let last = if self.wanted == Wanted::AllGroups { frame.dimension } else { 0 };
        let groups: String = (0..=last).map(|index| format!(",h{index}")).collect();
        let file_basis = Some(self.geometry.file_basis()).filter(|_| self.is_in_file_basis);
        let names = file_basis.map_or(frame.variables.clone(), |own| default_names(own.len(), &[]));
        writeln!(writer, "{}{groups}", names.join(","))?;
        let (count, mut omissions, mut written) = (self.classes.count(), Omissions::default(), 0);
        for batch in self.classes.batches() {
            if is_box && limit.check().is_err() {
                omissions.late += count.unwrap_or(written) - written;
                break;
            }
            let class = |written: Written| match written {
                Written::Numbers(class) if file_basis.is_some() => Ok(class),
                _ => self.geometry.class(written).map_err(TabulateError::Refused),
            };
            let classes: Vec<Vector> = batch?.into_iter().map(class).collect::<Result<_, _>>()?;
            let images: Option<Vec<Vector>> = file_basis.map(|basis| {
                let image = |class: &Vector| vector::combination(frame.group.width(), class, basis);
                classes.iter().map(|class| frame.group.reduce(image(class))).collect()
            });
            let (done, known) =
                (AtomicU64::new(written), count.unwrap_or(written + classes.len() as u64));
            let show = |done: u64| {
                limit
                    .monitor
                    .iter()
                    .for_each(|own| own.show_step(format!("classes: {done} of {known}")))
            };
            // With many classes left, most are cheaper than a word about them.
            let is_news = |done: &u64| known - done < 1000 || done.is_multiple_of(64);
            show(written);
            let values = self.source.values(
                images.as_ref().unwrap_or(&classes),
                limit,
                &mut omissions,
                &|| {
                    Some(done.fetch_add(1, Ordering::Relaxed) + 1)
                        .filter(is_news)
                        .into_iter()
                        .for_each(show);
                },
            );
            let parts = classes.par_chunks(ROWS_PER_TASK).zip(values.par_chunks(ROWS_PER_TASK));
            for part in
                parts.map(|(classes, values)| text(classes, values, is_box)).collect::<Vec<_>>()
            {
                writer.write_all(&part?)?;
            }
            written += classes.len() as u64;
        }
        writer.flush()?;
        Ok(omissions)
    }
}
