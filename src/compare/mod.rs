//! Lining a model up against a geometry or another model. Only confirmed results can differ.

mod basis;
mod chambers;
mod comparer;
mod comparison;
mod definition;
mod inner;
mod lattice;
mod overall;
mod reference;
mod samples;
mod values;
mod witness;

pub use comparison::{Comparison, ComparisonItem, Verdict};

use crate::algebra::{ClassGroup, Int};
use crate::geometry::{Change, Geometry, GeometryError};
use crate::model::Model;
use comparer::Comparer;
use definition::Defined;
use reference::OtherSide;
use std::borrow::Cow;

/// What a model is compared with.
#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    /// All that a geometry states, and all that follows from it.
    Geometry(&'a Geometry),
    /// The confirmed results of another model.
    Model(&'a Model),
}

/// Says, item by item, what agrees, what differs and what one side does not reach.
///
/// `basis` lists the images of the reference's basis vectors in the model's basis, where the two
/// are not the same. A geometry that cannot hold together, or a wrong `basis`, is an error.
///
/// ```
/// use moriscope::{Geometry, Reference, Verdict, compare};
///
/// let blown_up_plane = "dimension = 2\ncox.generators = [[1, 0], [1, -1], [1, -1], [0, 1]]";
/// let model = Geometry::parse("f1.toml", blown_up_plane)?.forward()?;
/// let guess = Geometry::parse("guess.toml", "dimension = 2\nmodels = [{nef = [[1, 0], [2, -1]]}]")?;
/// let comparison = compare(&model, Reference::Geometry(&guess), None)?;
/// let item = comparison.items().iter().find(|item| item.verdict == Verdict::Differs).unwrap();
/// assert_eq!(item.name, "X1 walls");
/// assert!(!comparison.is_consistent());
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
pub fn compare(
    model: &Model,
    reference: Reference<'_>,
    basis: Option<&[Vec<Int>]>,
) -> Result<Comparison, GeometryError> {
    let mut other_model = None;
    let (other, group, mut known, failure) = match reference {
        Reference::Model(other) => {
            let names = other.provenance.inputs.iter().map(|input| input.name.as_str());
            let name = match names.collect::<Vec<_>>().join(", ") {
                names if names.is_empty() => "another model".to_owned(),
                names => format!("the model of {names}"),
            };
            other_model = Some(Cow::Borrowed(other));
            (name, &other.class_group, OtherSide::of_model(other), None)
        }
        Reference::Geometry(geometry) => {
            let description = &geometry.description;
            let derived = description.determines_h0().then(|| geometry.derive()).transpose();
            let known =
                OtherSide::of_geometry(description, derived.as_ref().ok().and_then(Option::as_ref));
            let name = description.name.clone().unwrap_or(geometry.source.name.clone());
            let failure = derived.map(|model| other_model = model.map(Cow::Owned)).err();
            let failure = failure.map(|fault| geometry.document.blame(fault));
            (name, &description.frame.group, known, failure)
        }
    };
    let is_same_group = *group == model.class_group;
    let change =
        basis.filter(|_| is_same_group).map(|images| Change::new(group, images)).transpose();
    let change = change.map_err(|cause| GeometryError::new("the change of basis", None, cause))?;
    change.iter().for_each(|change| known.change_basis(change));
    let mut comparer = Comparer { model, known: &known, items: Vec::new() };
    let (ours, theirs) = (show_group(&model.class_group), show_group(group));
    let mut other_chambers = Vec::new();
    if is_same_group {
        comparer.agree("class group".into(), ours);
        comparer.kind();
        comparer.effective_cone();
        other_chambers = comparer.chambers();
        comparer.inner_cones();
        comparer.lattices();
        comparer.exceptional();
        comparer.faces();
        comparer.symmetries();
        if let Some(other) = &other_model {
            comparer.values_of(other, change.as_ref().unwrap_or(&Change::identity(group)));
        }
        if let Reference::Geometry(geometry) = reference {
            against_definition(&mut comparer, geometry, change.as_ref());
        }
    } else {
        let detail = format!("the model has {ours}; the other side, {theirs}");
        comparer.differ("class group".into(), detail, None);
    }
    let basis = change.map(|change| change.map.images);
    let mut comparison = Comparison { other, basis, items: comparer.items, other_chambers };
    // One wrong number often spoils the whole geometry. Naming it helps more than the error does.
    if let Some(failure) = failure {
        if comparison.is_consistent() {
            return Err(failure);
        }
        let (name, detail) = ("derived chambers".to_owned(), failure.to_string());
        comparison.items.push(ComparisonItem {
            name,
            verdict: Verdict::BeyondReach,
            detail,
            witness: None,
        });
    }
    Ok(comparison)
}

/// Adds the items on the variety that a geometry defines, unless its Cox ring has said it all.
fn against_definition(comparer: &mut Comparer, geometry: &Geometry, change: Option<&Change>) {
    let defined = match geometry.description.cox.is_none().then(|| geometry.variety()) {
        Some(Ok(Some(variety))) => Defined::new(variety),
        Some(Err(cause)) => return comparer.open("definition".into(), cause.to_string()),
        _ => return,
    };
    let (model, known) = (comparer.model, comparer.known);
    let items = |change: &Change| {
        let mut own = Comparer { model, known, items: Vec::new() };
        own.definition(&defined, change);
        own.items
    };
    let differs =
        |items: &[ComparisonItem]| items.iter().any(|own| own.verdict == Verdict::Differs);
    let found = items(change.unwrap_or(&Change::identity(&model.class_group)));
    let is_contradicted = differs(&found);
    comparer.items.extend(found);
    if is_contradicted {
        let mut proposals = basis::proposals(model, &defined).into_iter();
        let detail = match proposals.find(|change| !differs(&items(change))) {
            Some(change) => {
                let image = |own: &Vec<Int>| own.iter().map(Int::to_string).collect::<Vec<_>>();
                let images: Vec<String> =
                    change.map.images.iter().map(|own| image(own).join(",")).collect();
                format!(
                    "the model may be in another: with --basis=\"{}\" the values agree",
                    images.join(";")
                )
            }
            None => format!(
                "a short search found no other in which the values agree. {}",
                defined.variety.description
            ),
        };
        comparer.open("basis".into(), detail);
    }
}

fn show_group(group: &ClassGroup) -> String {
    let free = if group.rank == 1 { "Z".to_owned() } else { format!("Z^{}", group.rank) };
    group.torsion.iter().fold(free, |text, order| format!("{text} + Z/{order}"))
}
