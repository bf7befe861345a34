//! The lattice of a K3 surface, and its rule for h0.

use super::{Fact, Text, Wording, class, classes, counted, evidence, text};
use crate::algebra::Int;
use crate::model::{K3Lattice, Mark};
use crate::report::notation::{Expr, Symbol, Term};

impl Wording<'_> {
    /// The form, an ample class, the curves and the rule; nothing without a lattice.
    pub fn lattice(&self) -> Vec<Fact> {
        let Some(lattice) = &self.model.k3 else { return Vec::new() };
        let fact = |label, text| Fact { label, text, mark: Mark::Verified };
        let form = text![
            Expr::letter('D').power(2).equals(self.notation.polynomial(&lattice.square())),
            "; its matrix has the rows ",
            classes(&lattice.form, usize::MAX),
        ];
        let degree =
            dot('A', 'D').equals(self.notation.linear(&lattice.space().dual(&lattice.ample)));
        let ample = text![Expr::letter('A'), " is ", class(&lattice.ample), ", with ", degree];
        vec![
            fact("Form", form),
            fact("Ample class", ample),
            fact("Curves", self.curves(lattice)),
            fact("Rule", rule()),
            fact("Evidence", evidence(&lattice.evidence)),
        ]
    }

    fn curves(&self, lattice: &K3Lattice) -> Text {
        let roots = Expr::letter('C').power(2).equals(Expr::integer(&Int::from(-2)));
        let low = dot('A', 'C').related(Symbol::AtMost, Expr::integer(&lattice.degree));
        let (count, list) =
            (counted(lattice.curves.len(), "curve"), classes(&lattice.curves, self.limit));
        match (lattice.curves.is_empty(), lattice.polyhedral) {
            (true, true) => text!["no curve has ", roots],
            (false, true) => text![count, " in all with ", roots, ": ", list],
            (true, false) => text![
                "no curve has ",
                roots,
                " and ",
                low,
                "; unless one of higher degree exists, the nef cone is the half of ",
                Expr::letter('D').power(2).related(Symbol::AtLeast, number(0)),
                " that holds ",
                Expr::letter('A'),
            ],
            (false, false) => text![
                count,
                " with ",
                roots,
                " and ",
                low,
                ": ",
                list,
                "; those of higher degree count too, and are found as a class needs them",
            ],
        }
    }
}

fn dot(left: char, right: char) -> Expr {
    Expr::letter(left).related(Symbol::Dot, Expr::letter(right))
}

fn number(value: i64) -> Expr {
    Expr::integer(&value.into())
}

fn rule() -> Text {
    let (divisor, square) = (|| Expr::letter('D'), || Expr::letter('D').power(2));
    let plus = |left: Expr, right: Expr| {
        Expr::sum([left, right].map(|size| Term { negative: false, size }).to_vec())
    };
    text![
        "subtract from ",
        divisor(),
        " any such curve with ",
        dot('C', 'D').related(Symbol::Below, number(0)),
        ", while there is one and ",
        dot('A', 'D').related(Symbol::Above, number(0)),
        ". If then ",
        divisor().equals(number(0)),
        ", h0 is 1. Otherwise it is 0 if ",
        dot('A', 'D').related(Symbol::AtMost, number(0)),
        " or ",
        square().related(Symbol::Below, number(0)),
        "; it is ",
        plus(Expr::letter('k'), number(1)),
        " if ",
        divisor(),
        " is ",
        Expr::letter('k'),
        " times a primitive class of square 0; and else it is ",
        plus(number(2), square().over(&2.into())),
    ]
}
