//! The degrees of a complete-intersection Cox ring, and its Hilbert series.

use super::error::{Fault, require};
use super::limits::MAX_BASES;
use crate::algebra::combinatorics::binomial;
use crate::algebra::{
    Chart, ClassGroup, Cone, HilbertFunction, HilbertSeries, SecondaryFan, Vector, vector,
};
use num_traits::Zero;
use std::sync::Arc;

/// The most generators beyond the rank.
const MAX_EXCESS: usize = 24;

/// The degrees of a graded complete intersection. The generators span a pointed cone of full
/// dimension, which holds the relations.
#[derive(Clone, Debug)]
pub struct Ring {
    pub group: ClassGroup,
    pub generators: Vec<Vector>,
    pub relations: Vec<Vector>,
}

impl Ring {
    pub fn checked(
        group: &ClassGroup,
        dimension: usize,
        generators: Vec<Vector>,
        relations: Vec<Vector>,
    ) -> Result<Ring, Fault> {
        let (group, key) = (group.clone(), "cox.generators");
        let (count, rank) = (generators.len(), group.rank);
        let needed = dimension + rank + relations.len();
        let miscount = format!(
            "lists {count}, and dimension {dimension} + rank {rank} + relations {} needs {needed}",
            relations.len()
        );
        require(count == needed, key, miscount)?;
        let limit = format!("lists more than {MAX_EXCESS} beyond the rank");
        require(count <= rank + MAX_EXCESS, key, limit)?;
        let generates = group.quotient(&generators).group().width() == 0;
        require(generates, key, "the degrees do not generate the class group")?;
        let ring = Ring { group, generators, relations };
        let many = format!("there are more than {MAX_BASES} ways to choose a basis of them");
        require(binomial(count, rank) <= MAX_BASES, key, many)?;
        let cone = ring.effective_cone();
        let endless = "a product of generators has degree zero, so h0 would be infinite";
        require(cone.is_pointed(), key, endless)?;
        for (at, relation) in ring.relations.iter().enumerate() {
            let key = format!("cox.relations[{at}]");
            require(cone.contains(relation), &key, "no monomial has this degree")?;
        }
        Ok(ring)
    }

    fn effective_cone(&self) -> Cone {
        Cone::from_rays(self.group.rank, &self.generators)
    }

    /// Whether the degrees can be those of a Cox ring: none is needed to generate the group.
    pub fn is_almost_free(&self) -> bool {
        (0..self.generators.len()).all(|left_out| {
            let others = [&self.generators[..left_out], &self.generators[left_out + 1..]].concat();
            self.group.quotient(&others).group().width() == 0
        })
    }

    /// The ring of the degrees on which the forms vanish, in the coordinates of their chart.
    pub fn on_face(&self, chart: &Chart, forms: &[Vector]) -> Ring {
        let within = |degrees: &[Vector]| {
            let is_inside =
                |degree: &&Vector| forms.iter().all(|form| vector::dot(form, degree).is_zero());
            degrees.iter().filter(is_inside).map(|degree| chart.coordinates(degree)).collect()
        };
        Ring {
            group: chart.group.clone(),
            generators: within(&self.generators),
            relations: within(&self.relations),
        }
    }

    /// The series for the classes of a box, unless they need more than `limit` cells.
    pub fn series(&self, bounds: &[(i64, i64)], limit: usize) -> Option<HilbertSeries> {
        let mut series = HilbertSeries::one(&self.group, &self.effective_cone(), bounds, limit)?;
        for degree in &self.generators {
            series.add_generator(&vector::to_i64(degree)?);
        }
        for degree in &self.relations {
            series.add_relation(&vector::to_i64(degree)?);
        }
        Some(series)
    }

    /// The formulae may have degree `dimension` at most.
    pub fn hilbert_function(&self, dimension: usize) -> Result<HilbertFunction, String> {
        let fan = SecondaryFan::new(&self.group, &self.generators, MAX_BASES)
            .ok_or("a face of the effective cone has too many bases")?;
        let function = HilbertFunction::new(Arc::new(fan), self.relations.clone(), dimension)?;
        function.check_degree()?;
        Ok(function)
    }
}
