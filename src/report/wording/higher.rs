//! The formulae for h1, h2, ..., and what a table's Euler characteristics showed.

use super::{Fact, Text, Wording, class, counted, text};
use crate::algebra::vector;
use crate::model::Mark;
use crate::report::notation::{Expr, Name, Symbol, Term};

fn divisor() -> Expr {
    Expr::letter('D')
}

fn group(degree: usize, of: Expr) -> Expr {
    let name = Expr::Power(Box::new(Expr::letter('h')), Box::new(Expr::Number(degree.into())));
    Expr::Product(vec![name, Expr::Tuple(vec![of])])
}

fn euler() -> Expr {
    Expr::Call(Name::new("χ"), vec![divisor()])
}

/// The sum of the first, less the second.
fn less(plus: Vec<Expr>, minus: Vec<Expr>) -> Expr {
    let term = |negative| move |size| Term { negative, size };
    Expr::sum(plus.into_iter().map(term(false)).chain(minus.into_iter().map(term(true))).collect())
}

impl Wording<'_> {
    /// Each group in terms of h0 and χ, wherever that is one closed formula.
    pub fn higher_groups(&self) -> Vec<Fact> {
        let (cohomology, dimension) = (self.model.cohomology(), self.model.dimension.unwrap_or(0));
        let fact = |label, text| Fact { label, text, mark: Mark::Interpretation };
        let own = |degree| group(degree, divisor());
        let is_trivial = cohomology.canonical.as_deref().is_some_and(vector::is_zero);
        let dual =
            || less(Vec::from_iter((!is_trivial).then(|| Expr::letter('K'))), vec![divisor()]);
        let mut facts = Vec::from_iter(cohomology.canonical.as_ref().map(|canonical| {
            let named = (!is_trivial)
                .then(|| text![", where ", Expr::letter('K'), " is ", class(canonical)]);
            fact("Top group", text![own(dimension).equals(group(0, dual())), named])
        }));
        let Some(formula) = &cohomology.euler else {
            let advice =
                "they change in a flop, and the nef cone of the variety itself is not known";
            facts.extend(
                (dimension > 2 && !facts.is_empty()).then(|| fact("Middle groups", advice.into())),
            );
            return facts;
        };
        let chi = text![euler(), " = ", self.notation.formula(formula)];
        facts.insert(0, fact("Riemann-Roch", chi));
        let nef = cohomology
            .phases
            .own()
            .and_then(|own| own.id)
            .map_or("the nef cone".into(), Text::from);
        let zero = || Expr::Number(0.into());
        let mirrored = |text: Text| {
            text![
                text,
                cohomology
                    .canonical
                    .as_ref()
                    .map(|_| text!["; duality then gives the groups of ", dual()])
            ]
        };
        match dimension {
            0 | 1 => {}
            2 => facts.push(fact(
                "Every class",
                own(1).equals(less(vec![own(0), own(2)], vec![euler()])).into(),
            )),
            3 if cohomology.follows_walls => facts.extend([
                fact(
                    "Big and movable",
                    mirrored(text![
                        own(1).equals(less(vec![own(0)], vec![euler()])),
                        " and ",
                        own(2).related(Symbol::Equals, own(3)).equals(zero()),
                    ]),
                ),
                fact(
                    "Every class",
                    less(vec![own(1)], vec![own(2)])
                        .equals(less(vec![own(0)], vec![own(3), euler()]))
                        .into(),
                ),
            ]),
            _ => facts.push(fact(
                "Big and nef",
                mirrored(text!["in ", nef, " all groups but h0 vanish"]),
            )),
        }
        facts
    }

    /// How the table's χ compares with the formula of the nef cone.
    pub fn euler_check(&self) -> Option<Fact> {
        let check = self.model.rows.as_ref()?.euler.as_ref()?;
        let rows = counted(check.rows, "row");
        let text = match (check.given, check.nef) {
            (0, _) => {
                text![format!("those of {rows} single out no confirmed chamber as the nef cone")]
            }
            (given, nef) => text![
                nef.map_or("the lattice".into(), |id| text![
                    "the nef cone is ",
                    id,
                    ", whose formula"
                ]),
                format!(" gives that of {given} of the {rows}")
            ],
        };
        Some(Fact { label: "The table's χ", text, mark: Mark::Verified })
    }
}
