//! What the readings of chambers, walls and faces have in common.

use crate::model::{Chamber, Mark, Marked};

/// Fewer chambers than this are not worth a second thread.
pub const CHAMBERS_PER_TASK: usize = 16;

/// A statement that has its own mark only if everything it rests on is confirmed.
pub fn marked<T>(is_confirmed: bool, mark: Mark, value: T) -> Marked<T> {
    Marked { mark: if is_confirmed { mark } else { Mark::Candidate }, value }
}

pub fn is_movable(chamber: &Chamber) -> bool {
    chamber.exceptional.is_empty()
}
