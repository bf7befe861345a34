//! The classes whose h0 needs no matrix, and the steps that lead other classes to cheaper ones.
//!
//! With A for a product of nef classes of one phase: if D·A < 0, D has no sections; if D·E·A < 0
//! for a prime divisor E, every section of D vanishes on E; and if D is big and nef, h0 = χ.

use crate::algebra::{ClassGroup, Cone, Int, Polynomial, Quasipolynomial, Vector, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// Near a ray that infinitely many chambers approach, the steps can be as many as the coordinates.
const MAX_STEPS: usize = 100_000;
/// The most rays of one nef cone that are multiplied together.
const MAX_RAYS: usize = 12;
/// Above this rank, finding the redundant forms costs more than it saves.
const MAX_PRUNED_RANK: usize = 6;

/// A cone of nef classes on one small modification. On its big classes, walls included, h0 = χ.
#[derive(Clone, Debug)]
pub struct Phase {
    pub cone: Cone,
    pub euler: Quasipolynomial,
}

/// `D ↦ D − form(D) root`, an involution that keeps h0. The form is positive on ample classes.
#[derive(Clone, Debug)]
pub struct Reflection {
    pub form: Vector,
    pub root: Vector,
}

impl Reflection {
    pub fn image(&self, class: &[Int]) -> Vector {
        let mut image = class.to_vec();
        vector::add_multiple(&mut image, &-vector::dot(&self.form, class), &self.root);
        image
    }
}

/// A divisor E, and the forms D·E·A with their values on E.
#[derive(Debug)]
struct Fixable {
    class: Vector,
    forms: Vec<(Vector, Int)>,
}

#[derive(Debug)]
pub struct Shortcuts {
    group: ClassGroup,
    phases: Vec<(Phase, Polynomial)>,
    /// The forms D·A.
    degrees: Vec<Vector>,
    divisors: Vec<Fixable>,
    reflections: Vec<Reflection>,
}

pub enum Reduced {
    Value(Int),
    /// The same for a class that is big and nef on a small modification.
    Movable(Int),
    /// A class with the same h0, about which the theorems say no more.
    Open(Vector),
}

/// The matrices of the quadratic forms that a volume leaves after products of rays, up to scale.
fn pairings(volume: &Polynomial, rays: &[Vector], found: &mut Vec<Vec<Vector>>) {
    if volume.degree() > 2 {
        for (at, ray) in rays.iter().enumerate() {
            pairings(&volume.derivative(ray), &rays[at..], found);
        }
    } else if !volume.is_zero() {
        let mut matrix = vec![vector::zero(volume.variables()); volume.variables()];
        for (monomial, value) in volume.numerators() {
            if let [first, second] = monomial.factors().collect::<Vec<_>>()[..] {
                matrix[first][second] += value;
                matrix[second][first] += value;
            }
        }
        found.push(matrix);
    }
}

/// Forms that are all non-negative just where the given ones are.
fn pruned(rank: usize, mut forms: BTreeSet<Vector>) -> Vec<Vector> {
    forms.retain(|form| !vector::is_zero(form));
    if rank > MAX_PRUNED_RANK {
        return forms.into_iter().collect();
    }
    Cone::from_inequalities(rank, forms).inequalities().collect()
}

impl Shortcuts {
    /// The first phase is the variety itself. Each divisor is reduced,
    /// and prime or a sum of primes that monodromy permutes.
    pub fn new(
        group: &ClassGroup,
        dimension: usize,
        phases: &[Phase],
        divisors: &[Vector],
        reflections: &[Reflection],
    ) -> Shortcuts {
        let with_volume = |phase: &Phase| (phase.clone(), phase.euler.volume(dimension));
        let phases: Vec<(Phase, Polynomial)> = phases.iter().map(with_volume).collect();
        let (mut degrees, mut forms) = (BTreeSet::new(), vec![BTreeSet::new(); divisors.len()]);
        for (Phase { cone, .. }, volume) in &phases {
            let (rays, mut matrices) =
                (&cone.rays()[..cone.rays().len().min(MAX_RAYS)], Vec::new());
            pairings(volume, rays, &mut matrices);
            for matrix in matrices {
                let form = |class: &Vector| {
                    vector::primitive(matrix.iter().map(|row| vector::dot(row, class)).collect())
                };
                degrees.extend(rays.iter().map(form));
                forms
                    .iter_mut()
                    .zip(divisors)
                    .for_each(|(forms, class)| forms.extend([form(class)]));
            }
        }
        let fixable = |(class, forms): (&Vector, BTreeSet<Vector>)| {
            let with_value = |form: Vector| (form.clone(), vector::dot(&form, class));
            let forms = pruned(group.rank, forms).into_iter().map(with_value).collect();
            Fixable { class: class.clone(), forms }
        };
        Shortcuts {
            group: group.clone(),
            degrees: pruned(group.rank, degrees),
            divisors: divisors.iter().zip(forms).map(fixable).collect(),
            reflections: reflections.to_vec(),
            phases,
        }
    }

    /// Whether a class is big and nef on the first phase, and so has no higher cohomology there.
    pub fn is_acyclic(&self, class: &[Int]) -> bool {
        self.phases.first().is_some_and(|(phase, volume)| {
            phase.cone.contains(class) && volume.numerator_at(class).is_positive()
        })
    }

    pub fn reduce(&self, class: &[Int]) -> Reduced {
        let (mut class, mut is_movable) = (class.to_vec(), true);
        for _ in 0..MAX_STEPS {
            let is_negative = |form: &Vector| vector::dot(form, &class).is_negative();
            if self.degrees.iter().any(is_negative) {
                return Reduced::Value(Int::ZERO);
            }
            let tests =
                self.divisors.iter().flat_map(|e| e.forms.iter().map(move |form| (e, form)));
            let mut failed = tests.filter(|(_, (form, _))| is_negative(form));
            if let Some((divisor, (form, value))) = failed.next() {
                if !value.is_negative() {
                    // No multiple of the divisor ends the subtraction.
                    return Reduced::Value(Int::ZERO);
                }
                let multiple = vector::dot(form, &class).div_ceil(value);
                vector::add_multiple(&mut class, &-multiple, &divisor.class);
                is_movable = false;
            } else if let Some(mirror) = self.reflections.iter().find(|r| is_negative(&r.form)) {
                class = mirror.image(&class);
            } else {
                break;
            }
        }
        let class = self.group.reduce(class);
        if class.iter().all(Int::is_zero) {
            return Reduced::Value(Int::ONE);
        }
        let own = self.phases.iter().find(|(phase, _)| phase.cone.contains(&class));
        let own = own.filter(|(_, volume)| volume.numerator_at(&class).is_positive());
        match own.and_then(|(phase, _)| phase.euler.integer_at(&class)) {
            Some(value) if is_movable => Reduced::Movable(value),
            Some(value) => Reduced::Value(value),
            None => Reduced::Open(class),
        }
    }
}
