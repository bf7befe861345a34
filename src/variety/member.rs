//! The general member of a definition, as far as its cohomology needs it. No step here lists fans.

use super::caveat::Caveat;
use super::charges::Charges;
use super::configuration::Configuration;
use super::definition::{Definition, Shape};
use super::newton::{self, Findings, MAX_EQUATIONS};
use super::picard;
use crate::algebra::{ClassGroup, Cone, Int, Polynomial, Vector, linear, vector};
use crate::cohomology::{Engine, Equation, Koszul, Settings, Shortcuts, Theorems};
use crate::limit::Limit;
use crate::toric::{Ambient, Lattice};
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;
use std::sync::Arc;

/// With at most this many rays, the default fan is round in the Hermite basis of their lattice. With
/// more it is so in a reduced basis, since thin cones make cohomology dear.
const FEW_RAYS: usize = 16;
/// Up to this rank, the rays of the nef cone are few enough to print.
const FEW_CLASSES: usize = 8;
const TOO_LARGE: &str = "the charges are too large, or the fan has too many cones";

pub struct Member {
    pub dimension: usize,
    pub group: ClassGroup,
    /// The names of all coordinates, torsion included.
    pub variables: Vec<String>,
    /// Whether the canonical class is trivial.
    pub is_calabi_yau: bool,
    /// A toric variety needs no values: its Cox ring gives the whole model.
    pub is_toric: bool,
    /// What it is and which basis is in use, in a few sentences.
    pub description: String,
    pub caveats: Vec<Caveat>,
    /// Why the definition settles no fan, and so no higher cohomology.
    pub ambiguity: Option<String>,
    pub(super) charges: Charges,
    pub(super) equations: Vec<Vector>,
    pub(super) canonical: Vector,
    pub(super) kind: Kind,
    pub(super) koszul: Arc<Koszul>,
    /// The divisors that choose the fan, as in [`Ambient::new`].
    pub(super) choice: Vec<Vector>,
}

pub(super) enum Kind {
    /// In a product of projective spaces, however it was written, with χ in the hyperplane classes.
    Product(Configuration, Polynomial),
    General {
        divisors: Vec<usize>,
        is_free: bool,
    },
}

/// The heights of a polytope around a ball, which has a facet for every ray.
fn ball(lattice: &Lattice) -> Vector {
    let rays = match lattice.rays.len() {
        count @ ..=FEW_RAYS => linear::transpose(&lattice.characters, count),
        _ => lattice.rays.iter().map(|ray| vector::from_i64(ray)).collect(),
    };
    let length = |ray: &Vector| (vector::dot(ray, ray) * Int::from(2).pow(76)).floor_sqrt();
    rays.iter().filter_map(length).collect()
}

/// The chosen fan, or else one in which the equations or the anticanonical class are nef, or else any.
fn own_fan(charges: &Charges, equations: &[Vector]) -> Result<(Ambient, Vec<Vector>), String> {
    let lattice = Arc::new(Lattice::new(&charges.group, &charges.degrees).ok_or(TOO_LARGE)?);
    if lattice.rays.iter().collect::<BTreeSet<_>>().len() < lattice.rays.len() {
        return Err("these degrees give no variety: two coordinates have the same ray".into());
    }
    let mut classes = match &charges.ample {
        Some(class) => vec![class.clone()],
        None => vec![charges.total(equations), charges.total(&charges.degrees), Vec::new()],
    };
    classes.retain(|class| class.is_empty() || charges.ample.is_some() || !vector::is_zero(class));
    classes.dedup();
    for class in classes {
        let choice = vec![lattice.divisor(&class), ball(&lattice)];
        let ambient =
            Ambient::new(lattice.clone(), &choice, &Limit::default()).map_err(|_| TOO_LARGE)?;
        if ambient.is_fine() {
            return Ok((ambient, choice));
        }
    }
    let class = charges.ample.as_ref().ok_or(TOO_LARGE)?;
    Err(format!("{} is nef in no fan that uses every ray", vector::show(class)))
}

/// The configuration matrix, if the ambient space is a product of projective spaces.
fn as_configuration(
    charges: &Charges,
    ambient: &Ambient,
    equations: &[Equation],
) -> Option<Configuration> {
    let is_product = ambient.twists.len() == 1
        && ambient.factors.iter().all(|own| own.fan.is_projective_space());
    (is_product && !equations.is_empty()).then_some(())?;
    let row = |members: &[usize]| {
        let degree =
            |equation: &Equation| members.iter().map(|&ray| Int::from(equation.heights[ray])).sum();
        [Int::from(members.len() - 1)].into_iter().chain(equations.iter().map(degree)).collect()
    };
    let rows: Vec<Vector> = ambient.factors.iter().map(|factor| row(&factor.members)).collect();
    let hyperplanes =
        ambient.factors.iter().map(|factor| charges.degrees[factor.members[0]].clone()).collect();
    Some(Configuration {
        hyperplanes,
        ..Configuration::new(&rows).ok().filter(Configuration::has_formulae)?
    })
}

/// Whether a class has degree zero on a curve of the fan that no equation keeps off the variety.
fn is_on_wall(ambient: &Ambient, equations: &[Equation], class: &[Int]) -> bool {
    let heights = ambient.lattice.divisor(class);
    ambient.factors.iter().any(|factor| {
        let own = factor.part(&heights);
        let mut flat = factor
            .fan
            .walls
            .iter()
            .zip(factor.fan.degrees(&own))
            .filter(|pair| !pair.1.is_positive());
        flat.any(|(wall, _)| {
            let rays = factor.fan.cones[wall.corner].rays.iter().chain([&wall.entering]);
            let rays: Vec<usize> = rays.map(|&ray| factor.members[ray]).collect();
            ambient.factors.len() > 1
                || equations.iter().all(|equation| equation.face(&rays).is_empty())
        })
    })
}

impl Member {
    pub fn new(definition: &Definition, variables: &[String]) -> Result<Member, String> {
        let (charges, classes, canonical) =
            (definition.charges(), definition.equations(), definition.canonical());
        let (ambient, choice) = own_fan(&charges, &classes)?;
        let equation = |(class, number): (&Vector, usize)| {
            let name = if classes.len() == 1 {
                "the equation".into()
            } else {
                format!("equation {number}")
            };
            Equation::new(&ambient, class).map_err(|cause| format!("{name} {cause}"))
        };
        let equations: Vec<Equation> =
            classes.iter().zip(1..).map(equation).collect::<Result<_, _>>()?;
        let is_calabi_yau = canonical.iter().all(Int::is_zero);
        let (kind, caveats) = match as_configuration(&charges, &ambient, &equations) {
            Some(configuration) => {
                let euler = configuration.euler();
                (Kind::Product(configuration, euler), Vec::new())
            }
            None if equations.len() > MAX_EQUATIONS => {
                return Err(format!(
                    "at most {MAX_EQUATIONS} equations are supported, but in a product of at most 16 projective spaces"
                ));
            }
            None => {
                let is_anticanonical = is_calabi_yau && equations.len() == 1;
                let Findings { mut caveats, divisors, is_free } =
                    newton::examine(&ambient, &equations, is_anticanonical)?;
                let is_nef = equations.is_empty()
                    || ambient.is_nef(&ambient.lattice.divisor(&vector::neg(&canonical)));
                caveats.extend((!is_nef).then_some(Caveat::AnticanonicalNotNef));
                (Kind::General { divisors, is_free }, caveats)
            }
        };
        let ambiguity = charges.ample.as_ref().filter(|class| is_on_wall(&ambient, &equations, class)).map(|class| {
            format!(
                "The ample class {} lies on a wall, so it chooses no simplicial fan. h0 is the same on both \
                 sides, but higher cohomology needs a class off the walls.",
                vector::show(class)
            )
        });
        let koszul = Arc::new(Koszul::new(ambient, equations));
        let mut member = Member {
            dimension: definition.dimension(),
            group: definition.group(),
            variables: variables.to_vec(),
            is_toric: matches!(definition.shape, Shape::Toric(_)),
            description: definition.describe(variables),
            equations: classes,
            is_calabi_yau,
            caveats,
            ambiguity,
            charges,
            canonical,
            kind,
            koszul,
            choice,
        };
        if let Kind::Product(configuration, euler) = &member.kind {
            let engine = member
                .engine_with(None, Settings { budget: picard::BUDGET, ..Settings::default() });
            member.caveats = picard::caveats(configuration, euler, &engine)?;
        }
        Ok(member)
    }

    /// Whether it is the anticanonical hypersurface of its toric variety.
    pub(super) fn is_anticanonical(&self) -> bool {
        self.is_calabi_yau && self.equations.len() == 1
    }

    /// Which fan the higher cohomology belongs to, if the toric variety has others.
    pub fn describe_fan(&self) -> Option<String> {
        let (ambient, rank) = (&self.koszul.ambient, self.group.rank);
        ambient.factors.iter().any(|factor| factor.fan.has_flip()).then_some(())?;
        let degrees = |class: &Vector| -> Vector {
            let heights = ambient.lattice.divisor(class);
            ambient
                .factors
                .iter()
                .flat_map(|own| own.fan.degrees(&own.part(&heights)).collect::<Vector>())
                .collect()
        };
        let fan = match &self.charges.ample {
            _ if rank <= FEW_CLASSES => {
                let degrees: Vec<Vector> = linear::identity(rank).iter().map(degrees).collect();
                let nef =
                    Cone::from_inequalities(rank, linear::transpose(&degrees, degrees[0].len()));
                let rays: Vec<String> = nef.rays().iter().map(|ray| vector::show(ray)).collect();
                format!("phase where {} are nef", rays.join(", "))
            }
            Some(_) => "fan of the given ample class".to_owned(),
            None => "default fan; --ample chooses another".to_owned(),
        };
        Some(format!("Higher cohomology is that of the {fan}."))
    }

    pub(super) fn engine_with(
        &self,
        shortcuts: Option<Arc<Shortcuts>>,
        settings: Settings,
    ) -> Engine {
        let (exchanges, product) = match &self.kind {
            Kind::Product(configuration, euler) => {
                (configuration.exchanges(), configuration.product(euler))
            }
            Kind::General { .. } => (Vec::new(), None),
        };
        let is_mild = !self.caveats.iter().any(|caveat| {
            matches!(caveat, Caveat::TooSingular | Caveat::BasePoints | Caveat::HoldsStratum { .. })
        });
        let theorems =
            Theorems { canonical: self.canonical.clone(), is_mild, shortcuts, exchanges, product };
        Engine::new(self.koszul.clone(), theorems, settings)
    }
}
