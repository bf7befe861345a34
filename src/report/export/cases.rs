//! h0 by cases, in LaTeX: one display if it fits a page, and else a list that can break anywhere.

use super::prose::{inline, series};
use crate::algebra::{Polynomial, Quasipolynomial};
use crate::model::{Basis, ChamberId, Model};
use crate::report::notation::{Expr, Notation, Symbol, WrittenFormula};
use crate::report::wording::outer_forms;

/// The most lines in a display, which TeX cannot break across pages.
const MOST_LINES: usize = 30;
/// About how many characters of a formula, and of a condition, fit on a line of the display.
const FORMULA_WIDTH: usize = 64;
const SETS_PER_LINE: usize = 3;

struct Case {
    formula: WrittenFormula,
    /// The sets whose union it holds on, in math mode.
    sets: Vec<String>,
}

/// The cases that confirmed results give, and then the candidates.
pub fn formulae(model: &Model, notation: &Notation) -> String {
    let confirmed = confirmed_cases(model, notation);
    let lines: Vec<Vec<String>> = confirmed.iter().map(display_lines).collect();
    let class = format!("$D = {}$", notation.coordinates().latex());
    let mut text = if lines.iter().map(Vec::len).sum::<usize>() <= MOST_LINES {
        format!(
            "For {class},\n\\[\nh^0(X, \\mathcal{{O}}_X(D)) =\n\\begin{{cases}}\n{}\n\\end{{cases}}\n\\]\n",
            lines.iter().map(|case| case.join(" \\\\\n")).collect::<Vec<_>>().join(" \\\\[4pt]\n")
        )
    } else {
        format!(
            "For {class}, $h^0(X, \\mathcal{{O}}_X(D))$ is as follows.\n{}",
            listed(&confirmed, "")
        )
    };
    text += "Here $C^+$ is the set of big classes of a closed chamber $C$.\n";
    if model.inner_cones().next().is_some() {
        text += "The inner cone $I_k$ is a part of the candidate $C_k$ on which its formula is certain.\n";
    }
    if !model.faces.is_empty() {
        text += "A face $F$ is taken without its apex";
        let is_open = model.faces.iter().any(|face| !face.closed);
        text += if is_open { ", and $F^\\circ$ is its relative interior.\n" } else { ".\n" };
    }
    text += &remainder(model, notation);
    let candidates = model.chambers.iter().enumerate().filter(|(_, own)| !own.is_confirmed());
    let candidates: Vec<Case> = candidates
        .map(|(index, chamber)| Case {
            formula: notation.formula(&chamber.formula),
            sets: vec![big_part(ChamberId(index))],
        })
        .collect();
    if !candidates.is_empty() {
        text += "\nThe following are only candidates: the table does not confirm them.\n";
        text += &listed(&candidates, " (a candidate)");
    }
    text
}

fn big_part(id: ChamberId) -> String {
    format!("C_{{{}}}^+", id.0 + 1)
}

/// One case for each distinct formula, so faces that share one are named together.
fn confirmed_cases(model: &Model, notation: &Notation) -> Vec<Case> {
    let chambers = model.confirmed().map(|(id, chamber)| (&chamber.formula, big_part(id)));
    let inner_cones = model.inner_cones();
    let inner_cones =
        inner_cones.map(|(id, own, _)| (&own.formula, format!("I_{{{}}}^+", id.0 + 1)));
    let faces = (1..).zip(&model.faces).filter(|(_, face)| face.is_confirmed());
    let faces = faces.map(|(number, face)| {
        let formula = match face.evidence.basis {
            Basis::Restriction(id) if model.chamber(id).is_confirmed() => {
                &model.chamber(id).formula
            }
            _ => &face.formula,
        };
        (formula, format!("F_{{{number}}}{}", if face.closed { "" } else { "^\\circ" }))
    });
    let mut distinct: Vec<(&Quasipolynomial, Vec<String>)> = Vec::new();
    for (formula, set) in chambers.chain(inner_cones).chain(faces) {
        match distinct.iter_mut().find(|(known, _)| *known == formula) {
            Some((_, sets)) => sets.push(set),
            None => distinct.push((formula, vec![set])),
        }
    }
    let case = |(formula, sets)| Case { formula: notation.formula(formula), sets };
    let one = Polynomial::constant(model.class_group.rank, 1.into());
    let one = Quasipolynomial::polynomial(&model.class_group, one);
    match distinct.iter_mut().find(|(known, _)| **known == one) {
        Some((_, sets)) => sets.push("\\{0\\}".to_owned()),
        None => distinct.push((&one, vec!["\\{0\\}".to_owned()])),
    }
    distinct.into_iter().map(case).collect()
}

/// What holds for the classes that no case covers.
fn remainder(model: &Model, notation: &Notation) -> String {
    let mut text = String::new();
    if !model.class_group.torsion.is_empty() {
        text += "A torsion class other than $0$ has $h^0 = 0$.\n";
    }
    let facets: Vec<_> =
        outer_forms(model).into_iter().map(|form| notation.inequality(form)).collect();
    match facets.len() {
        0 => {}
        count if count <= 12 || !model.complete => {
            text += &format!("We have $h^0 = 0$ unless {}.\n", series(&facets))
        }
        _ => text += "Outside the chambers, $h^0 = 0$.\n",
    }
    if let Some(symmetry) = &model.symmetry {
        let map = |images| notation.mapping(notation.image(images));
        let maps: Vec<Expr> =
            symmetry.generators.iter().map(|own| map(&own.map().images)).collect();
        text += &format!(
            "On every row of the table $h^0$ is invariant under {}; \
             this carries the formulae to the images of the chambers.\n",
            series(&maps)
        );
    }
    if model.k3.is_some() {
        return text;
    }
    if model.leading_data().is_some() {
        return text + "Other classes are left to the Mori chamber data above.\n";
    }
    text + "Nothing is claimed for any other class.\n"
}

/// The lines of one case in the display: the formula on the left, its sets on the right.
fn display_lines(case: &Case) -> Vec<String> {
    let mut left = wrapped(&case.formula.body, "", "\\quad {}");
    let definitions = case.formula.definitions();
    let comma = |definition: &Expr| [Expr::Symbol(Symbol::Comma), definition.clone()];
    let joined = Expr::Row(definitions.iter().flat_map(comma).skip(1).collect());
    let is_short = (1..FORMULA_WIDTH / 2).contains(&joined.to_string().chars().count());
    for (index, clause) in if is_short { vec![joined] } else { definitions }.iter().enumerate() {
        let opening = if index == 0 { "\\quad\\text{where } " } else { "\\quad\\text{and } " };
        left.extend(wrapped(clause, opening, "\\qquad"));
    }
    let union = |(index, sets): (usize, &[String])| {
        format!(
            "{} {}",
            if index == 0 { "D \\in" } else { "\\quad {} \\cup" },
            sets.join(" \\cup ")
        )
    };
    let right: Vec<String> = case.sets.chunks(SETS_PER_LINE).enumerate().map(union).collect();
    let cell = |cells: &[String], index: usize| cells.get(index).cloned().unwrap_or_default();
    let line = |index| format!("{} & {}", cell(&left, index), cell(&right, index));
    (0..left.len().max(right.len())).map(line).collect()
}

pub fn wrapped(expression: &Expr, opening: &str, indent: &str) -> Vec<String> {
    let mut lines = vec![opening.to_owned()];
    let mut used = if opening.is_empty() { 0 } else { 8 };
    for (index, piece) in expression.pieces().iter().enumerate() {
        let width = piece.to_string().chars().count();
        if index > 0 && used + width > FORMULA_WIDTH {
            lines.push(format!("{indent} "));
            used = 4;
        }
        used += width;
        lines.last_mut().expect("it starts with one").push_str(&piece.latex());
    }
    lines
}

/// `doubt` follows the sets of each case.
fn listed(cases: &[Case], doubt: &str) -> String {
    let item = |Case { formula, sets }: &Case| {
        let definitions = formula.definitions();
        let clause = match definitions.is_empty() {
            true => String::new(),
            false => format!(", where {}", series(&definitions)),
        };
        let body = inline(&formula.body);
        format!("\\item On ${}${doubt}:\n  {body}{clause}.\n", sets.join(" \\cup "))
    };
    let items: String = cases.iter().map(item).collect();
    format!(
        "\\begin{{itemize}}\\raggedright\\linespread{{1.3}}\\selectfont\n{items}\\end{{itemize}}\n"
    )
}
