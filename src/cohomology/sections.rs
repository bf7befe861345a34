//! h0 on a hypersurface X of a toric variety V, with the least matrix that any fan could give:
//!
//! `h0(X, D) = h0(V, D) − h0(V, D − X) + dim ker(H¹(U, D − X) → H¹(U, D))`.
//!
//! Sections extend across codimension two. So V may be replaced by the space U that has a stratum
//! for every pair of rays, but for those that are no cone of V and on which the equation vanishes.
//! H¹(U) has a class for each further component of the rays on which a monomial is negative.

use super::equation::Polynomials;
use super::field;
use super::key::{self, Key};
use super::listing::Lister;
use super::matrix::Matrix;
use super::nerve::Graph;
use super::page::{Map, Page, total};
use crate::algebra::Int;
use crate::limit::{Limit, Stop};
use crate::toric::{Ambient, Rays};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The map on H¹, from the page of the graphs.
pub fn first_map<'a>(page: &'a Page, limit: &Limit) -> Result<Map<'a>, Stop> {
    let side = |index, equations| {
        page.at(index).into_iter().filter(|term| term.equations == equations).collect()
    };
    Map::between(side(0, 1), side(1, 0), limit)
}

/// h0 if that map were zero.
pub fn upper_bound(page: &Page) -> Int {
    total(page.at(0)) - total(page.at(-1))
}

/// The restriction from a part to a smaller one, in the bases of all components but the first: the
/// numbers of a component of each, with a value.
fn restriction(large: &[Rays], small: &[Rays]) -> Vec<(usize, usize, u32)> {
    let owner = |inner: &Rays| large.iter().position(|outer| inner.is_subset(outer)).unwrap_or(0);
    let (mut entries, base) = (Vec::new(), owner(&small[0]));
    for (number, own) in small.iter().map(owner).enumerate().filter(|pair| pair.1 != base) {
        entries.extend((own > 0).then_some((own, number, 1)));
        entries.extend((base > 0).then_some((base, number, field::negate(1))));
    }
    entries
}

/// The graph has the rays of one factor after another. Only the smaller side is listed.
pub fn rank(
    ambient: &Ambient,
    graph: &Graph,
    polynomials: &Polynomials,
    map: &Map,
    limit: &Limit,
) -> Result<usize, Stop> {
    let [sources, targets] = map.sizes();
    let (terms, sign) = if sources <= targets { (&map.sources, 1) } else { (&map.targets, -1) };
    let (factors, count) = (Vec::from_iter(0..ambient.factors.len()), graph.neighbours.len());
    let mut places = vec![0; count];
    let rays = ambient.factors.iter().flat_map(|factor| &factor.members);
    rays.enumerate().for_each(|(place, &ray)| places[ray] = place);
    let mut known = FxHashMap::<Rays, Rc<Vec<Rays>>>::default();
    let mut components = |exponents: &[i32]| {
        let mut negative = Rays::with_capacity(count);
        negative.extend((0..count).filter(|&ray| exponents[ray] < 0));
        known.entry(negative).or_insert_with_key(|part| Rc::new(graph.components(part))).clone()
    };
    let (mut matrix, mut lister) = (Matrix::default(), Lister::new(ambient, polynomials));
    for term in terms {
        let listing = lister.list(term, &factors)?;
        let own = components(listing.exponents(0));
        for at in 0..listing.len() {
            limit.check()?;
            let (mut columns, mut product) =
                (vec![Vec::<(Key, u32)>::new(); own.len()], listing.exponents(at).to_vec());
            for monomial in &polynomials.equations[0] {
                monomial
                    .exponents
                    .iter()
                    .for_each(|&(ray, times)| product[places[ray]] += sign * times);
                let other = components(&product);
                monomial
                    .exponents
                    .iter()
                    .for_each(|&(ray, times)| product[places[ray]] -= sign * times);
                if other.len() < 2 {
                    continue;
                }
                let (key, entries) = match sign {
                    1 => (listing.keys[at] + monomial.key, restriction(&own, &other)),
                    _ => (listing.keys[at] - monomial.key, restriction(&other, &own)),
                };
                for (source, target, value) in entries {
                    let (column, row) = if sign == 1 { (source, target) } else { (target, source) };
                    columns[column].push((
                        key + key::of_class(0, row),
                        field::times(value, monomial.coefficient),
                    ));
                }
            }
            for column in columns.into_iter().skip(1) {
                matrix.push(listing.weights[at], column.into_iter(), limit)?;
            }
        }
    }
    matrix.rank(usize::MAX, limit)
}
