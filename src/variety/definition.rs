//! A checked definition of a variety, in one basis of its class group.

use super::basis::{self, BasisChoice, Coordinates};
use super::charges::Charges;
use super::configuration::Configuration;
use super::divisor::Written;
use super::hodge;
use crate::algebra::{ClassGroup, MAX_DEGREE, Vector, vector};

/// The most toric divisors whose classes and rays are spelt out.
const MAX_DESCRIBED: usize = 40;

#[derive(Clone, Debug)]
pub enum Shape {
    Toric(Charges),
    /// The general anticanonical one.
    Hypersurface(Charges),
    Intersection(Configuration),
    /// The general complete intersection of these classes, of which there is at least one.
    Equations(Charges, Vec<Vector>),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub shape: Shape,
    /// How the file was understood, where it could have meant something else.
    pub reading: Option<&'static str>,
    /// Sentences that a user must see: another plausible reading, or numbers that do not fit this one.
    pub doubts: Vec<String>,
    /// The class of each basis vector of the file, if that has more of them than the variety.
    pub file_basis: Vec<Vector>,
}

impl Definition {
    /// With no check of the dimension.
    pub fn unchecked(shape: Shape) -> Definition {
        Definition { shape, reading: None, doubts: Vec::new(), file_basis: Vec::new() }
    }

    pub fn new(shape: Shape) -> Result<Definition, String> {
        let definition = Definition::unchecked(shape);
        let dimension = definition.dimension();
        match &definition.shape {
            Shape::Toric(_) if dimension > MAX_DEGREE => Err(format!(
                "the toric variety has dimension {dimension}, and 1 to {MAX_DEGREE} are supported"
            )),
            Shape::Hypersurface(_) if !(2..=4).contains(&dimension) => {
                Err(format!("the hypersurface has dimension {dimension}, and 2 to 4 are supported"))
            }
            Shape::Equations(..) if !(2..=MAX_DEGREE).contains(&dimension) => Err(format!(
                "the equations leave the dimension {dimension}, and 2 to {MAX_DEGREE} are supported"
            )),
            _ => Ok(definition),
        }
    }

    /// The hypersurface of the toric variety with these rays.
    pub fn hypersurface(rays: &[Vector]) -> Result<Definition, String> {
        Definition::new(Shape::Hypersurface(Charges::from_rays(rays)?))
    }

    /// The complete intersection of some classes in a toric variety.
    pub fn cut(charges: Charges, equations: &[Written]) -> Result<Definition, String> {
        let toric = Definition::unchecked(Shape::Toric(charges.clone()));
        let class = |(written, number): (&Written, usize)| match toric.class(written) {
            Ok(class) if vector::is_zero(&class) => {
                Err(format!("equation {number} has degree zero"))
            }
            other => other.map_err(|cause| format!("equation {number}: {cause}")),
        };
        let classes: Vec<Vector> =
            equations.iter().zip(1..).map(class).collect::<Result<_, _>>()?;
        Definition::new(if classes.is_empty() {
            toric.shape
        } else {
            Shape::Equations(charges, classes)
        })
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
            Shape::Equations(charges, equations) => {
                charges.dimension().saturating_sub(equations.len())
            }
            Shape::Intersection(configuration) => configuration.dimension(),
        }
    }

    /// The ambient space as it was given: by charges, or as a product of projective spaces.
    fn ambient(&self) -> Result<&Charges, &Configuration> {
        match &self.shape {
            Shape::Toric(charges) | Shape::Hypersurface(charges) | Shape::Equations(charges, _) => {
                Ok(charges)
            }
            Shape::Intersection(configuration) => Err(configuration),
        }
    }

    pub fn group(&self) -> ClassGroup {
        self.ambient().map_or_else(Configuration::group, |charges| charges.group.clone())
    }

    /// Those of the ambient toric variety.
    pub fn charges(&self) -> Charges {
        self.ambient().cloned().unwrap_or_else(|product| {
            let factors = product.hyperplanes.iter().zip(&product.dimensions);
            let degrees = factors.flat_map(|(class, last)| vec![class.clone(); last + 1]).collect();
            Charges { group: product.group(), degrees, rays: None, ample: None }
        })
    }

    /// The class of each equation.
    pub fn equations(&self) -> Vec<Vector> {
        match &self.shape {
            Shape::Toric(_) => Vec::new(),
            Shape::Hypersurface(charges) => vec![charges.total(&charges.degrees)],
            Shape::Equations(_, equations) => equations.clone(),
            Shape::Intersection(product) => product
                .equations
                .iter()
                .map(|degrees| product.class(&vector::from_i64(degrees)))
                .collect(),
        }
    }

    pub fn canonical(&self) -> Vector {
        match self.ambient() {
            Ok(charges) => {
                let anticanonical = charges.total(&charges.degrees);
                charges.group.reduce(vector::sub(&charges.total(&self.equations()), &anticanonical))
            }
            Err(product) => product.class(&vector::from_i64(&product.canonical())),
        }
    }

    /// Whether the canonical class is trivial.
    pub fn is_calabi_yau(&self) -> bool {
        vector::is_zero(&self.canonical())
    }

    /// The classes that users number: the toric divisors, or the hyperplane classes.
    pub fn divisors(&self) -> &[Vector] {
        self.ambient().map_or_else(|product| &product.hyperplanes, |charges| &charges.degrees)
    }

    /// The coordinates of a class. K is the canonical class of the variety itself.
    pub fn class(&self, written: &Written) -> Result<Vector, String> {
        let (group, divisors) = (self.group(), self.divisors());
        let (width, count) = (group.width(), divisors.len());
        let class = match written {
            Written::Numbers(class) if class.len() == width => class.clone(),
            Written::Numbers(weights) if weights.len() == count => {
                vector::combination(width, weights, divisors)
            }
            Written::Numbers(numbers) => {
                let or = if count == width {
                    String::new()
                } else {
                    format!(", or {count} coefficients of toric divisors")
                };
                return Err(format!(
                    "the class {} has {} coordinates, not {width}{or}",
                    vector::show(numbers),
                    numbers.len()
                ));
            }
            Written::Sum(terms) => {
                terms.iter().try_fold(vector::zero(width), |mut class, (times, at)| {
                    let divisor =
                        at.map_or_else(|| Some(self.canonical()), |at| divisors.get(at).cloned());
                    vector::add_multiple(
                        &mut class,
                        times,
                        &divisor
                            .ok_or(format!("there are only {count} divisors to choose from"))?,
                    );
                    Ok::<_, String>(class)
                })?
            }
        };
        Ok(group.reduce(class))
    }

    pub fn change_basis(&mut self, choice: &BasisChoice) -> Result<(), String> {
        self.file_basis.clear();
        match &mut self.shape {
            Shape::Toric(charges) | Shape::Hypersurface(charges) => {
                *charges = charges.in_basis(choice)?
            }
            Shape::Equations(charges, equations) => {
                let coordinates = Coordinates::new(&charges.group, &charges.degrees, choice)?;
                *charges = charges.in_basis(choice)?;
                equations.iter_mut().for_each(|class| *class = coordinates.of(class));
            }
            Shape::Intersection(configuration) => {
                *configuration = configuration.in_basis(choice)?
            }
        }
        Ok(())
    }

    /// Chooses the fan in which a class is ample, or is so after a small change.
    pub fn choose_fan(&mut self, ample: &Vector) -> Result<(), String> {
        let (Shape::Toric(charges) | Shape::Hypersurface(charges) | Shape::Equations(charges, _)) =
            &mut self.shape
        else {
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
        match self.ambient() {
            Ok(charges) => charges.ample.clone(),
            Err(product) => {
                product.hyperplanes.iter().cloned().reduce(|sum, next| vector::add(&sum, &next))
            }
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
            Shape::Equations(Charges { degrees, ample, .. }, equations) => {
                let (equations, ample) = (shown(equations), shown(ample.as_slice()));
                format!("equations {equations} in {} mod {torsion} ample {ample}", shown(degrees))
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
            Shape::Equations(charges, equations) => {
                let classes: Vec<String> =
                    equations.iter().map(|class| vector::show(class)).collect();
                (
                    format!(
                        "The general complete intersection of {} in a toric variety,",
                        classes.join(", ")
                    ),
                    'D',
                    &charges.degrees,
                )
            }
            Shape::Intersection(configuration) => {
                let factors: Vec<String> =
                    configuration.dimensions.iter().map(|n| format!("P^{n}")).collect();
                let subject =
                    format!("The general complete intersection in {},", factors.join(" x "));
                (subject, 'H', &configuration.hyperplanes)
            }
        };
        let numbers = match &self.shape {
            Shape::Hypersurface(charges) => hodge::of_hypersurface(charges),
            Shape::Intersection(configuration) => Some(hodge::of_configuration(configuration)),
            Shape::Toric(_) | Shape::Equations(..) => None,
        };
        let numbers = numbers.map(|numbers| format!(", with {numbers}"));
        let (rank, numbers) = (group.rank, numbers.unwrap_or_default());
        let mut sentences =
            vec![format!("{subject} of dimension {dimension} and rank {rank}{numbers}.")];
        sentences.extend(self.reading.map(str::to_owned));
        let free = &variables[..group.rank];
        if divisors.len() > MAX_DESCRIBED {
            sentences.push(format!("It has {} toric divisors.", divisors.len()));
            sentences.extend(
                basis::in_words(letter, divisors, free).map(|sum| format!("A class is {sum}.")),
            );
            return sentences.join(" ");
        }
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
        if let Ok(charges) = self.ambient() {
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
