//! h0 of the classes that need too large a matrix, from the walls between an ample class and each.

use crate::algebra::Vector;
use crate::cohomology::{Engine, Groups};
use crate::limit::{Limit, Stop};
use crate::model::MoriData;
use crate::variety::{Member, Smooth};
use crate::walk::Walk;
use std::sync::Arc;
use std::time::Instant;

/// The budgets of the passes, as shares of the whole, so that one dear class does not hold up the others.
const SHARES: [u64; 3] = [16, 4, 1];

/// Answers those of some classes that are past the budget, as far as it can in three quarters of the time.
pub fn by_walls(
    (engine, member): (&Engine, &Arc<Member>),
    classes: &[Vector],
    found: &mut [Groups],
    limit: &Limit,
    done: &(dyn Fn() + Sync),
) {
    let is_dear =
        |groups: &Groups| matches!(groups.stop, Some(Stop::Beyond(need)) if need > limit.budget);
    let Some(smooth) = found.iter().any(is_dear).then(|| Smooth::of(member)).flatten() else {
        return;
    };
    let deadline =
        limit.deadline.map(|end| end - end.saturating_duration_since(Instant::now()) / 4);
    let (mut walk, mut latest) =
        (Walk::new(&smooth, engine, Limit { deadline, ..limit.clone() }), None::<MoriData>);
    for share in SHARES {
        walk.allow(limit.budget / share);
        for (class, groups) in classes.iter().zip(&mut *found).filter(|own| is_dear(own.1)) {
            let value_by = |mori: &Option<MoriData>| mori.as_ref()?.evaluate(class).0;
            let value = value_by(&latest).or_else(|| {
                latest = Some(walk.reach(class).ok()?);
                value_by(&latest)
            });
            if let Some(value) = value {
                // The others are counted when they are given up.
                (groups.stop != Some(crate::limit::OUT_OF_REACH)).then(done);
                *groups = Groups { values: vec![Some(value)], stop: None };
            }
        }
    }
}
