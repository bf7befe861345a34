//! The Hilbert function of a multigraded ideal, by Faugère's F4, a degree at a time.
//!
//! The basis grows only as far as the degrees that are asked for. Once no pair is left below a
//! degree, its value costs nothing more, however large the degree is.

use super::monomial_ideal::{MonomialIdeal, sum};
use super::ring::{Degree, Key, Ring, divides};
use crate::algebra::Int;
use crate::cohomology::elimination::{DenseRow, Echelon, Row};
use crate::limit::Limit;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A degree's matrix may have this many columns and listed positions for each unit of the squared budget.
const POSITIONS_PER_SQUARE: u64 = 4;
/// About 1 GB.
const MOST_POSITIONS: u64 = 1 << 28;

/// A polynomial with leading coefficient 1. Those of one degree share their list of other monomials.
struct Element {
    lead: Key,
    degree: Degree,
    support: usize,
    /// For the last monomials of the support.
    values: Vec<u32>,
}

/// An element or a generator, times a monomial.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Multiple {
    Generator(usize),
    Element(usize, Key),
}

pub struct Ideal {
    ring: Ring,
    generators: Vec<Element>,
    basis: Vec<Element>,
    /// Each rising.
    supports: Vec<Vec<Key>>,
    leads: MonomialIdeal,
    /// What is still to be reduced, by total degree and degree.
    pending: BTreeMap<(u32, Degree), Vec<Multiple>>,
}

/// The monomials that the rows of one degree have, numbered as they are met.
#[derive(Default)]
struct Columns {
    keys: Vec<Key>,
    numbers: FxHashMap<Key, u32>,
    /// For a support and a multiplier, the numbers of the products, from the last one backwards.
    products: FxHashMap<(usize, Key), Vec<u32>>,
    positions: u64,
}

impl Columns {
    fn number(keys: &mut Vec<Key>, numbers: &mut FxHashMap<Key, u32>, key: Key) -> u32 {
        *numbers.entry(key).or_insert_with(|| {
            keys.push(key);
            keys.len() as u32 - 1
        })
    }

    fn add(&mut self, element: &Element, support: &[Key], multiplier: Key) {
        let Columns { keys, numbers, products, positions } = self;
        Columns::number(keys, numbers, element.lead + multiplier);
        let listed = products.entry((element.support, multiplier)).or_default();
        let (before, known) = (listed.len(), keys.len());
        let wanted = support.iter().rev().take(element.values.len()).skip(before);
        listed.extend(wanted.map(|key| Columns::number(keys, numbers, key + multiplier)));
        // A column takes about as much memory as 50 positions.
        *positions += (listed.len() - before + 50 * (keys.len() - known)) as u64;
    }

    /// Renumbers the monomials from the leading one down, and turns the lists forwards.
    fn sort(&mut self) {
        self.keys.sort_unstable();
        let mut renumbered = vec![0; self.keys.len()];
        for (key, position) in self.keys.iter().zip(0..) {
            if let Some(old) = self.numbers.insert(*key, position) {
                renumbered[old as usize] = position;
            }
        }
        for listed in self.products.values_mut() {
            listed.reverse();
            listed.iter_mut().for_each(|number| *number = renumbered[*number as usize]);
        }
    }

    fn row<'a>(&'a self, (element, multiplier): (&'a Element, Key)) -> Row<'a> {
        let listed = &self.products[&(element.support, multiplier)];
        let columns = &listed[listed.len() - element.values.len()..];
        Row {
            lead: self.numbers[&(element.lead + multiplier)],
            leading_value: 1,
            columns,
            values: &element.values,
        }
    }
}

impl Ideal {
    /// The zero ideal. Only degrees that are at most the bound will be asked for.
    pub fn new(ring: Ring, bound: Degree) -> Ideal {
        let (generators, basis, supports) = (Vec::new(), Vec::new(), Vec::new());
        Ideal {
            ring,
            generators,
            basis,
            supports,
            leads: MonomialIdeal::new(bound),
            pending: BTreeMap::new(),
        }
    }

    /// Adds a generator, before any value is asked for. Its leading coefficient is taken to be 1.
    pub fn add_generator(&mut self, degree: Degree, mut terms: Vec<(Key, u32)>) {
        terms.sort_unstable();
        let (support, values) = terms[1..].iter().copied().unzip();
        self.generators.push(Element {
            lead: terms[0].0,
            degree,
            support: self.supports.len(),
            values,
        });
        self.supports.push(support);
        self.schedule(degree, Multiple::Generator(self.generators.len() - 1));
    }

    fn schedule(&mut self, degree: Degree, multiple: Multiple) {
        let total = degree.iter().map(|&entry| u32::from(entry)).sum();
        self.pending.entry((total, degree)).or_default().push(multiple);
    }

    /// The number of coefficients that are held.
    pub fn size(&self) -> usize {
        self.basis.iter().map(|element| element.values.len()).sum()
    }

    /// The dimension of the quotient ring in a degree. Nothing if some degree on the way has more
    /// monomials outside the leading terms of the lower ones than the budget, or the time is up.
    pub fn quotient_dimension(&mut self, degree: &[i64], limit: &Limit) -> Option<Int> {
        let is_below =
            |own: &Degree| own.iter().zip(degree).all(|(&own, &wanted)| i64::from(own) <= wanted);
        while let Some(&(total, next)) = self.pending.keys().find(|key| is_below(&key.1)) {
            let width = self.leads.count_outside(&self.ring, &next.map(i64::from));
            if width > limit.budget.into() || limit.check().is_err() || !self.ring.holds(&next) {
                return None;
            }
            if !width.is_zero() {
                let (keys, rows) = self.reduce(&next, &self.pending[&(total, next)], limit)?;
                self.extend(next, &keys, rows);
            }
            self.pending.remove(&(total, next));
        }
        Some(self.leads.count_outside(&self.ring, degree))
    }

    fn factors(&self, multiple: Multiple) -> (&Element, Key) {
        match multiple {
            Multiple::Generator(at) => (&self.generators[at], 0),
            Multiple::Element(at, multiplier) => (&self.basis[at], multiplier),
        }
    }

    /// The monomials that no leading term divides, and the reduced echelon form of the multiples on them.
    fn reduce(
        &self,
        degree: &Degree,
        multiples: &[Multiple],
        limit: &Limit,
    ) -> Option<(Vec<Key>, Vec<DenseRow>)> {
        let room = limit
            .budget
            .saturating_pow(2)
            .saturating_mul(POSITIONS_PER_SQUARE)
            .clamp(1 << 24, MOST_POSITIONS);
        let (mut columns, mut reducers) = (Columns::default(), Vec::new());
        let add = |columns: &mut Columns, (element, multiplier): (&Element, Key)| {
            columns.add(element, &self.supports[element.support], multiplier);
            (columns.positions <= room).then_some(())
        };
        multiples.iter().try_for_each(|&multiple| add(&mut columns, self.factors(multiple)))?;
        let lower = self.leads.generators.iter().zip(&self.basis);
        let lower: Vec<_> = lower.filter(|(_, element)| divides(&element.degree, degree)).collect();
        let mut next = 0;
        while let Some(&key) = columns.keys.get(next) {
            (next % 1024 != 0 || limit.check().is_ok()).then_some(())?;
            // With the earliest divisor as its reducer, each pending multiple makes an S-pair.
            let monomial = self.ring.exponents(key, degree);
            if let Some(&(_, element)) = lower.iter().find(|(lead, _)| divides(lead, &monomial)) {
                reducers.push((element, key - element.lead));
                add(&mut columns, (element, key - element.lead))?;
            }
            next += 1;
        }
        columns.sort();
        let mut pivots: Vec<Row> =
            reducers.into_iter().map(|reducer| columns.row(reducer)).collect();
        pivots.sort_unstable_by_key(|pivot| pivot.lead);
        let rows: Vec<Row> =
            multiples.iter().map(|&multiple| columns.row(self.factors(multiple))).collect();
        // A thread that waited for others might take up a class that needs this locked ideal.
        let check = || limit.check();
        let echelon =
            Echelon::new(columns.keys.len(), &pivots, &rows, (usize::MAX, 1), &check).ok()?;
        let keys = echelon.free.iter().map(|&column| columns.keys[column as usize]).collect();
        Some((keys, echelon.reduced_rows(&check).ok()?))
    }

    /// Adds reduced rows to the basis, and schedules their pairs with the earlier elements.
    fn extend(&mut self, degree: Degree, keys: &[Key], rows: Vec<DenseRow>) {
        let mut is_used = vec![false; keys.len()];
        for (lead, tail) in &rows {
            is_used[lead + 1..]
                .iter_mut()
                .zip(tail)
                .for_each(|(is_used, &value)| *is_used |= value != 0);
        }
        let support = self.supports.len();
        self.supports
            .push(keys.iter().zip(&is_used).filter(|pair| *pair.1).map(|pair| *pair.0).collect());
        for (lead, tail) in rows {
            let used = tail.into_iter().zip(&is_used[lead + 1..]).filter(|pair| *pair.1);
            let values = used.map(|pair| pair.0).skip_while(|&value| value == 0).collect();
            for factor in self.leads.insert(&self.ring, self.ring.exponents(keys[lead], &degree)) {
                let multiple = Multiple::Element(self.basis.len(), self.ring.key(&factor));
                self.schedule(sum(&degree, &self.ring.degree(&factor)), multiple);
            }
            self.basis.push(Element { lead: keys[lead], degree, support, values });
        }
    }
}
