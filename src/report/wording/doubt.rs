//! Why something is open, and why a fit stopped short, in words.

use crate::algebra::vector::show;
use crate::model::{Doubt, Limit, Model, Note};
use crate::mori::Law;

/// Writes the model's doubts and notes into it as sentences, for the readers of `model.json`.
pub fn explain(model: &mut Model) {
    model.warnings.extend(model.notes.iter().map(|each| note(each, model)).collect::<Vec<_>>());
    let chambers = model.chambers.iter_mut().map(|chamber| &mut chamber.evidence);
    for evidence in chambers.chain(model.faces.iter_mut().map(|face| &mut face.evidence)) {
        evidence.open.extend(evidence.doubts.iter().map(doubt));
    }
}

/// A clause about a chamber or a face.
pub fn doubt(doubt: &Doubt) -> String {
    match doubt {
        Doubt::Unlawful(law) => match law {
            Law::Shape => {
                "its formula has a degree, parity, period or value that no variety allows"
            }
            Law::Invariance => "its exceptional classes do not suit its cone and formula",
            Law::Volume => "its volume is negative somewhere, or falls along an effective class",
            Law::Signature => "its volume breaks the Hodge index theorem",
            Law::SecondChern => "c2 is negative on one of its rays",
            Law::Overlap => "a wall or another chamber cuts through it",
        }
        .to_owned(),
        Doubt::FreeCoefficients { free } => {
            format!("its rows leave {free} of its coefficients free")
        }
        Doubt::FewPredictions { predicted, needed } => {
            format!("its formula predicts {predicted} independent rows, and {needed} are needed")
        }
        Doubt::SingleRow => "one of its coefficients rests on a single row".to_owned(),
        Doubt::Sublattice => {
            "its rows lie in one coset of a sublattice, so a period could be hidden".to_owned()
        }
        Doubt::FewLayers => "its rows lie in too few layers to test how it grows".to_owned(),
        Doubt::OpenFacet { normal } => {
            format!("the rows do not show what lies beyond its facet with normal {}", show(normal))
        }
        Doubt::UnsureExceptional { class } => {
            format!(
                "the rows do not single out {} as the exceptional class on its ray",
                show(class)
            )
        }
        Doubt::UnreachedRay { ray } => {
            format!("the rows stop short of its ray {}, where a wall could hide", show(ray))
        }
        Doubt::Contradicted { rows: 1 } => {
            "a row in its cone contradicts its formula, and need not be a wrong value".to_owned()
        }
        Doubt::Contradicted { rows } => {
            format!(
                "{rows} rows in its cone contradict its formula, and do not pass for wrong values"
            )
        }
        Doubt::Dimension => "the rows do not settle the dimension".to_owned(),
        Doubt::NotCalabiYauType => {
            "the variety is not of Calabi–Yau type, so no theorem extends the formula".to_owned()
        }
        Doubt::Unchecked => "the time limit came before it was checked".to_owned(),
    }
}

fn note(note: &Note, model: &Model) -> String {
    match note {
        Note::Sublattice { form, modulus } => format!(
            "The linear form {} is constant{} on the table's classes, so no formula can be tested on the others. \
             Add classes with other values of it, or write the table in coordinates on its own lattice.",
            show(form),
            modulus.as_ref().map_or(String::new(), |modulus| format!(" modulo {modulus}")),
        ),
        Note::ShiftedApex { apex } => format!(
            "These values are not h0: the classes with sections form a cone whose apex is {0}, not the origin. \
             If the coordinates are offset, subtract {0} from every class.",
            show(apex),
        ),
        Note::NotCalabiYauType => "The formulae show a canonical class that no variety of Calabi–Yau type has. Outside \
            that theory they can fail on any class that is not in the table, so no value is given. More rows will \
            not change that."
            .to_owned(),
        Note::NoFormula => "No quasipolynomial fits any region of the table with rows to spare. It is too small, \
            or its values are not h0 of a variety of Calabi–Yau type."
            .to_owned(),
        Note::Contradicted => "The table does not fit: too many rows contradict the formulae that the others \
            suggest for these to be a few wrong values."
            .to_owned(),
        Note::FlagsContradicted { dimension, calabi_yau, flags } => format!(
            "The table contradicts {}: its rows are those of {}, of dimension {dimension}. Check the flags, or \
             compute larger classes, since the smallest can mimic another dimension.",
            flags.join(" and "),
            if *calabi_yau { "a Calabi–Yau variety" } else { "a variety that is not Calabi–Yau" },
        ),
        Note::RivalDimension { dimension, beyond: Some(class) } => format!(
            "The dimension is taken to be {0}, but the rows also agree with a variety of higher dimension, such as \
             {dimension}. If {0} is right, --dim {0} says so; otherwise compute classes beyond {1}.",
            model.dimension.unwrap_or(0),
            show(class),
        ),
        Note::RivalDimension { beyond: None, .. } => "The dimension and the Calabi–Yau property were inferred. Up to \
            its anticanonical class, a Fano type variety of one dimension more has the same values as its Calabi–Yau \
            hypersurface; --dim tells the two apart."
            .to_owned(),
        Note::NoNegativeEntries { axes } => {
            let names: Vec<String> = axes.iter().filter_map(|&axis| model.variables.get(axis)).map(|name| format!("{name} < 0")).collect();
            format!("Walls need classes with negative entries, and the table has none with {}.", names.join(" or "))
        }
        Note::DualRows { added } => format!(
            "Of the rows, {added} are not in the input: by Serre duality, each has the top group of the \
             opposite class as its h0, and the line of that class."
        ),
        Note::Stopped(Limit::Time) => "The time limit ended the search. What is confirmed stands, but more might be \
            found without the limit."
            .to_owned(),
        Note::Stopped(Limit::Coefficients { needed, most }) => format!(
            "No search was made: a polynomial of this rank and dimension has {needed} coefficients, and moriscope \
             fits at most {most}. That is a limit of the program, not a fault of the table."
        ),
        Note::Stopped(Limit::Facets { most }) => format!(
            "The search stopped: the cone of the classes with sections has more than {most} facets. That is a limit \
             of the program, not a fault of the table. More of the smallest classes often make that cone simpler."
        ),
        Note::Stopped(Limit::Dimension { most }) => format!(
            "The values grow faster than on a variety of dimension {most}, which is the highest that moriscope \
             tries unasked. Give the dimension with --dim."
        ),
    }
}
