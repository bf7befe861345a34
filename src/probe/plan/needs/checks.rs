//! Classes that no doubt asks for, but on which an error would show first.

use super::{Need, Needs};
use crate::algebra::{Int, Vector, vector};
use crate::model::{Beyond, Chamber, Facet};
use crate::mori::across;
use crate::probe::plan::coverage::is_determined;
use num_traits::Zero;
use std::collections::BTreeSet;

impl Needs<'_> {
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
        classes.filter(|class| self.cost(class).is_some()).map(need).collect()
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
