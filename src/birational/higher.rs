//! The higher cohomology of a class, where a theorem gives it from h0 and χ.
//!
//! Serre duality gives the top group, and with χ all those of a surface. Kawamata–Viehweg vanishing
//! gives those of a nef and big class. On a threefold a big movable class has no H², and other
//! classes are followed to such a one by the steps of [`super::layers`].

use super::layers::{Layers, Ruling};
use super::numerics::anticanonical;
use super::phases::{Phase, Phases, Side};
use crate::algebra::{Automorphism, Int, Quasipolynomial, Vector, vector};
use crate::model::{K3Lattice, Model, Reason};
use crate::mori::Landing;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::fmt;
use std::sync::Arc;

/// The most steps that an effective class is followed through, and any other, whose flops need not end.
const MAX_STEPS: [usize; 2] = [200, 12];
/// A multiple of the multiplicities of a fibration's fibres, if those are below 11. Any will do.
const MULTIPLE: i64 = 2520;

/// Gives the groups of classes on the variety of a model.
pub struct Cohomology<'a> {
    model: &'a Model,
    pub(crate) phases: Phases<'a>,
    pub(crate) euler: Option<Quasipolynomial>,
    pub(crate) canonical: Option<Vector>,
    is_fano_type: bool,
    /// Whether it is a Calabi–Yau threefold with h1(O) = 0.
    pub(crate) is_strict: bool,
    /// Whether it is a threefold whose chambers beyond the nef cone can be taken at their word.
    pub(crate) follows_walls: bool,
}

/// The cohomology of one class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Groups {
    /// h0, h1, ... up to the dimension, each unless it is withheld.
    pub dimensions: Vec<Option<Int>>,
    /// Their alternating sum.
    pub euler: Option<Int>,
    theorem: Theorem,
}

/// What gives the groups between the first and the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Theorem {
    Duality,
    Vanishing,
    Movable,
    Walls,
    NoNefCone,
    None,
}

impl fmt::Display for Theorem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Theorem::Duality => "Serre duality and Riemann-Roch",
            Theorem::Vanishing => "vanishing for a nef class or its dual",
            Theorem::Movable => "vanishing for a big movable class or its dual",
            Theorem::Walls => "Leray sequences along the minimal model program",
            Theorem::NoNefCone => "withheld: the nef cone of the variety is not known",
            Theorem::None => "withheld: no theorem gives the middle groups",
        })
    }
}

impl Groups {
    /// Why the groups between the first and the last are given or withheld, in words.
    pub fn reason(&self) -> impl fmt::Display + use<> {
        self.theorem
    }

    /// h1 − h2 on a threefold, which is often known where they are not.
    pub fn difference(&self) -> Option<Int> {
        let [Some(h0), _, _, Some(h3)] = &self.dimensions[..] else { return None };
        Some(h0 - h3 - self.euler.as_ref()?)
    }
}

/// A class on a phase, with its χ and h3 there.
struct Stage {
    phase: Arc<Phase>,
    class: Vector,
    euler: Int,
    top: Int,
}

impl Model {
    /// The higher cohomology. Its middle groups change in a flop, so they are given only if the
    /// [nef cone](Model::nef) is named or is the only movable chamber.
    pub fn cohomology(&self) -> Cohomology<'_> {
        let (phases, group) = (Phases::of(self), &self.class_group);
        let (dimension, origin) = (self.dimension.unwrap_or(0), self.provenance.variety.as_ref());
        let of_lattice = self.k3.as_ref().map(K3Lattice::euler);
        let euler = of_lattice.or_else(|| phases.own().map(|own| own.euler.clone()));
        let (zero, first) =
            (vector::zero(group.width()), phases.own().or(phases.list.first().map(Arc::as_ref)));
        let is_strict = self.calabi_yau
            && dimension == 3
            && origin.map_or_else(
                || first.is_some_and(|phase| self.is_regular(phase)),
                |origin| origin.caveats == 0,
            );
        let minus = first.and_then(|phase| anticanonical(self, phase.id?)).map(|(class, _)| class);
        let is_fano_type =
            minus.as_ref().is_some_and(|class| self.is_big(&vector::resized(class, zero.len())));
        let canonical = if self.calabi_yau {
            // Only numerically is it known to be trivial, until χ(O) shows a section of it.
            let at_zero = euler.as_ref().or(first.map(|phase| &phase.euler));
            let is_two = at_zero.and_then(|own| own.integer_at(&zero)) == Some(2.into());
            let is_even = dimension == 2 || dimension == 4 && group.torsion.is_empty();
            (origin.is_some() || is_strict || is_two && is_even).then_some(zero)
        } else {
            minus.filter(|_| group.torsion.is_empty()).map(|class| vector::neg(&class))
        };
        Cohomology {
            model: self,
            follows_walls: dimension == 3 && origin.is_none_or(|origin| origin.caveats == 0),
            phases,
            euler,
            canonical,
            is_fano_type,
            is_strict,
        }
    }

    /// With h1(O) > 0 a Calabi–Yau threefold has c2 = 0, or fibres over a curve of genus 1, along
    /// which h0 is proportional to the class.
    fn is_regular(&self, phase: &Phase) -> bool {
        let h0 = |ray: &Vector, times: i64| {
            let class = vector::resized(ray, self.class_group.width());
            self.evaluate(&vector::scale(&(times * MULTIPLE).into(), &class)).h0
        };
        let is_harmless = |ray: &Vector| {
            !vector::is_zero(&phase.volume.gradient(ray))
                || h0(ray, 1).zip(h0(ray, 2)).is_some_and(|(once, twice)| &once + &once != twice)
        };
        !phase.euler.pieces()[0].homogeneous_part(1).is_zero()
            && phase.cone.rays().iter().all(is_harmless)
    }

    fn is_big(&self, class: &[Int]) -> bool {
        matches!(self.evaluate(class).reason, Reason::Chamber(_))
    }
}

impl Cohomology<'_> {
    /// The groups of a class, given as its free coordinates and then its torsion residues.
    pub fn of(&self, class: &[Int]) -> Groups {
        let (model, dimension) = (self.model, self.model.dimension.unwrap_or(0));
        let mut dimensions = vec![None; dimension + 1];
        if class.len() != model.class_group.width() {
            return Groups { dimensions, euler: None, theorem: Theorem::None };
        }
        let class = model.class_group.reduce(class.to_vec());
        dimensions[dimension] = self.top(&class);
        dimensions[0] = model.evaluate(&class).h0;
        let euler = self.euler.as_ref().and_then(|euler| euler.integer_at(&class));
        let found = match (&dimensions[..], &euler) {
            ([_, Some(_)], _) => Some((Vec::new(), Theorem::Duality)),
            ([Some(h0), _, Some(h2)], Some(chi)) => Some((vec![h0 + h2 - chi], Theorem::Duality)),
            ([_, _, _, ..], _) if self.is_acyclic(&class) => {
                Some((vec![Int::ZERO; dimension - 1], Theorem::Vanishing))
            }
            ([Some(h0), _, _, Some(h3)], Some(chi)) => {
                self.middle(&class, [h0, h3], &(h0 - h3 - chi))
            }
            _ => None,
        };
        let lacking = if euler.is_some() { Theorem::None } else { Theorem::NoNefCone };
        let (middle, theorem) = found.unwrap_or((Vec::new(), lacking));
        // Only wrong formulae could give a negative number.
        if middle.iter().any(Int::is_negative) {
            return Groups { dimensions, euler, theorem: lacking };
        }
        dimensions[1..].iter_mut().zip(middle).for_each(|(own, value)| *own = Some(value));
        Groups { dimensions, euler, theorem }
    }

    fn dual(&self, class: &[Int]) -> Option<Vector> {
        Some(self.model.class_group.reduce(vector::sub(self.canonical.as_ref()?, class)))
    }

    fn top(&self, class: &[Int]) -> Option<Int> {
        let by_duality = self.dual(class).and_then(|dual| self.model.evaluate(&dual).h0);
        // −K is pseudo-effective, so K − D has no section if D has one, whatever K is exactly.
        by_duality.or_else(|| {
            let is_trivial = vector::is_zero(&class[..self.model.class_group.rank]);
            let is_effective = self.model.evaluate(class).h0?.is_positive();
            (is_effective && (!is_trivial || self.is_fano_type)).then_some(Int::ZERO)
        })
    }

    /// Whether the class or its dual has no higher cohomology by Kawamata–Viehweg vanishing.
    fn is_acyclic(&self, class: &[Int]) -> bool {
        let vanishes = |class: &[Int]| {
            self.phases.own().is_some_and(|own| {
                own.cone.contains(class)
                    && (self.is_fano_type || own.volume.numerator_at(class).is_positive())
            })
        };
        vanishes(class) || self.dual(class).is_some_and(|dual| vanishes(&dual))
    }

    /// h1 and h2 on a threefold, given h1 − h2. They are h2 and h1 of the dual class.
    fn middle(
        &self,
        class: &[Int],
        [h0, h3]: [&Int; 2],
        difference: &Int,
    ) -> Option<(Vec<Int>, Theorem)> {
        let own = self.phases.own.as_ref().filter(|_| self.follows_walls)?;
        let exact = |class: Vector| {
            let theorem =
                if self.is_big_and_movable(&class) { Theorem::Movable } else { Theorem::Walls };
            let (least, most) = self.second_group(self.stage(own, class)?)?;
            (least == most).then_some((least, theorem))
        };
        let direct = (h3.is_zero() || h0.is_positive()).then(|| exact(class.to_vec()));
        if let Some((h2, theorem)) = direct.flatten() {
            return Some((vec![&h2 + difference, h2], theorem));
        }
        let (h1, theorem) = exact(self.dual(class).filter(|_| h0.is_zero())?)?;
        Some((vec![h1.clone(), h1 - difference], theorem))
    }

    fn is_big_and_movable(&self, class: &[Int]) -> bool {
        let by_data = || {
            let data = &self.model.mori.as_ref()?.data;
            let Landing::Domain(end) = data.land(class) else { return None };
            data.at(&end).cube(&end).is_positive().then_some(())
        };
        (self.model.is_big(class) || by_data().is_some())
            && self.model.movable(class).is_some_and(|own| own == class)
    }

    fn stage(&self, phase: &Arc<Phase>, class: Vector) -> Option<Stage> {
        let class = self.model.class_group.reduce(class);
        let euler = phase.euler.integer_at(&class)?;
        Some(Stage { phase: phase.clone(), euler, top: self.top(&class)?, class })
    }

    /// The least and the most that h2 can be.
    fn second_group(&self, mut stage: Stage) -> Option<(Int, Int)> {
        let h0 = self.model.evaluate(&stage.class).h0?;
        // In each step h2 may lose up to the first number, and then gains the second.
        let mut changes: Vec<(Int, Int)> = Vec::new();
        let end = loop {
            if h0.is_zero() && stage.top.is_positive() {
                let (least, most) =
                    self.second_group(self.stage(&stage.phase, self.dual(&stage.class)?)?)?;
                let excess = &stage.euler + &stage.top;
                break ((least + &excess).max(Int::ZERO), most + excess);
            }
            if let Some(h2) = h0.is_positive().then(|| self.at_end(&stage, &h0)).flatten() {
                break (h2.clone(), h2);
            }
            let (next, loss) = self
                .step(&stage)
                .filter(|_| changes.len() < MAX_STEPS[usize::from(h0.is_zero())])?;
            let gain = &stage.euler + &stage.top - &next.euler - &next.top + &loss;
            changes.push((loss, gain));
            stage = next;
        };
        Some(changes.iter().rev().fold(end, |(least, most), (loss, gain)| {
            ((least - loss).max(Int::ZERO) + gain, most + gain)
        }))
    }

    /// h2 of an effective class, if a theorem gives it outright.
    fn at_end(&self, Stage { phase, class, .. }: &Stage, h0: &Int) -> Option<Int> {
        // For a prime divisor E, H²(E) is dual to H¹(−E), which vanishes since E is connected.
        let is_prime = |(_, side): &(_, Side)| {
            matches!(side, Side::Divisorial { divisor, .. } if divisor == class)
                && phase.euler.integer_at(class).is_some_and(|chi| chi <= Int::ONE)
        };
        if self.is_big_and_movable(class) || self.is_strict && phase.sides.iter().any(is_prime) {
            return Some(Int::ZERO);
        }
        if !phase.cone.contains(class) || !self.is_fano_type && !self.is_strict {
            return None;
        }
        // Kawamata–Viehweg vanishing still gives H² of a nef class whose square is not zero.
        if self.is_fano_type
            || vector::is_zero(class)
            || !vector::is_zero(&phase.volume.gradient(class))
        {
            return Some(Int::ZERO);
        }
        // For k fibres over P¹, Kollár's vanishing leaves only the sections of O(k − 2).
        let (fibres, times) = (h0 - Int::ONE, Int::from(MULTIPLE));
        let multiple = self.model.evaluate(&vector::scale(&times, class)).h0?;
        (fibres.is_positive() && multiple == &fibres * times + Int::ONE).then(|| fibres - Int::ONE)
    }

    /// The next stage, and how much h2 may lose on the way back. A loss is harmless only where h2
    /// is still 0, so steps that have none come first, and then those that also have a gain.
    fn step(&self, stage: &Stage) -> Option<(Stage, Int)> {
        let phase = &stage.phase;
        let steps = phase.sides.iter().filter_map(|(normal, side)| {
            let depth = Some(-vector::dot(normal, &stage.class)).filter(Int::is_positive)?;
            let (divisor, Layers { count, first_group }) = match side {
                Side::Small(far, map) => {
                    let carried =
                        |map: &Automorphism| map.class(&stage.class, &self.model.class_group);
                    let class = map.as_ref().map_or(stage.class.clone(), carried);
                    let far = self.phases.at(far)?;
                    let euler = far.euler.integer_at(&class)?;
                    let loss = &euler - &stage.euler;
                    return Some((
                        Stage { phase: far, class, euler, top: stage.top.clone() },
                        loss,
                    ));
                }
                Side::Divisorial { divisor, image_dimension: 0, .. } => {
                    let count = depth.div_ceil(&-vector::dot(normal, divisor));
                    (divisor, Layers { count, first_group: Int::ZERO })
                }
                Side::Divisorial { divisor, ruling, .. } => {
                    (self.is_strict && phase.euler.period().index() == 1).then_some(())?;
                    let read = || {
                        Ruling::of(
                            (&phase.euler, &phase.volume),
                            phase.cone.rays(),
                            normal,
                            divisor,
                        )
                    };
                    (
                        divisor,
                        ruling.get_or_init(read).as_ref()?.layers(
                            &phase.euler,
                            divisor,
                            &stage.class,
                        )?,
                    )
                }
                Side::Outside | Side::Unknown => return None,
            };
            let rest = vector::sub(&stage.class, &vector::scale(&count, divisor));
            Some((self.stage(phase, rest)?, first_group))
        });
        steps.filter(|(_, loss)| !loss.is_negative()).min_by_key(|(next, loss)| {
            let has_gain = &stage.euler + &stage.top + loss > &next.euler + &next.top;
            (loss.is_positive(), !has_gain, !Arc::ptr_eq(&next.phase, phase))
        })
    }
}
