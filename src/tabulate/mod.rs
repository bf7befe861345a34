//! The table of a geometry on a box, streamed as plain CSV.

use crate::algebra::{HilbertSeries, Int, Vector, vector};
use crate::cohomology::{Engine, Settings};
use crate::geometry::{Fault, Geometry, GeometryError};
use crate::model::{Chamber, Model};
use crate::table::ClassBox;
use crate::variety::Variety;
use num_traits::Signed;
use rayon::prelude::*;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

const MAX_ROWS: u64 = 10_000_000_000;
/// Up to this many cells, expanding the Hilbert series is quicker than finding the formulae.
const FEW_CELLS: usize = 200_000;
/// The most cells to expand where no formula is to be had: about 800 MB.
const MOST_CELLS: usize = 50_000_000;
const ROWS_PER_TASK: u64 = 8192;
/// Ranks differ so much in cost that only small tasks keep the threads busy.
const RANKS_PER_TASK: u64 = 16;
const ROWS_PER_ROUND: u64 = 32 * ROWS_PER_TASK;
const RANKS_PER_ROUND: u64 = 256 * RANKS_PER_TASK;

/// What is wanted of each class.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    /// Every h^i, and not only h0.
    pub all_groups: bool,
    /// A second computation, with the next seed and the other side of Serre duality.
    pub check: bool,
    pub settings: Settings,
}

/// The classes that a table lacks.
#[derive(Clone, Debug, Default)]
pub struct Omissions {
    /// The geometry does not determine them, or they are past the budget.
    pub unanswered: u64,
    /// The check could not be done within the budget. These rows are written.
    pub unchecked: u64,
    /// The two computations differ.
    pub contradicted: u64,
    pub first_contradicted: Option<Vector>,
}

/// A geometry that is ready to give h0 on the classes of one box.
pub struct Tabulation {
    header: String,
    /// The least and greatest value of every coordinate.
    ranges: Vec<(i64, i64)>,
    pub rows: u64,
    values: Values,
}

enum Values {
    Counted(HilbertSeries),
    Formulae(Box<Model>),
    Ranks(Box<Ranks>),
}

pub struct Ranks {
    pub variety: Variety,
    pub engine: Engine,
    second: Option<Engine>,
    all_groups: bool,
}

impl Geometry {
    pub(crate) fn tabulate(
        &self,
        region: &ClassBox,
        request: Request,
    ) -> Result<Tabulation, GeometryError> {
        let (description, frame) = (&self.description, &self.description.frame);
        let whole = |cause: String| self.document.blame(Fault::new("", cause));
        region.check_group(frame.group.rank, &frame.torsion).map_err(whole)?;
        let rows = region.size().filter(|&rows| rows <= MAX_ROWS);
        let rows =
            rows.ok_or_else(|| whole(format!("the box has more than {MAX_ROWS} classes")))?;
        let needs_ranks = request.all_groups || request.check;
        let takes_ranks = needs_ranks || description.cox.is_none();
        let values = match takes_ranks.then(|| self.variety()).transpose()?.flatten() {
            Some(Variety { ambiguity: Some(cause), .. }) if request.all_groups => {
                return Err(whole(cause));
            }
            Some(variety) => Values::Ranks(Box::new(Ranks::new(variety, request))),
            None if needs_ranks => {
                let cause = "higher cohomology and checks take `hypersurface`, `configuration` or a toric variety";
                return Err(whole(cause.into()));
            }
            None => {
                self.values_without_ranks(region).map_err(|fault| self.document.blame(fault))?
            }
        };
        let last = if request.all_groups { frame.dimension } else { 0 };
        let groups: String = (0..=last).map(|index| format!(",h{index}")).collect();
        let residues = frame.torsion.iter().map(|&order| (0, i64::from(order) - 1));
        Ok(Tabulation {
            header: format!("{}{groups}\n", frame.variables.join(",")),
            ranges: region.bounds().iter().copied().chain(residues).collect(),
            values,
            rows,
        })
    }

    fn values_without_ranks(&self, region: &ClassBox) -> Result<Values, Fault> {
        let formulae = |model| Values::Formulae(Box::new(model));
        let Some(ring) = &self.description.cox else { return self.derive().map(formulae) };
        if let Some(counts) = ring.series(region.bounds(), FEW_CELLS) {
            return Ok(Values::Counted(counts));
        }
        let is_total =
            |model: &Model| model.complete && model.faces.iter().all(|face| face.is_confirmed());
        let cause = match self.derive() {
            Ok(model) if is_total(&model) => return Ok(formulae(model)),
            Ok(_) => "the formulae are not proved for every class".to_owned(),
            Err(fault) => fault.cause,
        };
        let counts = ring.series(region.bounds(), MOST_CELLS).map(Values::Counted);
        counts.ok_or(Fault::new("cox", format!("the box reaches too far to count in, and {cause}")))
    }
}

impl Ranks {
    fn new(variety: Variety, Request { all_groups, check, settings }: Request) -> Ranks {
        let other = Settings { seed: settings.seed.wrapping_add(1), ..settings };
        let (engine, second) = (variety.engine(settings), check.then(|| variety.engine(other)));
        Ranks { variety, engine, second, all_groups }
    }

    /// The values of a class, unless it is to be left out.
    fn values(&self, class: &[Int], omissions: &mut Omissions) -> Option<Vec<Int>> {
        let ask =
            |engine: &Engine, all: fn(&Engine, &[Int]) -> Option<Vec<Int>>| match self.all_groups {
                true => all(engine, class),
                false => engine.h0(class).map(|h0| vec![h0]),
            };
        let Some(values) = ask(&self.engine, Engine::cohomology) else {
            omissions.unanswered += 1;
            return None;
        };
        match self.second.as_ref().map(|second| ask(second, Engine::cohomology_again)) {
            Some(None) => omissions.unchecked += 1,
            Some(Some(again)) if again != values => {
                omissions.contradicted += 1;
                omissions.first_contradicted.get_or_insert(class.to_vec());
                return None;
            }
            _ => {}
        }
        Some(values)
    }
}

impl Omissions {
    fn add(&mut self, later: Omissions) {
        self.unanswered += later.unanswered;
        self.unchecked += later.unchecked;
        self.contradicted += later.contradicted;
        self.first_contradicted = self.first_contradicted.take().or(later.first_contradicted);
    }
}

impl Tabulation {
    /// The variety and its engine, if they give the values.
    pub fn ranks(&self) -> Option<&Ranks> {
        if let Values::Ranks(ranks) = &self.values { Some(ranks) } else { None }
    }

    /// Writes the rows in lexicographic order, and tells now and then how many are done.
    pub fn write(
        &self,
        mut writer: impl Write,
        tell: impl Fn(u64) + Sync,
    ) -> io::Result<Omissions> {
        writer.write_all(self.header.as_bytes())?;
        let (task, round) = match self.values {
            Values::Ranks(_) => (RANKS_PER_TASK, RANKS_PER_ROUND),
            _ => (ROWS_PER_TASK, ROWS_PER_ROUND),
        };
        let (mut omissions, done) = (Omissions::default(), AtomicU64::new(0));
        for start in (0..self.rows).step_by(round as usize) {
            let firsts: Vec<u64> =
                (start..self.rows.min(start + round)).step_by(task as usize).collect();
            let parts = firsts.into_par_iter().with_max_len(1).map(|first| {
                let count = task.min(self.rows - first);
                let part = self.part(first..first + count);
                tell(done.fetch_add(count, Ordering::Relaxed) + count);
                part
            });
            for part in parts.collect::<Vec<_>>() {
                let (text, missing) = part?;
                writer.write_all(&text)?;
                omissions.add(missing);
            }
        }
        writer.flush().map(|()| omissions)
    }

    /// The text of one task's rows, and what it leaves out.
    fn part(&self, rows: std::ops::Range<u64>) -> io::Result<(Vec<u8>, Omissions)> {
        let (mut text, mut omissions, mut hint) = (Vec::new(), Omissions::default(), None);
        let (mut class, mut values) = (vec![0; self.ranges.len()], Vec::new());
        let mut exact: Vector = vector::zero(class.len());
        for row in rows {
            let mut rest = row;
            for (axis, &(low, high)) in self.ranges.iter().enumerate().rev() {
                let length = high.abs_diff(low) + 1;
                (rest, class[axis]) = (rest / length, low + (rest % length) as i64);
                exact[axis] = class[axis].into();
            }
            values.clear();
            match &self.values {
                Values::Counted(series) => values.push(series.at(&class)),
                Values::Formulae(model) => {
                    values.extend(value(model, &exact, &mut hint));
                    omissions.unanswered += u64::from(values.is_empty());
                }
                Values::Ranks(ranks) => {
                    values.extend(ranks.values(&exact, &mut omissions).into_iter().flatten())
                }
            }
            if let Some((index, value)) =
                values.iter().enumerate().find(|pair| pair.1.is_negative())
            {
                let class = vector::show(&exact);
                let cause = format!(
                    "the geometry gives h{index} = {value} at {class}, which no variety has"
                );
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            if let Some((last, earlier)) = values.split_last() {
                class.iter().try_for_each(|coordinate| write!(text, "{coordinate},"))?;
                earlier.iter().try_for_each(|value| write!(text, "{value},"))?;
                writeln!(text, "{last}")?;
            }
        }
        Ok((text, omissions))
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
