//! Several tables as one.

use super::error::{TableError, printable};
use super::names::{names_cross, same_names};
use super::rows::{Location, Table, normalise};
use super::unsorted::Unsorted;
use crate::algebra::Int;

impl Table {
    /// The union of tables over one class group. A class with two different values is refused.
    ///
    /// Coordinates are matched by name where the names are the same, and otherwise by position.
    pub fn merge(tables: impl IntoIterator<Item = Table>) -> Result<Table, TableError> {
        let mut tables: Vec<Table> = tables.into_iter().collect();
        if tables.len() <= 1 {
            return tables.pop().ok_or_else(|| TableError::new("there is no table to merge"));
        }
        let lead = tables.iter().find(|table| table.is_named).unwrap_or(&tables[0]);
        let (mut rows, mut sources, mut notices) = (Unsorted::default(), Vec::new(), Vec::new());
        for table in &tables {
            notices.extend_from_slice(&table.notices);
            let places = table.places_of(lead, &mut notices)?;
            let mut class = Vec::new();
            for row in 0..table.len() {
                class.clear();
                class.extend(places.iter().map(|&place| table.class(row)[place]));
                let Location { source, line } = table.location(row);
                let location = Location { source: source + sources.len() as u32, line };
                let higher = table.higher(row).cloned();
                rows.push(&class, table.value(row).clone(), higher, location);
            }
            for class in table.unanswered() {
                rows.missing.extend(places.iter().map(|&place| class[place]));
            }
            sources.extend_from_slice(table.sources());
        }
        let mut merged = rows.into_table(lead.variables.clone(), lead.torsion.clone(), sources)?;
        (merged.notices, merged.is_named) = (notices, lead.is_named);
        Ok(merged)
    }

    /// The table with the top group of each row as h0 of the opposite class, if that adds a row.
    /// That is Serre duality, where the row at the origin shows that the canonical class has a section.
    pub(crate) fn with_duals(&self) -> Option<Table> {
        let top = |row: usize| self.higher(row)?.top.as_ref();
        top(self.find(&vec![0; self.variables.len()])?).filter(|own| **own == Int::ONE)?;
        let mut rows = Unsorted::default();
        for (row, (class, value)) in self.rows().enumerate() {
            rows.push(class, value.clone(), self.higher(row).cloned(), self.location(row));
            let mut dual: Vec<i64> = class.iter().map(|entry| -entry).collect();
            normalise(&mut dual, &self.torsion).ok()?;
            if let (Some(top), None) = (top(row), self.find(&dual)) {
                rows.push(&dual, top.clone(), None, self.location(row));
            }
        }
        rows.missing = self.missing.clone();
        let table =
            rows.into_table(self.variables.clone(), self.torsion.clone(), self.sources.clone());
        table.ok().filter(|table| table.len() > self.len())
    }

    /// Where this table keeps each coordinate of `lead`.
    fn places_of(&self, lead: &Table, notices: &mut Vec<String>) -> Result<Vec<usize>, TableError> {
        let same_group = |places: &Vec<usize>| {
            let order = |&place: &usize| self.torsion.get(place.checked_sub(self.rank())?);
            places[lead.rank()..].iter().map(order).eq(lead.torsion.iter().map(Some))
                && self.rank() == lead.rank()
        };
        if self.is_named
            && let Some(places) = same_names(&lead.variables, &self.variables).filter(same_group)
        {
            return Ok(places);
        }
        let file = |table: &Table| {
            table.sources.first().map_or("a table".to_owned(), |source| printable(&source.name))
        };
        let names = |table: &Table| printable(&table.variables.join(", "));
        let difference = format!(
            "{} has the coordinates ({}), but {} has ({})",
            file(self),
            names(self),
            file(lead),
            names(lead)
        );
        if (self.rank(), &self.torsion) != (lead.rank(), &lead.torsion)
            || (self.is_named && names_cross(&lead.variables, &self.variables))
        {
            return Err(TableError::new(format!("{difference}, so they cannot be merged")));
        }
        if self.is_named {
            notices.push(format!("{difference}; they were matched by position"));
        }
        Ok((0..self.variables.len()).collect())
    }
}
