//! What gives the values of a geometry: its Hilbert series, its formulae, or its Koszul complex.

use super::schedule::{Wanted, compute};
use crate::algebra::{HilbertSeries, Int, Vector, vector};
use crate::cohomology::{Engine, Groups, Settings};
use crate::geometry::{Fault, Geometry, GeometryError};
use crate::limit::{Limit, Stop};
use crate::model::{Chamber, Model};
use crate::table::ClassBox;
use crate::variety::Member;
use num_traits::Signed;
use rayon::prelude::*;
use std::sync::Arc;

/// Up to this many cells, expanding the Hilbert series is quicker than finding the formulae.
const FEW_CELLS: usize = 200_000;
/// The most cells to expand where no formula is to be had: about 800 MB.
const MOST_CELLS: usize = 50_000_000;

/// What is wanted of each class.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub wanted: Wanted,
    /// A second computation, with the next seed.
    pub check: bool,
    pub settings: Settings,
}

/// The classes that lack a value.
#[derive(Clone, Debug, Default)]
pub struct Omissions {
    /// The geometry does not determine them, or they are past the budget.
    pub unanswered: u64,
    /// The time ran out first.
    pub late: u64,
    /// The check could not be done within the limits. These rows are written.
    pub unchecked: u64,
    /// The two computations differ.
    pub contradicted: u64,
    pub first_contradicted: Option<Vector>,
}

pub enum Source {
    Counted(HilbertSeries),
    /// Whose formulae are proved on all of their chambers.
    Formulae(Box<Model>),
    /// Each class of a list is counted by itself, where no formula is proved.
    Partial(Box<(Option<Model>, Geometry)>),
    Ranks(Box<Ranks>),
}

pub struct Ranks {
    pub member: Arc<Member>,
    pub engine: Engine,
    second: Option<Engine>,
    wanted: Wanted,
    /// A box and a check hold only computed values, so that they can test a model.
    walks: bool,
}

impl Source {
    /// For the classes of a box, or for any.
    pub fn new(
        geometry: &Geometry,
        region: Option<&ClassBox>,
        request: Request,
    ) -> Result<Source, GeometryError> {
        let whole = |cause: &str| geometry.document.blame(Fault::new("", cause));
        let needs_ranks = request.wanted == Wanted::AllGroups || request.check;
        let takes_ranks = needs_ranks || geometry.description.cox.is_none();
        let Some(member) = takes_ranks.then(|| geometry.member()).transpose()?.flatten() else {
            if needs_ranks {
                return Err(whole(
                    "higher cohomology and checks take `hypersurface`, `configuration` or a toric variety",
                ));
            }
            return Source::without_ranks(geometry, region)
                .map_err(|fault| geometry.document.blame(fault));
        };
        if let Some(cause) =
            member.ambiguity.as_ref().filter(|_| request.wanted == Wanted::AllGroups)
        {
            return Err(whole(cause));
        }
        let other = Settings { seed: request.settings.seed.wrapping_add(1), ..request.settings };
        let (engine, second) =
            (member.engine(request.settings), request.check.then(|| member.engine(other)));
        Ok(Source::Ranks(Box::new(Ranks {
            member,
            engine,
            second,
            wanted: request.wanted,
            walks: region.is_none() && !request.check,
        })))
    }

    fn without_ranks(geometry: &Geometry, region: Option<&ClassBox>) -> Result<Source, Fault> {
        let formulae = |model| Source::Formulae(Box::new(model));
        let Some(ring) = &geometry.description.cox else { return geometry.derive().map(formulae) };
        if let Some(counts) = region.and_then(|region| ring.series(region.bounds(), FEW_CELLS)) {
            return Ok(Source::Counted(counts));
        }
        let is_total =
            |model: &Model| model.complete && model.faces.iter().all(|face| face.is_confirmed());
        let (cause, region) = match (geometry.derive(), region) {
            (Ok(model), _) if is_total(&model) => return Ok(formulae(model)),
            (model, None) => return Ok(Source::Partial(Box::new((model.ok(), geometry.clone())))),
            (Ok(_), Some(region)) => {
                ("the formulae are not proved for every class".to_owned(), region)
            }
            (Err(fault), Some(region)) => (fault.cause, region),
        };
        let counts = ring.series(region.bounds(), MOST_CELLS).map(Source::Counted);
        counts.ok_or(Fault::new("cox", format!("the box reaches too far to count in, and {cause}")))
    }

    /// The values of each class. `done` is called for each class that took a computation.
    pub fn values(
        &self,
        classes: &[Vector],
        limit: &Limit,
        omissions: &mut Omissions,
        done: &(dyn Fn() + Sync),
    ) -> Vec<Vec<Option<Int>>> {
        let found: Vec<Groups> = match self {
            Source::Ranks(ranks) => return ranks.values(classes, limit, omissions, done),
            _ => classes
                .par_iter()
                .map_init(|| None, |hint, class| self.h0(class, hint, limit))
                .collect(),
        };
        found.into_iter().map(|groups| omissions.count(groups)).collect()
    }

    fn h0<'a>(&'a self, class: &[Int], hint: &mut Option<&'a Chamber>, limit: &Limit) -> Groups {
        let stop = limit.check().err();
        let value = match self {
            Source::Counted(series) => vector::to_i64(class).map(|class| series.at(&class)),
            Source::Formulae(model) => by_formula(model, class, hint),
            Source::Partial(both) if stop.is_none() => both
                .0
                .as_ref()
                .and_then(|model| model.evaluate(class).h0)
                .or_else(|| by_counting(&both.1, class)),
            _ => None,
        };
        Groups { values: vec![value], stop }
    }
}

impl Omissions {
    fn count(&mut self, groups: Groups) -> Vec<Option<Int>> {
        let count = if groups.stop == Some(Stop::Interrupted) {
            &mut self.late
        } else {
            &mut self.unanswered
        };
        *count += u64::from(groups.values.contains(&None));
        groups.values
    }
}

impl Ranks {
    fn values(
        &self,
        classes: &[Vector],
        limit: &Limit,
        omissions: &mut Omissions,
        done: &(dyn Fn() + Sync),
    ) -> Vec<Vec<Option<Int>>> {
        let found = compute(
            (&self.engine, self.walks.then_some(&self.member)),
            classes,
            self.wanted,
            limit,
            done,
        );
        let mut values: Vec<_> = found.into_iter().map(|groups| omissions.count(groups)).collect();
        let again = self
            .second
            .iter()
            .flat_map(|second| compute((second, None), classes, self.wanted, limit, &|| ()));
        for ((class, own), other) in classes.iter().zip(&mut values).zip(again) {
            let pairs = || own.iter().zip(&other.values).filter(|pair| pair.0.is_some());
            if pairs().any(|(own, other)| other.is_some() && own != other) {
                omissions.contradicted += 1;
                omissions.first_contradicted.get_or_insert_with(|| class.clone());
                own.fill(None);
            } else {
                omissions.unchecked += u64::from(pairs().any(|pair| pair.1.is_none()));
            }
        }
        values
    }
}

/// h0 of a class. Rows come in runs that share a chamber, so the last one is tried first.
fn by_formula<'a>(model: &'a Model, class: &[Int], hint: &mut Option<&'a Chamber>) -> Option<Int> {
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

fn by_counting(geometry: &Geometry, class: &[Int]) -> Option<Int> {
    let (description, class) = (&geometry.description, vector::to_i64(class)?);
    let point: Vec<_> =
        class[..description.frame.group.rank].iter().map(|&entry| (entry, entry)).collect();
    Some(description.cox.as_ref()?.series(&point, FEW_CELLS)?.at(&class))
}
