//! Complete intersections as lists of them give them: by their degrees, with numbers to hold those
//! against.

use crate::algebra::{Int, Vector};
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};
use crate::variety::hodge::euler_number;
use std::collections::BTreeMap;

/// One record of a list.
#[derive(Clone, Default)]
pub struct ListedIntersection {
    pub degrees: Vec<Vector>,
    /// Without them, they are those of a Calabi–Yau.
    pub dimensions: Option<Vector>,
    /// Its other integers, by their keys in lower case.
    pub numbers: BTreeMap<String, Int>,
}

impl ListedIntersection {
    pub fn define(&self) -> Result<Definition, String> {
        let (configuration, rival) = self.configuration()?;
        let found = [configuration.dimensions.len(), configuration.equations.len()];
        let differs = |(key, found): (&str, usize)| {
            self.numbers.get(key).is_some_and(|stated| *stated != found.into())
        };
        if ["numps", "numpol"].into_iter().zip(found).any(differs) {
            let [rows, columns] = found;
            return Err(format!("the matrix is {rows} by {columns}, which is not NumPs by NumPol"));
        }
        let mismatch = mismatch(&configuration, &self.numbers);
        Ok(Definition::new(Shape::Intersection(configuration))?.doubted(rival).doubted(mismatch))
    }

    /// Most lists leave the dimensions out, and some have them as the first column.
    fn configuration(&self) -> Result<(Configuration, Option<String>), String> {
        if let Some(dimensions) = &self.dimensions {
            if dimensions.len() != self.degrees.len() {
                return Err("`DimPs` needs one integer for each row of `Conf`".into());
            }
            let rows = dimensions.iter().zip(&self.degrees);
            let whole: Vec<Vector> =
                rows.map(|(n, row)| [std::slice::from_ref(n), row].concat()).collect();
            return Ok((Configuration::new(&whole)?, None));
        }
        let whole = Configuration::new(&self.degrees).ok().filter(Configuration::is_calabi_yau);
        match (Configuration::calabi_yau(&self.degrees), whole) {
            (Ok(own), whole) => Ok((own, whole.map(|_| RIVAL.to_owned()))),
            (Err(_), Some(whole)) => Ok((whole, None)),
            (Err(cause), None) => Err(cause),
        }
    }
}

const RIVAL: &str = "`Conf` is read as the degrees alone. If its first column has the dimensions, \
    write the matrix as `configuration = [[...]]` in a TOML file.";

/// A doubt, if the Euler number or the Hodge numbers that a file states are not the configuration's.
/// It is no refusal, since the degrees leave one reading only.
pub fn mismatch(configuration: &Configuration, numbers: &BTreeMap<String, Int>) -> Option<String> {
    let stated = ["eta", "euler", "chi"].iter().find_map(|&key| numbers.get(key)).cloned();
    // Lists have zeros in place of the Hodge numbers of a product.
    let h11 = numbers.get("h11").filter(|&h11| *h11 != Int::ZERO && configuration.is_calabi_yau());
    let of_hodge = match (configuration.dimension(), h11, numbers.get("h21"), numbers.get("h31")) {
        (3, Some(h11), Some(h21), _) => Some(Int::from(2) * (h11 - h21)),
        (4, Some(h11), Some(h21), Some(h31)) => {
            Some(Int::from(6) * (Int::from(8) + h11 - h21 + h31))
        }
        _ => None,
    };
    let stated: Vec<Int> = stated.into_iter().chain(of_hodge).collect();
    let own = (!stated.is_empty()).then(|| euler_number(configuration))?;
    let other = stated.iter().find(|&number| *number != own)?;
    Some(format!(
        "The numbers in the file give the Euler number {other}, but this configuration has {own}. \
        Check that it is the variety that you mean."
    ))
}
