//! A subspace that the user wants drawn, as it is typed on the command line.

use super::style::Fill;
use super::view::View;
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::model::{Chamber, Model};
use num_integer::Integer;
use num_traits::Signed;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

/// The most spans that are tried for the default slice.
const MOST_TRIALS: usize = 21;
/// The most spans of named classes that are looked at for those trials.
const MOST_NAMED_SPANS: usize = 300;
/// The largest coordinate of the rounded classes that are tried for its centre.
const MOST_SCALINGS: i64 = 100;

/// The span of two classes, drawn as a lattice, or of three, drawn as a cross-section.
///
/// It is written as the classes with `:` between them, as in `1,0,0,2:C3:b`. Each is a list of free
/// coordinates, the name of a coordinate, or a chamber, which stands for the sum of its rays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slice {
    classes: Vec<String>,
}

/// Why a slice cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the slice {slice:?} {cause}")]
pub struct SliceError {
    slice: String,
    cause: String,
}

impl FromStr for Slice {
    type Err = SliceError;

    fn from_str(text: &str) -> Result<Slice, SliceError> {
        let classes = text.split([':', ';']).map(|class| class.trim().to_owned()).collect();
        let slice = Slice { classes };
        if (2..=3).contains(&slice.classes.len()) && !slice.classes.contains(&String::new()) {
            return Ok(slice);
        }
        Err(slice.error("needs two or three classes with ':' between them, as in 1,0,0,2:C3:b"))
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.classes.join(":"))
    }
}

impl Slice {
    /// The free coordinates of the classes that span the slice, if it makes sense for the model.
    pub(crate) fn span(&self, model: &Model) -> Result<Vec<Vector>, SliceError> {
        if model.unlisted_data().is_some() {
            return Err(self.error("cannot be drawn, since the model lists no chambers"));
        }
        let classes = self.classes.iter().map(|text| self.class(text, model));
        let classes = classes.collect::<Result<Vec<_>, _>>()?;
        if linear::rank(&classes) < classes.len() {
            return Err(self.error("has linearly dependent classes"));
        }
        Ok(classes)
    }

    fn class(&self, text: &str, model: &Model) -> Result<Vector, SliceError> {
        let rank = model.class_group.rank;
        let entries = text.trim_matches(['(', ')']).split(',');
        let coordinates: Option<Vector> =
            entries.map(|entry| entry.trim().parse::<Int>().ok()).collect();
        let axis = || {
            let axis = model.variables.iter().take(rank).position(|name| name == text)?;
            Some(vector::unit(rank, axis))
        };
        let chamber = || {
            let number: usize = text.strip_prefix('C')?.parse().ok()?;
            Some(model.chambers.get(number.checked_sub(1)?)?.cone.interior_point())
        };
        coordinates.filter(|class| class.len() == rank).or_else(axis).or_else(chamber).ok_or_else(
            || {
                self.error(&format!(
                    "has {text:?}, which is not {rank} integers, the name of a free coordinate, \
                     or one of the model's {} chambers",
                    model.chambers.len()
                ))
            },
        )
    }

    fn error(&self, cause: &str) -> SliceError {
        SliceError { slice: self.to_string(), cause: cause.to_owned() }
    }
}

/// Three small classes whose span shows many chambers, a movable one among them.
///
/// If it can be, they are exceptional classes and rays of movable chambers, which the report names.
pub fn default_span(model: &Model) -> Option<Vec<Vector>> {
    let rank = model.class_group.rank;
    if let Some(lattice) = model.unlisted_lattice() {
        let others = [lattice.curves.clone(), linear::identity(rank)].concat();
        return spans(std::slice::from_ref(&lattice.ample), &others).next();
    }
    let size = |class: &Vector| class.iter().map(Int::abs).sum::<Int>();
    let rays_of = |chambers: &mut dyn Iterator<Item = &Chamber>| {
        let rays: BTreeSet<&Vector> = chambers.flat_map(|own| own.rays()).collect();
        let mut rays: Vec<Vector> = rays.into_iter().cloned().collect();
        rays.sort_by_cached_key(size);
        rays
    };
    let best = model.chambers.iter().map(Fill::of).min()?;
    let leading = || model.chambers.iter().filter(|own| Fill::of(own) == best);
    let trusted = |own: &&Chamber| own.is_confirmed() || best == Fill::Candidate;
    let classes = model.chambers.iter().flat_map(|chamber| &chamber.exceptional);
    let exceptional: BTreeSet<Vector> =
        classes.map(|class| vector::primitive(class[..rank].to_vec())).collect();
    let mut rays = rays_of(&mut model.chambers.iter().filter(trusted));
    rays.sort_by_key(|ray| !exceptional.contains(ray));

    // A span is worth showing if it passes through the interior of a leading chamber.
    let is_inside = |span: &Vec<Vector>| {
        leading().any(|own| {
            let restricted =
                |form: &Vector| span.iter().map(|class| vector::dot(form, class)).collect();
            let forms: Vec<Vector> = own.cone.facets().iter().map(restricted).collect();
            !forms.iter().any(|form| vector::is_zero(form))
                && Cone::from_inequalities(3, &forms).is_full_dimensional()
        })
    };
    let fullest = |spans: &mut dyn Iterator<Item = Vec<Vector>>| {
        let count = |span: &Vec<Vector>| Reverse(View::spanned(model, span).chambers().count());
        spans.take(MOST_TRIALS).min_by_key(count)
    };
    let movable = rays_of(&mut leading());
    let named = [&rays[..exceptional.len().min(rays.len()).min(4)], &movable].concat();
    fullest(&mut spans(&movable, &named).take(MOST_NAMED_SPANS).filter(is_inside)).or_else(|| {
        let centre = leading().map(|own| small_inside(&own.cone)).min_by_key(size)?;
        fullest(&mut spans(&[centre], &rays))
    })
}

/// The independent triples of one of the first classes and two of the others, early ones first.
fn spans(firsts: &[Vector], others: &[Vector]) -> impl Iterator<Item = Vec<Vector>> {
    let pairs = (0..others.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let triples = pairs.flat_map(move |(i, j)| {
        firsts
            .iter()
            .take(6)
            .map(move |first| vec![first.clone(), others[i].clone(), others[j].clone()])
    });
    triples.filter(|span| linear::rank(span) == 3)
}

/// A short class inside a cone: the sum of its rays, scaled down and rounded as far as it stays in.
fn small_inside(cone: &Cone) -> Vector {
    let middle = vector::primitive(cone.interior_point());
    let largest = middle.iter().map(Int::abs).max().unwrap_or(Int::ONE);
    let scaled = |size: i64| -> Vector {
        let nearest = |entry: &Int| {
            (entry * Int::from(2 * size) + &largest).div_floor(&(&largest + &largest))
        };
        middle.iter().map(nearest).collect()
    };
    (1..=MOST_SCALINGS)
        .map(scaled)
        .find(|class| cone.contains_strictly(class))
        .unwrap_or(middle.clone())
}
