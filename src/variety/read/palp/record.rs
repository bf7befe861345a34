//! One polytope of PALP's text: in which lattice it lies, and whether it is what the text says.

use super::line::{General, Partition, StatedCounts, Title, split_numbers};
use super::nef;
use crate::algebra::{Int, Vector};
use crate::variety::definition::Definition;
use crate::variety::hodge::hodge_numbers;
use crate::variety::polytope::{Lattice, MAX_POINTS, Reflexive};
use crate::variety::read::matrix::{self, has_few_divisors, may_be_mirror};
use crate::variety::weight_system::weight_system_rays;

pub struct Matrix {
    pub title: Title,
    pub rows: Vec<Vector>,
}

impl Matrix {
    fn lattice(&self) -> Option<Lattice> {
        if let Title::Points(_, lattice) = self.title { Some(lattice) } else { None }
    }
}

#[derive(Default)]
pub struct PalpRecord {
    pub line: usize,
    general: General,
    pub matrices: Vec<Matrix>,
    /// Each with its line.
    pub partitions: Vec<(usize, Partition)>,
}

impl PalpRecord {
    pub fn of_line(line: usize, general: General) -> PalpRecord {
        PalpRecord { line, general, ..PalpRecord::default() }
    }

    pub fn of_matrix(line: usize, counts: StatedCounts, matrix: Matrix) -> PalpRecord {
        let general = General { counts, ..General::default() };
        PalpRecord { line, general, matrices: vec![matrix], partitions: Vec::new() }
    }

    /// A line of numbers among weight systems that is none.
    pub fn unreadable(line: usize) -> PalpRecord {
        PalpRecord { line, ..PalpRecord::default() }
    }

    pub fn is_of_nef_x(&self) -> bool {
        self.general.has_codimension
    }

    /// Whether a matrix with this title is a further one of the same polytope. PALP prints each
    /// kind once, below the counts if it prints those.
    pub fn takes(&self, title: Title) -> bool {
        let is_output = match self.matrices.first() {
            Some(first) => first.title != Title::None,
            None => !self.general.counts.is_empty(),
        };
        let is_new = title == Title::Other || self.matrices.iter().all(|own| own.title != title);
        title != Title::None && is_output && is_new
    }

    /// The hypersurface, or the complete intersection whose degrees the line gives.
    pub fn define(&self, chosen: Option<Lattice>) -> Result<Definition, String> {
        let General { weights, degrees, counts, has_more, .. } = &self.general;
        let first = self.matrices.iter().find(|matrix| matrix.title != Title::Other);
        let definition = match (degrees, first) {
            (Some(degrees), _) if degrees.len() > 1 && self.general.quotients.is_empty() => {
                nef::of_degrees(weights, degrees)?
            }
            _ if self.is_of_nef_x() => {
                return Err(
                    "no nef partition is listed; of the flags of nef.x, give just -Lp".into()
                );
            }
            (Some(degrees), _)
                if weights.len() != 1 || *degrees != [weights[0].iter().cloned().sum()] =>
            {
                return Err("`d=` takes degrees that add up to that of one weight system".into());
            }
            _ if !weights.is_empty() => self.of_weights()?,
            (_, Some(first)) => self.of_points(first, chosen)?,
            _ if counts.is_empty() && self.matrices.is_empty() => {
                return Err("a weight system is a degree, then weights whose sum it is".into());
            }
            _ => return Err("neither weights nor points are given; add -v to poly.x".into()),
        };
        let unread = format!("Line {} has numbers after its weights that are not read.", self.line);
        Ok(definition.doubted(has_more.then_some(unread)))
    }

    pub fn define_partition(&self, partition: &Partition) -> Result<Definition, String> {
        let in_n = self.matrices.iter().find(|matrix| matrix.lattice() == Some(Lattice::N));
        let in_n = in_n.map(|matrix| nef::polytope(&matrix.rows)).transpose()?;
        in_n.iter().try_for_each(|(_, hull)| self.check_counts(hull))?;
        let weights =
            if self.general.quotients.is_empty() { &self.general.weights[..] } else { &[] };
        nef::of_partition(weights, in_n, partition)
    }

    fn of_weights(&self) -> Result<Definition, String> {
        let quotient = |text: &String| {
            let (order, phases) = text.split_once(':')?;
            Some((order.trim().parse().ok()?, split_numbers(phases).0))
        };
        let quotients = self.general.quotients.iter().map(quotient).collect::<Option<Vec<_>>>();
        let quotients = quotients.ok_or("a quotient is written as /Z5: 0 1 2 3 4")?;
        let rays = weight_system_rays(&self.general.weights, &quotients)?;
        if self.general.counts.is_empty() {
            return Definition::hypersurface(&rays);
        }
        // With `poly.x -D`, the weights are those of the polytope in N.
        let in_n = Reflexive::new(&rays)?;
        match self.check(&in_n) {
            Ok(()) => Definition::hypersurface(&rays),
            Err(_) if self.check(&in_n.dual()).is_ok() => {
                let mirror = Definition::hypersurface(&in_n.dual().rays(&[])?)?;
                Ok(mirror
                    .read_as("By the numbers of points, it is the mirror of the weights' own."))
            }
            Err(cause) => Err(cause),
        }
    }

    /// A title or the numbers of points say where the points lie. Without them PALP takes M.
    fn of_points(&self, first: &Matrix, chosen: Option<Lattice>) -> Result<Definition, String> {
        let hull = Reflexive::read(&first.rows)?;
        let (lattice, doubt) = match first.lattice() {
            Some(lattice) => (self.check(&in_n(&hull, lattice)).map(|()| lattice)?, None),
            None if !self.general.counts.is_empty() => match self.check(&hull.dual()) {
                Ok(()) => (Lattice::M, None),
                Err(cause) => (self.check(&hull).map(|()| Lattice::N).map_err(|_| cause)?, None),
            },
            None if chosen.is_some() || !has_few_divisors(&hull) => (Lattice::M, None),
            None if has_few_divisors(&hull.dual()) => (Lattice::M, Some(may_be_mirror(Lattice::M))),
            None => (Lattice::N, Some(may_be_mirror(Lattice::N))),
        };
        Ok(matrix::polytope(&first.rows, chosen.unwrap_or(lattice))?.doubted(doubt))
    }

    fn check_counts(&self, rays: &Reflexive) -> Result<(), String> {
        agree("M:", &self.general.counts.in_m, || counts(&rays.dual()))?;
        agree("N:", &self.general.counts.in_n, || counts(rays))
    }

    /// Holds the polytope of the rays against all that the record states.
    fn check(&self, rays: &Reflexive) -> Result<(), String> {
        self.check_counts(rays)?;
        agree("H:", &self.general.counts.hodge, || hodge_numbers(rays, MAX_POINTS))?;
        let is_own = |at: &usize| *at == 0 && self.general.weights.is_empty();
        for (_, matrix) in self.matrices.iter().enumerate().filter(|(at, _)| !is_own(at)) {
            let Some(lattice) = matrix.lattice() else { continue };
            let other = in_n(&Reflexive::read(&matrix.rows)?, lattice);
            if counts(&other) != counts(rays) || counts(&other.dual()) != counts(&rays.dual()) {
                return Err("the matrices below this line are not all of one polytope".into());
            }
        }
        Ok(())
    }
}

fn in_n(hull: &Reflexive, lattice: Lattice) -> Reflexive {
    if lattice == Lattice::N { hull.clone() } else { hull.dual() }
}

/// The numbers of lattice points and of vertices, unless the points are too many to list.
fn counts(polytope: &Reflexive) -> Option<Vec<usize>> {
    Some(vec![polytope.points()?.len(), polytope.vertices().len()])
}

/// Compares stated numbers with the polytope's own, as far as both are known.
fn agree(
    key: &str,
    stated: &[Int],
    own: impl FnOnce() -> Option<Vec<usize>>,
) -> Result<(), String> {
    let Some(own) = (!stated.is_empty()).then(own).flatten() else { return Ok(()) };
    if stated.iter().zip(&own).all(|(stated, &own)| *stated == own.into()) {
        return Ok(());
    }
    let spell = |numbers: Vec<String>| numbers.join(if key == "H:" { "," } else { " " });
    Err(format!(
        "the file states {key}{}, but the polytope has {key}{}",
        spell(stated.iter().map(Int::to_string).collect()),
        spell(own.iter().map(usize::to_string).collect())
    ))
}
