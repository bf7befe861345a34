//! The shapes and references that a stored birational layer must have before anything uses it.

use super::{
    Chamber, ChamberId, ChamberReading, Model, Subtraction, Symmetry, Transient, WallKind,
};
use crate::algebra::{Character, Int, Vector, vector};
use num_traits::Signed;

fn have_length<'a>(length: usize, vectors: impl IntoIterator<Item = &'a Vector>) -> bool {
    vectors.into_iter().all(|vector| vector.len() == length)
}

impl Model {
    pub(super) fn check_birational(&self) -> Result<(), &'static str> {
        let (layer, rank) = (&self.birational, self.class_group.rank);
        let require = |holds: bool, cause: &'static str| holds.then_some(()).ok_or(cause);
        require(
            layer.chambers.len() == self.chambers.len() && layer.faces.len() == self.faces.len(),
            "the birational data do not list the model's chambers and faces",
        )?;
        let mut readings = self.chambers.iter().zip(&layer.chambers);
        require(
            readings.all(|(chamber, reading)| self.fits_reading(chamber, reading)),
            "a chamber's birational data do not match the chamber",
        )?;
        require(
            layer.walls.iter().all(|wall| {
                let divisor = match &wall.kind.value {
                    WallKind::Divisorial { divisor, .. } => Some(divisor),
                    _ => None,
                };
                self.lists([&wall.from, &wall.to])
                    && have_length(rank, wall.rays.iter().chain([&wall.normal]))
                    && have_length(self.class_group.width(), divisor)
            }),
            "a wall does not match the chambers",
        )?;
        require(
            self.faces.iter().zip(&layer.faces).all(|(face, reading)| {
                have_length(face.formula.period().characters().len(), &reading.holes.value)
            }),
            "a face's holes do not match its period",
        )?;
        let hulls = layer.effective_cone.iter().chain(&layer.movable_cone);
        require(
            have_length(rank, hulls.flat_map(|own| own.value.rays.iter().chain(&own.value.facets)))
                && self.lists(&layer.nef),
            "the effective, movable or nef cone does not match the chambers",
        )?;
        require(
            self.rows.iter().flat_map(|rows| &rows.euler).all(|check| self.lists(&check.nef)),
            "the table's Euler characteristics name a chamber that is not listed",
        )?;
        require(
            self.symmetry.as_ref().is_none_or(|symmetry| self.fits_symmetry(symmetry)),
            "the symmetry does not match the class group or the chambers",
        )
    }

    fn lists<'a>(&self, ids: impl IntoIterator<Item = &'a ChamberId>) -> bool {
        ids.into_iter().all(|id| id.0 < self.chambers.len())
    }

    fn are_characters(&self, characters: &[Character]) -> bool {
        characters.iter().all(|character| {
            character.order.is_positive() && character.form.len() == self.class_group.width()
        })
    }

    fn fits_reading(&self, chamber: &Chamber, reading: &ChamberReading) -> bool {
        let (contraction, numbers) = (&reading.contraction.value, &reading.intersections.value);
        let polynomials = [&reading.volume.value, &numbers.numbers, &numbers.canonical];
        let mut polynomials = polynomials.into_iter().chain(&numbers.second_chern);
        let orders = contraction.torsion.iter().map(|character| &character.order);
        polynomials.all(|polynomial| polynomial.variables() == self.class_group.rank)
            && have_length(self.class_group.width(), &reading.invariant.value)
            && have_length(self.class_group.width(), &contraction.free)
            && self.are_characters(&contraction.torsion)
            && contraction.class_group.rank == contraction.free.len()
            && orders.eq(&contraction.class_group.torsion)
            && reading.subtraction.as_ref().is_none_or(|map| self.fits_subtraction(chamber, map))
    }

    fn fits_subtraction(&self, chamber: &Chamber, map: &Subtraction) -> bool {
        let index: Int = map.lattice.iter().map(|character| character.order.clone()).product();
        let transient = map.transient.as_ref().map(|transient| &transient.value);
        !map.coefficients.is_empty()
            && map.coefficients.iter().map(|zariski| &zariski.class).eq(&chamber.exceptional)
            && map.coefficients.iter().all(|zariski| {
                chamber.cone.facets().contains(&zariski.form)
                    && zariski.denominator.is_positive()
                    && zariski.denominator == vector::dot(&zariski.form, &zariski.class)
            })
            && self.are_characters(&map.lattice)
            && index == map.cosets.len().into()
            && map.cosets.iter().all(|coset| {
                coset.residues.len() == map.lattice.len()
                    && coset.further.len() == self.class_group.width()
                    && self.lists(coset.via.iter().chain(&coset.lands))
            })
            && transient.is_none_or(|transient| self.fits_transient(transient, map.cosets.len()))
    }

    fn fits_transient(&self, Transient { strips, families, .. }: &Transient, index: usize) -> bool {
        let families = families.iter().flatten();
        let classes = families.flat_map(|family| family.reaches.iter().chain([&family.least]));
        strips.iter().all(|strip| strip.coset < index && strip.form.len() == self.class_group.rank)
            && have_length(self.class_group.width(), classes)
    }

    fn fits_symmetry(&self, symmetry: &Symmetry) -> bool {
        let rank = self.class_group.rank;
        symmetry.height.len() == rank
            && self.lists(&symmetry.domain)
            && symmetry.generators.iter().all(|generator| {
                generator.wall.len() == rank
                    && generator.free.images.len() == rank
                    && generator.free.acts_on(&self.class_group)
                    && self.lists([&generator.source, &generator.beside])
            })
            && symmetry
                .maps()
                .chain(&symmetry.products)
                .all(|map| map.images.len() == symmetry.size() && map.acts_on(&self.class_group))
            && symmetry.limit_rays.iter().all(|ray| {
                rank == 2
                    && have_length(rank, [&ray.rational, &ray.irrational])
                    && ray.radicand.is_positive()
            })
    }
}
