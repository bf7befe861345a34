//! A model as a function `h0` in Python, Macaulay2 or the Wolfram Language.
//!
//! Each program is a fixed runtime that follows [`Model::evaluate`] step by step, and then the
//! model's confirmed parts as nested lists. Users' names appear only in comments, escaped.

use super::header::{comment_text, provenance};
use crate::algebra::{
    Int, MAX_MOVES, MOVES_PER_LEAP, Monomial, Polynomial, Quasipolynomial, Rational, Vector, vector,
};
use crate::model::{Chamber, ChamberId, K3Lattice, MAX_CURVE_STEPS, Model, MoriData, Symmetry};
use crate::mori::MAX_STEPS;
use num_traits::{One, Signed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Python,
    Macaulay2,
    Wolfram,
}

use Language::{Macaulay2, Python, Wolfram};

/// Longer sums are bracketed in runs, because parsers recurse on each term.
const LONGEST_SUM: usize = 100;
/// The context of the runtime in the Wolfram Language.
const PRIVATE: &str = "Moriscope`Private`";

pub fn program(model: &Model, language: Language) -> String {
    let writer = Writer { model, language, names: identifiers(model) };
    let (names, data, width) = (&writer.names, writer.data(), writer.names.len());
    let each = |suffix: &str| names.iter().map(|name| name.clone() + suffix).collect::<Vec<_>>();
    let arguments = names.join(", ");
    let (runtime, signal, definition) = match language {
        Python => (
            include_str!("runtime.py"),
            "raises Undetermined",
            format!(
                "\nMODEL = {data}\n\n\ndef h0({}) -> int:\n    \
                 \"\"\"The exact h0 of a class. Raises Undetermined where it is not known.\"\"\"\n    \
                 return MODEL.h0({arguments})",
                each(": int").join(", ")
            ),
        ),
        Macaulay2 => (
            include_str!("runtime.m2"),
            "raises an error",
            format!("modelData := {data};\nh0 = functionOf({width}, modelData);"),
        ),
        Wolfram => (
            include_str!("runtime.wl"),
            "returns Missing[\"Undetermined\", class]",
            format!(
                "{PRIVATE}modelData = {data};\n{}",
                writer.wolfram_function("h0", &format!("evaluate[{PRIVATE}modelData, class]"))
            ),
        ),
    };
    let (open, close) = if language == Wolfram { ('[', ']') } else { ('(', ')') };
    let mut header = vec![
        format!("h0{open}{arguments}{close} is the exact number of sections of a class."),
        format!("It {signal} where confirmed results do not determine it."),
    ];
    let renamed = names.iter().zip(&model.variables).filter(|(name, given)| name != given);
    header.extend(
        renamed
            .map(|(name, given)| format!("{name} is the coordinate \"{}\".", comment_text(given))),
    );
    let (groups_runtime, groups) = writer.higher_groups().unwrap_or_default();
    if !groups.is_empty() {
        header.insert(
            2,
            "h1, h2, ... do the same for the higher groups, where a closed formula gives them."
                .into(),
        );
    }
    header.extend(provenance(model));
    let header: String = header.iter().map(|line| writer.comment(line) + "\n").collect();
    let unlisted = unlisted_runtime(model, language);
    format!("{header}\n{runtime}{unlisted}{groups_runtime}\n{definition}\n{groups}")
}

/// The part of the runtime that only a K3 lattice needs, or only Mori chamber data.
fn unlisted_runtime(model: &Model, language: Language) -> String {
    let source = match (language, model.k3.is_some()) {
        (_, false) if model.mori.is_none() => return String::new(),
        (Python, true) => include_str!("k3.py"),
        (Macaulay2, true) => include_str!("k3.m2"),
        (Wolfram, true) => include_str!("k3.wl"),
        (Python, false) => include_str!("mori.py"),
        (Macaulay2, false) => include_str!("mori.m2"),
        (Wolfram, false) => include_str!("mori.wl"),
    };
    appended(source)
}

/// A further part of a runtime. Its imports let it be checked as a module; in a program it follows
/// what they import.
fn appended(source: &str) -> String {
    let is_given = |line: &&str| line.starts_with("from runtime ") || line.contains("__future__");
    source
        .lines()
        .filter(|line| !is_given(line))
        .fold("\n".to_owned(), |all, line| all + line + "\n")
}

/// The user's names if each is a letter and digits, which no language reserves; else `x1`, `x2`, ...
fn identifiers(model: &Model) -> Vec<String> {
    let shortened = |name: &String| name.split("_mod").next().unwrap_or("").replace('_', "");
    let names: Vec<String> = model.variables.iter().map(shortened).collect();
    let is_safe = |(index, name): (usize, &String)| {
        let is_plain = match name.as_bytes() {
            // The Wolfram Language has meanings for C, D, E, I, K, N and O.
            [letter] => letter.is_ascii_lowercase(),
            [letter, rest @ ..] => {
                letter.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_digit)
            }
            [] => false,
        };
        is_plain && name != "h0" && !names[..index].contains(name)
    };
    if names.iter().enumerate().all(is_safe) {
        return names;
    }
    (1..=names.len()).map(|index| format!("x{index}")).collect()
}

struct Writer<'a> {
    model: &'a Model,
    language: Language,
    names: Vec<String>,
}

impl Writer<'_> {
    /// The runtime and the definitions of h1, h2, ..., if χ and the canonical class are known.
    fn higher_groups(&self) -> Option<(String, String)> {
        // Their closed formulae hold on listed chambers.
        self.model.unlisted_data().is_none().then_some(())?;
        let (cohomology, dimension) = (self.model.cohomology(), self.model.dimension?);
        let (own, is_wide) =
            (cohomology.phases.own().and_then(|own| own.id), cohomology.follows_walls);
        let acyclic = self.model.confirmed().enumerate().filter(|(_, (id, chamber))| {
            Some(*id) == own || is_wide && chamber.exceptional.is_empty()
        });
        let fields = [
            dimension.to_string(),
            self.form(cohomology.canonical.as_ref()?),
            self.formula(cohomology.euler.as_ref()?),
            self.list(acyclic.map(|(place, _)| place.to_string())),
            self.truth(is_wide),
        ];
        let (arguments, typed) = (self.names.join(", "), self.names.join(": int, ") + ": int");
        let function = |degree: usize| match self.language {
            Python => format!(
                "\n\ndef h{degree}({typed}) -> int:\n    return GROUPS.at({degree}, {arguments})\n"
            ),
            Macaulay2 => format!("h{degree} = groupOf({degree}, modelData, groupData);\n"),
            Wolfram => {
                let call =
                    format!("group[{degree}, {PRIVATE}modelData, {PRIVATE}groupData, class]");
                format!(
                    "ClearAll[h{degree}];\n{}\n",
                    self.wolfram_function(&format!("h{degree}"), &call)
                )
            }
        };
        let (runtime, data) = match self.language {
            Python => {
                let fields = [&["MODEL".to_owned()], &fields[..]].concat();
                (
                    include_str!("groups.py"),
                    format!("\n\nGROUPS = {}\n", self.record("Groups", &fields)),
                )
            }
            Macaulay2 => {
                (include_str!("groups.m2"), format!("groupData := {};\n", self.record("", &fields)))
            }
            Wolfram => (
                include_str!("groups.wl"),
                format!("{PRIVATE}groupData = {};\n", self.record("", &fields)),
            ),
        };
        Some((appended(runtime), data + &(1..=dimension).map(function).collect::<String>()))
    }

    /// A function of a list of integers, or of the integers themselves.
    fn wolfram_function(&self, name: &str, call: &str) -> String {
        let (width, pattern) = (self.names.len(), vec!["_Integer"; self.names.len()].join(", "));
        format!(
            "{name}[class : {{{pattern}}}] := {PRIVATE}{call};\n\
             {name}[class__Integer] := {name}[{{class}}] /; Length[{{class}}] == {width};"
        )
    }

    fn data(&self) -> String {
        let model = self.model;
        let named = |id: ChamberId, record| format!("{}\n{record}", self.comment(&id.to_string()));
        let chambers = model.confirmed().map(|(id, chamber)| named(id, self.chamber(chamber)));
        let inner_cones = model.inner_cones().map(|(id, chamber, cone)| {
            let facets = self.list(cone.inequalities().map(|form| self.form(&form)));
            named(id, self.record("InnerCone", &[facets, self.chamber(chamber)]))
        });
        let faces = (1..).zip(&model.faces).filter(|(_, face)| face.is_confirmed());
        let faces = faces.map(|(number, face)| {
            let closed = self.truth(face.closed);
            let (equations, facets) = (face.cone.equations(), face.cone.facets());
            let fields =
                [self.forms(equations), self.forms(facets), closed, self.formula(&face.formula)];
            format!("{}\n{}", self.comment(&format!("F{number}")), self.record("Face", &fields))
        });
        let lattice = model.k3.as_ref().map(|own| self.lattice(own));
        let unlisted = lattice.or_else(|| model.mori.as_ref().map(|own| self.mori_data(own)));
        let symmetry = model.symmetry.as_ref().map(|symmetry| self.symmetry(symmetry));
        let fields = [
            (
                "Orders of the torsion coordinates",
                self.list(model.class_group.torsion.iter().map(Int::to_string)),
            ),
            (
                "h0 is zero where one of these forms is negative",
                self.list(model.outer_forms().map(|form| self.form(form))),
            ),
            ("Chambers", self.list(chambers)),
            ("Inner cones of candidates", self.list(inner_cones)),
            ("Faces of the effective cone", self.list(faces)),
            ("Symmetry", self.optional(symmetry)),
            ("K3 lattice, or Mori chamber data", self.optional(unlisted)),
        ];
        self.record(
            "Model",
            &fields.map(|(what, value)| format!("{}\n{value}", self.comment(what))),
        )
    }

    fn chamber(&self, chamber: &Chamber) -> String {
        let volume =
            chamber.formula.pieces()[0].homogeneous_part(self.model.dimension.unwrap_or(0));
        let facets = self.forms(chamber.cone.facets());
        self.record("Chamber", &[facets, self.numerator(&volume), self.formula(&chamber.formula)])
    }

    fn symmetry(&self, symmetry: &Symmetry) -> String {
        let width = self.names.len();
        let matrix = |images: &[Vector]| {
            let kept = (images.len()..width).map(|axis| vector::unit(width, axis));
            self.list(images.iter().cloned().chain(kept).map(|image| self.form(&image)))
        };
        let fields = [
            self.form(&symmetry.height),
            self.list(symmetry.moves().images().map(matrix)),
            self.list(symmetry.products.iter().map(|product| matrix(&product.images))),
            self.truth(symmetry.size() == width),
            MOVES_PER_LEAP.to_string(),
            MAX_MOVES.to_string(),
        ];
        self.record("Symmetry", &fields)
    }

    fn lattice(&self, lattice: &K3Lattice) -> String {
        let fields = [
            self.forms(&lattice.form),
            self.form(&lattice.ample),
            self.forms(&lattice.curves),
            lattice.degree.to_string(),
            self.truth(lattice.polyhedral),
            MAX_CURVE_STEPS.to_string(),
        ];
        self.function_of(&self.record("K3Lattice", &fields), "latticeValue")
    }

    fn mori_data(&self, mori: &MoriData) -> String {
        let data = &mori.data;
        let flops = data
            .flops
            .iter()
            .map(|own| self.record("", &[self.form(&own.class), own.count.to_string()]));
        let walls = mori.bounds().map(|(curve, divisor)| {
            self.record("", &[self.form(curve), self.optional(divisor.map(|own| self.form(own)))])
        });
        let bases = data.bases.iter().map(|own| {
            let dimension = own.dimension.to_string();
            self.record("", &[dimension, self.forms(&own.equations), self.formula(&own.formula)])
        });
        let rays =
            (!mori.closed).then(|| self.list(mori.rays.iter().map(|own| self.form(&own.class))));
        let fields = [
            self.list(mori.intersection_numbers().iter().map(|own| self.forms(own))),
            self.form(&data.threefold.itself().second_chern()),
            self.list(flops),
            self.list(walls),
            self.form(&data.height),
            self.list(data.moves().images().map(|own| self.forms(own))),
            self.list(bases),
            self.optional(rays),
            MoriData::steady_multiple().to_string(),
            MOVES_PER_LEAP.to_string(),
            MAX_STEPS.to_string(),
        ];
        self.function_of(&self.record("MoriData", &fields), "moriValue")
    }

    /// The function of a class that the runtime makes of a record.
    fn function_of(&self, record: &str, name: &str) -> String {
        match self.language {
            Python => format!("{record}.h0"),
            Macaulay2 => format!("{name} {record}"),
            Wolfram => format!("({PRIVATE}{name}[{record}, #] &)"),
        }
    }

    fn optional(&self, value: Option<String>) -> String {
        value.unwrap_or(if self.language == Macaulay2 { "null" } else { "None" }.to_owned())
    }

    fn truth(&self, value: bool) -> String {
        match self.language {
            Macaulay2 => value.to_string(),
            _ => if value { "True" } else { "False" }.to_owned(),
        }
    }

    fn formula(&self, formula: &Quasipolynomial) -> String {
        let characters = formula.period().characters().iter();
        let residues =
            characters.map(|own| self.record("", &[self.form(&own.form), own.order.to_string()]));
        let piece = |piece: &Polynomial| {
            self.record("", &[self.numerator(piece), piece.denominator().to_string()])
        };
        self.record(
            "Formula",
            &[self.list(residues), self.list(formula.pieces().iter().map(piece))],
        )
    }

    /// The polynomial times its denominator, as a function of all the coordinates.
    fn numerator(&self, polynomial: &Polynomial) -> String {
        let raised = if self.language == Python { "**" } else { "^" };
        let term = |(monomial, value): (Monomial, Rational)| {
            let value = (value * polynomial.denominator()).to_integer();
            let axes = (0..polynomial.variables())
                .map(|axis| (&self.names[axis], monomial.exponent(axis)));
            let mut factors: Vec<String> = axes
                .filter(|&(_, exponent)| exponent > 0)
                .map(|(name, exponent)| match exponent {
                    1 => name.clone(),
                    _ => format!("{name}{raised}{exponent}"),
                })
                .collect();
            if factors.is_empty() || !value.abs().is_one() {
                factors.insert(0, value.abs().to_string());
            }
            format!("{}{}", if value.is_negative() { "-" } else { "" }, factors.join("*"))
        };
        let terms: Vec<String> = polynomial.terms().into_iter().map(term).collect();
        let sums: Vec<_> =
            terms.chunks(LONGEST_SUM).map(|run| run.join(" + ").replace("+ -", "- ")).collect();
        let body = match &sums[..] {
            [] => "0".to_owned(),
            [only] => only.clone(),
            _ => format!("({})", sums.join(") + (")),
        };
        let arguments = self.names.join(", ");
        match self.language {
            Python => format!("lambda {arguments}: {body}"),
            Macaulay2 => format!("({arguments}) -> {body}"),
            Wolfram => format!("Function[{{{arguments}}}, {body}]"),
        }
    }

    /// A form on all the coordinates, torsion included.
    fn form(&self, form: &[Int]) -> String {
        self.list(vector::resized(form, self.names.len()).iter().map(Int::to_string))
    }

    fn forms(&self, forms: &[Vector]) -> String {
        self.list(forms.iter().map(|form| self.form(form)))
    }

    fn list(&self, entries: impl Iterator<Item = String>) -> String {
        let (open, close) = if self.language == Python { ("[", "]") } else { ("{", "}") };
        bracketed(open, &entries.collect::<Vec<_>>(), close)
    }

    /// A named tuple in Python, and a list elsewhere.
    fn record(&self, name: &str, fields: &[String]) -> String {
        match self.language {
            Python => bracketed(&format!("{name}("), fields, ")"),
            _ => bracketed("{", fields, "}"),
        }
    }

    fn comment(&self, text: &str) -> String {
        match self.language {
            Python => format!("# {text}"),
            Macaulay2 => format!("-- {text}"),
            Wolfram => format!("(* {text} *)"),
        }
    }
}

/// The entries on one line if that is short, and else each on a line of its own.
fn bracketed(open: &str, entries: &[String], close: &str) -> String {
    let line = entries.join(", ");
    if line.len() <= 76 && !line.contains('\n') {
        return format!("{open}{line}{close}");
    }
    format!("{open}\n    {}\n{close}", entries.join(",\n").replace('\n', "\n    "))
}
