//! The text of the exports. `tests/exports/run.py` runs and compiles them.

use super::ExportFormat::{self, Latex, Macaulay2, Python, Tikz, Wolfram};
use super::{TexOptions, export};
use crate::model::Status;
use crate::{Geometry, Model};

const FORMATS: [ExportFormat; 5] = [Latex, Tikz, Python, Macaulay2, Wolfram];

fn example_1() -> Model {
    let text = include_str!("../../../fixtures/paper-1.toml");
    Geometry::parse("paper-1.toml", text).unwrap().forward().unwrap()
}

#[test]
fn latex_has_the_formulae_and_walls_of_example_1() {
    let latex = example_1().export(Latex);
    for text in [
        r"\frac{1}{24} a^{3} + \frac{67}{48} a + \frac{7}{16} (-1)^{a} a",
        r"\frac{7}{18} b^{3} + \frac{7}{2} b + \frac{1}{9} (((b + 1) \bmod 3) - 1)",
        r"$b = \frac{a}{2}$ & $(2, 1)$",
        r"$b = \frac{3 a}{7}$ & $(7, 3)$",
    ] {
        assert!(latex.contains(text), "{text} in {latex}");
    }
}

#[test]
fn programs_have_the_central_cubic_of_example_1() {
    let model = example_1();
    let sextuple = "9*a^3 - 63*a^2*b + 147*a*b^2 - 112*b^3 - 3*a + 28*b";
    assert!(model.export(Macaulay2).contains(&format!("(a, b) -> {sextuple},")));
    assert!(model.export(Wolfram).contains(&format!("Function[{{a, b}}, {sextuple}]")));
    assert!(model.export(Python).contains(&sextuple.replace('^', "**")));
}

#[test]
fn a_candidate_is_left_out_of_programs_and_set_apart_in_latex() {
    let mut model = example_1();
    let central = model.chambers.iter_mut().find(|own| own.exceptional.is_empty()).unwrap();
    central.status = Status::Candidate;
    for format in [Python, Macaulay2, Wolfram] {
        assert!(!model.export(format).contains("147*"));
    }
    let latex = model.export(Latex);
    let (confirmed, candidates) = latex.split_once("only candidates").unwrap();
    assert!(!confirmed.contains(r"\frac{49}{2}") && candidates.contains(r"\frac{49}{2}"));
}

#[test]
fn awkward_names_change_only_the_comments_of_a_program() {
    let code = |text: String| text.split_once("\n\n").unwrap().1.to_owned();
    let mut plain = example_1();
    plain.variables = vec!["x1".to_owned(), "x2".to_owned()];
    let names = ["<script>", "a_1%", "=1+1", "lambda", "E", "I", "h0", "b", "α", "*)\nquit\r(*"];
    for name in names {
        let mut model = plain.clone();
        model.variables = vec![name.to_owned(), "b".to_owned()];
        model.provenance.inputs[0].name = name.to_owned();
        model.warnings = vec![name.to_owned()];
        for format in FORMATS {
            let text = model.export(format);
            assert!(text.is_ascii() && !text.contains("\nquit") && !text.contains('\r'), "{name}");
            assert!(!text.contains("\"*)") && !text.contains("(*\""), "{name}");
            if ![Latex, Tikz].contains(&format) {
                assert_eq!(code(text), code(plain.export(format)), "{name}");
            }
        }
    }
}

#[test]
fn a_fragment_is_the_body_of_the_document() {
    let model = example_1();
    for format in [Latex, Tikz] {
        let fragment = export(&model, format, &TexOptions { fragment: true, slices: &[] });
        let body = fragment.split_once("}.\n").unwrap().1;
        let ending = format!("\\begin{{document}}\n{body}\\end{{document}}\n");
        assert!(model.export(format).ends_with(&ending));
    }
}
