//! Rational polyhedral cones, by the double description method.

use super::combinatorics::sum;
use super::vector::slide;
use super::{Int, Vector, linear, vector};
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// A cone with both of its descriptions. All vectors are primitive, and lists are sorted.
///
/// Rays are unique when there are no lines, and facets when there are no equations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cone {
    ambient: usize,
    rays: Vec<Vector>,
    lines: Vec<Vector>,
    facets: Vec<Vector>,
    equations: Vec<Vector>,
}

impl Cone {
    /// The cone that vectors span. Coordinates past `ambient`, such as torsion, are ignored.
    pub fn from_rays<V: AsRef<[Int]>>(ambient: usize, rays: impl IntoIterator<Item = V>) -> Cone {
        Cone::from_inequalities(ambient, rays).dual()
    }

    /// [`Cone::from_rays`], unless `goes_on` refuses; it is asked often, with the number of facets so far.
    pub fn try_from_rays<V: AsRef<[Int]>>(
        ambient: usize,
        rays: impl IntoIterator<Item = V>,
        goes_on: &dyn Fn(usize) -> bool,
    ) -> Option<Cone> {
        Description::of(ambient, rays, goes_on).map(|state| state.finish(ambient).dual())
    }

    /// The cone on which all forms are non-negative.
    pub fn from_inequalities<V: AsRef<[Int]>>(
        ambient: usize,
        forms: impl IntoIterator<Item = V>,
    ) -> Cone {
        Description::of(ambient, forms, &|_| true).expect("nothing stops it").finish(ambient)
    }

    /// The image under an automorphism, given what that does to rays and to forms.
    pub(super) fn mapped(
        &self,
        ray: impl Fn(&Vector) -> Vector,
        form: impl Fn(&Vector) -> Vector,
    ) -> Cone {
        let sorted = |mut vectors: Vec<Vector>| {
            vectors.sort();
            vectors
        };
        Cone {
            ambient: self.ambient,
            rays: sorted(self.rays.iter().map(&ray).collect()),
            facets: sorted(self.facets.iter().map(&form).collect()),
            lines: linear::hermite(self.lines.iter().map(ray).collect()),
            equations: linear::hermite(self.equations.iter().map(form).collect()),
        }
    }

    pub fn dual(self) -> Cone {
        let Cone { ambient, rays, lines, facets, equations } = self;
        Cone { ambient, rays: facets, lines: equations, facets: rays, equations: lines }
    }

    /// The extremal rays.
    pub fn rays(&self) -> &[Vector] {
        &self.rays
    }

    /// The inward normals of the facets.
    pub fn facets(&self) -> &[Vector] {
        &self.facets
    }

    /// A basis of the forms that vanish on the cone.
    pub fn equations(&self) -> &[Vector] {
        &self.equations
    }

    pub fn dimension(&self) -> usize {
        self.ambient - self.equations.len()
    }

    pub fn is_full_dimensional(&self) -> bool {
        self.equations.is_empty()
    }

    /// Whether the cone holds no line.
    pub fn is_pointed(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether the closed cone holds a point.
    #[inline]
    pub fn contains(&self, point: &[Int]) -> bool {
        self.facets.iter().all(|form| !vector::dot(form, point).is_negative()) && self.spans(point)
    }

    /// Whether the relative interior holds a point.
    pub fn contains_strictly(&self, point: &[Int]) -> bool {
        self.facets.iter().all(|form| vector::dot(form, point).is_positive()) && self.spans(point)
    }

    #[inline]
    fn spans(&self, point: &[Int]) -> bool {
        self.equations.iter().all(|form| vector::dot(form, point).is_zero())
    }

    /// A lattice point of the relative interior: the sum of the rays.
    pub fn interior_point(&self) -> Vector {
        sum(self.ambient, &self.rays)
    }

    /// A lattice point of the relative interior of the face on which a form vanishes.
    pub fn middle_of(&self, form: &[Int]) -> Vector {
        sum(self.ambient, self.rays.iter().filter(|ray| vector::dot(form, ray).is_zero()))
    }

    /// A lattice point that is beyond the middle of a facet, and nearer to it than to any small hyperplane.
    pub fn just_beyond(&self, normal: &[Int]) -> Vector {
        vector::sub(
            &vector::scale(&Int::from(1 << 24), &self.middle_of(normal)),
            &self.interior_point(),
        )
    }

    /// Whether a form takes both signs on this pointed cone.
    pub fn is_cut_by(&self, form: &[Int]) -> bool {
        let levels = || self.rays.iter().map(|ray| vector::dot(form, ray));
        levels().any(|level| level.is_positive()) && levels().any(|level| level.is_negative())
    }

    /// The rays on which a form vanishes.
    pub fn rays_on(&self, form: &[Int]) -> Vec<Vector> {
        self.rays.iter().filter(|ray| vector::dot(form, ray).is_zero()).cloned().collect()
    }

    /// The face on which a form, non-negative on this pointed cone, vanishes.
    pub fn face(&self, form: &[Int]) -> Cone {
        Cone::from_rays(self.ambient, self.rays_on(form))
    }

    /// Inequalities that define the cone, equations included.
    pub fn inequalities(&self) -> impl Iterator<Item = Vector> + '_ {
        let both_ways = self.equations.iter().flat_map(|form| [form.clone(), vector::neg(form)]);
        both_ways.chain(self.facets.iter().cloned())
    }

    /// The rays of every face of a pointed cone but the origin and the cone itself, unless those
    /// faces are more than `most`.
    pub fn proper_faces(&self, most: usize) -> Option<BTreeSet<Vec<Vector>>> {
        let (mut faces, mut pending) = (BTreeSet::new(), vec![self.rays.clone()]);
        while let Some(rays) = pending.pop() {
            for normal in &self.facets {
                let on_facet = rays.iter().filter(|ray| vector::dot(normal, ray).is_zero());
                let face: Vec<Vector> = on_facet.cloned().collect();
                if !face.is_empty() && faces.insert(face.clone()) {
                    pending.push(face);
                }
            }
            (faces.len() <= most).then_some(())?;
        }
        Some(faces)
    }

    /// Whether the interiors of two full-dimensional cones meet.
    pub fn overlaps(&self, other: &Cone) -> bool {
        let shuts_out = |cone: &Cone, other: &Cone| {
            let is_behind =
                |normal| other.rays.iter().all(|ray| !vector::dot(normal, ray).is_positive());
            cone.facets.iter().any(|normal| is_behind(normal))
        };
        !shuts_out(self, other)
            && !shuts_out(other, self)
            && self.intersect(other).is_full_dimensional()
    }

    pub fn intersect(&self, other: &Cone) -> Cone {
        Cone::from_inequalities(self.ambient, self.inequalities().chain(other.inequalities()))
    }
}

/// A set of small numbers.
#[derive(Clone, Default, PartialEq, Eq)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / 64 + 1), 0);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    fn has(&self, bit: usize) -> bool {
        self.0.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    fn common<'a>(&'a self, other: &'a Bits) -> impl Iterator<Item = u64> + 'a {
        self.0.iter().zip(&other.0).map(|(a, b)| a & b)
    }

    fn covers(&self, other: &Bits) -> bool {
        other.0.iter().enumerate().all(|(index, word)| word & !self.0.get(index).unwrap_or(&0) == 0)
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Bits {
        let mut set = Bits::default();
        bits.into_iter().for_each(|bit| set.insert(bit));
        set
    }
}

/// The generators of the cone cut out so far; each ray knows the forms that vanish on it.
struct Description {
    lines: Vec<Vector>,
    rays: Vec<(Vector, Bits)>,
    forms: Vec<Vector>,
}

impl Description {
    fn of<V: AsRef<[Int]>>(
        ambient: usize,
        forms: impl IntoIterator<Item = V>,
        goes_on: &dyn Fn(usize) -> bool,
    ) -> Option<Description> {
        let mut state =
            Description { lines: linear::identity(ambient), rays: Vec::new(), forms: Vec::new() };
        forms.into_iter().try_for_each(|form| state.cut(&form.as_ref()[..ambient], goes_on))?;
        Some(state)
    }

    fn cut(&mut self, form: &[Int], goes_on: &dyn Fn(usize) -> bool) -> Option<()> {
        if let Some(index) = self.lines.iter().position(|line| !vector::dot(form, line).is_zero()) {
            self.cut_line(form, index);
        } else if self.rays.iter().any(|(ray, _)| vector::dot(form, ray).is_negative()) {
            self.cut_rays(form, goes_on)?;
        } else {
            return Some(());
        }
        self.forms.push(vector::primitive(form.to_vec()));
        Some(())
    }

    fn cut_line(&mut self, form: &[Int], index: usize) {
        let line = self.lines.remove(index);
        let pivot = if vector::dot(form, &line).is_negative() { vector::neg(&line) } else { line };
        self.lines.iter_mut().for_each(|line| *line = slide(form, line, &pivot));
        for (ray, tight) in &mut self.rays {
            *ray = slide(form, ray, &pivot);
            tight.insert(self.forms.len());
        }
        self.rays.push((pivot, (0..self.forms.len()).collect()));
    }

    fn cut_rays(&mut self, form: &[Int], goes_on: &dyn Fn(usize) -> bool) -> Option<()> {
        let heights: Vec<Int> = self.rays.iter().map(|(ray, _)| vector::dot(form, ray)).collect();
        let least_common = (form.len() - self.lines.len()).saturating_sub(2) as u32;
        let mut fresh = Vec::new();
        for (below, (low, low_tight)) in
            self.rays.iter().enumerate().filter(|(index, _)| heights[*index].is_negative())
        {
            goes_on(self.rays.len() + fresh.len()).then_some(())?;
            for (above, (high, high_tight)) in
                self.rays.iter().enumerate().filter(|(index, _)| heights[*index].is_positive())
            {
                if low_tight.common(high_tight).map(u64::count_ones).sum::<u32>() < least_common {
                    continue;
                }
                let mut shared = Bits(low_tight.common(high_tight).collect());
                let mut others = self
                    .rays
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| ![below, above].contains(index));
                if !others.any(|(_, (_, tight))| tight.covers(&shared)) {
                    shared.insert(self.forms.len());
                    fresh.push((slide(form, low, high), shared));
                }
            }
        }
        for ((ray, mut tight), height) in
            self.rays.drain(..).zip(&heights).filter(|(_, height)| !height.is_negative())
        {
            if height.is_zero() {
                tight.insert(self.forms.len());
            }
            fresh.push((ray, tight));
        }
        self.rays = fresh;
        Some(())
    }

    /// Keeps the forms whose sets of rays are proper and maximal: those are the facets.
    fn finish(self, ambient: usize) -> Cone {
        let all: Bits = (0..self.rays.len()).collect();
        let rays_on =
            |form: usize| (0..self.rays.len()).filter(|&ray| self.rays[ray].1.has(form)).collect();
        let supports: Vec<Bits> = (0..self.forms.len()).map(rays_on).collect();
        let is_facet = |index: usize| {
            let own = &supports[index];
            let beats = |(other, support): (usize, &Bits)| {
                *support != all && support.covers(own) && (support != own || other < index)
            };
            *own != all && !supports.iter().enumerate().any(beats)
        };
        let mut facets: Vec<Vector> = (0..self.forms.len())
            .filter(|&index| is_facet(index))
            .map(|index| self.forms[index].clone())
            .collect();
        let is_flat = supports.contains(&all);
        let mut rays: Vec<Vector> = self.rays.into_iter().map(|(ray, _)| ray).collect();
        let equations = if is_flat {
            linear::kernel(&[rays.as_slice(), &self.lines].concat(), ambient)
        } else {
            Vec::new()
        };
        let lines =
            if self.lines.is_empty() { self.lines } else { linear::kernel(&self.forms, ambient) };
        rays.sort();
        facets.sort();
        Cone { ambient, rays, lines, facets, equations }
    }
}
