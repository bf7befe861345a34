//! How far the derivation of a model is.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub enum Stage {
    Cones { found: usize },
    Formulae { done: usize, all: usize },
    Walls,
    Faces,
    Contractions,
}

/// Is told of each step, from any thread.
pub type Watcher<'a> = &'a (dyn Fn(Stage) + Sync);

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stage::Cones { found } => write!(formatter, "cones of the secondary fan: {found}"),
            Stage::Formulae { done, all } => write!(formatter, "formulae: {done} of {all}"),
            Stage::Walls => formatter.write_str("merging the cones into chambers"),
            Stage::Faces => formatter.write_str("the boundary of the effective cone"),
            Stage::Contractions => formatter.write_str("contractions, walls and symmetries"),
        }
    }
}
