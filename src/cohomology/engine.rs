//! The cohomology of any class: by theorems where they reach, and else by ranks.

use super::field::PRIME;
use super::koszul::Koszul;
use super::shortcuts::{Reduced, Shortcuts};
use crate::algebra::{Int, Quasipolynomial, Vector, vector};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The most values of h0 that are remembered.
const MAX_KNOWN: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Chooses the coefficients of the equations.
    pub seed: u64,
    /// The order of the largest matrix. Time grows as its cube, and memory as its square.
    pub budget: u64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { seed: 1, budget: 6000 }
    }
}

/// Classes list their free coordinates, then their torsion residues. Threads may share an engine.
pub struct Engine {
    shortcuts: Arc<Shortcuts>,
    koszul: Box<dyn Koszul>,
    /// Of the phase whose higher cohomology is computed.
    euler: Quasipolynomial,
    canonical: Vector,
    settings: Settings,
    /// Many classes reduce to one.
    known: Mutex<FxHashMap<Vector, Option<Int>>>,
}

impl Engine {
    pub fn new(
        shortcuts: Arc<Shortcuts>,
        koszul: Box<dyn Koszul>,
        euler: Quasipolynomial,
        canonical: Vector,
        settings: Settings,
    ) -> Engine {
        Engine { shortcuts, koszul, euler, canonical, settings, known: Mutex::default() }
    }

    pub fn settings(&self) -> Settings {
        self.settings
    }

    pub fn prime(&self) -> u32 {
        PRIME
    }

    /// An estimate of the order of the matrix that h0 needs, in the units of the budget.
    /// It is 0 just where h0 needs no matrix, and so depends on neither seed nor prime.
    pub fn cost(&self, class: &[Int]) -> u64 {
        match self.shortcuts.reduce(class) {
            Reduced::Value(_) => 0,
            Reduced::Open(class) => self.koszul.cost(&class),
        }
    }

    /// Nothing past the budget.
    pub fn h0(&self, class: &[Int]) -> Option<Int> {
        let class = match self.shortcuts.reduce(class) {
            Reduced::Value(value) => return Some(value),
            Reduced::Open(class) => class,
        };
        if let Some(value) = self.known().get(&class) {
            return value.clone();
        }
        let value = self.koszul.h0(&class, self.settings.budget);
        let mut known = self.known();
        if known.len() == MAX_KNOWN {
            known.clear();
        }
        known.insert(class, value.clone());
        value
    }

    /// A lower bound on the dimension of the sections that come from the toric variety.
    pub fn polynomial_sections(&self, class: &[Int]) -> Option<Int> {
        self.koszul.polynomial_sections(class, self.settings.budget)
    }

    fn known(&self) -> MutexGuard<'_, FxHashMap<Vector, Option<Int>>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// h0, h1, ..., up to the dimension. Nothing past the budget.
    pub fn cohomology(&self, class: &[Int]) -> Option<Vec<Int>> {
        let is_dual_first = self.koszul.is_dearer(class, &self.dual(class));
        self.cohomology_by(class, is_dual_first)
            .or_else(|| self.cohomology_by(class, !is_dual_first))
    }

    /// The same by the other side of Serre duality. In odd dimension it takes other matrices.
    pub fn cohomology_again(&self, class: &[Int]) -> Option<Vec<Int>> {
        self.cohomology_by(class, !self.koszul.is_dearer(class, &self.dual(class)))
    }

    fn dual(&self, class: &[Int]) -> Vector {
        self.euler.group().reduce(vector::sub(&self.canonical, class))
    }

    /// The lower groups of one side, the lower groups of the other, and the last one from χ.
    fn cohomology_by(&self, class: &[Int], is_dual: bool) -> Option<Vec<Int>> {
        let (dimension, dual) = (self.euler.degree(), self.dual(class));
        let (near, far) = if is_dual { (&dual[..], class) } else { (class, &dual[..]) };
        let missing = dimension.div_ceil(2);
        let mut groups = self.lower_groups(near, missing)?;
        groups.push(Int::ZERO);
        groups.extend(self.lower_groups(far, dimension - missing)?.into_iter().rev());
        let signed =
            |at: usize, value: &Int| if at.is_multiple_of(2) { value.clone() } else { -value };
        let others: Int = groups.iter().enumerate().map(|(at, value)| signed(at, value)).sum();
        groups[missing] = signed(missing, &(self.euler.integer_at(near)? - others));
        if is_dual {
            groups.reverse();
        }
        Some(groups)
    }

    /// The first groups of a class, short of the top one.
    fn lower_groups(&self, class: &[Int], count: usize) -> Option<Vec<Int>> {
        let vanish =
            self.shortcuts.is_acyclic(class) || self.shortcuts.is_acyclic(&self.dual(class));
        let mut groups = Vec::new();
        while groups.len() < count {
            groups.push(match groups.len() {
                0 => self.h0(class)?,
                _ if vanish => Int::ZERO,
                _ => self.koszul.next_group(class, &groups, self.settings.budget)?,
            });
        }
        Some(groups)
    }
}
