//! h0 of the nef classes of a smooth Calabi–Yau threefold that are not big (the paper's section on
//! that case). Its class group must have no torsion.
//!
//! Such a class D comes from the base of a fibration. If D² = 0 that is a line. Otherwise it is a
//! rational surface S, the fibres are curves f of genus one, and D² = L² f and c2·D = −12 K·L for a
//! class L of S. Riemann–Roch there gives
//!
//! `h0(D) = 1 + c2·D/24 + L²/2 − δ(D)`.
//!
//! The defect δ comes from the points A_n under multiple fibres. It is positive unless L is Cartier,
//! and then δ(2D) < 4 δ(D). So a few values give the length of f, the period and δ.

use super::fibration::K3_EULER_NUMBER;
use super::{ChamberData, Facts, Flopped, Lack, across};
use crate::algebra::combinatorics::{lexicographic, sum};
use crate::algebra::{
    Chart, ClassGroup, Int, Period, Polynomial, Quasipolynomial, Rational, Vector, linear,
    parallelepiped, vector,
};
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The largest multiplicity of a fibre that is looked for.
const MAX_ORDER: i64 = 6;

/// h0 on the movable classes of one fibration, but for those that come from a smaller base.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BaseFormula {
    /// That of the base: 1 or 2.
    pub dimension: usize,
    /// The forms that vanish on those classes.
    pub equations: Vec<Vector>,
    pub formula: Quasipolynomial,
}

/// Some classes that span the classes of one fibration.
pub struct FibredFace {
    dimension: usize,
    /// The lowest first.
    rays: Vec<Vector>,
}

/// The k for which a class of square zero is k K3 fibres.
fn k3_fibres(model: &Flopped, class: &[Int]) -> Option<Int> {
    let times = vector::content(class);
    (vector::dot(&model.second_chern(), class) == &times * Int::from(K3_EULER_NUMBER))
        .then_some(times)
}

/// h0 of a class that is nef on a model and not big.
pub(super) fn sections(model: &Flopped, class: &[Int], bases: &[BaseFormula]) -> Option<Int> {
    let dimension = if vector::is_zero(&model.square(class)) { 1 } else { 2 };
    if let Some(fibres) = k3_fibres(model, class).filter(|_| dimension == 1) {
        return Some(fibres + Int::ONE);
    }
    let spans =
        |base: &&BaseFormula| base.equations.iter().all(|own| vector::dot(own, class).is_zero());
    bases.iter().filter(|base| base.dimension == dimension).find(spans)?.formula.integer_at(class)
}

impl FibredFace {
    /// The faces that some classes of the domain span, but for the rays of K3 fibres.
    pub fn all(data: &ChamberData, classes: &[Vector]) -> Vec<FibredFace> {
        let mut small: Vec<&Vector> =
            classes.iter().filter(|own| data.at(own).cube(own).is_zero()).collect();
        small.sort_by_cached_key(|class| vector::dot(&data.height, class));
        let (mut faces, mut fibres) = (Vec::new(), BTreeSet::new());
        let mut pencils = Vec::new();
        for &class in &small {
            let model = data.at(class);
            let square = model.square(class);
            if !vector::is_zero(&square) {
                fibres.insert(vector::primitive(square));
                continue;
            }
            if k3_fibres(&model, class).is_none() {
                faces.push(FibredFace { dimension: 1, rays: vec![class.clone()] });
            }
            for both in pencils.iter().map(|other: &&Vector| vector::add(other, class)) {
                let square = data.at(&both).square(&both);
                if vector::dot(&square, &both).is_zero() && !vector::is_zero(&square) {
                    fibres.insert(vector::primitive(square));
                }
            }
            pencils.push(class);
        }
        // A movable class of degree zero on the fibres is not big, and comes from their base.
        let face = |fibre: &Vector| {
            let vertical = small.iter().filter(|class| vector::dot(fibre, class).is_zero());
            FibredFace { dimension: 2, rays: vertical.map(|&class| class.clone()).collect() }
        };
        faces.extend(fibres.iter().map(face));
        faces.sort_by_cached_key(|face| vector::dot(&data.height, &face.rays[0]));
        faces
    }

    /// A class inside it.
    pub fn middle(&self) -> Vector {
        sum(self.rays[0].len(), &self.rays)
    }

    /// Its formula, if the values of h0 give it.
    pub fn formula(&self, data: &ChamberData, facts: &Facts) -> Result<BaseFormula, Lack> {
        let equations = linear::kernel(&self.rays, data.rank());
        let chart = Chart::new(&ClassGroup::new(data.rank(), &[]), &equations);
        let own = match self.dimension {
            1 => self.over_line(&chart, facts)?,
            _ => self.over_surface(&chart, data, facts)?,
        };
        Ok(BaseFormula { dimension: self.dimension, equations, formula: chart.extend(&own) })
    }

    /// `h0(kD) = 1 + ⌊k/m⌋`, where mD is the fibre and D has a section.
    fn over_line(&self, chart: &Chart, facts: &Facts) -> Result<Quasipolynomial, Lack> {
        let mut fibre = self.rays[0].clone();
        for _ in 1..MAX_ORDER {
            if !facts.value(&fibre)?.is_one() {
                break;
            }
            fibre = vector::add(&fibre, &self.rays[0]);
        }
        let (is_pencil, fibre) = (*facts.value(&fibre)? == 2.into(), chart.coordinates(&fibre));
        let period =
            Period::generated_by(&chart.group, std::slice::from_ref(&fibre)).filter(|_| is_pencil);
        let (sign, order) = ([fibre[0].signum()], fibre[0].abs());
        Ok(Quasipolynomial::from_fn(&chart.group, period.ok_or(Lack::default())?, |class| {
            let rest = num_integer::Integer::mod_floor(&(&class[0] * &sign[0]), &order);
            Polynomial::affine(&sign, &order - rest, order.clone())
        }))
    }

    /// Low classes of the face that generate its lattice.
    fn generators(&self, chart: &Chart, height: &[Int]) -> Option<Vec<Vector>> {
        let rays: Vec<Vector> = self.rays.iter().map(|ray| chart.coordinates(ray)).collect();
        let basis = linear::independent(rays.iter().cloned());
        let lift = |own: &Vector| vector::combination(height.len(), own, &chart.basis);
        let mut all = [parallelepiped(&chart.group, &basis)?, rays].concat();
        all.sort_by_cached_key(|own| vector::dot(height, &lift(own)));
        let (mut lattice, mut generators) = (Vec::new(), Vec::new());
        for class in all {
            let larger = linear::hermite([&lattice[..], std::slice::from_ref(&class)].concat());
            if larger != lattice {
                lattice = larger;
                generators.push(lift(&class));
            }
        }
        Some(generators)
    }

    fn over_surface(
        &self,
        chart: &Chart,
        data: &ChamberData,
        facts: &Facts,
    ) -> Result<Quasipolynomial, Lack> {
        let (rank, middle) = (data.rank(), self.middle());
        let model = data.at(&middle);
        let (chern, fibre) = (model.second_chern(), vector::primitive(model.square(&middle)));
        let generators = self.generators(chart, &data.height);
        let generators = generators
            .filter(|_| vector::dot(&chern, &middle).is_positive())
            .ok_or(Lack::default())?;
        let section = across(&fibre);
        let square = |class: &Vector| vector::dot(&model.square(class), &section);
        let is_k3 = |class: &Vector| square(class).is_zero() && k3_fibres(&model, class).is_some();
        let excess = |class: &Vector| -> Result<Rational, Lack> {
            let linear = Rational::new(vector::dot(&chern, class), K3_EULER_NUMBER.into());
            Ok(Rational::from(facts.value(class)? - Int::ONE) - linear)
        };
        let times = |factor: i64, class: &Vector| vector::scale(&factor.into(), class);

        // The lowest class that is big on the base. A sum of K3 fibres is Cartier there.
        let pairs =
            generators.iter().flat_map(|one| generators.iter().map(move |other| (one, other)));
        let sums = pairs.map(|(one, other)| (vector::add(one, other), is_k3(one) && is_k3(other)));
        let big = generators
            .iter()
            .map(|own| (own.clone(), false))
            .chain(sums)
            .filter(|own| square(&own.0).is_positive());
        let (low, is_cartier) = big
            .min_by_key(|own| vector::dot(&data.height, &own.0) * Int::from(2 - i64::from(own.1)))
            .ok_or(Lack::default())?;
        let mut multiples = (1..=MAX_ORDER).map(|factor| times(factor, &low));
        let (scale, cartier) = loop {
            let class = multiples.next().ok_or(Lack::default())?;
            let scale = excess(&class)? / square(&class);
            // The class of f is integral, so L² is at most the content of D².
            let is_largest = scale == Rational::new(Int::ONE, 2.into());
            if is_cartier
                || is_largest
                || excess(&times(2, &class))? == excess(&class)? * Int::from(4)
            {
                break (scale, class);
            }
        };

        // Adding a Cartier class keeps the defect, and makes a class big on the base.
        let defect = |class: &Vector| -> Result<Rational, Lack> {
            if vector::is_zero(class) || is_k3(class) {
                return Ok(Rational::zero());
            }
            let class =
                if square(class).is_zero() { vector::add(class, &cartier) } else { class.clone() };
            Ok(&scale * square(&class) - excess(&class)?)
        };
        let order = |class: &Vector| -> Result<i64, Lack> {
            for factor in 1..=MAX_ORDER {
                if defect(&times(factor, class))?.is_zero() {
                    return Ok(factor);
                }
            }
            Err(Lack::default())
        };
        let orders: Vec<i64> = generators.iter().map(order).collect::<Result<_, _>>()?;
        let cartier: Vec<Vector> = generators
            .iter()
            .zip(&orders)
            .map(|(own, &order)| chart.coordinates(&times(order, own)))
            .collect();
        let period = Period::generated_by(&chart.group, &cartier).ok_or(Lack::default())?;
        let mut defects = BTreeMap::new();
        for weights in lexicographic(orders.iter().map(|order| (0, order - 1)).collect()) {
            let class = vector::combination(rank, &vector::from_i64(&weights), &generators);
            if let std::collections::btree_map::Entry::Vacant(open) =
                defects.entry(period.coset(&chart.coordinates(&class)))
            {
                open.insert(
                    Some(defect(&class)?).filter(|own| !own.is_negative()).ok_or(Lack::default())?,
                );
            }
        }

        // D²·A is twice the slope of χ along A, less a constant.
        let quadratic = model
            .formula()
            .derivative(&section)
            .homogeneous_part(2)
            .scaled(&(&scale * Int::from(2)));
        let smooth = &quadratic
            + &Polynomial::affine(&chern, K3_EULER_NUMBER.into(), K3_EULER_NUMBER.into());
        let (smooth, one) =
            (smooth.on_span(&chart.basis), Polynomial::constant(chart.group.rank, Int::ONE));
        let formula = Quasipolynomial::from_fn(&chart.group, period.clone(), |class| {
            &smooth - &one.scaled(&defects[&period.coset(class)])
        });
        Some(formula)
            .filter(|own| own.is_integer_valued() && scale.is_positive())
            .ok_or(Lack::default())
    }
}
