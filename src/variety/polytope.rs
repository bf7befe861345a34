//! Reflexive polytopes, and the rays of Batyrev's hypersurface.

use super::charges::{MAX_DIVISORS, as_points};
use crate::algebra::{Int, Polytopes, Vector, vector};
use crate::toric::hull;
use num_traits::{One, Signed, Zero};

const MAX_GIVEN: usize = 2000;
/// The hull of more vertices takes too long. A reflexive polytope of dimension 4 has at most 36.
const MAX_VERTICES: usize = 150;
pub const MAX_POINTS: usize = 500_000;

/// Where a polytope lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Lattice {
    /// Its points are the rays of the fan
    #[cfg_attr(feature = "cli", value(name = "N", alias = "n"))]
    N,
    /// Its points are the monomials of the equation
    #[cfg_attr(feature = "cli", value(name = "M", alias = "m"))]
    M,
}

/// Each of the two lists has the normals of the other's facets, which are at distance 1.
#[derive(Clone, Debug)]
pub struct Reflexive {
    vertices: Vec<Vector>,
    dual_vertices: Vec<Vector>,
}

impl Reflexive {
    /// The convex hull of points of one length.
    pub fn new(points: &[Vector]) -> Result<Reflexive, String> {
        Reflexive::up_to_dimension(points, 5)
    }

    /// The same where several equations leave room for more dimensions.
    pub fn up_to_dimension(points: &[Vector], most: usize) -> Result<Reflexive, String> {
        let dimension = points.first().map_or(0, Vec::len);
        if !(3..=most).contains(&dimension) {
            return Err(format!(
                "the polytope lies in dimension {dimension}, and 3 to {most} are supported"
            ));
        }
        let small: Option<Vec<_>> = points.iter().map(|point| vector::to_i64(point)).collect();
        let cone = small.and_then(|points| hull(&points, MAX_VERTICES));
        let cone = cone.ok_or(format!(
            "the polytope has more than {MAX_VERTICES} vertices; is it reflexive?"
        ))?;
        if !cone.is_full_dimensional() {
            return Err(format!(
                "the polytope is not reflexive: it is flat in dimension {dimension}"
            ));
        }
        if !cone.facets().iter().all(|facet| facet[dimension].is_positive()) {
            return Err("the polytope is not reflexive: the origin is not inside it".into());
        }
        if let Some(facet) = cone.facets().iter().find(|facet| !facet[dimension].is_one()) {
            let (normal, distance) = (vector::show(&facet[..dimension]), &facet[dimension]);
            return Err(format!(
                "the polytope is not reflexive: its facet with the normal {normal} is at distance {distance} from the origin"
            ));
        }
        let dropped =
            |vectors: &[Vector]| vectors.iter().map(|v| v[..dimension].to_vec()).collect();
        Ok(Reflexive { vertices: dropped(cone.rays()), dual_vertices: dropped(cone.facets()) })
    }

    /// The same for what a user wrote, as rows or as columns.
    pub fn read(rows: &[Vector]) -> Result<Reflexive, String> {
        let points = as_points(rows)?;
        if points.len() > MAX_GIVEN {
            return Err(format!("a polytope is given by at most {MAX_GIVEN} points"));
        }
        Reflexive::new(&points)
    }

    pub fn vertices(&self) -> &[Vector] {
        &self.vertices
    }

    pub fn dual(&self) -> Reflexive {
        Reflexive { vertices: self.dual_vertices.clone(), dual_vertices: self.vertices.clone() }
    }

    /// The lattice points in lexicographic order, unless they are too many to list.
    pub fn points(&self) -> Option<Vec<Vector>> {
        self.points_up_to(MAX_POINTS)
    }

    pub fn points_up_to(&self, most: usize) -> Option<Vec<Vector>> {
        let normals: Vec<_> =
            self.dual_vertices.iter().map(|v| vector::to_i64(v)).collect::<Option<_>>()?;
        let points = Polytopes::new(&normals)?.points(&vec![1; normals.len()], most)?;
        Some(points.iter().map(|point| vector::from_i64(point)).collect())
    }

    /// The points of the boundary that are not inside a facet, since those give divisors that miss
    /// the hypersurface. Those among `first` come first, in that order.
    pub fn rays(&self, first: &[Vector]) -> Result<Vec<Vector>, String> {
        let mut rays = self.points().ok_or("the polytope has too many facets or lattice points")?;
        let lies_on = |point: &Vector, normal| (vector::dot(normal, point) + Int::ONE).is_zero();
        rays.retain(|point| {
            self.dual_vertices.iter().filter(|&normal| lies_on(point, normal)).count() >= 2
        });
        if rays.len() > MAX_DIVISORS {
            let (count, rank) = (rays.len(), rays.len() - self.vertices[0].len());
            return Err(format!(
                "the polytope gives {count} toric divisors and rank {rank}, and at most {MAX_DIVISORS} divisors are \
                 supported"
            ));
        }
        rays.sort_by_key(|ray| first.iter().position(|given| given == ray).unwrap_or(first.len()));
        Ok(rays)
    }
}

/// The rays for the hull of some points, given as rows or as columns.
pub fn polytope_rays(rows: &[Vector], lattice: Lattice) -> Result<Vec<Vector>, String> {
    let polytope = Reflexive::read(rows)?;
    let (rays, other) = match lattice {
        Lattice::N => (polytope.rays(&as_points(rows)?), polytope.dual()),
        Lattice::M => (polytope.dual().rays(&[]), polytope),
    };
    rays.map_err(
        |cause| if other.rays(&[]).is_ok() { cause + "; was its dual meant?" } else { cause },
    )
}
