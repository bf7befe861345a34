//! Zariski subtraction on one chamber: the coefficients, the map Φ and the transient classes.

use super::{Fact, Text, Wording, class, classes, counted, joined, some_of, text};
use crate::algebra::vector;
use crate::model::{ChamberId, CosetMap, Family, Strip, Subtraction, Transient};
use crate::mori::Zariski;
use crate::report::notation::{Expr, Name, Symbol};
use std::collections::BTreeMap;

impl Wording<'_> {
    fn subtraction_of(&self, id: ChamberId) -> Option<&Subtraction> {
        self.reading(id)?.subtraction.as_ref()
    }

    pub fn zariski(&self, id: ChamberId) -> Option<Fact> {
        let map = self.subtraction_of(id)?;
        let coefficient = |(index, zariski): (usize, &Zariski)| {
            let name = match map.coefficients.len() {
                1 => Expr::letter('λ'),
                _ => Expr::Name(Name::indexed('λ', index + 1)),
            };
            let value = self.notation.linear(&zariski.form).over(&zariski.denominator);
            text![name.equals(value), " for ", class(&zariski.class)]
        };
        let lattice = match map.cosets.len() {
            1 => text!["; always integral"],
            index => text![
                format!("; integral on the lattice Λ of index {index}, where "),
                self.cosets(map, map.cosets.iter().take(1)),
            ],
        };
        let coefficients = joined(map.coefficients.iter().enumerate().map(coefficient), ", ");
        Some(Fact { label: "Zariski", text: text![coefficients, lattice], mark: map.mark })
    }

    /// The map, then one line for each way in which its cosets go on, if they differ.
    pub fn subtraction(&self, id: ChamberId) -> Vec<Fact> {
        let Some(map) = self.subtraction_of(id) else { return Vec::new() };
        let mut ways: Vec<Vec<&CosetMap>> = Vec::new();
        let mut places = BTreeMap::new();
        for coset in &map.cosets {
            let key = (&coset.via, &coset.further, &coset.lands, coset.identity);
            let place = *places.entry(key).or_insert(ways.len());
            ways.resize(ways.len().max(place + 1), Vec::new());
            ways[place].push(coset);
        }
        let one_step =
            map.cosets.iter().all(|coset| coset.via.is_empty() && !coset.lands.is_empty());
        let image = self.notation.first_step(map);
        let step = match self.notation.coordinates() {
            Expr::Tuple(arguments) if one_step => {
                text![Expr::Call(Name::new("Φ"), arguments).equals(image)]
            }
            _ => text!["first step ", self.notation.mapping(image)],
        };
        let fact = |label, text| Fact { label, text, mark: map.mark };
        if let [only] = &ways[..] {
            return vec![fact("Subtraction", text![step, " ", onward(only[0])])];
        }
        let way = |cosets: &Vec<&CosetMap>| {
            let condition = self.cosets(map, cosets.iter().copied());
            fact("", text!["if ", condition, ", it ", onward(cosets[0])])
        };
        let others = ways.len().checked_sub(self.limit).filter(|&others| others > 0);
        let others = others.map(|others| fact("", format!("and {others} more such cases").into()));
        let cases = ways.iter().take(self.limit).map(way);
        [fact("Subtraction", step)].into_iter().chain(cases).chain(others).collect()
    }

    /// `a mod 3 = 0, 2`.
    fn cosets<'m>(&self, map: &Subtraction, cosets: impl Iterator<Item = &'m CosetMap>) -> Text {
        let residues = map.lattice.iter().map(|character| self.notation.residue(character));
        let value = |coset: &CosetMap| match &coset.residues[..] {
            [only] => text![only.to_string()],
            several => class(several),
        };
        text![
            Expr::tuple_or_single(residues.collect()),
            " is ",
            some_of(cosets.map(value), self.limit)
        ]
    }

    /// The classes that need more steps than Φ takes, and the holes.
    pub fn transient(&self, id: ChamberId) -> Option<Fact> {
        let map = self.subtraction_of(id)?;
        let transient = map.transient.as_ref().filter(|found| !found.value.strips.is_empty())?;
        let Transient { strips, families, whole } = &transient.value;
        let strip = |strip: &Strip| {
            let bound = Expr::integer(&strip.at_most);
            let coset = (map.cosets.len() > 1).then(|| {
                text![" where ", self.cosets(map, [&map.cosets[strip.coset]].into_iter())]
            });
            text![self.notation.linear(&strip.form).related(Symbol::AtMost, bound), coset]
        };
        let set = match families {
            Some(families) => self.families(id, families),
            None => text![
                "more steps, or no sections, for ",
                some_of(strips.iter().map(strip), self.limit.div_ceil(2)),
            ],
        };
        let text = text![set, (!whole).then_some("; there may be others")];
        Some(Fact { label: "Transient", text, mark: transient.mark })
    }

    fn families(&self, id: ChamberId, families: &[Family]) -> Text {
        let mut by_steps = BTreeMap::<_, Vec<_>>::new();
        for Family { least, steps, reaches } in families {
            let key = (reaches.is_none(), reaches.as_ref().map(|_| *steps));
            by_steps.entry(key).or_default().push(least.clone());
        }
        let outcome = |((_, steps), least): ((_, Option<usize>), Vec<_>)| {
            let outcome = steps.map_or("no sections".to_owned(), |steps| counted(steps, "step"));
            text![outcome, " for ", classes(&least, self.limit)]
        };
        text![
            joined(by_steps.into_iter().map(outcome), "; "),
            "; likewise after adding multiples of ",
            classes(&self.model.chamber(id).exceptional, self.limit),
        ]
    }
}

/// Where the first step leads on one coset.
fn onward(coset: &CosetMap) -> Text {
    let further = (!vector::is_zero(&coset.further)).then(|| {
        let via = joined(coset.via.iter().copied(), ", then ");
        text!["loses a further ", class(&coset.further), " in ", via, " and "]
    });
    let landing = joined(coset.lands.iter().copied(), " and ");
    let formula = |id: &ChamberId| Expr::Name(Name::indexed('P', id.0 + 1));
    let composite =
        coset.lands.first().map(|id| formula(id).related(Symbol::After, Expr::letter('Φ')));
    match (coset.lands.is_empty(), coset.identity) {
        (true, _) => text![further, "leaves the listed chambers"],
        (false, true) => text![further, "lands in ", landing, ", and h0 = ", composite],
        (false, false) => {
            text![further, "lands in ", landing, ", but h0 = ", composite, " is not proved"]
        }
    }
}
