//! A box of classes, as written in `--box=lo:hi,...,mod<n>`.

use super::error::{count, quote};
use super::rows::{MAX_COORDINATE, beyond_limit};
use std::fmt;
use std::str::FromStr;

/// The classes whose free coordinates lie in given ranges, with every torsion residue.
///
/// There is at least one range, none is empty, and their ends are coordinates of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassBox {
    bounds: Vec<(i64, i64)>,
    torsion: Vec<u32>,
}

impl ClassBox {
    /// The least and greatest value of each free coordinate.
    pub fn bounds(&self) -> &[(i64, i64)] {
        &self.bounds
    }

    /// The orders of the torsion coordinates.
    pub fn torsion(&self) -> &[u32] {
        &self.torsion
    }

    pub fn rank(&self) -> usize {
        self.bounds.len()
    }

    /// The least and greatest value of every coordinate, torsion included.
    pub fn ranges(&self) -> impl Iterator<Item = (i64, i64)> {
        let residues = self.torsion.iter().map(|&order| (0, i64::from(order) - 1));
        self.bounds.iter().copied().chain(residues)
    }

    /// The number of classes, unless it passes 2^64.
    pub fn size(&self) -> Option<u64> {
        self.ranges().try_fold(1_u64, |size, (low, high)| size.checked_mul(high.abs_diff(low) + 1))
    }

    /// Checks that the box lies in a class group of this rank and torsion.
    pub fn check_group(&self, rank: usize, torsion: &[u32]) -> Result<(), String> {
        if (self.rank(), self.torsion()) == (rank, torsion) {
            return Ok(());
        }
        let wanted = axes(vec!["lo:hi".to_owned(); rank], torsion);
        let free = count(rank, "free coordinate");
        Err(format!("--box={self} does not suit classes with {free}; write --box={wanted}"))
    }
}

fn axes(mut ranges: Vec<String>, torsion: &[u32]) -> String {
    ranges.extend(torsion.iter().map(|order| format!("mod{order}")));
    ranges.join(",")
}

impl fmt::Display for ClassBox {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ranges = self.bounds.iter().map(|(low, high)| format!("{low}:{high}"));
        formatter.write_str(&axes(ranges.collect(), &self.torsion))
    }
}

impl FromStr for ClassBox {
    type Err = String;

    fn from_str(text: &str) -> Result<ClassBox, String> {
        let (mut bounds, mut torsion) = (Vec::new(), Vec::new());
        for axis in text.replace('\u{2212}', "-").split(',').map(str::trim) {
            if let Some(order) = axis.strip_prefix("mod") {
                let order = order.trim().parse().ok().filter(|&order: &u32| order >= 2);
                torsion.push(order.ok_or(format!("{} is not mod<n> with n >= 2", quote(axis)))?);
            } else if torsion.is_empty() {
                bounds.push(range(axis)?);
            } else {
                return Err("the ranges lo:hi come before the torsion axes mod<n>".into());
            }
        }
        if bounds.is_empty() {
            return Err("a box needs at least one range lo:hi".into());
        }
        Ok(ClassBox { bounds, torsion })
    }
}

fn range(axis: &str) -> Result<(i64, i64), String> {
    let malformed = || format!("{} is neither lo:hi with two integers, nor mod<n>", quote(axis));
    let end = |text: &str| match text.trim().parse::<i64>() {
        Ok(end) if (-MAX_COORDINATE..=MAX_COORDINATE).contains(&end) => Ok(end),
        Ok(end) => Err(beyond_limit(end)),
        Err(_) => Err(malformed()),
    };
    let (low, high) = axis.split_once(':').ok_or_else(malformed)?;
    match (end(low)?, end(high)?) {
        (low, high) if low <= high => Ok((low, high)),
        (low, high) => Err(format!("the range {low}:{high} is empty; write {high}:{low}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_ranges_and_torsion() {
        let region: ClassBox = " -1:0, 3:3 ,mod2".parse().unwrap();
        assert_eq!((region.bounds(), region.torsion()), (&[(-1, 0), (3, 3)][..], &[2][..]));
        assert_eq!((region.size(), region.to_string()), (Some(4), "-1:0,3:3,mod2".into()));
        assert!(region.check_group(2, &[]).unwrap_err().ends_with("--box=lo:hi,lo:hi"));
    }

    #[test]
    fn refuses_what_is_no_box() {
        let far = "0:1000000000001";
        for text in ["", "3", "2:1", "0:1,", "mod2", "0:1,mod1", "mod2,0:1", "0:1:2", far] {
            assert!(text.parse::<ClassBox>().is_err(), "{text}");
        }
        assert_eq!(["0:1000000000000"; 2].join(",").parse::<ClassBox>().unwrap().size(), None);
    }
}
