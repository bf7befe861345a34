//! Hodge numbers and Euler numbers that counting gives, by which people know a variety.

use super::charges::Charges;
use super::configuration::Configuration;
use super::polytope::Reflexive;
use crate::algebra::{Int, Vector, linear, vector};
use num_traits::Zero;
use std::collections::BTreeMap;

/// A description counts no more lattice points than this.
const CHEAP_POINTS: usize = 20_000;

/// The numbers of a hypersurface in words, as `h11 = 2 and h21 = 86`, where they are cheap.
pub fn of_hypersurface(charges: &Charges) -> Option<String> {
    Some(match hodge_numbers(&resolved_polytope(charges)?, CHEAP_POINTS)?[..] {
        [h11, h21] => format!("h11 = {h11} and h21 = {h21}"),
        [h11, h21, h31] => format!("h11 = {h11}, h21 = {h21} and h31 = {h31}"),
        [picard, ..] => format!("Picard number {picard}"),
        [] => return None,
    })
}

/// The same of a configuration, or else its Euler number.
pub fn of_configuration(configuration: &Configuration) -> String {
    let (euler, h11) = (euler_number(configuration), configuration.dimensions.len());
    // By Lefschetz, ample equations add no classes.
    let is_ample = configuration.equations.iter().flatten().all(|&degree| degree > 0);
    if is_ample && configuration.is_calabi_yau() && configuration.dimension() == 3 {
        format!("h11 = {h11} and h21 = {}", Int::from(h11) - euler / Int::from(2))
    } else {
        format!("Euler number {euler}")
    }
}

/// The hull of the rays, if it is reflexive and they are all that its hypersurface needs.
fn resolved_polytope(charges: &Charges) -> Option<Reflexive> {
    let own = charges.rays.clone().unwrap_or_else(|| rays(charges));
    let polytope = Reflexive::new(&own).ok()?;
    polytope.rays(&[]).ok()?.iter().all(|ray| own.contains(ray)).then_some(polytope)
}

/// They are dual to the monomials of degree zero.
fn rays(Charges { degrees, group, .. }: &Charges) -> Vec<Vector> {
    let (count, extra) = (degrees.len(), group.torsion.len());
    let mut forms = linear::transpose(degrees, group.width());
    for (axis, form) in forms.iter_mut().enumerate() {
        let order = |at: usize| vector::scale(&group.torsion[at], &vector::unit(extra, at));
        form.extend(axis.checked_sub(group.rank).map_or(vector::zero(extra), order));
    }
    linear::transpose(&linear::kernel(&forms, count + extra), count)
}

/// For the hypersurface with this polytope in N: the Picard number of a K3 surface, h11 and h21 of
/// a threefold, or h11, h21 and h31 of a fourfold (Batyrev, and Batyrev and Dais). Nothing if
/// either polytope has more than so many points.
pub fn hodge_numbers(rays: &Reflexive, most: usize) -> Option<Vec<usize>> {
    let newton = rays.dual();
    let (in_n, in_m) = (Faces::new(rays, most)?, Faces::new(&newton, most)?);
    let (h11, complex) = (in_n.classes(&in_m), in_m.classes(&in_n));
    Some(match rays.vertices()[0].len() {
        3 => vec![h11],
        4 => vec![h11, complex],
        _ => vec![h11, in_n.products(&in_m, 3), complex],
    })
}

/// The numbers of lattice points inside the faces of a polytope.
struct Faces {
    vertices: Vec<Vector>,
    /// By the normals of the facets that hold the face, which are the vertices of the dual face.
    inner_points: BTreeMap<Vec<Vector>, usize>,
}

fn is_on(point: &Vector, normal: &Vector) -> bool {
    (vector::dot(normal, point) + Int::ONE).is_zero()
}

impl Faces {
    fn new(polytope: &Reflexive, most: usize) -> Option<Faces> {
        let (dual, mut inner_points) = (polytope.dual(), BTreeMap::new());
        for point in polytope.points_up_to(most)? {
            let facets = dual.vertices().iter().filter(|normal| is_on(&point, normal));
            *inner_points.entry(facets.cloned().collect()).or_default() += 1;
        }
        Some(Faces { vertices: polytope.vertices().to_vec(), inner_points })
    }

    /// The toric divisors that meet the hypersurface, less their relations, and their further components.
    fn classes(&self, dual: &Faces) -> usize {
        let meeting = self.inner_points.iter().filter(|(facets, _)| facets.len() > 1);
        let divisors: usize = meeting.map(|(_, count)| count).sum();
        divisors - self.vertices[0].len() + self.products(dual, 2)
    }

    /// The sum over the faces of a codimension of their inner points times those of the dual face.
    fn products(&self, dual: &Faces, codimension: usize) -> usize {
        let product = |(facets, count): (&Vec<Vector>, &usize)| {
            let is_in_face = |vertex: &&Vector| facets.iter().all(|normal| is_on(vertex, normal));
            let face: Vec<Vector> = self.vertices.iter().filter(is_in_face).cloned().collect();
            count * dual.inner_points.get(&face).unwrap_or(&0)
        };
        let faces =
            self.inner_points.iter().filter(|(facets, _)| linear::rank(facets) == codimension);
        faces.map(product).sum()
    }
}

/// A sum of products of linear subspaces, by the dimension in each factor.
type Cycle = BTreeMap<Vec<usize>, Int>;

/// Adds to a cycle the intersection of another with a divisor of these degrees.
fn add_cut(sum: &mut Cycle, cycle: &Cycle, degrees: &[i64]) {
    for (subspace, weight) in cycle {
        for (at, &degree) in degrees.iter().enumerate() {
            if degree != 0 && subspace[at] > 0 {
                let mut smaller = subspace.clone();
                smaller[at] -= 1;
                *sum.entry(smaller).or_default() += weight * Int::from(degree);
            }
        }
    }
}

/// The degree of the top Chern class. By adjunction, the total one is the product of `1 + H` over
/// all coordinates, divided by that of `1 + q` over the equations.
pub fn euler_number(configuration: &Configuration) -> Int {
    let Configuration { dimensions, equations, .. } = configuration;
    let (rank, top) = (dimensions.len(), configuration.dimension());
    let mut chern = vec![Cycle::new(); top + 1];
    chern[0].insert(dimensions.clone(), Int::ONE);
    for equation in equations {
        let whole = std::mem::take(&mut chern[0]);
        add_cut(&mut chern[0], &whole, equation);
    }
    let mut raise = |degree: usize, divisor: &[i64]| {
        let (lower, upper) = chern.split_at_mut(degree);
        add_cut(&mut upper[0], &lower[degree - 1], divisor);
    };
    for (factor, &dimension) in dimensions.iter().enumerate() {
        let hyperplane: Vec<i64> = (0..rank).map(|at| (at == factor).into()).collect();
        for _ in 0..=dimension {
            (1..=top).rev().for_each(|degree| raise(degree, &hyperplane));
        }
    }
    for equation in equations {
        let negative: Vec<i64> = equation.iter().map(|degree| -degree).collect();
        (1..=top).for_each(|degree| raise(degree, &negative));
    }
    chern[top].values().cloned().sum()
}
