//! A face of a chamber in the boundary of the effective cone, and what the theory says of h0 there.
//!
//! Its classes are not big, so no vanishing theorem applies on a Calabi–Yau. They come from the
//! base of a fibration (the paper's section on the nef and non-big case), whose dimension is the
//! degree of the face's formula. That base is again of Calabi–Yau type, so one formula holds on all
//! classes that are big on it. On the others, it need not.

use super::{ChamberFormula, FormulaShape};
use crate::algebra::{
    Chart, Cone, Int, Period, Polynomial, Quasipolynomial, Quotient, Rational, Vector, vector,
};

use num_traits::{Signed, Zero};

/// c2·F for a K3 fibre F.
pub(super) const K3_EULER_NUMBER: i64 = 24;

pub struct BoundaryFace<'a> {
    /// That of the chamber.
    formula: &'a ChamberFormula,
    /// A class inside the chamber.
    ample: Vector,
    pub cone: Cone,
    pub chart: Chart,
    /// The chart's group modulo the exceptional classes on the face, which change no value.
    pub quotient: Quotient,
    /// The dimension of the base.
    pub degree: usize,
    shape: FormulaShape,
}

impl<'a> BoundaryFace<'a> {
    pub fn new(formula: &'a ChamberFormula, chamber: &Cone, cone: Cone) -> BoundaryFace<'a> {
        BoundaryFace::beside(formula, chamber.interior_point(), cone)
    }

    fn beside(formula: &'a ChamberFormula, ample: Vector, cone: Cone) -> BoundaryFace<'a> {
        let (chart, shape) =
            (Chart::new(formula.function().group(), cone.equations()), formula.shape);
        let on_face = formula.exceptional.iter().filter(|class| cone.contains(class));
        let exceptional: Vec<Vector> = on_face.map(|class| chart.coordinates(class)).collect();
        let middle = cone.interior_point();
        let volume = formula.volume.clone();
        let slopes = std::iter::successors(Some(volume), |last| Some(last.derivative(&ample)));
        let order =
            slopes.take(shape.degree).take_while(|slope| slope.numerator_at(&middle).is_zero());
        let degree = shape.degree - order.count();
        BoundaryFace {
            formula,
            ample,
            quotient: chart.group.quotient(&exceptional),
            cone,
            chart,
            degree,
            shape,
        }
    }

    /// Its faces that keep all its exceptional rays, larger ones first, unless they are too many.
    /// A class of any other face has the h0 of a class of these.
    pub fn subfaces(&self, most: usize) -> Option<Vec<BoundaryFace<'a>>> {
        let (rank, contracted) = (self.ample.len(), self.exceptional_rays());
        let faces = self.cone.proper_faces(most)?.into_iter();
        let kept = faces.filter(|rays| contracted.iter().all(|ray| rays.contains(ray)));
        let mut cones: Vec<Cone> = kept.map(|rays| Cone::from_rays(rank, rays)).collect();
        cones.sort_by_key(|cone| std::cmp::Reverse(cone.dimension()));
        Some(
            cones
                .into_iter()
                .map(|cone| BoundaryFace::beside(self.formula, self.ample.clone(), cone))
                .collect(),
        )
    }

    fn exceptional_rays(&self) -> Vec<Vector> {
        let on_face = self.formula.exceptional.iter().filter(|class| self.cone.contains(class));
        on_face.map(|class| vector::primitive(class[..self.ample.len()].to_vec())).collect()
    }

    /// The facets that keep all its exceptional rays. A class that is on none is ample on the base.
    pub fn edges(&self) -> Vec<Vector> {
        let contracted = self.exceptional_rays();
        let keeps_all =
            |normal: &&Vector| contracted.iter().all(|ray| vector::dot(normal, ray).is_zero());
        self.cone.facets().iter().filter(keeps_all).cloned().collect()
    }

    /// A formula, written with the fewest terms that give it on this face.
    pub fn restrict(&self, formula: &Quasipolynomial) -> Quasipolynomial {
        self.chart.extend(&self.chart.restrict(formula))
    }

    /// The chamber's own formula. It holds on the face if the variety is of Fano type, and never
    /// on a Calabi–Yau, whose fibres have holomorphic forms.
    pub fn of_chamber(&self) -> Option<Quasipolynomial> {
        (!self.shape.parity).then(|| self.restrict(self.formula.function()))
    }

    /// Where the base is a point, the sums of exceptional classes have a section, and no other class has.
    pub fn over_point(&self) -> Option<Quasipolynomial> {
        (self.degree == 0).then_some(())?;
        let sums = Period::generated_by(&self.chart.group, &self.quotient.subgroup)?;
        let indicator = Quasipolynomial::from_fn(&self.chart.group, sums, |class| {
            let is_sum = self.quotient.kills(class);
            Polynomial::constant(self.chart.group.rank, i64::from(is_sum).into())
        });
        Some(self.chart.extend(&indicator))
    }

    /// `h0(kF) = k + 1` for a primitive class F with F² = 0 and c2·F = 24. On a smooth threefold
    /// with h1(O) = 0, that is a K3 fibre over P¹ (Oguiso).
    pub fn of_k3_fibre(&self) -> Option<Quasipolynomial> {
        let [fibre] = self.cone.rays() else { return None };
        let is_k3 =
            self.formula.function().integer_at(fibre) == Some((K3_EULER_NUMBER / 12).into());
        (self.degree == 1 && is_k3).then(|| self.over_smooth_base())?
    }

    /// `1 + c2·D/24`: h0 on a smooth threefold fibred over a smooth base, less its terms of degree 2.
    pub fn over_smooth_base(&self) -> Option<Quasipolynomial> {
        let (group, [euler]) = (self.formula.function().group(), self.formula.function().pieces())
        else {
            return None;
        };
        let is_periodless_threefold = self.shape.parity && self.shape.degree == 3;
        let half = euler.homogeneous_part(1).scaled(&Rational::new(Int::ONE, 2.into()));
        let formula =
            Quasipolynomial::polynomial(group, &half + &Polynomial::constant(group.rank, Int::ONE));
        (is_periodless_threefold && self.formula.exceptional.is_empty() && group.torsion.is_empty())
            .then(|| self.restrict(&formula))
    }

    /// `A^(d−k)·D^k` on the face, for an ample A. It is a multiple of the volume on the base, of dimension k.
    pub fn base_volume(&self) -> Polynomial {
        let (formula, ample) = (self.formula.function(), &self.ample);
        let slope = (self.degree..self.shape.degree)
            .fold(formula.volume(self.shape.degree), |last, _| last.derivative(ample));
        self.restrict(&Quasipolynomial::polynomial(formula.group(), slope)).pieces()[0].clone()
    }

    /// Whether a formula grows as the volume on the base does, and alike on all cosets but its holes.
    /// A class has at most one section on the general fibre, so no coset can grow faster.
    pub fn grows_lawfully(&self, formula: &Quasipolynomial) -> bool {
        let (volume, middle) = (self.base_volume(), self.cone.interior_point());
        let pieces = formula.pieces().iter().filter(|piece| !piece.is_zero());
        let mut tops = pieces.map(|piece| piece.homogeneous_part(self.degree));
        tops.next().is_some_and(|top| {
            top.at(&middle).is_positive()
                && top.scaled(&volume.at(&middle)) == volume.scaled(&top.at(&middle))
                && tops.all(|other| other == top)
        })
    }

    /// A class of the face, in the quotient.
    pub fn project(&self, class: &[Int]) -> Vector {
        self.quotient.project(&self.chart.coordinates(class))
    }

    /// A function on the quotient, as one on the whole class group.
    pub fn pull_back(&self, formula: &Quasipolynomial) -> Option<Quasipolynomial> {
        let images = self.quotient.images(self.chart.group.width());
        Some(self.chart.extend(&formula.pull_back(&self.chart.group, &images)?))
    }

    /// A function on the whole class group, as one on the quotient.
    pub fn push_forward(&self, formula: &Quasipolynomial) -> Option<Quasipolynomial> {
        self.chart.restrict(formula).pull_back(&self.quotient.group(), &self.quotient.lifts)
    }
}
