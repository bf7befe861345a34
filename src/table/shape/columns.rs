//! What the header and the first rows show about each column.

use super::evidence::coordinate_columns;
use crate::table::error::{NO_ROWS, TableError, count, quote};
use crate::table::header::{Role, may_hold_cohomology, names_class, role};
use crate::table::names::torsion_order;
use crate::table::options::ReadOptions;
use crate::table::syntax::split::MAX_COLUMNS;
use crate::table::value::{Kind, Row};

/// What most cells of a column hold.
#[derive(Clone, Copy, PartialEq)]
pub enum ColumnKind {
    Empty,
    Text,
    Fractions,
    Integers,
    Lists,
}

/// The columns as the header and the first rows show them.
pub struct Columns<'a> {
    header: Option<&'a [String]>,
    pub sample: &'a [Row],
    pub contents: Vec<ColumnKind>,
}

impl<'a> Columns<'a> {
    pub fn new(header: Option<&'a [String]>, sample: &'a [Row]) -> Result<Columns<'a>, TableError> {
        let width = header.map_or(sample.first().map_or(0, |row| row.cells.len()), <[_]>::len);
        if width > MAX_COLUMNS {
            let cause = format!(
                "a row has more cells than the limit of {MAX_COLUMNS}; a bare list of values needs --origin"
            );
            return Err(TableError::new(cause));
        }
        let content = |column: usize| {
            let (mut lists, mut integers, mut fractions, mut words, mut filled) = (0, 0, 0, 0, 0);
            for cell in sample.iter().filter_map(|row| row.cells.get(column)) {
                filled += usize::from(!cell.is_blank());
                match cell.kind {
                    Kind::List(_) | Kind::Pair(_) => lists += 1,
                    Kind::Invalid(_) => fractions += 1,
                    Kind::Text(_) => words += usize::from(cell.is_prose()),
                    _ => integers += 1,
                }
            }
            match lists + integers + fractions {
                _ if sample.is_empty() => ColumnKind::Integers,
                _ if filled == 0 => ColumnKind::Empty,
                numbers if words > numbers || (numbers == 0 && header.is_some()) => {
                    ColumnKind::Text
                }
                _ if lists > integers => ColumnKind::Lists,
                _ if fractions > integers => ColumnKind::Fractions,
                _ => ColumnKind::Integers,
            }
        };
        Ok(Columns { header, sample, contents: (0..width).map(content).collect() })
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| &header[column])
    }

    pub fn holding_numbers(&self) -> impl Iterator<Item = usize> {
        let has_numbers = |&column: &usize| {
            !matches!(self.contents[column], ColumnKind::Empty | ColumnKind::Text)
        };
        (0..self.contents.len()).filter(has_numbers)
    }

    pub fn with_role(&self, wanted: Role) -> Vec<usize> {
        (0..self.contents.len()).filter(|&column| role(self.name(column)) == wanted).collect()
    }

    /// The column that a user names or numbers.
    pub fn chosen(&self, choice: &str) -> Result<usize, TableError> {
        let all = || 0..self.contents.len();
        let found = all().find(|&column| self.name(column) == choice);
        let found =
            found.or_else(|| all().find(|&column| self.name(column).eq_ignore_ascii_case(choice)));
        let found = found.or_else(|| all().find(|column| choice.parse() == Ok(column + 1)));
        found.ok_or_else(|| {
            TableError::new(format!("there is no column {}; {}", quote(choice), self.describe()))
        })
    }

    pub fn all_chosen(&self, options: &ReadOptions) -> Result<Option<Vec<usize>>, TableError> {
        let chosen: Result<Vec<usize>, _> =
            options.columns.iter().map(|name| self.chosen(name)).collect();
        Ok(Some(chosen?).filter(|columns| !columns.is_empty()))
    }

    fn describe(&self) -> String {
        match self.header {
            Some(header) => {
                let names: Vec<String> = header.iter().take(24).map(|name| quote(name)).collect();
                format!("the columns are {}", names.join(", "))
            }
            None => format!("the file has {} and no header", count(self.contents.len(), "column")),
        }
    }

    pub fn named_h0(&self) -> Result<usize, TableError> {
        let mut found = self.with_role(Role::Cohomology(0));
        if found.is_empty() {
            found = self.with_role(Role::Result);
        }
        if found.is_empty() {
            // A lone `H` is more likely the hyperplane class.
            let is_values = |&column: &usize| {
                may_hold_cohomology(self.name(column))
                    && (self.contents[column] == ColumnKind::Lists
                        || (self.name(column) == "h"
                            && self.holding_numbers().last() == Some(column)))
            };
            found = self.holding_numbers().filter(is_values).collect();
        }
        let &[column] = &found[..] else {
            if self.sample.is_empty() {
                return Err(TableError::new(NO_ROWS));
            }
            let fault = if found.is_empty() { "no column is" } else { "several columns are" };
            let cause =
                format!("{fault} named h0 ({}); choose one with --h0-column", self.describe());
            return Err(TableError::new(cause));
        };
        Ok(column)
    }

    /// Whether `H1` is a divisor here, as in the header `H1,H2,h0`.
    fn is_divisor_name(&self, column: usize, h0: usize) -> bool {
        column < h0 && self.name(column).starts_with('H') && !self.name(h0).contains('H')
    }

    /// The coordinates among named columns: all that hold integers and mean nothing else.
    pub fn named_class(
        &self,
        h0: Option<usize>,
        notices: &mut Vec<String>,
    ) -> Result<Vec<usize>, TableError> {
        let after = h0.unwrap_or(usize::MAX);
        let is_free = |&column: &usize| match role(self.name(column)) {
            _ if column == after => false,
            Role::Cohomology(1..) => {
                h0.is_none_or(|h0| self.is_divisor_name(column, h0))
                    && self.name(column).starts_with('H')
            }
            role => role == Role::Other,
        };
        let is_measurement =
            |column: usize| self.contents[column] == ColumnKind::Fractions && column > after;
        let free = self.holding_numbers().filter(is_free).filter(|&column| !is_measurement(column));
        let (unnamed, mut class): (Vec<usize>, Vec<usize>) =
            free.partition(|&column| self.name(column).is_empty());
        if class.is_empty() {
            class = unnamed;
        } else if let Some(column) = unnamed.into_iter().find(|&column| class[0] < column) {
            // On the left, it holds the row numbers of pandas or R.
            notices.push(format!("ignored column {}, which has no name", column + 1));
        }
        if let Some(&list) = class.iter().find(|&&column| {
            self.contents[column] == ColumnKind::Lists && names_class(self.name(column))
        }) {
            class.retain(|&column| torsion_order(self.name(column)).is_some() && column != list);
            class.insert(0, list);
        } else {
            self.settle_lists(&mut class, after)?;
        }
        let ignored = (0..self.contents.len()).filter(|column| {
            let is_unused = matches!(role(self.name(*column)), Role::Other | Role::Bookkeeping);
            is_unused
                && *column != after
                && !class.contains(column)
                && !self.name(*column).is_empty()
        });
        let ignored: Vec<String> =
            ignored.take(24).map(|column| quote(self.name(column))).collect();
        if !ignored.is_empty() && h0.is_some() {
            let names = ignored.join(", ");
            notices
                .push(format!("did not take {names} for a coordinate; --columns overrides this"));
        }
        Ok(class)
    }

    /// A class is one list or several numbers, and what stands left of h0 tells which.
    fn settle_lists(&self, class: &mut Vec<usize>, h0: usize) -> Result<(), TableError> {
        let is_free = |column: &usize| torsion_order(self.name(*column)).is_none();
        let is_list = |column: &usize| self.contents[*column] == ColumnKind::Lists;
        let free: Vec<usize> = class.iter().copied().filter(is_free).collect();
        if free.len() < 2 || !free.iter().any(is_list) {
            return Ok(());
        }
        let left: Vec<usize> = free.iter().copied().filter(|&column| column < h0).collect();
        match left[..] {
            [list] if is_list(&list) => class.retain(|column| *column == list || !is_free(column)),
            [_, _, ..] if !left.iter().any(is_list) => class.retain(|column| !is_list(column)),
            _ => {
                let cause = format!(
                    "it is open which columns hold the class ({}); choose with --columns",
                    self.describe()
                );
                return Err(TableError::new(cause));
            }
        }
        Ok(())
    }

    /// Text without a header is a remark, unless it may be a number with something stuck to it.
    fn pass_over_text(&self, notices: &mut Vec<String>) -> Result<(), TableError> {
        let last = self.holding_numbers().last();
        for column in
            (0..self.contents.len()).filter(|&column| self.contents[column] == ColumnKind::Text)
        {
            let cells = || self.sample.iter().filter_map(|row| row.cells.get(column));
            let is_number = |text: &str| match Some(column) > last {
                true => text.contains(|c: char| c.is_ascii_digit()),
                false => text
                    .trim_start_matches(|c: char| !c.is_alphanumeric())
                    .starts_with(|c: char| c.is_ascii_digit()),
            };
            let mut numbers = cells().filter(|cell| cell.text().is_some_and(is_number));
            if let Some(first) =
                numbers.next().filter(|_| 2 * (numbers.count() + 1) > cells().count())
            {
                let advice =
                    "if that column is a remark, choose the others with --columns and --h0-column";
                return Err(first.refusal(&format!("column {}", column + 1)).and(advice));
            }
            notices.push(format!("ignored column {}, which holds text", column + 1));
        }
        Ok(())
    }

    /// The coordinates and the cohomology among columns without names.
    pub fn unnamed(
        &self,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<[Vec<usize>; 2], TableError> {
        let mut class: Vec<usize> = self.holding_numbers().collect();
        if class.len() < 2 && self.contents.len() == 2 {
            class = vec![0, 1];
        } else {
            self.pass_over_text(notices)?;
        }
        let is_list = |column: &usize| self.contents[*column] == ColumnKind::Lists;
        let lists: Vec<usize> = class.iter().copied().filter(is_list).collect();
        let stated = options.rank.or((!options.names.is_empty()).then_some(options.names.len()));
        let split = match (&lists[..], stated) {
            _ if class.len() < 2 => {
                let cause = "a row needs a class and a value; for a bare list of values, give the first class with --origin";
                return Err(TableError::at(self.sample[0].line, cause));
            }
            // Whatever stands left of a class and its cohomology only numbers the rows.
            (&[first, second], _) => return Ok([vec![first], vec![second]]),
            (&[only], _) if only == class[class.len() - 1] => class.len() - 1,
            (&[only], _) => {
                class.retain(|&column| column >= only);
                1
            }
            ([], Some(rank)) if (1..class.len()).contains(&rank) => rank,
            ([], Some(rank)) => {
                let columns = count(class.len(), "column");
                return Err(TableError::new(format!(
                    "{columns} cannot hold {} and h0",
                    count(rank, "coordinate")
                )));
            }
            ([], None) => coordinate_columns(self.sample, &class, notices)?,
            _ => {
                let cause = "a row holds several lists; choose with --columns and --h0-column";
                return Err(TableError::at(self.sample[0].line, cause));
            }
        };
        let cohomology = class.split_off(split);
        Ok([class, cohomology])
    }
}
