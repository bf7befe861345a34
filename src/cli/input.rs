//! The flags that say how to read a table, shared by every command that takes one.

use super::{Failure, terminal};
use crate::table::{Format, Points, ReadOptions, Table};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::Path;

/// The flags for any file of classes, with values or without.
#[derive(clap::Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct PointsInput {
    /// The format of the input [default: recognised from the content]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), help_heading = HEADING)]
    input_format: Option<Format>,
    /// Which part of the file to read: an output such as o5, a sheet, a key, or a table's number
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    part: Option<String>,
    /// The columns of the coordinates, by name or by number from 1
    #[arg(long, value_name = "A,B,..", value_delimiter = ',', help_heading = HEADING)]
    columns: Vec<String>,
    /// The character between cells, or `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = separator, help_heading = HEADING)]
    separator: Option<char>,
    /// The decimal mark, `.` or `,`; the other one groups thousands
    #[arg(long, value_name = "CHAR", help_heading = HEADING)]
    decimal_mark: Option<char>,
    /// The encoding of a file that is neither UTF-8 nor UTF-16, such as windows-1251
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
}

/// The flags for a table of values.
#[derive(clap::Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct Input {
    /// The class of the first entry of a bare matrix; rows run over the first coordinate
    #[arg(long, value_name = "A,B", value_parser = class, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["columns", "h0_column"], help_heading = HEADING)]
    origin: Option<FirstClass>,
    /// How many leading columns of a table without a header are coordinates
    #[arg(long, value_name = "N", help_heading = HEADING)]
    rank: Option<usize>,
    /// The column of h0, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    h0_column: Option<String>,
    /// Names for the coordinates; one that ends in _modN is torsion of order N
    #[arg(long, value_name = "A,B,..", value_delimiter = ',', help_heading = HEADING)]
    names: Vec<String>,
    #[command(flatten)]
    text: PointsInput,
}

const HEADING: &str = "Reading the input";

/// Under this name, clap takes the coordinates for one value and not for a repeated flag.
type FirstClass = Vec<i64>;

fn class(text: &str) -> Result<FirstClass, String> {
    let coordinate =
        |part: &str| part.trim().parse().map_err(|_| format!("`{part}` is no integer"));
    text.trim_matches(['(', ')', '{', '}', '[', ']']).split(',').map(coordinate).collect()
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "expected one character, `tab` or `space`"),
    }
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = ["csv", "macaulay2", "wolfram", "python", "julia", "json", "cohomcalg"];
    PossibleValuesParser::new(names).map(|name| match name.as_str() {
        "csv" => Format::Delimited,
        "cohomcalg" => Format::CohomCalg,
        _ => Format::Literal,
    })
}

impl PointsInput {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            part: self.part.clone(),
            columns: trimmed(&self.columns),
            separator: self.separator,
            decimal_mark: self.decimal_mark,
            encoding: self.encoding.clone(),
            ..ReadOptions::default()
        }
    }

    /// Opens a list of classes for a model with these variables, and prints the reader's notices.
    pub fn open(&self, path: &Path, variables: &[String]) -> Result<Points, Failure> {
        let points = Points::open(path, variables, &self.options())?;
        points.notices().iter().for_each(terminal::warn);
        Ok(points)
    }
}

impl Input {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            origin: self.origin.clone(),
            rank: self.rank,
            h0_column: self.h0_column.clone(),
            names: trimmed(&self.names),
            ..self.text.options()
        }
    }

    /// Reads one or more files as one table, and prints the reader's notices.
    pub fn read_merged(&self, paths: &[impl AsRef<Path>]) -> Result<Table, Failure> {
        let options = self.options();
        let tables: Result<Vec<Table>, _> =
            paths.iter().map(|path| Table::read(path, &options)).collect();
        let table = Table::merge(tables?)?;
        table.notices().iter().for_each(terminal::warn);
        Ok(table)
    }
}

fn trimmed(names: &[String]) -> Vec<String> {
    names.iter().map(|name| name.trim().to_owned()).collect()
}
