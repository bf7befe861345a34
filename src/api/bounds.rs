//! The box of classes that a caller allows.

use crate::probe::ProbeError;
use crate::table::{MAX_COORDINATE, Table};

/// The least and greatest value of every coordinate of a table, torsion included.
pub fn ranges(table: &Table, bounds: &[(i64, i64)]) -> Result<Vec<(i64, i64)>, ProbeError> {
    let refuse = |cause: String| Err(ProbeError::Refused(cause));
    if bounds.len() != table.rank() {
        let (rank, given) = (table.rank(), bounds.len());
        return refuse(format!(
            "the box needs a range for each free coordinate: {rank}, not {given}"
        ));
    }
    for &(low, high) in bounds {
        if low > high {
            return refuse(format!("the range from {low} to {high} is empty"));
        }
        if low < -MAX_COORDINATE || high > MAX_COORDINATE {
            return refuse(format!("the range from {low} to {high} is beyond the limit of 10^12"));
        }
    }
    let residues = table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
    Ok(bounds.iter().copied().chain(residues).collect())
}
