//! The order in which an engine takes many classes: the cheapest first, and equal ones once.
//!
//! Every class is first tried with a small budget. One that needs more says how much, and waits in a
//! queue from which each thread takes the least.

use super::walls::by_walls;
use crate::algebra::Vector;
use crate::cohomology::{Engine, Groups};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::variety::Member;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, PoisonError};

/// A class that is within this budget takes some milliseconds at most.
const FIRST_BUDGET: u64 = 60;
/// A class that asks for a budget gets this many times as much, since it only estimates.
const MARGIN: u64 = 4;
/// Classes differ so much in cost that only small tasks keep the threads busy.
const CLASSES_PER_TASK: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wanted {
    /// h0.
    #[default]
    Sections,
    /// h0, h1, ...
    AllGroups,
}

fn attempt(engine: &Engine, class: &Vector, wanted: Wanted, limit: &Limit) -> Groups {
    match wanted {
        Wanted::AllGroups => engine.cohomology_within(class, limit),
        Wanted::Sections => {
            let found = engine.h0_within(class, limit);
            Groups { stop: found.as_ref().err().copied(), values: vec![found.ok()] }
        }
    }
}

/// The values of each class, as far as the limit allows. `done` is called once for each class that is
/// finished with. With a member, h0 is read off its walls where a matrix would be too large.
pub fn compute(
    (engine, member): (&Engine, Option<&Arc<Member>>),
    classes: &[Vector],
    wanted: Wanted,
    limit: &Limit,
    done: &(dyn Fn() + Sync),
) -> Vec<Groups> {
    let within = |budget: u64| Limit { budget: budget.min(limit.budget), ..limit.clone() };
    // What a class asks for, if another attempt can give it more than it had.
    let need = |groups: &Groups, had: u64| match groups.stop {
        Some(stop @ Stop::Beyond(need)) if stop != OUT_OF_REACH && had < limit.budget => {
            Some(need.max(had))
        }
        _ => None,
    };
    let (first, count) = (
        within(FIRST_BUDGET),
        if wanted == Wanted::AllGroups { engine.dimension() + 1 } else { 1 },
    );
    let tried = classes.par_iter().with_max_len(CLASSES_PER_TASK).map(|class| {
        let groups = match limit.check() {
            Ok(()) => attempt(engine, class, wanted, &first),
            Err(stop) => Groups { values: vec![None; count], stop: Some(stop) },
        };
        need(&groups, first.budget).is_none().then(done);
        groups
    });
    let mut found: Vec<Groups> = tried.collect();
    if let Some(member) = member.filter(|_| wanted == Wanted::Sections) {
        by_walls((engine, member), classes, &mut found, limit, done);
    }
    let mut equals = FxHashMap::<Vector, (u64, Vec<usize>)>::default();
    for (at, (class, groups)) in classes.iter().zip(&found).enumerate() {
        let Some(need) = need(groups, first.budget) else { continue };
        let key =
            if wanted == Wanted::AllGroups { engine.representative(class) } else { class.clone() };
        equals.entry(key).or_insert((need, Vec::new())).1.push(at);
    }
    if equals.is_empty() {
        return found;
    }
    let shared = Mutex::new((equals.into_values().map(Reverse).collect::<BinaryHeap<_>>(), found));
    let state = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || state().0.pop();
    rayon::broadcast(|_| {
        while let Some(Reverse((asked, places))) = next() {
            let own = within(asked.saturating_mul(MARGIN));
            let groups = attempt(engine, &classes[places[0]], wanted, &own);
            let (more, mut state) = (need(&groups, own.budget), state());
            for &at in &places {
                state.1[at] = groups.clone();
                if wanted == Wanted::AllGroups
                    && engine.is_dual(&classes[at]) != engine.is_dual(&classes[places[0]])
                {
                    state.1[at].values.reverse();
                }
            }
            match more {
                Some(need) => state.0.push(Reverse((need, places))),
                None => places.iter().for_each(|_| done()),
            }
        }
    });
    shared.into_inner().unwrap_or_else(PoisonError::into_inner).1
}
