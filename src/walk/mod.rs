//! From a smooth Calabi–Yau threefold to its Mori chamber data, one wall at a time.
//!
//! The walk follows a segment from an ample class to a goal, and judges each wall that the counted
//! curves put on it. It ends at the goal, or at a wall that bounds the movable cone up to symmetry.
//! If the numbers on the way become impossible, a wall was missed, and more curves are counted
//! towards that place. For the whole cone, the goals are the rays that the walls so far cut out.
//!
//! All this only proposes: `certify` decides from the claims and the facts.

mod carrying;
mod class;
mod domain;
mod evidence;
mod gluing;
mod knowledge;
mod replay;
mod segment;

pub use knowledge::Walk;

/// Why a walk went no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Halt {
    /// A count or a value is past the budget.
    Budget,
    /// A count or a cone would outgrow the memory that it is given, whatever the budget.
    Memory,
    /// A computed value contradicts the walls, and no further curve explains it.
    Contradiction,
    /// The time ran out, or the work was asked to stop.
    Interrupted,
}

impl From<crate::limit::Stop> for Halt {
    fn from(stop: crate::limit::Stop) -> Halt {
        match stop {
            crate::limit::OUT_OF_REACH => Halt::Memory,
            crate::limit::Stop::Beyond(_) => Halt::Budget,
            crate::limit::Stop::Interrupted => Halt::Interrupted,
        }
    }
}
