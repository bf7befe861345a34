//! The Mori chamber data of a smooth Calabi–Yau threefold.

use super::Formula;
use crate::algebra::Int;
use crate::model::{self, Model};
use crate::mori::{self, Verdict};

impl Model {
    /// Nothing unless [`Variety::probe`](crate::Variety::probe) walked the movable cone.
    pub fn mori_data(&self) -> Option<MoriData<'_>> {
        self.mori.as_ref().map(MoriData)
    }
}

/// What gives h0 with no list of chambers. A curve class is a form.
///
/// The *domain* is the movable cone up to symmetry: the cone on which the curve of no outer wall is
/// negative, and no symmetry lowers the height. The flops cut it into the movable chambers.
///
/// ```
/// use moriscope::{Geometry, Int, ProbeOptions, Variety, VarietyOptions};
///
/// // Two equations of bidegrees (1, 1) and (1, 4) in P¹ × P⁴. Its flop turns 16 lines around.
/// let geometry = Geometry::parse("x.toml", "configuration = [[1, 1, 1], [4, 1, 4]]")?;
/// let variety = Variety::new(&geometry, &VarietyOptions::default())?;
/// let model = variety.probe(&mut variety.empty_table(), &ProbeOptions::default())?.model;
/// let (curve, count) = model.mori_data().unwrap().flops().next().unwrap();
/// assert_eq!((curve, count), (&[1, 0].map(Int::from)[..], &Int::from(16)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MoriData<'a>(&'a model::MoriData);

/// What happens on a wall that bounds the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OuterWall<'a> {
    /// A divisor is contracted.
    Contraction {
        /// Its class.
        divisor: &'a [Int],
    },
    /// The volume vanishes, so the effective cone ends.
    Fibration,
    /// The flop has the numbers of the near side, after a reflection.
    SymmetricFlop {
        /// The numbers of curves in the wall's class and in its double.
        counts: &'a [Int; 2],
        /// The images of the basis vectors.
        reflection: &'a [Vec<Int>],
    },
}

impl<'a> MoriData<'a> {
    /// A class that is ample on the threefold whose numbers these are.
    pub fn ample(self) -> &'a [Int] {
        &self.0.data.ample
    }

    /// The triple intersection numbers of the basis classes on that threefold.
    pub fn intersection_numbers(self) -> Vec<Vec<Vec<Int>>> {
        self.0.intersection_numbers()
    }

    /// c2 of that threefold, as a form.
    pub fn second_chern(self) -> Vec<Int> {
        self.0.data.threefold.itself().second_chern()
    }

    /// A form that is positive on all effective classes but zero.
    pub fn height(self) -> &'a [Int] {
        &self.0.data.height
    }

    /// The class and the number of the curves of each flop within the domain.
    pub fn flops(self) -> impl ExactSizeIterator<Item = (&'a [Int], &'a Int)> {
        self.0.data.flops.iter().map(|own| (&own.class[..], &own.count))
    }

    /// The walls that bound the domain, each with its primitive curve class.
    pub fn walls(self) -> impl ExactSizeIterator<Item = (&'a [Int], OuterWall<'a>)> {
        let kind = |wall: &'a mori::OuterWall| match &wall.verdict {
            Verdict::Contraction { divisor, .. } => OuterWall::Contraction { divisor },
            Verdict::SymmetricFlop { counts, map } => {
                OuterWall::SymmetricFlop { counts, reflection: &map.images }
            }
            Verdict::Fibration | Verdict::Flop => OuterWall::Fibration,
        };
        self.0.data.walls.iter().map(move |wall| (&wall.curve[..], kind(wall)))
    }

    /// The generators of the group, reflections first, each as the images of the basis vectors.
    pub fn generators(self) -> impl Iterator<Item = &'a [Vec<Int>]> {
        self.0.data.maps().map(|map| &map.images[..])
    }

    /// For each fibration but those by K3 surfaces: the dimension of its base, the forms that vanish
    /// on its classes, and h0 on those.
    pub fn bases(self) -> impl ExactSizeIterator<Item = (usize, &'a [Vec<Int>], Formula<'a>)> {
        let bases = self.0.data.bases.iter();
        bases.map(|own| (own.dimension, &own.equations[..], Formula(&own.formula)))
    }

    /// Whether the whole domain is confirmed. If not, only the cone of [`rays`](MoriData::rays) is.
    pub fn is_closed(self) -> bool {
        self.0.closed
    }

    /// The rays of the confirmed part of the domain.
    pub fn rays(self) -> impl ExactSizeIterator<Item = &'a [Int]> {
        self.0.rays.iter().map(|ray| &ray.class[..])
    }
}
