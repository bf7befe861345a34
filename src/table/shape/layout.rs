//! Which columns hold the class, h0 and the higher cohomology.

use super::columns::{ColumnKind, Columns};
use crate::table::error::{NO_ROWS, TableError, count, printable};
use crate::table::header::{Role, role};
use crate::table::names::{default_names, names_cross, same_names, torsion_order};
use crate::table::options::ReadOptions;
use crate::table::rows::check_width;
use crate::table::value::{Row, Value};

/// The meaning of the columns of a table. A column may hold a list, which counts as its items.
pub struct Layout {
    pub class: Vec<usize>,
    /// h0, then h1 and so on.
    pub cohomology: Vec<usize>,
    pub euler: Option<usize>,
    /// The names of the coordinates, in the order of `class`.
    pub names: Vec<String>,
    /// Whether they come from a header.
    pub is_named: bool,
    /// How many cells a row has.
    pub width: usize,
    /// How many of them a row must have: remarks at its end may be left off.
    required: usize,
}

impl Columns<'_> {
    fn layout(
        &self,
        class: Vec<usize>,
        cohomology: Vec<usize>,
        euler: Option<usize>,
        is_table: bool,
    ) -> Result<Layout, TableError> {
        let used = class.iter().chain(&cohomology).chain(&euler).copied();
        let required = used.chain(self.holding_numbers()).max().map_or(0, |last| last + 1);
        let width = self.contents.len();
        let mut layout = Layout {
            class,
            cohomology,
            euler,
            names: Vec::new(),
            is_named: false,
            width,
            required,
        };
        let mut rank = layout.class.len();
        if let Some(row) = self.sample.first() {
            layout.check_length(row)?;
            rank = row.scalars(&layout.class)?.len();
            if is_table {
                check_width(rank).map_err(|cause| TableError::at(row.line, cause))?;
            }
        }
        let has_name = |&column: &usize| {
            !self.name(column).is_empty() && self.contents[column] != ColumnKind::Lists
        };
        layout.is_named = rank == layout.class.len() && layout.class.iter().all(has_name);
        // Torsion columns may follow a list of the free coordinates.
        let is_kept = |column: &&usize| {
            layout.is_named || (has_name(column) && torsion_order(self.name(**column)).is_some())
        };
        let kept = layout.class.iter().rev().take_while(is_kept).count();
        layout.names = default_names(rank.saturating_sub(kept), &[]);
        layout.names.extend(
            layout.class[layout.class.len() - kept..]
                .iter()
                .map(|&column| self.name(column).to_owned()),
        );
        Ok(layout)
    }
}

impl Layout {
    pub fn of_table(
        header: Option<&[String]>,
        sample: &[Row],
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Layout, TableError> {
        if sample.is_empty() && header.is_none() {
            return Err(TableError::new(NO_ROWS));
        }
        let columns = Columns::new(header, sample)?;
        let class = columns.all_chosen(options)?;
        let h0 = options.h0_column.as_deref().map(|choice| columns.chosen(choice)).transpose()?;
        let layout = if header.is_some() {
            let h0 = h0.map_or_else(|| columns.named_h0(), Ok)?;
            let class = class.map_or_else(|| columns.named_class(Some(h0), notices), Ok)?;
            let higher = (1..).map_while(|degree| {
                columns
                    .with_role(Role::Cohomology(degree))
                    .into_iter()
                    .find(|column| !class.contains(column))
            });
            let is_h0 = role(columns.name(h0)) == Role::Cohomology(0);
            let cohomology = std::iter::once(h0).chain(higher.filter(|_| is_h0)).collect();
            let euler = columns.with_role(Role::Euler).into_iter().find(|&column| column != h0);
            columns.layout(class, cohomology, euler, true)?
        } else {
            let [class, cohomology] = match (class, h0) {
                (None, None) => columns.unnamed(options, notices)?,
                (Some(class), Some(h0)) => [class, vec![h0]],
                (None, Some(h0)) => {
                    let last = columns.holding_numbers().next() == Some(h0);
                    let others = columns
                        .holding_numbers()
                        .filter(|&column| column != h0 && (last || column < h0));
                    [others.take(options.rank.unwrap_or(usize::MAX)).collect(), vec![h0]]
                }
                (Some(class), None) => {
                    let next = columns
                        .holding_numbers()
                        .find(|column| class.iter().all(|used| used < column));
                    let h0 =
                        next.ok_or(TableError::new("choose the column of h0 with --h0-column"))?;
                    notices
                        .push(format!("read column {} as h0; --h0-column overrides this", h0 + 1));
                    [class, vec![h0]]
                }
            };
            columns.layout(class, cohomology, None, true)?
        };
        if layout.class.contains(&layout.cohomology[0]) {
            return Err(TableError::new("one column cannot hold both a coordinate and h0"));
        }

        Ok(layout)
    }

    /// The layout of a list of classes, most likely in these variables.
    pub fn of_points(
        header: Option<&[String]>,
        sample: &[Row],
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<Layout, TableError> {
        let columns = Columns::new(header, sample)?;
        let class = match (columns.all_chosen(options)?, header) {
            (Some(class), _) => class,
            (None, None) => columns.holding_numbers().collect(),
            (None, Some(_)) => {
                let is_h0 = |&h0: &usize| !variables.iter().any(|name| name == columns.name(h0));
                let h0 = columns.named_h0().ok().filter(is_h0);
                let mut class = columns.named_class(h0, &mut Vec::new())?;
                // The eighth of the coordinates a, b, c, ... is no value.
                let is_short = |&h0: &usize| {
                    columns.name(h0) == "h"
                        && columns.contents[h0] == ColumnKind::Integers
                        && class.len() + 1 == variables.len()
                };
                class.extend(h0.filter(is_short));
                // What follows h0 may be the output of `eval` itself.
                let is_variable =
                    |column: usize| variables.iter().any(|name| name == columns.name(column));
                if class.iter().filter(|&&column| is_variable(column)).count() == variables.len() {
                    class.retain(|&column| is_variable(column) || h0.is_none_or(|h0| column < h0));
                }
                class
            }
        };
        columns.layout(class, Vec::new(), None, false)
    }

    /// Puts the columns of a list of classes, which starts at a line, in the order of `variables`.
    pub fn match_variables(
        &mut self,
        variables: &[String],
        line: u32,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<(), TableError> {
        let (wanted, given) = (printable(&variables.join(", ")), printable(&self.names.join(", ")));
        if self.names.len() != variables.len() {
            let found = count(self.names.len(), "coordinate");
            let cause = format!(
                "the classes have {found}, but the model has {} ({wanted}); --columns chooses among the columns",
                variables.len()
            );
            return Err(TableError::at(line, cause));
        }
        if self.is_named && options.columns.is_empty() {
            let difference = format!("the columns are ({given}), but the model has ({wanted})");
            match same_names(variables, &self.names) {
                Some(places) => {
                    self.class = places.iter().map(|&place| self.class[place]).collect()
                }
                None if names_cross(variables, &self.names) => {
                    return Err(TableError::new(format!(
                        "{difference}; give their order with --columns"
                    )));
                }
                None => notices.push(format!("{difference}; they were matched by position")),
            }
        }
        Ok(())
    }

    /// The number of cells in a row, if each coordinate has one of its own.
    pub fn plain_width(&self) -> Option<usize> {
        (self.class.len() == self.names.len()).then_some(self.width)
    }

    /// Whether a column is read. Those beyond the width are, to see that they are empty.
    pub fn needs(&self, column: usize) -> bool {
        column >= self.width
            || self.class.contains(&column)
            || self.cohomology.contains(&column)
            || self.euler == Some(column)
    }

    fn check_length(&self, row: &Row) -> Result<(), TableError> {
        if row.cells.len() >= self.required
            && row.cells.iter().skip(self.width).all(Value::is_blank)
        {
            return Ok(());
        }
        let found = count(row.cells.len(), "cell");
        Err(TableError::at(
            row.line,
            format!("the row is ragged or truncated: it has {found}, not {}", self.width),
        ))
    }

    /// The coordinates in a row, once its length is checked.
    pub fn class_of<'a>(&self, row: &'a Row) -> Result<Vec<&'a Value>, TableError> {
        self.check_length(row)?;
        let class = row.scalars(&self.class)?;
        if class.len() != self.names.len() {
            class.iter().try_for_each(|value| value.coordinate().map(drop))?;
            let found = count(class.len(), "coordinate");
            let cause =
                format!("the row is ragged: its class has {found}, not {}", self.names.len());
            return Err(TableError::at(row.line, cause));
        }
        Ok(class)
    }
}
