//! An inner cone must lie in one true chamber, and have that chamber's formula.

use super::comparer::Comparer;
use super::reference::InnerCone;
use super::witness;
use crate::algebra::{Quasipolynomial, Vector, vector};
use crate::geometry::Claim;

/// What one side offers to hold an inner cone of the other.
struct Holders<'a> {
    chambers: &'a [Claim],
    inner_cones: &'a [InnerCone],
    outer_forms: Vec<Vector>,
    has_all_chambers: bool,
}

impl Comparer<'_> {
    /// Adds an item for each inner cone of either side.
    pub fn inner_cones(&mut self) {
        let (model, known) = (self.model, self.known);
        let ours = InnerCone::all(model, "");
        let theirs = Holders {
            chambers: &known.chambers,
            inner_cones: &known.inner_cones,
            outer_forms: known.outer_forms().cloned().collect(),
            has_all_chambers: known.has_all_chambers,
        };
        // A bare definition has no cone to hold ours; its own items test them.
        if !known.is_bare_definition {
            ours.iter().for_each(|inner| self.inner_cone(inner, &theirs));
        }
        self.held_by_model(&known.inner_cones);
    }

    /// Adds one item for each of some cones of the other side.
    pub fn held_by_model(&mut self, cones: &[InnerCone]) {
        let model = self.model;
        let holders = Holders {
            chambers: &Claim::all(model, ""),
            inner_cones: &InnerCone::all(model, ""),
            outer_forms: model.outer_forms().cloned().collect(),
            has_all_chambers: model.complete
                && model.unlisted_data().is_none()
                && model.k3.as_ref().is_none_or(|own| own.polyhedral),
        };
        for inner in cones {
            match model.unlisted_lattice() {
                Some(lattice) => {
                    self.values(inner.name.clone(), lattice, &inner.cone, &inner.formula)
                }
                None => self.inner_cone(inner, &holders),
            }
        }
    }

    fn inner_cone(&mut self, InnerCone { name, cone, formula }: &InnerCone, other: &Holders) {
        if let Some(class) = witness::beyond(cone, &other.outer_forms) {
            let detail = "it reaches beyond the opposite side's effective cone".to_owned();
            return self.differ(name.clone(), detail, Some(class));
        }
        let placed = other.chambers.iter().filter_map(|own| Some((own, own.cone.as_ref()?)));
        let met: Vec<_> = placed.filter(|(_, own)| own.overlaps(cone)).collect();
        let group = formula.group();
        let volume = formula.volume(self.model.dimension.unwrap_or(0));
        let volume = Quasipolynomial::polynomial(group, volume);
        for (claim, own) in &met {
            let stated = claim.volume.clone().map(|own| Quasipolynomial::polynomial(group, own));
            for (symbol, ours, theirs) in
                [("h0", formula, &claim.formula), ("volume", &volume, &stated)]
            {
                let Some(theirs) = theirs else { continue };
                let sides = [("it".to_owned(), ours), (claim.name.clone(), theirs)];
                if self.functions_differ(name, symbol, &cone.intersect(own), sides) {
                    return;
                }
            }
        }
        let mut alike = None;
        for inner in other.inner_cones.iter().filter(|inner| inner.cone.overlaps(cone)) {
            let sides = [("it".to_owned(), formula), (inner.name.clone(), &inner.formula)];
            if self.functions_differ(name, "h0", &cone.intersect(&inner.cone), sides) {
                return;
            }
            alike = Some(&inner.name);
        }
        let name = name.clone();
        match (met.first(), alike) {
            (Some((claim, own)), _) => match witness::beyond(cone, own.facets()) {
                None => {
                    let shared = match (&claim.formula, &claim.volume) {
                        (Some(_), _) => ", with the same formula",
                        (None, Some(_)) => ", with the same volume",
                        (None, None) => "",
                    };
                    self.agree(name, format!("it lies in {}{shared}", claim.name));
                }
                class => self.differ(name, format!("a wall of {} cuts it", claim.name), class),
            },
            _ if other.has_all_chambers => {
                let class = vector::primitive(cone.interior_point());
                self.differ(
                    name,
                    "the opposite side lists all chambers, and none here".into(),
                    Some(class),
                );
            }
            (None, Some(inner)) => {
                self.agree(name, format!("{inner} meets it, with the same formula"))
            }
            (None, None) => self.open(name, "the opposite side has no chamber there".into()),
        }
    }
}
