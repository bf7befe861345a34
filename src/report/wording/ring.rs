//! The guess at the degrees of the Cox ring.

use super::{Fact, Text, Wording, class, some_of, tally, text};
use crate::algebra::Vector;
use crate::model::Mark;
use crate::report::notation::{Expr, Name, Term};
use num_traits::{One, Zero};

impl Wording<'_> {
    /// The generators, the relations, their generating function, and how far the rows follow it.
    pub fn ring(&self) -> Vec<Fact> {
        let Some(cox) = &self.model.cox else { return Vec::new() };
        let fact = |label, text| Fact { label, text, mark: Mark::Interpretation };
        let degrees = |degrees: &[Vector]| {
            let entry = |(degree, count): (&Vector, usize)| {
                text![format!("{count} of degree "), class(degree)]
            };
            match some_of(tally(degrees.iter()).into_iter().map(entry), self.limit) {
                list if list.is_empty() => "none".into(),
                list => list,
            }
        };
        let group = &self.model.class_group;
        let roots = (group.rank + 1..).zip(&group.torsion).map(|(number, order)| {
            let power = Expr::Power(Box::new(marker(number)), Box::new(Expr::integer(order)));
            text![", where ", power.equals(Expr::integer(&1.into()))]
        });
        let series = text![
            "h0 is the coefficient of ",
            Expr::Product(
                (0..group.width()).map(|axis| raised(axis, self.notation.variable(axis))).collect()
            ),
            " in ",
            product(&cox.relations),
            " divided by ",
            product(&cox.generators),
            roots.fold(Text::default(), Text::then),
        ];
        let support = format!(
            "it gives {} of the {} smallest rows with sections; a generator and a relation of one \
             degree cancel, and no degree beyond the table is seen",
            cox.rows_given, cox.rows_tried
        );
        vec![
            fact("Generators", degrees(&cox.generators)),
            fact("Relations", degrees(&cox.relations)),
            fact("Series", series),
            Fact { label: "Evidence", text: support.into(), mark: Mark::Verified },
        ]
    }
}

fn marker(number: usize) -> Expr {
    Expr::Name(Name::indexed('q', number))
}

fn raised(axis: usize, exponent: Expr) -> Expr {
    Expr::Power(Box::new(marker(axis + 1)), Box::new(exponent))
}

/// `∏ (1 − q^degree)`, a factor at a time so that lines can break.
fn product(degrees: &[Vector]) -> Text {
    let factor = |(degree, count): (&Vector, usize)| {
        let used = degree.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        let powers = used.map(|(axis, entry)| match entry.is_one() {
            true => marker(axis + 1),
            false => raised(axis, Expr::integer(entry)),
        });
        let one = Term { negative: false, size: Expr::integer(&1.into()) };
        let factor =
            Expr::Sum(vec![one, Term { negative: true, size: Expr::Product(powers.collect()) }]);
        if count == 1 { Expr::Tuple(vec![factor]) } else { factor.power(count) }
    };
    match degrees {
        [] => "1".into(),
        _ => super::joined(tally(degrees.iter()).into_iter().map(factor), " "),
    }
}
