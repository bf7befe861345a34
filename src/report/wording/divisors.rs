//! The rigid prime divisors, and the holes of the effective cone.

use super::text::variety;
use super::{Span, Text, Wording, class, counted, joined, text};
use crate::algebra::vector;
use crate::birational::{DivisorImage, HoleFamily, Holes, RigidDivisor};
use crate::model::{ChamberId, Model};

/// `a curve of genus 3`.
pub fn image(image: &DivisorImage) -> String {
    let genus = image.genus.as_ref().map(|genus| format!(" of genus {genus}"));
    let degree = image.degree.as_ref().map(|own| format!(" (a del Pezzo surface of degree {own})"));
    variety("", image.dimension) + &genus.or(degree).unwrap_or_default()
}

/// A chamber of a divisor's entry.
pub fn place_of(divisor: &RigidDivisor, id: ChamberId) -> Text {
    text![divisor.by_symmetry.then_some("an image of "), id]
}

/// The chamber on which it contracts so, or else the wall.
pub fn wall_of(divisor: &RigidDivisor, image: &DivisorImage) -> Text {
    let wall = || {
        text![
            divisor.by_symmetry.then_some("an image of "),
            "the wall of the curves ",
            Span::Unbroken(vector::show(&image.curve))
        ]
    };
    image.chamber.map_or_else(wall, |id| place_of(divisor, id))
}

/// The toric divisors of its class, or `no`; nothing without a variety.
pub fn toric_names(divisor: &RigidDivisor) -> String {
    match divisor.toric.as_deref() {
        Some([]) => "no".to_owned(),
        all => joined(all.unwrap_or(&[]).iter().map(|own| format!("D{own}")), " ").to_string(),
    }
}

/// The row of `divisors`.
pub fn divisor_cells(model: &Model, divisor: &RigidDivisor) -> Vec<String> {
    let sheaf = divisor.structure_sheaf.as_ref();
    let groups = (0..model.dimension.unwrap_or(0)).map(|degree| {
        sheaf.and_then(|own| own.get(degree)).map_or(String::new(), ToString::to_string)
    });
    let reason = match (divisor.exceptional, divisor.by_symmetry) {
        (true, false) if model.k3.is_some() => "a curve of square -2",
        (true, false) => "an exceptional class",
        (false, false) => "movable, with one section, and no sum of effective classes",
        (_, true) => "by symmetry",
    };
    let others = [
        text![sheaf.map(|_| divisor.groups_on.map_or("X".into(), |id| place_of(divisor, id)))],
        match divisor.exceptional {
            true => joined(divisor.contractions.iter().map(image), "; "),
            false => "never contracted".into(),
        },
        joined(divisor.contractions.iter().map(|own| wall_of(divisor, own)), "; "),
        toric_names(divisor).into(),
        divisor.orbit.to_string().into(),
        reason.into(),
    ];
    let class = divisor.class.iter().map(ToString::to_string);
    class.chain(groups).chain(others.iter().map(Text::to_string)).collect()
}

/// `(0, 1) + ℕ(0, 2)`.
pub fn hole_family(family: &HoleFamily) -> Text {
    let steps = family.steps.iter().map(|step| Span::Unbroken(format!("ℕ{}", class(step))).into());
    joined([class(&family.least)].into_iter().chain(steps), " + ")
}

/// What `holes` prints. Its minus signs are hyphens, so that classes can be pasted.
pub fn describe_holes(model: &Model) -> String {
    let holes = model.holes();
    let families = holes.families.iter().map(|own| format!("  {}\n", hole_family(own)));
    let lead = Wording::new(model, 0).holes(&holes, false);
    format!("{lead}\n{}", families.collect::<String>().replace('−', "-"))
}

impl Wording<'_> {
    /// The sentences before the families. A brief search may have missed some that a full one finds.
    pub fn holes(&self, holes: &Holes, is_brief: bool) -> Text {
        let count = holes.families.len();
        let images =
            self.model.has_symmetries().then_some(", and their images under the symmetries");
        let finding = match (count, holes.whole) {
            (0, true) => {
                text!["There is no hole: every class of the effective cone has a section."]
            }
            (0, false) => text!["No hole was found."],
            _ => text![
                "The effective cone has classes with no section: ",
                counted(count, "family"),
                " of holes",
                images,
                ". ℕ stands for any multiple from 0 up."
            ],
        };
        let doubt = match (holes.whole, is_brief && self.model.is_closed_off()) {
            (true, _) if count > 0 => " There are no others.",
            (true, _) => "",
            (false, true) => {
                " This search did not cover the whole cone; the command “holes” goes further."
            }
            (false, false) => {
                " There may be some in parts of the cone that were not searched, since they are unresolved, unlisted or too large. The command “holes” with --box tests each class of a box."
            }
        };
        text![finding, doubt]
    }
}
