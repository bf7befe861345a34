//! The classes that would lift each doubt about a chamber.

use super::{Need, Needs, SATURATION};
use crate::algebra::modular::Echelon;
use crate::algebra::{Vector, linear, vector};
use crate::certify::Ansatz;
use crate::model::{Chamber, Doubt, FacetBasis};
use crate::probe::plan::coverage::{is_determined, length};
use num_traits::Zero;

impl Needs<'_> {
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
        let has_laws =
            self.fit.claimed.iter().any(|(chamber, _)| {
                is_determined(chamber) && self.is_periodless_threefold(chamber)
            });
        let mut seen = Vec::new();
        let mut needs_of = |is_movable: bool| {
            let mut needs = Vec::new();
            for chamber in open().filter(|chamber| chamber.exceptional.is_empty() == is_movable) {
                if is_determined(chamber) {
                    // The same flop or ray serves many chambers.
                    for doubt in &chamber.evidence.doubts {
                        if !seen.contains(&doubt)
                            && let Some(need) = self.for_doubt(chamber, doubt)
                        {
                            seen.push(doubt);
                            needs.push(need);
                        }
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

    /// A multiple of a ray that no wall can hide behind; or else more rows for the chambers that meet there.
    fn towards(&self, chamber: &Chamber, ray: &Vector) -> Vec<Vec<i64>> {
        let exponent = chamber
            .formula
            .period()
            .characters()
            .last()
            .and_then(|character| character.order.to_i64());
        let times = if self.is_periodless_threefold(chamber) {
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
        let is_fibred = self.is_periodless_threefold(chamber) && !chamber.is_big(ray, 3);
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
        let known = self.known(&region).filter(|class| is_big(class));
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
}
