//! The Koszul differential on the first page, by homological perturbation.
//!
//! A class is a monomial with a cocycle on the part of the fan where it is negative. Multiplying by
//! an equation restricts the cocycle to a smaller part. There it splits into a class, which is an
//! entry of the differential, and a coboundary, whose source is multiplied by a further equation.
//! That is `Σ p f (h f)^k i`, for the contraction (i, p, h), and it gives every page at once.
//!
//! A factor on which all terms have the same negative rays is *inert*: a product either keeps those
//! rays negative or is lost. So one image serves all monomials of the inert factors.

use super::contraction::{Cochain, Contraction, scaled};
use super::equation::Polynomials;
use super::field;
use super::key::{self, Key};
use super::page::{Map, Subset, Term};
use super::support::Space;
use crate::limit::{Limit, Stop};
use crate::toric::{Ambient, Rays};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

/// One entry of the image of a class.
pub struct Entry {
    /// Of the target, less that of the source's monomial on the inert factors.
    pub key: Key,
    /// What it adds to the exponents that must stay negative, by their places among them.
    pub raises: Vec<(usize, i32)>,
    pub value: u32,
}

/// A monomial of an equation.
struct Step {
    /// By their places in a [`Tensor`].
    exponents: Vec<(usize, i32)>,
    key: Key,
    active_key: Key,
    coefficient: u32,
}

/// A monomial times a product of cochains, one for each active factor.
#[derive(Clone)]
struct Tensor {
    equations: Subset,
    /// On the active factors, and then what was added on the negative rays of the inert ones.
    exponents: Vec<i32>,
    key: Key,
    active_key: Key,
    cochains: Vec<usize>,
    value: u32,
}

/// Where a product lies: the part of each active factor on which it is negative.
struct Place {
    parts: Vec<usize>,
    is_target: bool,
    /// Whether further equations can lead to a target.
    leads_on: bool,
}

/// A multiple of a numbered cochain; nothing for zero.
type Multiple = Option<(usize, u32)>;

/// A cochain on a smaller part.
struct Restriction {
    whole: Multiple,
    degree: usize,
    classes: Vec<(Key, u32)>,
    projection: Multiple,
    homotopy: Multiple,
}

/// Numbers for values, in the order in which they are met.
struct Numbering<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn new() -> Numbering<T> {
        Numbering { values: Vec::new(), numbers: FxHashMap::default() }
    }

    fn of(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

pub struct Transfer<'a> {
    spaces: &'a [Arc<Space>],
    pub active: Vec<usize>,
    /// The inert factors with negative rays, and those with none.
    pub negative: Vec<usize>,
    pub positive: Vec<usize>,
    /// The number of exponents on the active factors, and on these with the negative ones.
    widths: [usize; 2],
    steps: Rc<Vec<Vec<Step>>>,
    /// The highest degree of a cochain.
    top: usize,
    targets: FxHashMap<Subset, Vec<Vec<usize>>>,
    parts: Numbering<(usize, Rays)>,
    cochains: Numbering<Cochain>,
    contractions: FxHashMap<usize, Contraction>,
    places: FxHashMap<(Subset, Vec<usize>), Rc<Place>>,
    /// The same by the key of a monomial, which is quicker.
    places_by_key: FxHashMap<Key, Rc<Place>>,
    restrictions: FxHashMap<(usize, usize), Rc<Restriction>>,
}

impl<'a> Transfer<'a> {
    /// For a map whose sides are not empty.
    pub fn new(
        ambient: &Ambient,
        spaces: &'a [Arc<Space>],
        polynomials: &Polynomials,
        map: &Map,
    ) -> Transfer<'a> {
        let (first, terms) = (&map.sources[0].pieces, || map.sources.iter().chain(&map.targets));
        let is_inert = |&at: &usize| {
            let is_whole = first[at].negative.is_clear() || first[at].negative.is_full();
            is_whole && terms().all(|term| term.pieces[at].negative == first[at].negative)
        };
        let (inert, active): (Vec<usize>, Vec<usize>) = (0..first.len()).partition(is_inert);
        let (positive, negative): (Vec<usize>, _) =
            inert.iter().partition(|&&at| first[at].negative.is_clear());
        let rays = |factors: &[usize]| -> Vec<usize> {
            factors.iter().flat_map(|&at| ambient.factors[at].members.clone()).collect()
        };
        let (active_rays, negative_rays) = (rays(&active), rays(&negative));
        let mut places = vec![None; ambient.lattice.rays.len()];
        active_rays
            .iter()
            .chain(&negative_rays)
            .enumerate()
            .for_each(|(place, &ray)| places[ray] = Some(place));
        let is_active =
            |term: &(usize, i32)| places[term.0].is_some_and(|place| place < active_rays.len());
        let steps = polynomials.equations.iter().map(|monomials| {
            let steps = monomials.iter().map(|monomial| Step {
                exponents: monomial
                    .exponents
                    .iter()
                    .filter_map(|&(ray, times)| Some((places[ray]?, times)))
                    .collect(),
                key: monomial.key,
                active_key: key::of_monomial(monomial.exponents.iter().copied().filter(is_active)),
                coefficient: monomial.coefficient,
            });
            steps.collect()
        });
        let mut transfer = Transfer {
            steps: Rc::new(steps.collect()),
            widths: [active_rays.len(), active_rays.len() + negative_rays.len()],
            top: map
                .sources
                .iter()
                .flat_map(|term| &term.pieces)
                .map(|piece| piece.degree)
                .max()
                .unwrap_or(0),
            targets: FxHashMap::default(),
            parts: Numbering::new(),
            cochains: Numbering::new(),
            contractions: FxHashMap::default(),
            places: FxHashMap::default(),
            places_by_key: FxHashMap::default(),
            restrictions: FxHashMap::default(),
            spaces,
            active,
            negative,
            positive,
        };
        for target in &map.targets {
            let parts = transfer.parts_of(target);
            transfer.targets.entry(target.equations).or_default().push(parts);
        }
        transfer.targets.values_mut().for_each(|parts| parts.sort_unstable());
        transfer
    }

    fn parts_of(&mut self, term: &Term) -> Vec<usize> {
        self.active
            .iter()
            .map(|&at| self.parts.of((at, term.pieces[at].negative.clone())))
            .collect()
    }

    fn contraction(&mut self, part: usize) -> Result<&Contraction, Stop> {
        let (factor, rays) = &self.parts.values[part];
        let faces = self.spaces[*factor].faces()?;
        Ok(self
            .contractions
            .entry(part)
            .or_insert_with(|| Contraction::new(faces, |ray| rays[ray], self.top)))
    }

    /// It is zero in the lowest and the highest degree, as on an inert factor.
    fn class_key(&self, factor: usize, degree: usize, number: usize) -> Key {
        let dimension = self.spaces[factor].fan.dimension();
        key::of_class(factor, number * dimension + degree % dimension)
    }

    fn multiple(&mut self, cochain: Cochain) -> Multiple {
        let scale = cochain.last()?.1;
        Some((self.cochains.of(scaled(cochain, field::inverse(scale))), scale))
    }

    /// The classes that each monomial of a term has: their keys, and their cocycles.
    pub fn classes(&mut self, term: &Term) -> Result<Vec<(Key, Vec<usize>)>, Stop> {
        let mut products = vec![(key::of_equations(term.equations), Vec::new())];
        for (part, at) in self.parts_of(term).into_iter().zip(self.active.clone()) {
            let mut longer = Vec::new();
            for number in 0..term.pieces[at].rank {
                let cocycle = self.contraction(part)?.cocycle(term.pieces[at].degree, number);
                let (key, cochain) =
                    (self.class_key(at, term.pieces[at].degree, number), self.cochains.of(cocycle));
                longer.extend(
                    products.iter().map(|(sum, own)| (sum + key, [own, &[cochain][..]].concat())),
                );
            }
            products = longer;
        }
        Ok(products)
    }

    fn place(&mut self, equations: Subset, tensor: &Tensor, step: &Step) -> Rc<Place> {
        let key = key::of_equations(equations) + tensor.active_key + step.active_key;
        if let Some(place) = self.places_by_key.get(&key) {
            return place.clone();
        }
        let (exponents, mut parts, mut start) = (product(tensor, step), Vec::new(), 0);
        for &at in &self.active {
            let mut negative = Rays::with_capacity(self.spaces[at].fan.rays.len());
            let own = &exponents[start..start + negative.len()];
            negative.extend((0..own.len()).filter(|&ray| own[ray] < 0));
            start += own.len();
            parts.push(self.parts.of((at, negative)));
        }
        let place = self.places.entry((equations, parts)).or_insert_with_key(|(_, parts)| {
            let rays = |part: &usize| &self.parts.values[*part].1;
            let is_within = |inner: &Vec<usize>| {
                inner.iter().zip(parts).all(|(a, b)| rays(a).is_subset(rays(b)))
            };
            let mut later = self
                .targets
                .iter()
                .filter(|(set, _)| **set & !equations == 0 && **set != equations);
            Rc::new(Place {
                is_target: self
                    .targets
                    .get(&equations)
                    .is_some_and(|all| all.binary_search(parts).is_ok()),
                leads_on: later.any(|(_, all)| all.iter().any(is_within)),
                parts: parts.clone(),
            })
        });
        self.places_by_key.insert(key, place.clone());
        place.clone()
    }

    fn restriction(&mut self, cochain: usize, part: usize) -> Result<Rc<Restriction>, Stop> {
        if let Some(known) = self.restrictions.get(&(cochain, part)) {
            return Ok(known.clone());
        }
        let (factor, rays) = &self.parts.values[part];
        let (factor, faces) = (*factor, &self.spaces[*factor].faces()?.rays);
        let mut whole = self.cochains.values[cochain].clone();
        let degree = faces[whole[0].0 as usize].len();
        whole.retain(|&(face, _)| faces[face as usize].iter().all(|&ray| rays[ray]));
        let split = if whole.is_empty() {
            Default::default()
        } else {
            self.contraction(part)?.split(&whole)
        };
        let restriction = Rc::new(Restriction {
            classes: split
                .classes
                .iter()
                .map(|&(number, value)| (self.class_key(factor, degree, number), value))
                .collect(),
            projection: self.multiple(split.projection),
            homotopy: self.multiple(split.homotopy),
            whole: self.multiple(whole),
            degree,
        });
        self.restrictions.insert((cochain, part), restriction.clone());
        Ok(restriction)
    }

    /// The image of one class of a monomial of the active factors, which has these exponents and key.
    pub fn image(
        &mut self,
        equations: Subset,
        monomial: (&[i32], Key),
        cocycles: &[usize],
        limit: &Limit,
    ) -> Result<Vec<Entry>, Stop> {
        let (mut exponents, key) = (monomial.0.to_vec(), monomial.1);
        exponents.resize(self.widths[1], 0);
        let mut tensors = vec![Tensor {
            equations,
            exponents,
            key,
            active_key: key,
            cochains: cocycles.to_vec(),
            value: 1,
        }];
        let (mut entries, steps, mut factors) = (Vec::new(), self.steps.clone(), Vec::new());
        while !tensors.is_empty() {
            let mut next = Vec::new();
            for tensor in &tensors {
                limit.check()?;
                let numbers = (0..steps.len()).filter(|number| tensor.equations >> number & 1 == 1);
                for (place_among, number) in numbers.enumerate() {
                    let equations = tensor.equations ^ 1 << number;
                    for step in &steps[number] {
                        let place = self.place(equations, tensor, step);
                        if !place.is_target && !place.leads_on {
                            continue;
                        }
                        factors.clear();
                        for (&cochain, &part) in tensor.cochains.iter().zip(&place.parts) {
                            factors.push(self.restriction(cochain, part)?);
                        }
                        let value =
                            signed(field::times(tensor.value, step.coefficient), place_among);
                        let product =
                            Multiplication { tensor, step, equations, value, factors: &factors };
                        if place.is_target {
                            product.project(self.widths, &mut entries);
                        }
                        if place.leads_on {
                            product.lift(&mut next);
                        }
                    }
                }
            }
            next.sort_unstable_by(|a, b| {
                (a.key, a.equations, &a.cochains).cmp(&(b.key, b.equations, &b.cochains))
            });
            next.dedup_by(|later, first| {
                let is_same = (later.key, later.equations, &later.cochains)
                    == (first.key, first.equations, &first.cochains);
                is_same.then(|| first.value = field::plus(first.value, later.value)).is_some()
            });
            next.retain(|tensor| tensor.value != 0);
            tensors = next;
        }
        entries.sort_unstable_by_key(|entry| entry.key);
        entries.dedup_by(|later, first| {
            (later.key == first.key)
                .then(|| first.value = field::plus(first.value, later.value))
                .is_some()
        });
        entries.retain(|entry| entry.value != 0);
        Ok(entries)
    }
}

fn signed(value: u32, power: usize) -> u32 {
    if power.is_multiple_of(2) { value } else { field::negate(value) }
}

fn product(tensor: &Tensor, step: &Step) -> Vec<i32> {
    let mut exponents = tensor.exponents.clone();
    step.exponents.iter().for_each(|&(place, times)| exponents[place] += times);
    exponents
}

/// A tensor times one monomial of one of its equations.
struct Multiplication<'a> {
    tensor: &'a Tensor,
    step: &'a Step,
    /// Those that are left.
    equations: Subset,
    value: u32,
    factors: &'a [Rc<Restriction>],
}

impl Multiplication<'_> {
    /// Adds its classes.
    fn project(&self, [active, all]: [usize; 2], entries: &mut Vec<Entry>) {
        let count: usize = self.factors.iter().map(|factor| factor.classes.len()).product();
        let mut raises = Vec::new();
        if count > 0 && active < all {
            let added = product(self.tensor, self.step).into_iter().skip(active).enumerate();
            raises.extend(added.filter(|raise| raise.1 > 0));
        }
        for mut choice in 0..count {
            let mut key = self.tensor.key + self.step.key + key::of_equations(self.equations);
            let mut value = self.value;
            for factor in self.factors {
                let (class, times) = factor.classes[choice % factor.classes.len()];
                (key, value, choice) =
                    (key + class, field::times(value, times), choice / factor.classes.len());
            }
            entries.push(Entry { key, raises: raises.clone(), value });
        }
    }

    /// Adds its homotopy: on each factor in turn, with the projections on the earlier ones.
    fn lift(&self, tensors: &mut Vec<Tensor>) {
        let mut power = self.equations.count_ones() as usize + 1;
        for (at, own) in self.factors.iter().enumerate() {
            let earlier = self.factors[..at].iter().map(|factor| factor.projection);
            let later = self.factors[at + 1..].iter().map(|factor| factor.whole);
            let multiples = earlier.chain([own.homotopy]).chain(later);
            if multiples.clone().all(|multiple| multiple.is_some()) {
                let scales = multiples.clone().flatten().map(|multiple| multiple.1);
                tensors.push(Tensor {
                    equations: self.equations,
                    exponents: product(self.tensor, self.step),
                    key: self.tensor.key + self.step.key,
                    active_key: self.tensor.active_key + self.step.active_key,
                    cochains: multiples.flatten().map(|multiple| multiple.0).collect(),
                    value: scales.fold(signed(self.value, power), field::times),
                });
            }
            power += own.degree;
        }
    }
}
