//! What a geometry file says, checked key by key.

use super::claim::Claim;
use super::error::{Fault, require};
use super::limits::{self, MAX_ENTRIES};
use super::ring::Ring;
use super::{expression, schema};
use crate::algebra::combinatorics::factorial;
use crate::algebra::{
    ClassGroup, Cone, Int, MAX_DEGREE, Monomial, Period, Polynomial, Quasipolynomial, Rational,
    Vector, vector,
};
use crate::certify::derived::asserted_face;
use crate::model::Face;
use crate::table::{MAX_COORDINATE, MAX_WIDTH, default_names};
use crate::variety::{Charges, Definition, Shape};
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct Description {
    pub name: Option<String>,
    pub frame: Frame,
    pub calabi_yau: Option<bool>,
    pub fano_type: bool,
    pub complete: Option<bool>,
    pub definition: Option<Definition>,
    pub cox: Option<Ring>,
    /// The nef cones of the variety and its small modifications.
    pub models: Vec<Claim>,
    pub exceptional: Option<Vec<Vector>>,
    pub faces: Vec<Face>,
    pub effective: Option<Cone>,
    pub chambers: Vec<Claim>,
    pub symmetries: Vec<Vec<Vector>>,
}

/// The class group and the dimension, which all other keys must suit.
#[derive(Clone, Debug)]
pub struct Frame {
    pub group: ClassGroup,
    pub torsion: Vec<u32>,
    pub variables: Vec<String>,
    pub dimension: usize,
}

/// Reads each entry of a list, under its own key.
fn each<T, U>(
    key: &str,
    entries: &[T],
    mut read: impl FnMut(&str, usize, &T) -> Result<U, Fault>,
) -> Result<Vec<U>, Fault> {
    require(entries.len() <= MAX_ENTRIES, key, format!("has more than {MAX_ENTRIES} entries"))?;
    (0..).zip(entries).map(|(at, entry)| read(&format!("{key}[{at}]"), at, entry)).collect()
}

/// Reads a key that may be absent.
fn optional<T, U>(
    (parent, key): (&str, &str),
    entry: &Option<T>,
    read: impl FnOnce(&str, &T) -> Result<U, Fault>,
) -> Result<Option<U>, Fault> {
    let key = format!("{parent}.{key}");
    entry.as_ref().map(|entry| read(key.trim_start_matches('.'), entry)).transpose()
}

impl Description {
    /// Whether it has all the keys of one of the ways to derive a model.
    pub fn determines_h0(&self) -> bool {
        let is_whole = |claim: &Claim| claim.cone.is_some() && claim.formula.is_some();
        self.cox.is_some() || !self.models.is_empty() && self.models.iter().all(is_whole)
    }

    /// The definition, or else that of the toric variety whose Cox ring is given.
    pub fn any_definition(&self) -> Option<Definition> {
        self.definition.clone().or_else(|| {
            let ring = self.cox.as_ref().filter(|ring| ring.relations.is_empty())?;
            let charges = Charges::from_degrees(&self.frame.torsion, &ring.generators).ok()?;
            Definition::new(Shape::Toric(charges)).ok()
        })
    }

    /// The keys of a file, which must suit the variety that it defines.
    pub fn new(file: schema::File, definition: Option<Definition>) -> Result<Description, Fault> {
        let frame = Frame::new(&file, definition.as_ref())?;
        let is_calabi_yau = definition.as_ref().map(Definition::is_calabi_yau);
        let agrees = is_calabi_yau.zip(file.calabi_yau).is_none_or(|(own, said)| own == said);
        require(agrees, "calabi_yau", "the degrees of the variety say the opposite")?;
        let file = schema::File { calabi_yau: is_calabi_yau.or(file.calabi_yau), ..file };
        let is_wide = frame.group.width() > MAX_WIDTH;
        let has_claims =
            file.cox.is_some() || file.exceptional.is_some() || file.effective.is_some();
        let claims =
            file.models.len() + file.faces.len() + file.chambers.len() + file.symmetries.len();
        let cause =
            format!("with more than {MAX_WIDTH} coordinates, a file can only define a variety");
        require(!is_wide || !has_claims && claims == 0, "", cause)?;
        let toric = match definition.as_ref().map(|definition| &definition.shape) {
            Some(Shape::Toric(charges))
                if !is_wide && limits::can_list_bases(charges.degrees.len(), frame.group.rank) =>
            {
                let ring = Ring::checked(
                    &frame.group,
                    frame.dimension,
                    charges.degrees.clone(),
                    Vec::new(),
                );
                Some(ring.map_err(|fault| Fault::new("toric", fault.cause))?)
            }
            _ => None,
        };
        let is_both = file.fano_type && file.calabi_yau == Some(true);
        require(!is_both, "fano_type", "a Calabi-Yau variety is not of Fano type")?;
        let has_c2 = file.calabi_yau == Some(true) && frame.dimension == 3;
        let ring = |_: &str, cox: &schema::Cox| {
            let generators = frame.classes("cox.generators", &cox.generators)?;
            let relations = frame.classes("cox.relations", &cox.relations)?;
            Ring::checked(&frame.group, frame.dimension, generators, relations)
        };
        Ok(Description {
            cox: optional(("", "cox"), &file.cox, ring)?.or(toric),
            models: each("models", &file.models, |key, at, model| {
                frame.small_model(key, at, model, has_c2)
            })?,
            exceptional: optional(("", "exceptional"), &file.exceptional, |key, classes| {
                frame.exceptional(key, classes)
            })?,
            faces: each("faces", &file.faces, |key, _, face| frame.face(key, face))?,
            effective: optional(("", "effective"), &file.effective, |key, rays| {
                frame.solid_cone(key, rays)
            })?,
            chambers: each("chambers", &file.chambers, |key, at, chamber| {
                frame.chamber(key, at, chamber)
            })?,
            symmetries: each("symmetries", &file.symmetries, |key, _, images| {
                let change = super::basis::Change::new(&frame.group, images);
                change.map(|change| change.map.images).map_err(|cause| Fault::new(key, cause))
            })?,
            name: file.name,
            calabi_yau: file.calabi_yau,
            fano_type: file.fano_type,
            complete: file.complete,
            definition,
            frame,
        })
    }
}

/// The number of free coordinates, by the first key that shows it.
fn rank_of(file: &schema::File) -> Option<usize> {
    let lists = file.cox.iter().map(|cox| &cox.generators).chain(&file.exceptional);
    let classes = lists.chain(&file.symmetries).flatten();
    let cones = file.models.iter().flat_map(|model| &model.nef).chain(&file.effective);
    let rays = cones.chain(file.chambers.iter().map(|chamber| &chamber.rays)).flatten();
    let forms = file.models.iter().flat_map(|model| &model.c2);
    (file.variables.iter().map(Vec::len))
        .chain(rays.chain(forms).map(Vec::len))
        .chain(classes.map(|class| class.len().saturating_sub(file.torsion.len())))
        .next()
}

impl Frame {
    fn new(file: &schema::File, definition: Option<&Definition>) -> Result<Frame, Fault> {
        let dimension = definition.map(Definition::dimension).or(file.dimension);
        let dimension = dimension.ok_or(Fault::new("", "missing field `dimension`"))?;
        let is_stated = file.dimension.is_none_or(|said| said == dimension);
        require(is_stated, "dimension", format!("the variety has dimension {dimension}"))?;
        let own = definition.map(Definition::group);
        let orders = |group: &ClassGroup| {
            group.torsion.iter().filter_map(|n| n.to_i64()?.try_into().ok()).collect()
        };
        let torsion: Vec<u32> = own.as_ref().map_or(file.torsion.clone(), orders);
        let is_stated = file.torsion.is_empty() || file.torsion == torsion;
        require(is_stated, "torsion", format!("the variety has the torsion {torsion:?}"))?;
        let in_range = (1..=MAX_DEGREE).contains(&dimension);
        require(in_range, "dimension", format!("must lie between 1 and {MAX_DEGREE}"))?;
        require(torsion.iter().all(|&order| order >= 2), "torsion", "an order must be at least 2")?;
        let rank = own.map(|group| group.rank).or(rank_of(file)).ok_or(Fault::new(
            "",
            "no key shows the rank of the class group; give `cox`, `models`, `chambers`, \
             `exceptional` or `variables`",
        ))?;
        let limits = format!(
            "a class needs at least 1 free coordinate and at most {MAX_WIDTH} coordinates; \
             here it has {rank} free and {} of torsion",
            torsion.len()
        );
        let fits = definition.is_some() || rank + torsion.len() <= MAX_WIDTH;
        require(rank >= 1 && fits, "", limits)?;
        let group = ClassGroup::new(rank, &torsion);
        let is_listed = Period::generated_by(&ClassGroup::new(0, &torsion), &[]).is_some();
        require(is_listed, "torsion", "the torsion subgroup is too large")?;
        let is_named = file.variables.as_ref().is_none_or(|names| names.len() == rank);
        require(
            is_named,
            "variables",
            format!("needs one name for each of the {rank} free coordinates"),
        )?;
        let mut variables = default_names(rank, &torsion);
        for (at, name) in file.variables.iter().flatten().enumerate() {
            let is_word = name.starts_with(char::is_alphabetic)
                && name.chars().all(expression::is_name_character);
            let is_cohomology = name.strip_prefix('h').is_some_and(|n| n.parse::<u8>().is_ok());
            let is_taken = is_cohomology
                || ["mod", "floor", "chi"].contains(&name.as_str())
                || name.contains("_mod")
                || variables[..at].contains(name);
            let key = format!("variables[{at}]");
            require(is_word, &key, "a name is a letter, then letters, digits or `_`")?;
            require(!is_taken, &key, format!("\"{name}\" is repeated or reserved"))?;
            variables[at] = name.clone();
        }
        Ok(Frame { group, torsion, variables, dimension })
    }

    fn vector(&self, key: &str, entries: &Vector, length: usize) -> Result<Vector, Fault> {
        let (rank, given) = (self.group.rank, entries.len());
        let kinds = match length - rank {
            0 if self.torsion.is_empty() => String::new(),
            0 => " (the free ones alone)".to_owned(),
            residues => format!(" ({rank} free, then {residues} of torsion)"),
        };
        require(given == length, key, format!("has {given} coordinates, not {length}{kinds}"))?;
        let is_modest = entries.iter().all(|entry| entry.abs() <= MAX_COORDINATE.into());
        require(is_modest, key, format!("a coordinate is beyond ±{MAX_COORDINATE}"))?;
        Ok(self.group.reduce(entries.clone()))
    }

    fn nonzero(&self, key: &str, entries: &[Vector], length: usize) -> Result<Vec<Vector>, Fault> {
        each(key, entries, |key, _, entry| {
            let entry = self.vector(key, entry, length)?;
            let is_trivial = vector::is_zero(&entry[..self.group.rank]);
            require(!is_trivial, key, "its free coordinates are all zero").map(|()| entry)
        })
    }

    fn classes(&self, key: &str, classes: &[Vector]) -> Result<Vec<Vector>, Fault> {
        self.nonzero(key, classes, self.group.width())
    }

    fn exceptional(&self, key: &str, classes: &[Vector]) -> Result<Vec<Vector>, Fault> {
        let distinct: BTreeSet<Vector> = self.classes(key, classes)?.into_iter().collect();
        require(distinct.len() == classes.len(), key, "lists a class twice")?;
        Ok(distinct.into_iter().collect())
    }

    fn cone(&self, key: &str, rays: &[Vector]) -> Result<Cone, Fault> {
        let rank = self.group.rank;
        let rays = self.nonzero(key, rays, rank)?;
        require(
            limits::can_find_facets(rays.len(), rank),
            key,
            "has too many rays for a cone of this rank",
        )?;
        require(!rays.is_empty(), key, "lists no ray")?;
        let cone = Cone::from_rays(rank, rays);
        require(cone.is_pointed(), key, "the cone holds a whole line").map(|()| cone)
    }

    fn solid_cone(&self, key: &str, rays: &[Vector]) -> Result<Cone, Fault> {
        let (cone, rank) = (self.cone(key, rays)?, self.group.rank);
        let flat = format!("the rays span {} of the {rank} dimensions", cone.dimension());
        require(cone.is_full_dimensional(), key, flat).map(|()| cone)
    }

    fn formula(
        &self,
        key: &str,
        written: &schema::StatedFormula,
    ) -> Result<Quasipolynomial, Fault> {
        let formula = match written {
            schema::StatedFormula::Expression(text) => {
                expression::parse(text, &self.variables, &self.group)
                    .map_err(|cause| Fault::new(key, cause))?
            }
            schema::StatedFormula::Terms(terms) => {
                let (given, rank) = (terms.variables(), self.group.rank);
                require(given == rank, key, format!("a term has {given} exponents, not {rank}"))?;
                Quasipolynomial::polynomial(&self.group, terms.clone())
            }
        };
        let is_modest =
            limits::can_list(formula.period().index(), self.group.rank, formula.degree());
        require(is_modest, key, "has too many cosets for its degree").map(|()| formula)
    }

    /// A formula for the big classes of a chamber.
    fn big_formula(
        &self,
        key: &str,
        written: &schema::StatedFormula,
    ) -> Result<Quasipolynomial, Fault> {
        let (formula, dimension) = (self.formula(key, written)?, self.dimension);
        let degree = format!("has degree {}, and the dimension is {dimension}", formula.degree());
        require(formula.degree() == dimension, key, degree)?;
        let top = formula.pieces()[0].homogeneous_part(dimension);
        let is_steady =
            formula.pieces().iter().all(|piece| piece.homogeneous_part(dimension) == top);
        require(is_steady, key, "its terms of top degree are periodic").map(|()| formula)
    }

    fn volume(&self, key: &str, written: &schema::StatedFormula) -> Result<Polynomial, Fault> {
        let volume = self.big_formula(key, written)?;
        let top = volume.pieces()[0].homogeneous_part(self.dimension);
        let is_form = volume.pieces().iter().all(|piece| *piece == top);
        require(is_form, key, format!("all terms must have degree {}", self.dimension))?;
        Ok(top)
    }

    /// The volume `D^d`, from numbers keyed by `d` variables in any order.
    fn intersection_form(
        &self,
        key: &str,
        numbers: &BTreeMap<String, schema::StatedFormula>,
    ) -> Result<Polynomial, Fault> {
        let (rank, dimension) = (self.group.rank, self.dimension);
        let names = &self.variables[..rank];
        let mut values = BTreeMap::new();
        for (words, written) in numbers {
            let axis = |word| names.iter().position(|name| name == word);
            let axes: Option<Vec<usize>> = words.split_whitespace().map(axis).collect();
            let axes = axes.filter(|axes| axes.len() == dimension).ok_or_else(|| {
                let names = names.join(", ");
                Fault::new(key, format!("\"{words}\" is not a list of {dimension} of {names}"))
            })?;
            let value = expression::constant(&self.formula(key, written)?)
                .ok_or_else(|| Fault::new(key, format!("\"{words}\" is not given a number")))?;
            let monomial =
                axes.into_iter().map(Monomial::variable).fold(Monomial::ONE, Monomial::times);
            let agrees = values.insert(monomial, value.clone()).is_none_or(|old| old == value);
            require(agrees, key, format!("\"{words}\" has another value in another order"))?;
        }
        let term = |(monomial, value): (Monomial, Rational)| {
            let repeats: Int = (0..rank).map(|axis| factorial(monomial.exponent(axis))).product();
            (monomial, value * (factorial(dimension) / repeats))
        };
        let volume =
            Polynomial::from_terms(rank, &values.into_iter().map(term).collect::<Vec<_>>());
        require(!volume.is_zero(), key, "all the numbers are zero").map(|()| volume)
    }

    fn small_model(
        &self,
        key: &str,
        position: usize,
        model: &schema::SmallModel,
        has_c2: bool,
    ) -> Result<Claim, Fault> {
        let cone = optional((key, "nef"), &model.nef, |key, rays| self.solid_cone(key, rays))?;
        let euler =
            optional((key, "euler"), &model.euler, |key, text| self.big_formula(key, text))?;
        let volume = optional((key, "volume"), &model.volume, |key, text| self.volume(key, text))?;
        let numbers = optional(
            (key, "intersection_numbers"),
            &model.intersection_numbers,
            |key, numbers| self.intersection_form(key, numbers),
        )?;
        let c2 = optional((key, "c2"), &model.c2, |key, form| {
            require(has_c2, key, "needs `dimension = 3` and `calabi_yau = true`")?;
            Ok(Polynomial::linear(&self.vector(key, form, self.group.rank)?))
        })?;
        let of_euler = euler.as_ref().map(|euler| euler.volume(self.dimension));
        let mut volumes: Vec<Polynomial> =
            [volume, numbers, of_euler].into_iter().flatten().collect();
        volumes.dedup();
        require(volumes.len() <= 1, key, "its keys give different intersection numbers")?;
        let volume = volumes.pop();
        let is_placed = cone.is_some() || volume.is_some();
        require(is_placed, key, "needs `nef`, `euler`, `volume` or `intersection_numbers`")?;
        let fraction = |denominator: i64| Rational::new(Int::ONE, denominator.into());
        let riemann_roch = volume.as_ref().zip(c2.as_ref()).map(|(volume, c2)| {
            let sum = &volume.scaled(&fraction(6)) + &c2.scaled(&fraction(12));
            Quasipolynomial::polynomial(&self.group, sum)
        });
        let is_consistent = euler.is_none() || riemann_roch.is_none() || euler == riemann_roch;
        require(is_consistent, key, "`euler` is not D^3/6 + c2.D/12")?;
        Ok(Claim {
            name: model.name.clone().unwrap_or(format!("X{}", position + 1)),
            exceptional: Some(Vec::new()),
            formula: euler.or(riemann_roch),
            period_index: None,
            cone,
            volume,
            c2,
        })
    }

    fn chamber(
        &self,
        key: &str,
        position: usize,
        listed: &schema::Chamber,
    ) -> Result<Claim, Fault> {
        require(listed.period_index != Some(0), key, "`period_index` must be at least 1")?;
        Ok(Claim {
            name: listed.name.clone().unwrap_or(format!("G{}", position + 1)),
            cone: Some(self.solid_cone(&format!("{key}.rays"), &listed.rays)?),
            exceptional: optional((key, "exceptional"), &listed.exceptional, |key, classes| {
                self.exceptional(key, classes)
            })?,
            period_index: listed.period_index,
            volume: optional((key, "volume"), &listed.volume, |key, text| self.volume(key, text))?,
            c2: None,
            formula: optional((key, "h0"), &listed.h0, |key, text| self.big_formula(key, text))?,
        })
    }

    fn face(&self, key: &str, face: &schema::Face) -> Result<Face, Fault> {
        let cone = self.cone(&format!("{key}.rays"), &face.rays)?;
        require(!cone.is_full_dimensional(), key, "its rays span a chamber, not a face")?;
        let formula = self.formula(&format!("{key}.h0"), &face.h0)?;
        Ok(asserted_face(cone, formula, face.closed.unwrap_or(true)))
    }
}
