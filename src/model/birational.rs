//! The birational geometry that the formulae show, as the model stores it.

use super::{ChamberId, Marked, Model, MoriData, Subtraction};
use crate::algebra::{Character, ClassGroup, Cone, Int, Polynomial, Rational, Vector, vector};
use crate::mori::Landing;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Birational {
    /// One for each chamber, in the same order.
    pub chambers: Vec<ChamberReading>,
    pub walls: Vec<WallReading>,
    /// One for each face, in the same order.
    pub faces: Vec<FaceReading>,
    /// The hull of the confirmed chambers.
    pub effective_cone: Option<Marked<Hull>>,
    /// The hull of the confirmed chambers without exceptional classes.
    pub movable_cone: Option<Marked<Hull>>,
    /// The nef cone of the variety itself, if the user, its definition or the table's χ names it.
    pub nef: Option<ChamberId>,
    /// What h0 cannot show, each a sentence of plain text.
    pub limits: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hull {
    pub rays: Vec<Vector>,
    /// Forms that cut out a whole cone. Of any other, those facets that are established.
    #[serde(default)]
    pub facets: Vec<Vector>,
    /// False when the true cone may be larger.
    pub whole: bool,
}

impl Hull {
    /// Its facets, which older files do not hold.
    pub fn inequalities(&self) -> Vec<Vector> {
        match self.rays.first().filter(|_| self.whole && self.facets.is_empty()) {
            Some(ray) => Cone::from_rays(ray.len(), &self.rays).facets().to_vec(),
            None => self.facets.clone(),
        }
    }
}

/// What one chamber says of its minimal model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChamberReading {
    /// A basis of the classes whose addition never changes the formula.
    pub invariant: Marked<Vec<Vector>>,
    pub contraction: Marked<ContractedGroup>,
    /// `d!` times the terms of degree `d`.
    pub volume: Marked<Polynomial>,
    pub intersections: Marked<Intersections>,
    /// Absent on a movable chamber, and where the facets do not give the Zariski coefficients.
    pub subtraction: Option<Subtraction>,
}

/// The class group modulo the exceptional classes. Its rank is the model's Picard rank.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ContractedGroup {
    pub class_group: ClassGroup,
    /// The free coordinates of the pushforward, as forms in all the variables.
    pub free: Vec<Vector>,
    /// The torsion coordinates of the pushforward.
    pub torsion: Vec<Character>,
}

/// Riemann–Roch read backwards, for the pushforward of `D` to the chamber's model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Intersections {
    /// The coefficient of a monomial is the product of those basis classes: `a²b` has `A·A·B`.
    pub numbers: Polynomial,
    /// `K·D^(d−1)`.
    pub canonical: Polynomial,
    /// `c2·D` on a Calabi–Yau threefold, from the trivial coset.
    pub second_chern: Option<Polynomial>,
    /// Whether the formula is periodic, which no smooth model allows.
    pub singular: bool,
}

/// A facet that two listed chambers share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WallReading {
    /// Of a divisorial wall, the side on which the divisor is not yet contracted.
    pub from: ChamberId,
    pub to: ChamberId,
    /// Primitive, and positive on `from`. On a flop it is the class of the curves: `D·C`.
    pub normal: Vector,
    pub rays: Vec<Vector>,
    /// How often the normal divides the difference of the volumes; 0 if they are equal.
    pub jump_order: Marked<usize>,
    pub kind: Marked<WallKind>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WallKind {
    /// Both sides have the same exceptional classes. `flop` is for Calabi–Yau threefolds.
    Small {
        flop: Option<FlopReading>,
    },
    Divisorial {
        divisor: Vector,
        image_dimension: usize,
    },
    /// The two sides fit neither pattern.
    Unclear,
}

/// The jumps across a flop of `n_k` curves of class `k·C`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlopReading {
    /// `Σ n_k k³`: `D³` falls by this times `(D·C)³`.
    #[serde(with = "fraction")]
    pub cubic_sum: Rational,
    /// `Σ n_k k`: `c2·D` rises by twice this times `D·C`.
    #[serde(with = "fraction")]
    pub linear_sum: Rational,
    /// `[n_1, n_2]`, if both models can be smooth and degrees 1 and 2 can give the sums.
    pub counts: Option<[Int; 2]>,
    /// Whether no counts with higher degrees give the same sums.
    pub unique: bool,
}

/// What a face of the effective cone says of its Iitaka fibration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FaceReading {
    /// The degree of the formula on the face; none if no class of it has sections.
    pub iitaka_dimension: Marked<Option<usize>>,
    /// The cosets on which the formula is zero, as residues of its period's characters.
    pub holes: Marked<Vec<Vector>>,
    /// A familiar variety with the same h0.
    pub base: Option<Marked<Base>>,
}

/// A familiar variety that a face may fibre over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Base {
    /// The classes are rigid.
    Point,
    /// The projective space of this dimension.
    ProjectiveSpace(usize),
    /// The Hirzebruch surface of this degree.
    Hirzebruch(u64),
}

impl fmt::Display for Base {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Base::Point => formatter.write_str("a point"),
            Base::ProjectiveSpace(dimension) => write!(formatter, "P^{dimension}"),
            Base::Hirzebruch(0) => formatter.write_str("P^1 x P^1"),
            Base::Hirzebruch(degree) => write!(formatter, "F{degree}"),
        }
    }
}

impl Model {
    /// Records which chamber is the nef cone of the variety itself, which h0 cannot tell.
    ///
    /// `choice` is a chamber, as `C2` or `2`, or an ample class, as `5,2`. The error says
    /// why the choice cannot be a nef cone.
    pub fn name_nef(&mut self, choice: &str) -> Result<(), String> {
        if let (Some(mori), true) = (&mut self.mori, self.chambers.is_empty()) {
            let class = typed_class(choice).filter(|class| class.len() == mori.data.rank());
            let cause =
                "the model lists no chambers, so name a class inside a confirmed movable one";
            mori.nef = class.filter(|class| is_ample(mori, class)).ok_or(cause)?;
            return Ok(());
        }
        let id = self.chosen_chamber(choice.trim())?;
        if let Some(class) = self.chamber(id).exceptional.first() {
            let class = vector::show(class);
            return Err(format!("{id} contracts the divisor {class}, so it is not a nef cone"));
        }
        self.birational.nef = Some(id);
        Ok(())
    }

    fn chosen_chamber(&self, choice: &str) -> Result<ChamberId, String> {
        let (rank, count) = (self.class_group.rank, self.chambers.len());
        let number = choice.strip_prefix(['C', 'c']).or((rank > 1).then_some(choice));
        if let Some(number) = number.and_then(|number| number.parse::<usize>().ok()) {
            let id = number.checked_sub(1).filter(|&index| index < count).map(ChamberId);
            return id.ok_or(format!("there is no chamber C{number}: the model has {count}"));
        }
        let class = typed_class(choice);
        let class = class.filter(|class| [rank, self.class_group.width()].contains(&class.len()));
        let class = class.ok_or(format!(
            "{choice:?} is neither a chamber, such as C1, nor a class of {rank} integers"
        ))?;
        let holds = |chamber: &super::Chamber| chamber.cone.contains_strictly(&class);
        self.chambers.iter().position(holds).map(ChamberId).ok_or(format!(
            "{} is in the interior of no chamber, as an ample class would be",
            vector::show(&class)
        ))
    }
}

fn typed_class(text: &str) -> Option<Vector> {
    let words = text.split([',', ' ', '(', ')']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect()
}

/// Whether a class is movable, and on no wall.
fn is_ample(mori: &MoriData, class: &[Int]) -> bool {
    let (Landing::Domain(end), movable, _) = mori.data.movable(class) else { return false };
    let flops = mori.data.flops.iter().map(|own| &own.class);
    let mut curves = flops.chain(mori.data.walls.iter().map(|own| &own.curve));
    movable == class
        && mori.confirms(&end)
        && mori.data.at(&end).cube(&end) > Int::ZERO
        && curves.all(|curve| vector::dot(curve, &end) != Int::ZERO)
}

/// A fraction stored as text, such as `"-21/2"`.
mod fraction {
    use crate::algebra::Rational;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(value: &Rational, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(|_| de::Error::custom(format!("{text:?} is not a fraction")))
    }
}
