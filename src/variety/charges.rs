//! A toric variety, as the classes of its toric divisors.

use super::basis::{BasisChoice, Coordinates};
use crate::algebra::combinatorics::sum;
use crate::algebra::{ClassGroup, Cone, Int, Quotient, Vector, linear, vector};
use crate::toric::Lattice;
use num_traits::{One, Signed};

pub const MAX_DIVISORS: usize = 2000;
const MAX_DIMENSION: usize = 40;
const MAX_ENTRY: i64 = 1_000_000;
/// The most sets of divisors that are tried as the default basis.
const MAX_TRIALS: usize = 2000;

/// The degrees span a pointed cone, and any one of them can be left out in generating the group.
#[derive(Clone, Debug)]
pub struct Charges {
    pub group: ClassGroup,
    pub degrees: Vec<Vector>,
    /// In the user's lattice, if there is one.
    pub rays: Option<Vec<Vector>>,
    /// Chooses the fan, which only higher cohomology depends on.
    pub ample: Option<Vector>,
}

/// The common length of some rows of modest numbers.
pub fn width(rows: &[Vector]) -> Result<usize, String> {
    let width = rows.first().map(Vec::len).filter(|&width| width > 0).ok_or("the list is empty")?;
    if let Some(at) = rows.iter().position(|row| row.len() != width) {
        return Err(format!(
            "row {} has {} entries, and the first has {width}",
            at + 1,
            rows[at].len()
        ));
    }
    let is_modest = rows.iter().flatten().all(|entry| entry.abs() <= MAX_ENTRY.into());
    is_modest.then_some(width).ok_or(format!("an entry is beyond ±{MAX_ENTRY}"))
}

/// Points as rows. There are more of them than they have coordinates, so columns are recognised.
pub fn as_points(rows: &[Vector]) -> Result<Vec<Vector>, String> {
    let width = width(rows)?;
    Ok(if rows.len() < width { linear::transpose(rows, width) } else { rows.to_vec() })
}

fn check_size(count: usize, dimension: usize) -> Result<(), String> {
    let is_modest = count <= MAX_DIVISORS && dimension <= MAX_DIMENSION;
    is_modest
        .then_some(())
        .ok_or(format!("{count} toric divisors in dimension {dimension} are too many"))
}

/// The sets of divisors of the size of a basis in lexicographic order, each as the rays that it leaves.
fn complements(count: usize, dimension: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(Vec::from_iter(count - dimension..count)), move |rays| {
        let moved = (0..dimension)
            .rfind(|&at| rays[at] > at.checked_sub(1).map_or(0, |before| rays[before] + 1))?;
        Some(
            rays[..moved]
                .iter()
                .copied()
                .chain([rays[moved] - 1])
                .chain(count + moved + 1 - dimension..count)
                .collect(),
        )
    })
}

/// The first basis among the toric divisors in which no charge is negative, or else the first.
fn default_basis(rays: &[Vector]) -> Option<BasisChoice> {
    let (count, dimension, lattice) = (rays.len(), rays[0].len(), linear::hermite(rays.to_vec()));
    let chosen = |left: &[usize]| left.iter().map(|&ray| rays[ray].clone()).collect::<Vec<_>>();
    let others = |left: &[usize]| (0..count).filter(|ray| !left.contains(ray)).collect::<Vec<_>>();
    let is_positive = |left: &Vec<usize>| {
        let cone = Cone::from_rays(dimension, chosen(left));
        others(left).iter().all(|&ray| cone.contains(&vector::neg(&rays[ray])))
    };
    let trials = complements(count, dimension).take(MAX_TRIALS);
    let mut bases = trials.filter(|left| linear::hermite(chosen(left)) == lattice).peekable();
    let first = bases.peek().cloned();
    bases.find(is_positive).or(first).map(|left| BasisChoice::Divisors(others(&left)))
}

impl Charges {
    /// Each degree lists its free coordinates, then its residues.
    pub fn from_degrees(torsion: &[u32], degrees: &[Vector]) -> Result<Charges, String> {
        let (count, width) = (degrees.len(), width(degrees)?);
        let rank = width.checked_sub(torsion.len()).filter(|&rank| rank > 0);
        let rank = rank.ok_or("a class needs a free coordinate before its residues")?;
        check_size(count, count.saturating_sub(rank))?;
        if torsion.iter().any(|&order| order < 2) {
            return Err("an order of torsion must be at least 2".into());
        }
        let group = ClassGroup::new(rank, torsion);
        let degrees: Vec<Vector> =
            degrees.iter().map(|degree| group.reduce(degree.clone())).collect();
        let no_variety = |cause: &str| Err(format!("these degrees give no variety: {cause}"));
        if count <= rank {
            return no_variety(&format!("there are {count} of them, and the rank is {rank}"));
        }
        if linear::hermite([degrees.clone(), group.relations()].concat()) != linear::identity(width)
        {
            return no_variety("they do not generate the class group");
        }
        let lattice = Lattice::new(&group, &degrees).ok_or("the charges are too large")?;
        let rays: Vec<Vector> = lattice.rays.iter().map(|ray| vector::from_i64(ray)).collect();
        if Cone::from_rays(count - rank, &rays).inequalities().next().is_some() {
            return no_variety(
                "a product of coordinates has degree zero, so the space is not compact",
            );
        }
        if let Some(at) = rays.iter().position(|ray| !vector::content(ray).is_one()) {
            let cause =
                "the others do not generate the class group, so the weights are not well formed";
            return no_variety(&format!("without D{} {cause}", at + 1));
        }
        Ok(Charges { group, degrees, rays: None, ample: None })
    }

    /// One row of charges for each coordinate of the class group.
    pub fn from_weights(torsion: &[u32], rows: &[Vector]) -> Result<Charges, String> {
        Charges::from_degrees(torsion, &linear::transpose(rows, width(rows)?))
    }

    /// The basis is the first one among the toric divisors in which no charge is negative, or
    /// else the first one among them, or else that of the Hermite form of the charges.
    pub fn from_rays(rays: &[Vector]) -> Result<Charges, String> {
        let (count, dimension) = (rays.len(), width(rays)?);
        check_size(count, dimension)?;
        for (at, ray) in rays.iter().enumerate() {
            if !vector::content(ray).is_one() || rays[..at].contains(ray) {
                return Err(format!("the ray {} is repeated or not primitive", vector::show(ray)));
            }
        }
        if Cone::from_rays(dimension, rays).inequalities().next().is_some() {
            return Err("the rays lie in a half-space, so the toric variety is not compact".into());
        }
        let quotient = Quotient::of_lattice(linear::transpose(rays, dimension), count);
        let order = |order: &Int| order.to_i64().and_then(|order| order.try_into().ok());
        let torsion: Option<Vec<u32>> = quotient.group().torsion.iter().map(order).collect();
        let mut charges = Charges::from_degrees(
            &torsion.ok_or("the torsion is too large")?,
            &quotient.images(count),
        )?;
        charges.rays = Some(rays.to_vec());
        Ok(default_basis(rays).and_then(|choice| charges.in_basis(&choice).ok()).unwrap_or(charges))
    }

    /// The sum of some classes.
    pub fn total(&self, classes: &[Vector]) -> Vector {
        self.group.reduce(sum(self.group.width(), classes))
    }

    pub fn dimension(&self) -> usize {
        self.degrees.len() - self.group.rank
    }

    pub fn in_basis(&self, choice: &BasisChoice) -> Result<Charges, String> {
        let coordinates = Coordinates::new(&self.group, &self.degrees, choice)?;
        let degrees: Vec<Vector> =
            self.degrees.iter().map(|degree| coordinates.of(degree)).collect();
        width(&degrees)?;
        let ample = self.ample.as_ref().map(|class| coordinates.of(class));
        Ok(Charges { degrees, ample, ..self.clone() })
    }
}
