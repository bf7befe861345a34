//! The classes that would lift each doubt of the certifier.

use super::bearings::{is_determined, length};
use super::nearby::Polyhedron;
use super::pool::Limits;
use crate::algebra::modular::Echelon;
use crate::algebra::{Cone, Int, Vector, linear, transform, vector};
use crate::fit::{Ansatz, Fit, Shape, across, lawful_reflection};
use crate::model::{Beyond, Chamber, Doubt, Facet, FacetBasis, Model};
use crate::table::{Table, lexicographic};
use num_traits::Zero;
use std::collections::BTreeSet;

/// The smallest classes of a region among which the cheapest are chosen, beyond those wanted.
const CONTENDERS: usize = 40;
/// How far from a facet's edges the classes beyond it are taken, for each layer of depth. The chamber
/// there may be thin, so a wider margin follows where a narrower one did not settle the wall.
const MARGINS: [i64; 5] = [1, 2, 4, 8, 14];
/// A chamber or face with so many times the rows that its formula has unknowns gets no more.
const SATURATION: usize = 12;

/// Classes that serve one purpose, and are worth little apart.
pub struct Need {
    pub classes: Vec<Vec<i64>>,
    pub reason: String,
}

pub struct Needs<'a> {
    pub table: &'a Table,
    pub fit: &'a Fit,
    pub limits: &'a Limits<'a>,
    /// Whether one class is asked beyond a guessed facet before a whole layer is.
    pub scouts: bool,
}

impl Needs<'_> {
    fn model(&self) -> &Model {
        &self.fit.model
    }

    fn rank(&self) -> usize {
        self.table.rank()
    }

    fn shape(&self) -> Shape {
        Shape::of_chamber(self.model().dimension.unwrap_or(1), self.model().calabi_yau)
    }

    fn claimed(&self, facet: &Facet) -> Option<&Chamber> {
        let Beyond::Chamber(id) = facet.beyond else { return None };
        self.fit.claimed.get(id.0).map(|(chamber, _)| chamber)
    }

    /// A chamber by the name that the model gives it, or else by a class inside.
    fn name(&self, chamber: &Chamber) -> String {
        let listed =
            self.model().chambers.iter().position(|other| other.formula == chamber.formula);
        let inside = || vector::show(&vector::primitive(chamber.cone.interior_point()));
        listed.map_or_else(
            || format!("the chamber around {}", inside()),
            |place| format!("C{}", place + 1),
        )
    }

    fn is_smooth_threefold(&self, chamber: &Chamber) -> bool {
        self.shape() == Shape::of_chamber(3, true)
            && chamber.exceptional.is_empty()
            && chamber.period_index() == 1
    }

    /// What the open chambers lack: the movable ones, or if those lack nothing, the others.
    pub fn of_chambers(&self) -> Vec<Need> {
        let open = || {
            self.fit
                .claimed
                .iter()
                .filter(|(chamber, is_image)| !chamber.is_confirmed() && !is_image)
                .map(|(chamber, _)| chamber)
        };
        // The far side of a smooth threefold's wall needs no rows but those that settle the wall.
        let has_laws = self
            .fit
            .claimed
            .iter()
            .any(|(chamber, _)| is_determined(chamber) && self.is_smooth_threefold(chamber));
        let mut seen = BTreeSet::new();
        let mut needs_of = |is_movable: bool| {
            let mut needs = Vec::new();
            for chamber in open().filter(|chamber| chamber.exceptional.is_empty() == is_movable) {
                if is_determined(chamber) {
                    // The same flop or ray serves many chambers.
                    let fresh = chamber
                        .evidence
                        .doubts
                        .iter()
                        .filter(|doubt| !seen.contains(&format!("{doubt:?}")));
                    let found: Vec<(String, Need)> = fresh
                        .filter_map(|doubt| {
                            Some((format!("{doubt:?}"), self.for_doubt(chamber, doubt)?))
                        })
                        .collect();
                    for (doubt, need) in found {
                        seen.insert(doubt);
                        needs.push(need);
                    }
                } else if !has_laws
                    && !matches!(
                        chamber.evidence.doubts[..],
                        [Doubt::Unlawful(_) | Doubt::Contradicted { .. }]
                    )
                {
                    needs.extend(self.equations(chamber));
                }
            }
            needs
        };
        let mut movable = needs_of(true);
        movable.extend(self.of_bare_walls());
        // A corner of a guessed cone is the cheapest place to see that a wall cuts it.
        movable.extend(if self.scouts || movable.is_empty() {
            Vec::new()
        } else {
            self.of_corners()
        });
        if movable.is_empty() { needs_of(false) } else { movable }
    }

    /// What lies beyond the walls that a confirmed chamber shows, with nothing determined there.
    fn of_bare_walls(&self) -> Vec<Need> {
        let own = self.fit.claimed.iter().filter(|(_, is_image)| !is_image);
        let facets =
            own.flat_map(|(chamber, _)| chamber.facets.iter().map(move |each| (chamber, each)));
        facets
            .filter(|(_, facet)| facet.basis == FacetBasis::ConstantJump)
            .filter_map(|(chamber, facet)| {
                self.for_doubt(chamber, &Doubt::OpenFacet { normal: facet.normal.clone() })
            })
            .collect()
    }

    fn for_doubt(&self, chamber: &Chamber, doubt: &Doubt) -> Option<Need> {
        let name = || self.name(chamber);
        let (classes, reason) = match doubt {
            Doubt::OpenFacet { normal } => {
                let facet = chamber.facets.iter().find(|facet| facet.normal == *normal)?;
                let witnesses = self
                    .claimed(facet)
                    .map_or(Vec::new(), |far| self.witnesses(chamber, far, normal));
                let reflected = || self.reflected(chamber, normal);
                let classes = Some(witnesses)
                    .filter(|some| !some.is_empty())
                    .or_else(reflected)
                    .unwrap_or_else(|| self.layers(chamber, normal));
                (
                    classes,
                    format!("tests the facet of {} with normal {}", name(), vector::show(normal)),
                )
            }
            Doubt::UnsureExceptional { class } => {
                let (ray, size) = (
                    vector::primitive(class[..self.rank()].to_vec()),
                    vector::content(&class[..self.rank()]),
                );
                (
                    self.multiples(&ray, 1..=size.to_i64()?),
                    format!("tells which class on the ray {} is exceptional", vector::show(&ray)),
                )
            }
            Doubt::UnreachedRay { ray } => (
                self.towards(chamber, ray),
                format!("tests the ray {} of {}", vector::show(ray), name()),
            ),
            _ => return None,
        };
        (!classes.is_empty()).then_some(Need { classes, reason })
    }

    /// The multiples of a ray that can be asked, in every torsion class.
    fn multiples(&self, ray: &[Int], range: std::ops::RangeInclusive<i64>) -> Vec<Vec<i64>> {
        let residues = self.table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
        let class = |each: Vec<i64>| {
            Some(
                [vector::to_i64(&vector::scale(&each[0].into(), ray))?, each[1..].to_vec()]
                    .concat(),
            )
        };
        let all =
            lexicographic([(*range.start(), *range.end())].into_iter().chain(residues).collect())
                .take(32);
        all.filter_map(class)
            .filter(|class| self.limits.cost(self.table, class).is_some())
            .collect()
    }

    /// The classes of a region that can be asked and pass a test, cheapest first.
    fn cheapest(
        &self,
        region: &Polyhedron,
        wanted: usize,
        test: impl Fn(&[i64]) -> bool,
    ) -> Vec<Vec<i64>> {
        let known =
            (0..self.table.len()).filter(|&row| region.contains(self.table.class(row))).count();
        let classes = region.smallest(
            &self.model().class_group,
            self.limits.ranges,
            known.min(4000) + 4 * wanted + CONTENDERS,
        );
        let priced = classes
            .into_iter()
            .filter(|class| test(class))
            .filter_map(|class| Some((self.limits.cost(self.table, &class)?, class)));
        let mut priced: Vec<(f64, Vec<i64>)> = priced.collect();
        priced.sort_by(|(one, left), (two, right)| {
            one.total_cmp(two)
                .then(length(left, self.rank()).total_cmp(&length(right, self.rank())))
        });
        priced.into_iter().map(|(_, class)| class).collect()
    }

    /// `count` of some classes, first those that widen the span of the rows in a region.
    fn spanning(&self, region: &Polyhedron, classes: Vec<Vec<i64>>, count: usize) -> Vec<Vec<i64>> {
        let exact = |class: &[i64]| vector::from_i64(&class[..self.rank()]);
        let known = (0..self.table.len())
            .map(|row| self.table.class(row))
            .filter(|class| region.contains(class));
        let mut span = linear::hermite(known.take(50).map(exact).collect());
        let (first, rest): (Vec<_>, Vec<_>) = classes.into_iter().partition(|class| {
            let before = span.len();
            span = linear::hermite([&span[..], &[exact(class)]].concat());
            span.len() > before
        });
        first.into_iter().chain(rest).take(count).collect()
    }

    /// The classes of a cone whose values on its facets are at least `least`.
    fn inside(cone: &Cone, least: i64) -> Polyhedron {
        let bounds = cone.facets().iter().map(|normal| (normal.clone(), least.into())).collect();
        let inward = vector::primitive(cone.interior_point());
        Polyhedron { start: inward.clone(), equations: cone.equations().to_vec(), bounds, inward }
    }

    /// Classes in the chamber claimed beyond a facet on which the two formulae differ.
    fn witnesses(&self, near: &Chamber, far: &Chamber, normal: &Vector) -> Vec<Vec<i64>> {
        let contracted = far.exceptional.iter().find(|class| !near.exceptional.contains(class));
        let mut region = Needs::inside(&far.cone, 0);
        region.bounds.push((vector::neg(normal), 2.into()));
        let differs = |class: &[i64]| {
            let class = vector::from_i64(class);
            far.is_big(&class, self.shape().degree)
                && near.formula.at(&class) != far.formula.at(&class)
        };
        let known = (0..self.table.len())
            .filter(|&row| region.contains(self.table.class(row)) && differs(self.table.class(row)))
            .count();
        let own = contracted
            .and_then(|class| vector::to_i64(class))
            .filter(|class| self.limits.cost(self.table, class).is_some());
        let wanted = if contracted.is_some() { 3 } else { self.rank() + 2 };
        if known >= 3 * wanted
            || contracted.is_none() && self.is_smooth_threefold(near) && known >= wanted
        {
            return own.into_iter().collect();
        }
        let count = wanted.saturating_sub(known).max(2 * usize::from(own.is_none()));
        own.into_iter()
            .chain(self.spanning(&region, self.cheapest(&region, count, differs), count))
            .collect()
    }

    /// Classes in the mirror image of a chamber, if a flop could lead there and few are known.
    /// That image can be far thinner than any margin would allow for.
    fn reflected(&self, chamber: &Chamber, normal: &Vector) -> Option<Vec<Vec<i64>>> {
        self.is_smooth_threefold(chamber).then_some(())?;
        let map = lawful_reflection(chamber, self.shape(), normal)?;
        let is_big =
            |class: &[i64]| chamber.is_big(&transform(&map.inverse, &vector::from_i64(class)), 3);
        let mut classes = Vec::new();
        for (depth, count) in [(1, 3_usize), (2, self.rank() + 1)] {
            let mut region = Needs::inside(&map.cone(&chamber.cone), 0);
            region.bounds.push((vector::neg(normal), depth.into()));
            let known = (0..self.table.len()).map(|row| self.table.class(row));
            let count = count.saturating_sub(
                known.filter(|class| region.contains(class) && is_big(class)).count(),
            );
            let on_layer =
                |class: &[i64]| is_big(class) && vector::dot_i64(normal, class) == (-depth).into();
            if count > 0 {
                classes.extend(self.spanning(
                    &region,
                    self.cheapest(&region, count, on_layer),
                    count,
                ));
            }
        }
        Some(classes).filter(|classes| !classes.is_empty())
    }

    /// Classes on the first layers beyond a facet.
    fn layers(&self, chamber: &Chamber, normal: &Vector) -> Vec<Vec<i64>> {
        let (rank, deepest) = (self.rank(), self.shape().degree as i64 + 1);
        let wanted: Vec<(i64, usize)> = match self.is_smooth_threefold(chamber) {
            true => vec![(2, rank + 2), (1, 2)],
            false => (2..=deepest).chain([1]).map(|depth| (depth, rank + 1)).collect(),
        };
        let layer = |depth: i64, margin: i64| Polyhedron {
            start: vector::scale(&(-depth).into(), &across(normal)),
            equations: vec![normal.clone()],
            bounds: chamber
                .cone
                .facets()
                .iter()
                .filter(|&other| other != normal)
                .map(|other| (other.clone(), (margin * depth).into()))
                .collect(),
            inward: vector::primitive(chamber.cone.middle_of(normal)),
        };
        let known = |region: &Polyhedron| {
            (0..self.table.len())
                .filter(|&row| region.contains(self.table.class(row)))
                .collect::<Vec<_>>()
        };
        for margin in MARGINS.into_iter().filter(|_| rank > 1) {
            let is_given = |row: &usize| {
                let value = chamber.formula.integer_at(&vector::from_i64(self.table.class(*row)));
                value.as_ref() == Some(self.table.value(*row)) && !self.table.value(*row).is_zero()
            };
            // Where the formula goes on holding, only deeper layers show whether there is a wall.
            let holds = |depth: &i64| known(&layer(*depth, margin)).iter().any(is_given);
            let deeper = (2..=deepest).take_while(holds).map(|depth| (depth + 1, rank + 1));
            let wanted = match deeper.last().filter(|_| self.is_smooth_threefold(chamber)) {
                Some(deeper) => vec![deeper],
                None => wanted.clone(),
            };
            let mut classes = Vec::new();
            for &(depth, count) in &wanted {
                let region = layer(depth, margin);
                let rows = known(&region);
                let is_scout = self.scouts
                    && depth == 2
                    && rows.iter().all(|&row| self.table.value(row).is_zero());
                let count = if is_scout {
                    usize::from(rows.is_empty())
                } else {
                    count.saturating_sub(rows.len())
                };
                if count > 0 {
                    classes.extend(self.spanning(
                        &region,
                        self.cheapest(&region, count, |_| true),
                        count,
                    ));
                }
                if is_scout {
                    break;
                }
            }
            if !classes.is_empty() {
                return classes;
            }
        }
        Vec::new()
    }

    /// A multiple of a ray that no wall can hide behind; or else more rows for the chambers that meet there.
    fn towards(&self, chamber: &Chamber, ray: &Vector) -> Vec<Vec<i64>> {
        let exponent = chamber
            .formula
            .period()
            .characters()
            .last()
            .and_then(|character| character.order.to_i64());
        let times = if self.is_smooth_threefold(chamber) {
            2
        } else {
            exponent.unwrap_or(1) * self.shape().degree as i64
        };
        let own = self.multiples(ray, times..=times).into_iter().take(1).collect::<Vec<_>>();
        if !own.is_empty() {
            return own;
        }
        let through =
            chamber.facets.iter().filter(|facet| vector::dot(&facet.normal, ray).is_zero());
        let around = through.filter_map(|facet| self.claimed(facet)).chain([chamber]);
        let derived = around.filter(|each| each.evidence.unknowns == 0);
        // One class on the boundary shows no fibration.
        let is_fibred = self.is_smooth_threefold(chamber) && !chamber.is_big(ray, 3);
        let further =
            if is_fibred { self.multiples(ray, 1..=6) } else { self.multiples(ray, 1..=1) };
        further
            .into_iter()
            .take(self.table.torsion().iter().product::<u32>() as usize)
            .chain(derived.filter_map(|each| self.equations(each)).flat_map(|need| need.classes))
            .collect()
    }

    /// Classes inside a chamber that constrain its formula anew.
    fn equations(&self, chamber: &Chamber) -> Option<Need> {
        let forms = linear::kernel(&chamber.exceptional, self.rank());
        let ansatz = Ansatz::around(&chamber.formula, self.shape(), forms, |_| true);
        let region = Needs::inside(&chamber.cone, 0);
        let is_big = |class: &[i64]| {
            !self.shape().parity || chamber.is_big(&vector::from_i64(class), self.shape().degree)
        };
        let known = (0..self.table.len())
            .map(|row| self.table.class(row))
            .filter(|class| region.contains(class) && is_big(class));
        let (mut system, mut seen) =
            (Echelon::new(ansatz.unknowns()), std::collections::HashSet::new());
        for equation in known
            .map(|class| ansatz.equation(class))
            .filter(|equation| seen.insert(equation.clone()))
        {
            if system.rank() < ansatz.unknowns() {
                system.insert(equation);
            }
        }
        if seen.len() > SATURATION * (ansatz.unknowns() + 3) {
            return None;
        }
        let (free, spare) = (ansatz.unknowns() - system.rank(), (seen.len() / 4).max(3));
        let mut classes = self.cheapest(&region, 8 * free + 2 * spare + seen.len(), is_big);
        classes.retain(|class| seen.insert(ansatz.equation(class)));
        let (first, rest): (Vec<_>, Vec<_>) = classes.into_iter().partition(|class| {
            system.rank() < ansatz.unknowns() && system.insert(ansatz.equation(class)).is_none()
        });
        // The classes that fix the last coefficients are the largest, and need company most.
        let last = first.last().map_or(0.0, |class| length(class, self.rank()));
        let (large, small): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|class| length(class, self.rank()) >= 0.9 * last);
        let classes: Vec<Vec<i64>> =
            first.into_iter().chain(large.into_iter().chain(small).take(spare)).collect();
        (!classes.is_empty()).then(|| Need {
            classes,
            reason: format!("tests the formula of {}", self.name(chamber)),
        })
    }

    /// Classes on the faces where `eval` withholds h0.
    pub fn of_faces(&self) -> Vec<Need> {
        let mut faces = self.model().open_faces();
        let largest = faces.clone();
        faces.retain(|(_, cone)| {
            !largest.iter().any(|(_, other)| {
                other != cone && cone.rays().iter().all(|ray| other.contains(ray))
            })
        });
        let need = |(id, cone): &(crate::model::ChamberId, Cone)| {
            let contracted: Vec<Vector> = self
                .model()
                .chamber(*id)
                .exceptional
                .iter()
                .filter(|class| cone.contains(class))
                .cloned()
                .collect();
            // Classes that differ by an exceptional one repeat an equation.
            let (quotient, region) =
                (self.model().class_group.quotient(&contracted), Needs::inside(cone, 0));
            let known = (0..self.table.len())
                .map(|row| self.table.class(row))
                .filter(|class| region.contains(class));
            let mut seen: BTreeSet<Vector> =
                known.map(|class| quotient.project(&vector::from_i64(class))).collect();
            let (count, base) = ((seen.len() / 2).max(3), cone.dimension() - contracted.len());
            let mut classes = self.cheapest(&region, 3 * (count + seen.len()), |class| {
                length(class, self.rank()) > 0.0
            });
            let moving = cone.rays().iter().filter(|ray| {
                !contracted
                    .iter()
                    .any(|class| vector::primitive(class[..ray.len()].to_vec()) == **ray)
            });
            let moving = Cone::from_rays(self.rank(), moving.collect::<Vec<_>>());
            if !contracted.is_empty() && !moving.rays().is_empty() {
                classes.extend(self.cheapest(
                    &Needs::inside(&moving, 0),
                    count + seen.len(),
                    |class| length(class, self.rank()) > 0.0,
                ));
            }
            let is_saturated = seen.len() > SATURATION * 3 * (base + 1);
            classes.retain(|class| {
                !is_saturated && seen.insert(quotient.project(&vector::from_i64(class)))
            });
            classes.truncate(count);
            let rays: Vec<String> = cone.rays().iter().map(|ray| vector::show(ray)).collect();
            (!classes.is_empty()).then(|| Need {
                classes,
                reason: format!("settles the boundary face spanned by {}", rays.join(", ")),
            })
        };
        faces.iter().filter_map(need).collect()
    }

    /// A multiple of each big ray of the inferred movable chambers, where an unseen wall would cut first.
    pub fn of_corners(&self) -> Vec<Need> {
        let inferred = self.fit.claimed.iter().filter(|(chamber, is_image)| {
            chamber.exceptional.is_empty()
                && !is_image
                && !chamber.evidence.proved
                && is_determined(chamber)
        });
        let big = inferred.flat_map(|(chamber, _)| {
            chamber.rays().iter().filter(|ray| chamber.is_big(ray, self.shape().degree))
        });
        let is_tested = |ray: &Vector| {
            let multiple = |times: i64| {
                vector::to_i64(&vector::resized(
                    &vector::scale(&times.into(), ray),
                    self.model().class_group.width(),
                ))
            };
            (2..=6).filter_map(multiple).any(|class| self.table.find(&class).is_some())
        };
        let need = |ray: &Vector| {
            let class = [2, 1]
                .into_iter()
                .find_map(|times| self.multiples(ray, times..=times).into_iter().next())?;
            Some(Need {
                classes: vec![class],
                reason: format!("tests the ray {}", vector::show(ray)),
            })
        };
        big.collect::<BTreeSet<_>>()
            .into_iter()
            .filter(|ray| self.model().k3.is_none() && !is_tested(ray))
            .filter_map(need)
            .collect()
    }

    /// The images of the exceptional classes under the generators. Each must have a section.
    pub fn of_divisors(&self) -> Vec<Need> {
        let (model, mut images) = (self.model(), BTreeSet::new());
        if let Some(group) = &model.symmetry {
            let classes = group.domain.iter().flat_map(|&id| &model.chamber(id).exceptional);
            let maps: Vec<_> = group.maps().flat_map(|map| [map.clone(), map.inverted()]).collect();
            images.extend(
                classes
                    .flat_map(|class| maps.iter().map(|map| map.class(class, &model.class_group))),
            );
        }
        let classes = images.iter().filter_map(|class| vector::to_i64(class));
        let need = |class| Need {
            classes: vec![class],
            reason: "tests a symmetry on an exceptional class".into(),
        };
        classes.filter(|class| self.limits.cost(self.table, class).is_some()).map(need).collect()
    }

    /// A class in each chamber that a finite group predicts beside the listed ones.
    pub fn of_images(&self) -> Vec<Need> {
        let model = self.model();
        let unseen = model
            .confirmed()
            .flat_map(|(_, chamber)| chamber.facets.iter().map(move |facet| (chamber, facet)));
        let need = |(chamber, facet): (&Chamber, &Facet)| {
            let mut beyond = vector::scale(&1000.into(), &chamber.cone.middle_of(&facet.normal));
            vector::add_multiple(&mut beyond, &-Int::ONE, &across(&facet.normal));
            let image = model.image_at(&beyond)?;
            let class = self
                .cheapest(&Needs::inside(&image.cone, 1), 1, |class| {
                    image.formula.at(&vector::from_i64(class)) > Zero::zero()
                })
                .into_iter()
                .next()?;
            Some(Need {
                classes: vec![class],
                reason: format!("tests the symmetry beyond {}", self.name(chamber)),
            })
        };
        let is_finite = model.symmetry.as_ref().is_some_and(|group| !group.infinite);
        unseen
            .filter(|(_, facet)| is_finite && facet.beyond == Beyond::Unseen)
            .filter_map(need)
            .collect()
    }
}
