//! The linear spaces of quasipolynomials in which formulae are sought.

use crate::algebra::modular::Residue;
use crate::algebra::{
    Character, ClassGroup, Int, Monomial, Period, Polynomial, Quasipolynomial, Vector, linear,
    ramanujan_sum, vector,
};
use crate::mori::FormulaShape;
use num_integer::Integer;

/// Monomials times one periodic integer function of a character.
#[derive(Clone, Debug)]
pub struct Block {
    pub character: Character,
    /// The value at each residue.
    pub wave: Vec<i64>,
    pub monomials: Vec<Monomial>,
}

impl Block {
    #[inline]
    pub fn wave_at(&self, class: &[i64]) -> i64 {
        self.wave
            [vector::dot_i64(&self.character.form, class).residue(self.wave.len() as u64) as usize]
    }
}

/// A basis of the rational functions with the frequencies of one order; `true` marks odd ones.
fn waves(order: usize) -> Vec<(Vec<i64>, bool)> {
    let sums: Vec<i64> = (0..order).map(|k| ramanujan_sum(order, k)).collect();
    let half = (1..=order).filter(|k| k.gcd(&order) == 1).count() / 2;
    let shifted = |shift: usize, sign: i64| {
        (0..order)
            .map(|k| sums[(k + order - shift) % order] + sign * sums[(k + shift) % order])
            .collect()
    };
    let even = (1..half).map(|shift| (shifted(shift, 1), false));
    let odd = (1..=half).map(|shift| (shifted(shift, -1), true));
    std::iter::once((sums.clone(), false)).chain(even).chain(odd).collect()
}

/// The span of some blocks, whose monomials are in chosen linear forms on the group.
#[derive(Clone, Debug)]
pub struct Ansatz {
    group: ClassGroup,
    shape: FormulaShape,
    forms: Vec<Vector>,
    pub blocks: Vec<Block>,
}

impl Ansatz {
    /// The polynomials of a shape in all free coordinates.
    pub fn polynomial(group: &ClassGroup, shape: FormulaShape) -> Ansatz {
        Ansatz::in_forms(group, shape, linear::identity(group.rank), |_| true)
    }

    /// The polynomials of a shape whose monomials in `forms` pass a test.
    pub fn in_forms(
        group: &ClassGroup,
        shape: FormulaShape,
        forms: Vec<Vector>,
        keep: impl Fn(Monomial) -> bool,
    ) -> Ansatz {
        let mut ansatz = Ansatz { group: group.clone(), shape, forms, blocks: Vec::new() };
        let trivial = Character::new(&vector::zero(group.width()), &Int::ONE);
        ansatz.blocks = ansatz.sector(&trivial, 0..=shape.degree, keep);
        ansatz
    }

    /// The smallest ansatz of whole sectors that holds a formula, with monomials that pass a test.
    pub fn around(
        formula: &Quasipolynomial,
        shape: FormulaShape,
        forms: Vec<Vector>,
        keep: impl Fn(Monomial) -> bool,
    ) -> Ansatz {
        let mut ansatz = Ansatz::in_forms(formula.group(), shape, forms, &keep);
        for sector in formula.sectors().iter().filter(|sector| sector.parts.len() > 1) {
            ansatz.blocks.extend(ansatz.sector(&sector.character, 0..=sector.degree(), &keep));
        }
        ansatz
    }

    /// The blocks of one character in some degrees.
    pub fn sector(
        &self,
        character: &Character,
        degrees: std::ops::RangeInclusive<usize>,
        keep: impl Fn(Monomial) -> bool,
    ) -> Vec<Block> {
        let block = |(wave, odd): (Vec<i64>, bool)| {
            let allowed = |degree: &usize| {
                !self.shape.parity || (degree + usize::from(odd) + self.shape.degree).is_even()
            };
            let monomials = degrees
                .clone()
                .filter(allowed)
                .flat_map(|degree| Monomial::all(self.forms.len(), degree));
            Block {
                character: character.clone(),
                wave,
                monomials: monomials.filter(|&monomial| keep(monomial)).collect(),
            }
        };
        let order = character.order.to_i64().unwrap_or(1) as usize;
        waves(order).into_iter().map(block).filter(|block| !block.monomials.is_empty()).collect()
    }

    /// The monomials one degree above the shape's.
    pub fn next_degree(&self) -> Block {
        let character = Character::new(&vector::zero(self.group.width()), &Int::ONE);
        Block {
            character,
            wave: vec![1],
            monomials: Monomial::all(self.forms.len(), self.shape.degree + 1),
        }
    }

    pub fn group(&self) -> &ClassGroup {
        &self.group
    }

    pub fn shape(&self) -> FormulaShape {
        self.shape
    }

    pub fn forms(&self) -> &[Vector] {
        &self.forms
    }

    pub fn unknowns(&self) -> usize {
        self.blocks.iter().map(|block| block.monomials.len()).sum()
    }

    /// The distinct characters of order above 1.
    pub fn characters(&self) -> Vec<Character> {
        let periodic = self.blocks.iter().filter(|block| block.wave.len() > 1);
        let mut characters: Vec<Character> =
            periodic.map(|block| block.character.clone()).collect();
        characters.sort();
        characters.dedup();
        characters
    }

    /// The values of the basis functions on a class.
    pub fn equation(&self, class: &[i64]) -> Vec<Residue> {
        let point: Vec<Residue> =
            self.forms.iter().map(|form| Residue::from(&vector::dot_i64(form, class))).collect();
        let mut row = Vec::with_capacity(2 * self.unknowns() + 1);
        for block in &self.blocks {
            let wave = Residue::from(block.wave_at(class));
            row.extend(block.monomials.iter().map(|monomial| {
                monomial.factors().fold(wave, |product, axis| product * point[axis])
            }));
        }
        row
    }

    /// [`Ansatz::equation`] in integers.
    pub fn exact_equation(&self, class: &[i64]) -> Vector {
        let point: Vector = self.forms.iter().map(|form| vector::dot_i64(form, class)).collect();
        let terms = self
            .blocks
            .iter()
            .flat_map(|block| block.monomials.iter().map(move |each| (block, each)));
        let value = |(block, monomial): (&Block, &Monomial)| {
            monomial
                .factors()
                .fold(block.wave_at(class).into(), |product: Int, axis| product * &point[axis])
        };
        terms.map(value).collect()
    }

    /// The function with the given coefficients, unless its period is too large.
    pub fn combine(&self, numerators: &[Int], denominator: &Int) -> Option<Quasipolynomial> {
        let mut rest = numerators;
        let mut used = Vec::new();
        for block in &self.blocks {
            let own = rest.split_off(..block.monomials.len())?;
            if !vector::is_zero(own) {
                used.push((block, own));
            }
        }
        let characters: Vec<Character> =
            used.iter().map(|(block, _)| block.character.clone()).collect();
        let period = Period::kernel_of(&self.group, &characters)?;
        let is_plain = self.forms == linear::identity(self.group.rank);
        let images: Vec<Polynomial> =
            self.forms.iter().map(|form| Polynomial::linear(&form[..self.group.rank])).collect();
        Some(Quasipolynomial::from_fn(&self.group, period, |class| {
            let mut terms = Vec::new();
            for (block, own) in &used {
                let wave = Int::from(
                    block.wave[block.character.at(class).residue(block.wave.len() as u64) as usize],
                );
                terms.extend(
                    block
                        .monomials
                        .iter()
                        .zip(*own)
                        .map(|(&monomial, value)| (monomial, value * &wave)),
                );
            }
            let piece = Polynomial::new(self.forms.len(), terms, denominator.clone());
            if is_plain { piece } else { piece.substitute(self.group.rank, &images) }
        }))
    }
}
