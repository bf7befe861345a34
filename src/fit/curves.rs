//! The rational curves that the definition of a smooth threefold can count.

use crate::algebra::{Cone, Form, Int, Vector, vector};
use crate::mori::Flop;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};

const LOWEST: usize = 16;
/// A larger count is taken for that of curves which move, and so cannot be flopped.
const MAX_CURVES: i64 = 1000;

/// No movable chamber is cut by the hyperplane of a curve class whose count is not zero, since
/// that class or its negative has a curve on every model.
pub struct Curves {
    /// Some with a count, those of lowest degree first.
    classes: Vec<Form>,
    counter: Box<Counter>,
    counts: Mutex<FxHashMap<Vector, Vec<Int>>>,
}

/// The counts of so many first multiples of a primitive class, if they are within reach.
type Counter = dyn Fn(&[Int], usize) -> Option<Vec<Int>> + Send + Sync;

impl Curves {
    pub fn new(
        classes: &[Vector],
        counter: impl Fn(&[Int], usize) -> Option<Vec<Int>> + Send + Sync + 'static,
    ) -> Curves {
        let classes = classes.iter().filter_map(|class| Form::new(class)).collect();
        Curves { classes, counter: Box::new(counter), counts: Mutex::default() }
    }

    /// Enough of the first curves to bound a pointed cone, as a rule.
    pub fn lowest(&self) -> impl Iterator<Item = Vector> {
        let first = self.classes.iter().take(LOWEST);
        first.map(|curve| vector::from_i64(curve.coefficients()))
    }

    /// The curves that are positive on some classes of a cone and negative on others.
    pub fn cutting(&self, cone: &Cone) -> impl Iterator<Item = Vector> {
        let rays: Vec<Vec<i64>> =
            cone.rays().iter().filter_map(|ray| vector::to_i64(ray)).collect();
        let cuts = move |curve: &&Form| {
            let takes = |sign: i128| rays.iter().any(|ray| curve.at(ray).signum() == sign);
            takes(1) && takes(-1)
        };
        self.classes.iter().filter(cuts).map(|curve| vector::from_i64(curve.coefficients()))
    }

    /// The flop that the counted curves would make, if a wall lay in this hyperplane.
    pub fn flop_on(&self, normal: &[Int]) -> Option<Flop> {
        flop_of(normal, &self.counts(normal))
    }

    /// Whether a flop has other curves than those counted, where the counts have come to an end.
    pub fn exclude(&self, flop: &Flop) -> bool {
        let counts = self.counts(&flop.curve);
        have_ended(&flop.curve, &counts) && flop_of(&flop.curve, &counts).as_ref() != Some(flop)
    }

    /// Whether two classes have the same counts, as far as both are known.
    pub fn agree(&self, one: &[Int], other: &[Int]) -> bool {
        self.counts(one).into_iter().zip(self.counts(other)).all(|(one, other)| one == other)
    }

    /// The counts of ever higher multiples of a primitive class, while they are of use and within reach.
    fn counts(&self, class: &[Int]) -> Vec<Int> {
        let count = |class: &Vector| {
            let mut counts = Vec::new();
            while !have_ended(class, &counts)
                && let Some(longer) = (self.counter)(class, counts.len() + 1)
            {
                counts = longer;
            }
            counts
        };
        let mut known = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(vector::leading_positive(class.to_vec())).or_insert_with_key(count).clone()
    }
}

/// Whether a multiple past the first has no curves, or the curves so far are none that can be flopped.
fn have_ended(class: &[Int], counts: &[Int]) -> bool {
    counts.len() > 1 && counts.last().is_some_and(Int::is_zero)
        || !vector::is_zero(counts) && flop_of(class, counts).is_none()
}

fn flop_of(class: &[Int], counts: &[Int]) -> Option<Flop> {
    Flop::of_curves(class, counts)
        .filter(|_| counts.iter().all(|count| *count <= MAX_CURVES.into()))
}
