//! One chamber: its region, its contracted model, its numbers and its evidence.

use super::text::group;
use super::{Fact, Text, Wording, class, classes, counted, joined, text};
use crate::algebra::{Character, Monomial, Rational};
use crate::birational::{anticanonical, may_be_smooth};
use crate::model::{Basis, Beyond, Chamber, ChamberId, Evidence, Facet, Mark};
use crate::report::notation::{Expr, Name, Symbol, Term};

impl Wording<'_> {
    /// `movable`, or what it contracts.
    pub fn role(&self, id: ChamberId) -> Text {
        let chamber = self.model.chamber(id);
        match &chamber.exceptional[..] {
            _ if self.model.birational.nef == Some(id) => {
                let shown = self.model.rows.as_ref().and_then(|rows| rows.euler.as_ref()?.nef);
                let is_named =
                    self.model.provenance.options.iter().any(|own| own.starts_with("--nef "));
                match self.model.provenance.variety.is_some() && !is_named {
                    _ if shown == Some(id) => "the nef cone, as the table's χ shows".into(),
                    true => "the nef cone".into(),
                    false => "the nef cone, as named by the user".into(),
                }
            }
            [] if chamber.is_confirmed() => "movable".into(),
            [] => "no exceptional class seen".into(),
            exceptional => text!["contracts ", classes(exceptional, self.limit)],
        }
    }

    pub fn role_mark(&self, id: ChamberId) -> Mark {
        self.reading(id).map_or(self.standing(id), |reading| reading.contraction.mark)
    }

    /// Strict on the boundary of the effective cone, where the classes are not big.
    pub fn inequality(&self, facet: &Facet) -> Expr {
        match facet.beyond {
            Beyond::Outside => self.notation.balanced(&facet.normal, Symbol::Above),
            _ => self.notation.inequality(&facet.normal),
        }
    }

    pub fn period(&self, id: ChamberId) -> Text {
        let period = self.model.chamber(id).formula.period();
        let mut parts: Vec<_> = period.characters().iter().flat_map(primary_parts).collect();
        parts.sort();
        let residues = parts.iter().map(|character| self.notation.residue(character));
        match period.index() {
            1 => "none: the formula is a polynomial".into(),
            index => text![format!("index {index}, by "), joined(residues, ", ")],
        }
    }

    /// The mark of what is computed from a chamber's formula alone.
    pub fn standing(&self, id: ChamberId) -> Mark {
        if self.model.chamber(id).is_confirmed() { Mark::Verified } else { Mark::Candidate }
    }

    pub fn invariance(&self, id: ChamberId) -> Option<Fact> {
        let invariant = &self.reading(id)?.invariant;
        let text = text!["under adding ", classes(&invariant.value, self.limit)];
        let fact = Fact { label: "Invariant", text, mark: invariant.mark };
        (!invariant.value.is_empty()).then_some(fact)
    }

    pub fn contraction(&self, id: ChamberId) -> Option<Fact> {
        let contraction = &self.reading(id)?.contraction;
        let target = &contraction.value.class_group;
        let text = text![
            "class group ",
            group(target),
            format!(", Picard rank {}, pushforward ", target.rank),
            self.notation.mapping(self.notation.pushforward(&contraction.value)),
        ];
        let fact = Fact { label: "Model", text, mark: contraction.mark };
        (!self.model.chamber(id).exceptional.is_empty()).then_some(fact)
    }

    pub fn volume(&self, id: ChamberId) -> Option<Fact> {
        let volume = &self.reading(id)?.volume;
        let mut formula = self.notation.short_polynomial(&volume.value);
        formula.body = Expr::letter('D').power(self.model.dimension?).equals(formula.body);
        Some(Fact { label: "Volume", text: formula.into(), mark: volume.mark })
    }

    /// `K·D^(d−1)`, `c2·D`, and whether the model is singular.
    pub fn characteristic_classes(&self, id: ChamberId) -> Option<Fact> {
        let (reading, dimension) = (&self.reading(id)?.intersections, self.model.dimension?);
        let numbers = &reading.value;
        let pairing = |left: Expr, power: usize, value| {
            let left = match power {
                0 => Expr::Call(Name::new("deg"), vec![left]),
                _ => left.related(Symbol::Dot, Expr::letter('D').power(power)),
            };
            let mut formula = self.notation.short_polynomial(value);
            formula.body = left.equals(formula.body);
            Text::from(formula)
        };
        let (label, statement) = match &numbers.second_chern {
            Some(second) => ("Chern class", pairing(Expr::Name(Name::indexed('c', 2)), 1, second)),
            None => (
                "Canonical",
                pairing(Expr::letter('K'), dimension.saturating_sub(1), &numbers.canonical),
            ),
        };
        let singular = numbers.singular.then_some(match numbers.second_chern {
            Some(_) => " on the trivial coset; the period shows that the model is singular",
            None => "; the period shows that the model is singular",
        });
        Some(Fact { label, text: text![statement, singular], mark: reading.mark })
    }

    /// `−K` and its degree, off the Calabi–Yau case.
    pub fn anticanonical(&self, id: ChamberId) -> Option<Fact> {
        let (entries, degree) = anticanonical(self.model, id)?;
        let name = Expr::Sum(vec![Term { negative: true, size: Expr::letter('K') }]);
        let degree = name.clone().power(self.model.dimension?).equals(Expr::rational(&degree));
        let torsion = (!self.model.class_group.torsion.is_empty()).then_some(" up to torsion");
        let text = text![name, " is ", class(&entries), torsion, ", with ", degree];
        Some(Fact { label: "Anticanonical", text, mark: self.reading(id)?.intersections.mark })
    }

    /// The intersection numbers and `c2` of a smooth model, as code in Python and in Macaulay2.
    pub fn arrays(&self, id: ChamberId) -> Option<[String; 2]> {
        let reading = self.reading(id).filter(|_| may_be_smooth(self.model.chamber(id)))?;
        let (numbers, rank) = (&reading.intersections.value, self.model.class_group.rank);
        let written = |entry: fn(String, &Rational) -> String| {
            let terms = numbers.numbers.terms();
            let entries = terms.iter().map(|(monomial, value)| {
                entry(
                    joined(monomial.factors().map(|axis| axis.to_string()), ", ").to_string(),
                    value,
                )
            });
            entries.collect::<Vec<_>>().join(", ")
        };
        let chern = numbers.second_chern.as_ref().map(|form| {
            let entries =
                (0..rank).map(|axis| form.coefficient(Monomial::variable(axis)).to_string());
            entries.collect::<Vec<_>>().join(", ")
        });
        let [python, macaulay2] = match chern {
            Some(chern) => [format!("; c2 = [{chern}]"), format!("; c2 = {{{chern}}}")],
            None => Default::default(),
        };
        Some([
            format!("kappa = {{{}}}{python}", written(|axes, value| format!("({axes}): {value}"))),
            format!(
                "kappa = hashTable {{{}}}{macaulay2}",
                written(|axes, value| format!("{{{axes}}} => {value}"))
            ),
        ])
    }

    /// The products of basis classes that are not zero. `D1`, `D2`, ... would be toric divisors.
    pub fn intersection_numbers(&self, id: ChamberId) -> Option<Fact> {
        let reading = &self.reading(id)?.intersections;
        let number = |(monomial, value): (Monomial, Rational)| {
            let mut axes: Vec<usize> = monomial.factors().collect();
            axes.dedup();
            let power = |&axis: &usize| {
                Expr::Name(Name::indexed('J', axis + 1)).power(monomial.exponent(axis))
            };
            Expr::Product(axes.iter().map(power).collect()).equals(Expr::rational(&value))
        };
        let text = joined(reading.value.numbers.terms().into_iter().map(number), ", ");
        Some(Fact { label: "Intersections", text, mark: reading.mark })
    }
}

/// Characters of prime-power order with the same common kernel; they have smaller coefficients.
fn primary_parts(character: &Character) -> Vec<Character> {
    let mut rest = character.order.to_i64().expect("it divides a period's index");
    let (mut parts, mut prime) = (Vec::new(), 2);
    while rest > 1 {
        let mut power: i64 = 1;
        while rest % prime == 0 {
            (rest, power) = (rest / prime, power * prime);
        }
        parts.extend(
            (power > 1).then(|| Character::new(&character.form, &power.into()).canonical()),
        );
        prime += 1;
    }
    parts
}

/// Why a formula is believed, and what is missing if it is not.
pub fn evidence(evidence: &Evidence) -> Text {
    let Evidence { basis, rows, unknowns, predicted, .. } = evidence;
    let source = match *basis {
        Basis::Geometry => return "derived from the geometry".into(),
        Basis::Rows | Basis::Undetermined => Text::default(),
        Basis::Theory => "the theory leaves it no unknown; ".into(),
        Basis::Jump(other) => text!["the formula of ", other, " plus a jump; "],
        Basis::Subtraction(other) => text!["the formula of ", other, " after subtraction; "],
        Basis::Symmetry(other) => text!["the formula of ", other, " after a symmetry; "],
        Basis::Restriction(other) => text!["the formula of ", other, "; "],
    };
    let others = rows.checked_sub(unknowns + predicted).filter(|_| *basis != Basis::Undetermined);
    let counts = match others {
        _ if *rows == 0 => "no row lies here".to_owned(),
        None => {
            format!("it gives {}, with {}", counted(*rows, "row"), counted(*unknowns, "unknown"))
        }
        Some(others) => {
            let parts = [
                (*unknowns, format!("{unknowns} to fix its unknowns")),
                (*predicted, counted(*predicted, "independent prediction")),
                (others, format!("{others} more that add no new test")),
            ];
            let parts = parts.into_iter().filter(|part| part.0 > 0).map(|part| part.1);
            format!("it gives {}: {}", counted(*rows, "row"), parts.collect::<Vec<_>>().join(", "))
        }
    };
    text![source, counts]
}

/// What many chambers are sorted by: candidates apart, the number of exceptional classes.
pub fn family(chamber: &Chamber) -> (usize, String) {
    match chamber.exceptional.len() {
        _ if !chamber.is_confirmed() => (usize::MAX, "not confirmed".to_owned()),
        0 => (0, "movable".to_owned()),
        count => (count, format!("contracting {}", counted(count, "divisor"))),
    }
}
