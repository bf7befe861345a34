//! Where a formula is certain, and on what authority.

use super::{Fact, Text, Wording, classes, joined, some_of, text, typeset};
use crate::algebra::{Cone, Vector, is_spanned, vector};
use crate::model::{Basis, Chamber, ChamberId, Mark, Model};
use crate::report::notation::{Expr, Symbol};
use num_traits::Zero;
use std::collections::BTreeSet;

/// Beyond this many bounds, those that the others imply are not sought.
const MOST_PRUNED: usize = 400;

/// The forms that are negative on no effective class, without the bounds that the others imply.
pub fn outer_forms(model: &Model) -> Vec<&Vector> {
    let mut forms: Vec<&Vector> = model.outer_forms().collect();
    let small: Option<Vec<_>> = forms.iter().map(|form| vector::to_i64(form)).collect();
    let Some(mut small) = small.filter(|all| all.len() <= MOST_PRUNED) else { return forms };
    for place in (model.effective_facets.len()..forms.len()).rev() {
        let own = small.remove(place);
        if is_spanned(&small, forms[place]) {
            forms.remove(place);
        } else {
            small.insert(place, own);
        }
    }
    forms
}

impl Wording<'_> {
    /// Inequalities that hold exactly on the big classes of a chamber's cone, or of a part of it.
    pub fn big_classes(&self, chamber: &Chamber, cone: &Cone) -> Vec<Expr> {
        let strict: Vec<Vector> = (self.faces_without_volume(chamber, cone).iter())
            .map(|rays| self.form_of_face(cone, rays))
            .collect();
        let weak = cone.inequalities().filter(|form| !strict.contains(form));
        let strict = strict.iter().map(|form| self.notation.balanced(form, Symbol::Above));
        weak.map(|form| self.notation.inequality(&form)).chain(strict).collect()
    }

    /// The rays of the largest faces that hold no big class. The apex is one if no other is.
    fn faces_without_volume(&self, chamber: &Chamber, cone: &Cone) -> Vec<Vec<Vector>> {
        let (rank, dimension) = (self.model.class_group.rank, self.model.dimension.unwrap_or(0));
        let is_big = |class: &Vector| chamber.is_big(class, dimension);
        let small: Vec<Vector> = cone.rays().iter().filter(|ray| !is_big(ray)).cloned().collect();
        let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
        let mut pending = vec![small];
        while let Some(rays) = pending.pop() {
            let middle = rays.iter().fold(vector::zero(rank), |sum, ray| vector::add(&sum, ray));
            if !is_big(&middle) {
                found.push(rays);
                continue;
            }
            for normal in cone.facets() {
                let on_facet = rays.iter().filter(|ray| vector::dot(normal, ray).is_zero());
                let face: Vec<Vector> = on_facet.cloned().collect();
                pending.extend(seen.insert(face.clone()).then_some(face));
            }
        }
        found.sort();
        found.dedup();
        let is_within = |own: &Vec<Vector>, other: &Vec<Vector>| {
            own.len() < other.len() && own.iter().all(|ray| other.contains(ray))
        };
        found
            .iter()
            .filter(|own| !found.iter().any(|other| is_within(own, other)))
            .cloned()
            .collect()
    }

    /// A short form that is zero on a face, and positive on the rest of the cone.
    fn form_of_face(&self, cone: &Cone, face: &[Vector]) -> Vector {
        let rank = self.model.class_group.rank;
        let through = |form: &&Vector| face.iter().all(|ray| vector::dot(form, ray).is_zero());
        let normals = cone.facets().iter().filter(through);
        let sum = normals.fold(vector::zero(rank), |sum, form| vector::add(&sum, form));
        let cuts_out = |form: &Vector| {
            let sign = |ray: &Vector| vector::dot(form, ray).cmp(&0.into());
            cone.rays().iter().all(|ray| sign(ray) == (!face.contains(ray)).cmp(&false))
        };
        let units = (0..rank).map(|axis| vector::unit(rank, axis));
        let mut short = units.chain(self.model.outer_forms().cloned());
        short.find(cuts_out).unwrap_or(vector::primitive(sum))
    }

    /// The part of a candidate on which `eval` answers.
    pub fn inner_cone(&self, id: ChamberId) -> Option<Fact> {
        let chamber = self.model.chamber(id);
        let cone = chamber.inner.as_ref()?;
        let text = text![
            "the formula is certain where ",
            joined(self.big_classes(chamber, cone), ", "),
            "; that cone has the rays ",
            classes(cone.rays(), self.limit),
            ", and its facets need not be walls",
        ];
        Some(Fact { label: "Inner cone", text, mark: Mark::Verified })
    }

    /// What is known to lie outside an effective cone that is not closed off.
    pub fn bounds(&self) -> Option<Fact> {
        let forms = outer_forms(self.model).into_iter().map(|form| self.notation.inequality(form));
        let text = text![
            "h0 is 0 unless ",
            some_of(forms, self.limit),
            "; not all of these need be facets of the effective cone"
        ];
        let fact = Fact { label: "Bounds", text, mark: Mark::Verified };
        (!self.model.effective_bounds.is_empty()).then_some(fact)
    }

    /// After a probe of a variety, whether its definition or its values give a chamber.
    pub fn proof(&self, chamber: &Chamber) -> Option<&'static str> {
        self.model.provenance.variety.as_ref()?;
        Some(match (chamber.evidence.proved, chamber.evidence.basis) {
            (true, _) => "proved from the geometry",
            _ if self.model.mori.is_some() => "inferred from counted curves",
            (false, Basis::Geometry) if chamber.is_confirmed() => {
                "formula from the geometry, walls inferred from values"
            }
            (false, Basis::Geometry) => "formula from the geometry",
            (false, _) => "inferred from values",
        })
    }

    /// How moriscope computed the values, if it did.
    pub fn computed_values(&self) -> Option<Text> {
        let origin = self.model.provenance.variety.as_ref()?;
        Some(text![format!(
            "Values of h0 that no theorem gave come from ranks modulo the prime {}, for equations \
             with random coefficients from the seed {}.",
            origin.prime, origin.seed
        )])
    }

    /// The variety that was probed, its basis, and how much its definition proves.
    pub fn origin(&self) -> Option<Text> {
        let origin = self.model.provenance.variety.as_ref()?;
        let all = self.model.confirmed().count();
        let proved = self.model.confirmed().filter(|(_, own)| own.evidence.proved).count();
        let shares = (all > 0).then(|| {
            format!(
                " Confirmed chambers: {proved} proved from the geometry, {} inferred from {}.",
                all - proved,
                if self.model.mori.is_some() { "counted curves" } else { "values" }
            )
        });
        Some(text![typeset(&origin.description), " ", self.computed_values(), shares])
    }
}
