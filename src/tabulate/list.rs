//! The classes of a box or of a file, a bounded number at a time.

use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Int, vector};
use crate::table::{ClassBox, Points, TableError};
use crate::variety::Written;

/// The most coordinates of the classes that are ordered by cost together.
const BATCH: usize = 1 << 18;

/// Which classes are wanted.
pub enum Classes {
    Box(ClassBox),
    /// As the user typed them.
    Written(Vec<Written>),
    File(Box<Points>),
    /// A file with a column for each of these toric divisors.
    Coefficients(Box<Points>, Vec<usize>),
}

type Batches = Box<dyn Iterator<Item = Result<Vec<Written>, TableError>>>;

fn of_file(mut blocks: Box<Points>, written: impl Fn(&[Int]) -> Written + 'static) -> Batches {
    Box::new(std::iter::from_fn(move || {
        let (mut batch, width) = (Vec::new(), blocks.width());
        while batch.len() * width < BATCH {
            match blocks.next() {
                None => break,
                Some(Err(error)) => return Some(Err(error)),
                Some(Ok(block)) => batch.extend(block.classes().map(&written)),
            }
        }
        (!batch.is_empty()).then_some(Ok(batch))
    }))
}

impl Classes {
    /// How many they are, unless only reading them tells.
    pub fn count(&self) -> Option<u64> {
        match self {
            Classes::Box(region) => region.size(),
            Classes::Written(classes) => Some(classes.len() as u64),
            Classes::File(_) | Classes::Coefficients(..) => None,
        }
    }

    /// Whether each is given by so many coordinates, none of them a residue.
    pub fn have_rank(&self, rank: usize) -> bool {
        let fits = |class: &Written| matches!(class, Written::Numbers(own) if own.len() == rank);
        match self {
            Classes::Box(region) => region.check_group(rank, &[]).is_ok(),
            Classes::Written(classes) => !classes.is_empty() && classes.iter().all(fits),
            Classes::File(points) => points.width() == rank,
            Classes::Coefficients(..) => false,
        }
    }

    /// In their order. A box has every residue of each order of torsion.
    pub fn batches(self) -> Batches {
        match self {
            Classes::Written(classes) => Box::new(std::iter::once(Ok(classes))),
            Classes::Box(region) => {
                let length = BATCH.div_ceil(region.ranges().count());
                let classes = lexicographic(region.ranges().collect());
                let mut classes = classes.map(|class| Written::Numbers(vector::from_i64(&class)));
                Box::new(std::iter::from_fn(move || {
                    let batch: Vec<Written> = classes.by_ref().take(length).collect();
                    (!batch.is_empty()).then_some(Ok(batch))
                }))
            }
            Classes::File(points) => of_file(points, |class| Written::Numbers(class.to_vec())),
            Classes::Coefficients(points, divisors) => of_file(points, move |class| {
                Written::Sum(
                    class.iter().cloned().zip(divisors.iter().copied().map(Some)).collect(),
                )
            }),
        }
    }
}
