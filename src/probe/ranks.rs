//! Values of h0 from a variety's own definition, and what that definition proves without any.

use super::journal::Journal;
use super::plan::Purpose;
use super::session::ValueSource;
use super::{Event, ProbeError};
use crate::algebra::{Int, Quasipolynomial, vector};
use crate::certify::Proved;
use crate::cohomology::{Engine, Settings};
use crate::monitor::Monitor;
use crate::variety::Variety;
use num_traits::Signed;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::time::Instant;

/// Matrices up to this order take less time than one more fit.
const NEGLIGIBLE_ORDER: f64 = 400.0;
/// Classes computed between two looks at the clock and two writes of the journal.
const CLASSES_PER_STEP: usize = 16;
/// A run may do as much work as this many matrices of the largest order take. Unlike a clock,
/// that is the same on every machine.
const LARGEST_MATRICES: f64 = 6.0;
/// One chamber in one fit takes about as long as a matrix of this order, times the rank.
const ORDER_PER_CHAMBER: f64 = 120.0;

/// Even to estimate a class's cost takes time in proportion to its sections. Classes whose χ is more
/// than this many times the budget are not considered.
const SECTIONS_PER_ORDER: u64 = 5;

pub struct Ranks {
    pub monitor: Monitor,
    euler: Option<Quasipolynomial>,
    engine: Engine,
    rank: usize,
    calls: usize,
    work_left: f64,
    /// Plans weigh the same classes again and again.
    costs: RefCell<FxHashMap<Vec<i64>, Option<f64>>>,
}

impl Ranks {
    pub fn new(variety: &Variety, settings: Settings) -> Ranks {
        let largest = settings.budget.max(Settings::default().budget) as f64;
        Ranks {
            monitor: Monitor::default(),
            engine: variety.engine(settings),
            euler: variety.phases().first().map(|phase| phase.euler.clone()),
            rank: variety.group.rank,
            calls: 0,
            costs: RefCell::default(),
            work_left: LARGEST_MATRICES * largest.powi(3),
        }
    }

    fn estimate(&self, class: &[i64]) -> Option<f64> {
        let (class, budget) = (vector::from_i64(class), self.engine.settings().budget);
        let most = Int::from(SECTIONS_PER_ORDER * budget.max(Settings::default().budget));
        let euler = self.euler.as_ref().and_then(|euler| euler.integer_at(&class));
        euler.is_none_or(|euler| euler.abs() <= most).then_some(())?;
        Some(self.engine.cost(&class)).filter(|&order| order <= budget).map(|order| order as f64)
    }
}

pub fn proved(variety: &Variety) -> Proved {
    Proved {
        phases: variety
            .phases()
            .iter()
            .map(|phase| (phase.cone.clone(), phase.euler.clone()))
            .collect(),
        divisors: variety.divisors().to_vec(),
        is_whole_group: variety.caveats.is_empty(),
    }
}

/// Classes that need no matrix, and that show the fit where the phases and the divisors lie.
pub fn landmarks(variety: &Variety, ranks: &Ranks) -> Vec<Vec<i64>> {
    let mut classes = BTreeSet::new();
    for cone in variety.phases().iter().map(|phase| &phase.cone) {
        let middle = cone.interior_point();
        classes.extend(cone.rays().iter().map(|ray| vector::add(&vector::add(ray, ray), &middle)));
        classes.extend(cone.rays().iter().map(|ray| vector::add(ray, ray)));
        classes.insert(middle);
    }
    classes.extend(variety.divisors().iter().cloned());
    let whole = classes.iter().map(|class| vector::resized(class, variety.group.width()));
    let free: BTreeSet<_> = whole
        .filter(|class| ranks.engine.cost(class) == 0)
        .filter_map(|class| vector::to_i64(&class))
        .collect();
    free.into_iter().collect()
}

impl ValueSource for Ranks {
    fn purpose(&self) -> Purpose {
        Purpose::Engine
    }

    fn ask(
        &mut self,
        classes: Vec<Vec<i64>>,
        deadline: Option<Instant>,
        journal: &mut Journal,
        observe: &mut dyn FnMut(Event),
    ) -> Result<(), ProbeError> {
        let is_in_time =
            |_: &&[Vec<i64>]| deadline.is_none_or(|deadline| Instant::now() < deadline);
        for step in classes.chunks(CLASSES_PER_STEP).take_while(is_in_time) {
            if self.monitor.is_interrupted() {
                return Err(ProbeError::Interrupted);
            }
            if self.work_left < 0.0 {
                break;
            }
            observe(Event::Waiting {
                calls: self.calls,
                class: &step[0],
                time: Default::default(),
            });
            self.work_left -= step
                .iter()
                .map(|class| (self.engine.cost(&vector::from_i64(class)) as f64).powi(3))
                .sum::<f64>();
            let values: Vec<_> = step
                .par_iter()
                .with_max_len(1)
                .map(|class| {
                    (!self.monitor.is_interrupted())
                        .then(|| self.engine.h0(&vector::from_i64(class)))
                })
                .collect();
            self.calls += step.len();
            step.iter()
                .zip(values)
                .filter_map(|(class, value)| Some((class, value?)))
                .try_for_each(|(class, value)| journal.record(class.clone(), value))?;
        }
        Ok(())
    }

    fn calls(&self) -> usize {
        self.calls
    }

    fn cost(&self, class: &[i64]) -> Option<f64> {
        *self.costs.borrow_mut().entry(class.to_vec()).or_insert_with(|| self.estimate(class))
    }

    fn negligible(&self) -> f64 {
        NEGLIGIBLE_ORDER
    }

    fn is_spent(&mut self, chambers: usize) -> bool {
        self.work_left -= (chambers + 10) as f64 * (ORDER_PER_CHAMBER * self.rank as f64).powi(3);
        self.work_left < 0.0
    }
}
