//! The Mori chamber data in full, as a paper would print them.

use super::{Text, Wording, class, joined, ray_rule, text};
use crate::algebra::{Automorphism, Int, Quasipolynomial, Rational};
use crate::model::MoriData;
use crate::mori::{BaseFormula, OuterWall, Verdict};
use crate::report::notation::{Expr, Symbol, Term};

pub struct DataTable {
    pub title: &'static str,
    pub headings: [&'static str; 2],
    pub rows: Vec<[Text; 2]>,
}

/// A cubic, the rule that gives h0 from it, and the tables that the rule reads.
pub struct WrittenData {
    /// It leads up to `euler`.
    pub opening: Text,
    pub euler: Quasipolynomial,
    pub steps: Vec<Text>,
    pub tables: Vec<DataTable>,
}

pub const NO_PICTURE: &str = "There is no picture: the model lists no chambers, and holds the Mori \
    chamber data in their place.";

pub const DATA_RULE: &str = "For any other class, take the first of these steps that applies, until one gives the value. \
    A curve class is written as its degrees on the basis classes.";

impl Wording<'_> {
    /// Nothing where the listed chambers give every big class.
    pub fn written_data(&self) -> Option<WrittenData> {
        let mori = self.model.leading_data()?;
        let data = &mori.data;
        let wall = |own: &OuterWall| {
            let verdict = match &own.verdict {
                Verdict::Contraction { divisor, .. } => {
                    text!["contracts ", Expr::letter('E'), " = ", class(divisor)]
                }
                Verdict::SymmetricFlop { counts: [once, twice], .. } => text![
                    format!("symmetric flop, with {once} in this class"),
                    (*twice != Int::ZERO).then(|| format!(" and {twice} in its double"))
                ],
                Verdict::Fibration | Verdict::Flop => "fibration".into(),
            };
            [class(&own.curve), verdict]
        };
        let map = |own: &Automorphism, kind| [self.notation.image(&own.images).into(), kind];
        let reflections = data.walls.iter().filter_map(|wall| match &wall.verdict {
            Verdict::SymmetricFlop { map: own, .. } => {
                Some(map(own, text!["the flop of ", class(&wall.curve)]))
            }
            _ => None,
        });
        let gluings = data.gluings.iter().map(|own| map(&own.map, "alike chambers".into()));
        let base = |BaseFormula { dimension, equations, formula }: &BaseFormula| {
            let equations = equations.iter().map(|form| self.notation.equation(form));
            let kind = if *dimension == 1 { "a curve: " } else { "a surface: " };
            [text![kind, joined(equations, ", ")], self.notation.formula(formula).into()]
        };
        let flops = data.flops.iter().map(|own| [class(&own.class), own.count.to_string().into()]);
        let rays = mori.rays.iter().filter(|_| !mori.closed);
        let rays = rays.map(|ray| [class(&ray.class), ray_rule(ray.rule).into()]);
        let tables = [
            ("Flops", ["Curve class", "Number of curves"], flops.collect::<Vec<_>>()),
            ("Outer walls", ["Curve class", "Wall"], data.walls.iter().map(wall).collect()),
            ("Generators of the group", ["Image", "From"], reflections.chain(gluings).collect()),
            ("Bases of fibrations", ["Base", "Sections"], data.bases.iter().map(base).collect()),
            ("Rays of the confirmed cone", ["Ray", "Why no wall is missed"], rays.collect()),
        ];
        let tables = tables.into_iter().filter(|own| !own.2.is_empty());
        let euler = data.threefold.itself().formula();
        Some(WrittenData {
            opening: text![
                "On the threefold on which ",
                class(&data.ample),
                " is ample, h0 of a big and nef class ",
                Expr::letter('D').equals(self.notation.coordinates()),
                " is its Euler characteristic:"
            ],
            euler: Quasipolynomial::polynomial(&self.model.class_group, euler),
            steps: self.steps(mori),
            tables: tables
                .map(|(title, headings, rows)| DataTable { title, headings, rows })
                .collect(),
        })
    }

    fn steps(&self, mori: &MoriData) -> Vec<Text> {
        let [c, d, e, k, n, t] =
            ['C', 'D', 'E', 'k', 'n', 't'].map(|own| move || Expr::letter(own));
        let number = |value: i64| Expr::integer(&value.into());
        let height = || self.notation.linear(&mori.data.height);
        let jump = Expr::Tuple(vec![t().power(3).related(Symbol::Minus, t())]);
        let steps = [
            Some(text![
                "If ",
                d().equals(number(0)),
                ", h0 is 1. If ",
                height().related(Symbol::AtMost, number(0)),
                ", or the curve of a fibration is negative on ",
                d(),
                ", h0 is 0."
            ]),
            (!mori.data.divisors().is_empty()).then(|| {
                text![
                    "If a curve ",
                    c(),
                    " whose wall contracts ",
                    e(),
                    " is negative on ",
                    d(),
                    ", subtract ",
                    e(),
                    " until it is not."
                ]
            }),
            mori.data.maps().next().map(|_| {
                let lowers = text!["If a generator of the group or its inverse lowers ", height()];
                text![lowers, ", replace ", d(), " by its image."]
            }),
            (!mori.closed).then(|| {
                text!["If ", d(), " is outside the cone of the listed rays, nothing is claimed."]
            }),
            Some(text![
                "For each flop of ",
                n(),
                " curves of class ",
                c(),
                " with ",
                t().equals(c().related(Symbol::Dot, d())).related(Symbol::Below, number(0)),
                ", subtract ",
                Expr::sum(vec![Term::new(&Rational::new(1.into(), 6.into()), vec![n(), jump])]),
                " from the cubic above. If the terms of degree three have a positive sum, the result is h0."
            ]),
            Some(text![
                "Otherwise ",
                d(),
                " comes from the base of a fibration: a curve if their gradient vanishes too, and \
                 else a surface. Over a curve, if it is ",
                k(),
                " times a primitive class and the result was ",
                Expr::sum(vec![Term::new(&Int::from(2).into(), vec![k()])]),
                ", the fibres are K3 surfaces and h0 is ",
                k().related(Symbol::Plus, number(1)),
                ". Other bases have their formulae listed, where those are known."
            ]),
        ];
        steps.into_iter().flatten().collect()
    }
}
