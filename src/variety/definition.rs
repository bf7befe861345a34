//! A checked definition of a variety, in one basis of its class group.

use super::basis::{self, BasisChoice};
use super::charges::Charges;
use super::configuration::Configuration;
use super::hodge;
use crate::algebra::{ClassGroup, MAX_DEGREE, Vector, vector};
use crate::cohomology::toric::MAX_RAYS;

#[derive(Clone, Debug)]
pub enum Shape {
    Toric(Charges),
    /// The general anticanonical one.
    Hypersurface(Charges),
    Intersection(Configuration),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub shape: Shape,
    /// How the file was understood, where it could have meant something else.
    pub reading: Option<&'static str>,
    /// Sentences that a user must see: another plausible reading, or numbers that do not fit this one.
    pub doubts: Vec<String>,
}

impl Definition {
    pub fn new(shape: Shape) -> Result<Definition, String> {
        let definition = Definition { shape, reading: None, doubts: Vec::new() };
        let dimension = definition.dimension();
        match &definition.shape {
            Shape::Toric(_) if dimension > MAX_DEGREE => Err(format!(
                "the toric variety has dimension {dimension}, and 1 to {MAX_DEGREE} are supported"
            )),
            Shape::Hypersurface(_) if !(2..=4).contains(&dimension) => {
                Err(format!("the hypersurface has dimension {dimension}, and 2 to 4 are supported"))
            }
            Shape::Hypersurface(charges) if charges.degrees.len() > MAX_RAYS => {
                Err(format!("at most {MAX_RAYS} toric divisors are supported"))
            }
            _ => Ok(definition),
        }
    }

    /// The hypersurface of the toric variety with these rays.
    pub fn hypersurface(rays: &[Vector]) -> Result<Definition, String> {
        Definition::new(Shape::Hypersurface(Charges::from_rays(rays)?))
    }

    pub fn read_as(self, reading: &'static str) -> Definition {
        Definition { reading: Some(reading), ..self }
    }

    pub fn doubted(mut self, doubt: Option<String>) -> Definition {
        self.doubts.extend(doubt);
        self
    }

    pub fn dimension(&self) -> usize {
        match &self.shape {
            Shape::Toric(charges) => charges.dimension(),
            Shape::Hypersurface(charges) => charges.dimension() - 1,
            Shape::Intersection(configuration) => configuration.dimension(),
        }
    }

    pub fn group(&self) -> ClassGroup {
        match &self.shape {
            Shape::Toric(charges) | Shape::Hypersurface(charges) => charges.group.clone(),
            Shape::Intersection(configuration) => configuration.group(),
        }
    }

    /// Whether the canonical class is trivial.
    pub fn is_calabi_yau(&self) -> bool {
        match &self.shape {
            Shape::Toric(_) => false,
            Shape::Hypersurface(_) => true,
            Shape::Intersection(configuration) => configuration.is_calabi_yau(),
        }
    }

    pub fn change_basis(&mut self, choice: &BasisChoice) -> Result<(), String> {
        match &mut self.shape {
            Shape::Toric(charges) | Shape::Hypersurface(charges) => {
                *charges = charges.in_basis(choice)?
            }
            Shape::Intersection(configuration) => {
                *configuration = configuration.in_basis(choice)?
            }
        }
        Ok(())
    }

    /// Chooses the fan in which a class is ample, or is so after a small change.
    pub fn choose_fan(&mut self, ample: &Vector) -> Result<(), String> {
        let (Shape::Toric(charges) | Shape::Hypersurface(charges)) = &mut self.shape else {
            return Err("a product of projective spaces has only one fan to choose".into());
        };
        let rank = charges.group.rank;
        if ![rank, charges.group.width()].contains(&ample.len()) {
            return Err(format!("the ample class has {} coordinates, not {rank}", ample.len()));
        }
        charges.ample = Some(ample[..rank].to_vec());
        Ok(())
    }

    /// A class that is ample on the variety itself, unless the definition leaves the fan open.
    pub fn ample(&self) -> Option<Vector> {
        match &self.shape {
            Shape::Toric(charges) | Shape::Hypersurface(charges) => charges.ample.clone(),
            Shape::Intersection(configuration) => configuration
                .hyperplanes
                .iter()
                .cloned()
                .reduce(|sum, next| vector::add(&sum, &next)),
        }
    }

    /// All that h0 depends on, as text. Folders of values are known by it, so it must not change.
    pub fn numbers(&self) -> String {
        let shown = |classes: &[Vector]| {
            classes.iter().map(|class| vector::show(class)).collect::<String>()
        };
        let torsion = vector::show(&self.group().torsion);
        match &self.shape {
            Shape::Toric(charges) => format!("toric {} mod {torsion}", shown(&charges.degrees)),
            Shape::Hypersurface(charges) => {
                format!("hypersurface {} mod {torsion}", shown(&charges.degrees))
            }
            Shape::Intersection(Configuration { dimensions, equations, hyperplanes }) => {
                format!("configuration {dimensions:?} {equations:?} {}", shown(hyperplanes))
            }
        }
    }

    /// What the variety is, and which basis the variables refer to, in a few sentences.
    pub fn describe(&self, variables: &[String]) -> String {
        let (dimension, group) = (self.dimension(), self.group());
        let (subject, letter, divisors) = match &self.shape {
            Shape::Toric(charges) => ("A toric variety".to_owned(), 'D', &charges.degrees),
            Shape::Hypersurface(charges) => (
                "The general anticanonical hypersurface of a toric variety,".to_owned(),
                'D',
                &charges.degrees,
            ),
            Shape::Intersection(configuration) => {
                let factors: Vec<String> =
                    configuration.dimensions.iter().map(|n| format!("P^{n}")).collect();
                let subject =
                    format!("The general complete intersection in {},", factors.join(" x "));
                (subject, 'H', &configuration.hyperplanes)
            }
        };
        let numbers = hodge::in_words(&self.shape).map(|numbers| format!(", with {numbers}"));
        let (rank, numbers) = (group.rank, numbers.unwrap_or_default());
        let mut sentences =
            vec![format!("{subject} of dimension {dimension} and rank {rank}{numbers}.")];
        sentences.extend(self.reading.map(str::to_owned));
        let free = &variables[..group.rank];
        let torsion = if group.torsion.is_empty() { "" } else { ", plus torsion" };
        sentences.extend(
            basis::in_words(letter, divisors, free)
                .map(|sum| format!("A class is {sum}{torsion}.")),
        );
        let kind = if letter == 'D' { "toric divisors" } else { "hyperplane classes" };
        sentences.push(format!(
            "In ({}) the {kind} are {}.",
            variables.join(", "),
            basis::numbered(letter, divisors)
        ));
        if let Shape::Toric(charges) | Shape::Hypersurface(charges) = &self.shape {
            sentences.extend(
                charges
                    .rays
                    .iter()
                    .map(|rays| format!("Their rays are {}.", basis::numbered('v', rays))),
            );
        }
        sentences.join(" ")
    }
}
