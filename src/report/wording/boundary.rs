//! Walls, facets, and the faces of the effective cone.

use super::text::{agreeing, variety};
use super::{Fact, Span, Text, Wording, class, classes, counted, joined, some_of, tally, text};
use crate::algebra::{Cone, Int, Rational, Vector, vector};
use crate::birational::{Fibre, contracted_surface, fibre, may_be_smooth};
use crate::model::{
    Base, Beyond, Chamber, Face, Facet, FacetBasis, FlopReading, Mark, Model, MoriData, WallKind,
    WallReading,
};
use crate::mori::ContractedSurface;
use crate::report::notation::{Expr, Name, Symbol, Term};
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;

/// `46 walls: 34 divisorial, 12 small`.
pub fn wall_counts(walls: &[WallReading]) -> String {
    let types = tally(walls.iter().map(wall_type));
    let share = |(kind, &count): (_, &usize)| {
        if count == walls.len() { format!("all {kind}") } else { format!("{count} {kind}") }
    };
    format!("{}: {}", counted(walls.len(), "wall"), joined(types.iter().map(share), ", "))
}

/// The type of a wall in one word.
pub fn wall_type(wall: &WallReading) -> &'static str {
    match wall.kind.value {
        WallKind::Small { flop: Some(_) } => "flop",
        WallKind::Small { flop: None } => "small",
        WallKind::Divisorial { .. } => "divisorial",
        WallKind::Unclear => "unclear",
    }
}

/// Whether the effective cone is known to end at a facet. A candidate's volume can vanish within it.
pub fn is_outer(model: &Model, chamber: &Chamber, facet: &Facet) -> bool {
    facet.beyond == Beyond::Outside
        && (chamber.is_confirmed() || model.outer_forms().any(|form| *form == facet.normal))
}

/// How a facet was established.
pub fn facet_evidence(facet: &Facet) -> String {
    let basis = match facet.basis {
        FacetBasis::VolumeJump => "the formula changes",
        FacetBasis::ConstantJump => "h0 jumps by a constant on a layer",
        FacetBasis::VolumeVanishes => "the volume vanishes",
        FacetBasis::Symmetry => "by symmetry",
        FacetBasis::Subtraction => "it extends a facet along an exceptional class",
        FacetBasis::Geometry => return "from the geometry".to_owned(),
        FacetBasis::Open => return "not established".to_owned(),
    };
    match facet.witnesses {
        0 => basis.to_owned(),
        count => {
            let verb = agreeing(count, "agrees", "agree");
            format!("{basis}; {} beyond it {verb}", counted(count, "row"))
        }
    }
}

/// The classes on which a face's formula holds.
pub fn face_cone(face: &Face, limit: usize) -> Text {
    if let [ray] = face.cone.rays() {
        return Span::Unbroken(format!("ray {}", class(ray))).into();
    }
    let kind = if face.closed { "closed cone " } else { "interior of the cone " };
    text![kind, classes(face.cone.rays(), limit)]
}

impl Wording<'_> {
    /// A class in each face of the boundary on which h0 is withheld.
    pub fn boundary_gaps(&self) -> Vec<Vector> {
        if let Some(MoriData { data, rays, .. }) = self.model.unlisted_data() {
            // A base of dimension two shows on a ray, or between two pencils.
            let rays = rays.iter().map(|ray| &ray.class);
            let small: Vec<_> = rays.filter(|own| data.at(own).cube(own) == 0.into()).collect();
            let sums = small.iter().flat_map(|one| small.iter().map(|two| vector::add(one, two)));
            return sums.filter(|own| self.model.evaluate(own).h0.is_none()).collect();
        }
        let width = self.model.class_group.width();
        let middle = |(_, face): (_, Cone)| vector::resized(&face.interior_point(), width);
        let points: BTreeSet<Vector> = self.model.open_faces().into_iter().map(middle).collect();
        points.into_iter().collect()
    }

    /// What happens on crossing a wall.
    pub fn crossing(&self, wall: &WallReading) -> Text {
        match &wall.kind.value {
            WallKind::Small { flop: Some(flop) } => self.flop(wall, flop),
            WallKind::Small { flop: None } => "small: no divisor is contracted".into(),
            WallKind::Divisorial { divisor, .. } => {
                text!["divisorial: contracts ", class(divisor), " to ", self.contracted_to(wall)]
            }
            WallKind::Unclear => "unclear: neither small nor divisorial".into(),
        }
    }

    /// The image of the divisor that a wall contracts.
    fn contracted_to(&self, wall: &WallReading) -> Option<Text> {
        let WallKind::Divisorial { image_dimension, .. } = wall.kind.value else { return None };
        let surface = contracted_surface(self.model, wall).map(|surface| match surface {
            ContractedSurface::Ruled { genus } => format!(" of genus {genus}"),
            ContractedSurface::DelPezzo { degree } => {
                format!("; it is a del Pezzo surface of degree {degree}")
            }
        });
        Some(text![variety("", image_dimension), surface])
    }

    /// The curves of a flop between smooth models, where its jumps count them.
    pub fn flopped_curves(&self, wall: &WallReading) -> Option<Text> {
        let WallKind::Small { flop: Some(flop) } = &wall.kind.value else { return None };
        Some(text![(!flop.unique).then_some("for instance "), curves(flop)?])
    }

    /// The jumps from the wall's first side to its second, and the curves that they count.
    fn flop(&self, wall: &WallReading, flop: &FlopReading) -> Text {
        let (divisor, class) = (|| Expr::letter('D'), || Expr::letter('C'));
        let times = |factor: &Rational, what: Expr| Expr::sum(vec![Term::new(factor, vec![what])]);
        let lead = if flop.unique { ", so " } else { ", as for instance from " };
        let curves = curves(flop).map(|curves| text![lead, curves]);
        let degree = || divisor().related(Symbol::Dot, class());
        let change = |gain: Rational, what: Expr| match gain.is_zero() {
            true => text![" stays"],
            false if gain.is_negative() => text![" falls by ", times(&-gain, what)],
            false => text![" rises by ", times(&gain, what)],
        };
        let opening = text![
            "flop of ",
            class(),
            " with ",
            degree().equals(self.notation.linear(&wall.normal))
        ];
        let volume = text![divisor().power(3), change(-flop.cubic_sum.clone(), degree().power(3))];
        if ![wall.from, wall.to].iter().all(|&id| may_be_smooth(self.model.chamber(id))) {
            return text![
                opening,
                ", between singular models: ",
                volume,
                ", which counts no curves"
            ];
        }
        let chern = Expr::Name(Name::indexed('c', 2)).related(Symbol::Dot, divisor());
        let gain = change(&flop.linear_sum * Int::from(2), degree());
        text![opening, ": ", volume, " and ", chern, gain, curves]
    }

    /// The Iitaka dimension of a face, its base and its holes, under the weakest of their marks.
    pub fn fibration(&self, index: usize) -> Option<Fact> {
        let reading = self.model.birational.faces.get(index)?;
        let mut mark = reading.iitaka_dimension.mark;
        let Some(dimension) = reading.iitaka_dimension.value else {
            return Some(Fact { label: "", text: "no class has sections".into(), mark });
        };
        let mut text = text![format!("Iitaka dimension {dimension}")];
        if let Some(base) = &reading.base {
            text = text![text, ", base ", familiar(base.value)];
            mark = mark.max(base.mark);
        }
        if let Some(fibre) = fibre(self.model, &self.model.faces[index], dimension) {
            let name = match fibre {
                Fibre::GenusOne => "a curve of genus 1",
                Fibre::K3 => "a K3 surface",
                Fibre::Abelian => "an abelian surface",
            };
            text = text![text, ", the fibre is ", name];
            mark = mark.max(Mark::Interpretation);
        }
        if !reading.holes.value.is_empty() {
            let characters = self.model.faces[index].formula.period().characters();
            let residues = characters.iter().map(|character| self.notation.residue(character));
            let value =
                |hole: &Vector| Expr::tuple_or_single(hole.iter().map(Expr::integer).collect());
            let holes = some_of(reading.holes.value.iter().map(value), self.limit);
            text = text![
                text,
                ", holes where ",
                Expr::tuple_or_single(residues.collect()),
                " is ",
                holes
            ];
            mark = mark.max(reading.holes.mark);
        }
        Some(Fact { label: "", text, mark })
    }
}

/// `64 curves of class C`.
fn curves(flop: &FlopReading) -> Option<Text> {
    let present = flop.counts.as_ref()?.iter().zip(1..).filter(|(count, _)| !count.is_zero());
    let curves = present.map(|(count, degree): (&Int, i64)| {
        let noun = if count.is_one() { "curve" } else { "curves" };
        let class = Term::new(&Int::from(degree).into(), vec![Expr::letter('C')]);
        text![format!("{count} {noun} of class "), Expr::sum(vec![class])]
    });
    Some(joined(curves, " and "))
}

/// Double-struck letters keep the surface F₁ apart from the face F1.
pub fn familiar(base: Base) -> Text {
    let space = |dimension: usize| {
        Expr::Power(Box::new(Expr::letter('ℙ')), Box::new(Expr::Number(dimension.into())))
    };
    match base {
        Base::Point => "a point".into(),
        Base::ProjectiveSpace(dimension) => space(dimension).into(),
        Base::Hirzebruch(0) => text![space(1), " × ", space(1)],
        Base::Hirzebruch(degree) => Expr::Name(Name::indexed('𝔽', degree as usize)).into(),
    }
}
