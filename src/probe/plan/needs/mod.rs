//! What a fit lacks, as classes to compute. This file finds the cheapest classes of a region, and
//! the others say which regions matter.

mod chambers;
mod checks;
mod faces;
mod facets;

use super::coverage::{is_determined, length};
use super::nearby::Polyhedron;
use super::pool::Limits;
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Cone, Int, linear, vector};
use crate::fit::Fit;
use crate::model::{Beyond, Chamber, Facet, Model};
use crate::mori::FormulaShape;
use crate::table::Table;

/// The smallest classes of a region among which the cheapest are chosen, beyond those wanted.
const CONTENDERS: usize = 40;
/// A chamber or face with so many times the rows that its formula has unknowns gets no more.
const SATURATION: usize = 12;

/// Classes that serve one purpose, and are worth little apart.
pub struct Need {
    pub classes: Vec<Vec<i64>>,
    pub reason: String,
}

pub struct Needs<'a> {
    pub table: &'a Table,
    pub fit: &'a Fit,
    pub limits: &'a Limits<'a>,
    /// Whether one class is asked beyond a guessed facet before a whole layer is.
    pub scouts: bool,
}

impl Needs<'_> {
    fn model(&self) -> &Model {
        &self.fit.model
    }

    fn rank(&self) -> usize {
        self.table.rank()
    }

    fn shape(&self) -> FormulaShape {
        FormulaShape::of_chamber(self.model().dimension.unwrap_or(1), self.model().calabi_yau)
    }

    fn claimed(&self, facet: &Facet) -> Option<&Chamber> {
        let Beyond::Chamber(id) = facet.beyond else { return None };
        self.fit
            .claimed
            .get(id.0)
            .map(|(chamber, _)| chamber)
            .filter(|far| is_determined(far) || !far.evidence.is_unlawful())
    }

    /// A chamber by the name that the model gives it, or else by a class inside.
    fn name(&self, chamber: &Chamber) -> String {
        let listed =
            self.model().chambers.iter().position(|other| other.formula == chamber.formula);
        let inside = || vector::show(&vector::primitive(chamber.cone.interior_point()));
        listed.map_or_else(
            || format!("the chamber around {}", inside()),
            |place| format!("C{}", place + 1),
        )
    }

    fn is_periodless_threefold(&self, chamber: &Chamber) -> bool {
        self.shape() == FormulaShape::of_chamber(3, true)
            && chamber.exceptional.is_empty()
            && chamber.period_index() == 1
    }

    /// The cost of a class, unless it is known or not to be asked.
    fn cost(&self, class: &[i64]) -> Option<f64> {
        self.limits.cost(self.table, class)
    }

    /// The classes of the table that lie in a region.
    fn known<'r>(&'r self, region: &'r Polyhedron) -> impl Iterator<Item = &'r [i64]> {
        let classes = (0..self.table.len()).map(|row| self.table.class(row));
        let contains = region.membership();
        classes.filter(move |class| contains(class))
    }

    /// The multiples of a ray that can be asked, in every torsion class.
    fn multiples(&self, ray: &[Int], range: std::ops::RangeInclusive<i64>) -> Vec<Vec<i64>> {
        let residues = self.table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
        let class = |each: Vec<i64>| {
            Some(
                [vector::to_i64(&vector::scale(&each[0].into(), ray))?, each[1..].to_vec()]
                    .concat(),
            )
        };
        let all =
            lexicographic([(*range.start(), *range.end())].into_iter().chain(residues).collect())
                .take(32);
        all.filter_map(class).filter(|class| self.cost(class).is_some()).collect()
    }

    /// The classes of a region that can be asked and pass a test, cheapest first.
    fn cheapest(
        &self,
        region: &Polyhedron,
        wanted: usize,
        test: impl Fn(&[i64]) -> bool,
    ) -> Vec<Vec<i64>> {
        let known = self.known(region).count();
        let classes = region.smallest(
            &self.model().class_group,
            self.limits.ranges,
            known.min(4000) + 4 * wanted + CONTENDERS,
        );
        let priced = classes
            .into_iter()
            .filter(|class| test(class))
            .filter_map(|class| Some((self.cost(&class)?, class)));
        let mut priced: Vec<(f64, Vec<i64>)> = priced.collect();
        priced.sort_by(|(one, left), (two, right)| {
            one.total_cmp(two)
                .then(length(left, self.rank()).total_cmp(&length(right, self.rank())))
        });
        priced.into_iter().map(|(_, class)| class).collect()
    }

    /// `count` of some classes, first those that widen the span of the rows in a region.
    fn spanning(&self, region: &Polyhedron, classes: Vec<Vec<i64>>, count: usize) -> Vec<Vec<i64>> {
        let exact = |class: &[i64]| vector::from_i64(&class[..self.rank()]);
        let known = self.known(region);
        let mut span = linear::hermite(known.take(50).map(exact).collect());
        let (first, rest): (Vec<_>, Vec<_>) = classes.into_iter().partition(|class| {
            let before = span.len();
            span = linear::hermite([&span[..], &[exact(class)]].concat());
            span.len() > before
        });
        first.into_iter().chain(rest).take(count).collect()
    }

    /// The classes of a cone whose values on its facets are at least `least`.
    fn inside(cone: &Cone, least: i64) -> Polyhedron {
        let bounds = cone.facets().iter().map(|normal| (normal.clone(), least.into())).collect();
        let inward = vector::primitive(cone.interior_point());
        Polyhedron { start: inward.clone(), equations: cone.equations().to_vec(), bounds, inward }
    }
}
