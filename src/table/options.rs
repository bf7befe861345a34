//! What a user can say about a file when its content does not.

/// A family of file formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One row a line: CSV with any separator, aligned columns, Macaulay2's `netList`, LaTeX.
    Delimited,
    /// A value written by Macaulay2, the Wolfram Language, Python or Julia, or JSON.
    Literal,
    /// The standard output of cohomCalg.
    CohomCalg,
}

/// How to read a table. The default recognises everything from the content.
///
/// ```
/// use moriscope::{ReadOptions, Table};
/// let mut options = ReadOptions::default();
/// options.origin = Some(vec![0, 0]);
/// let table = Table::parse("p1xp1", b"{{1, 2, 3}, {2, 4, 6}}", &options)?;
/// assert_eq!((table.rank(), table.len()), (2, 6));
/// # Ok::<(), moriscope::TableError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file.
    pub format: Option<Format>,
    /// Which part of the file holds the table: an output such as `o5`, a sheet, or a key.
    pub part: Option<String>,
    /// The class of the first entry of a bare matrix of values. Rows run over the first coordinate.
    pub origin: Option<Vec<i64>>,
    /// How many leading columns of a file without a header are coordinates.
    pub rank: Option<usize>,
    /// The columns of the coordinates, by name or by number from 1.
    pub columns: Vec<String>,
    /// The column of h0, by name or by number from 1.
    pub h0_column: Option<String>,
    /// Names for the coordinates. One that ends in `_mod<n>` makes its coordinate torsion.
    pub names: Vec<String>,
    /// The ASCII character between cells. A space stands for any run of blanks.
    pub separator: Option<char>,
    /// The decimal mark, `.` or `,`. The other one then groups thousands.
    pub decimal_mark: Option<char>,
    /// The encoding of a file without a byte-order mark, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
}

impl ReadOptions {
    /// Whether the user has said that each row is a class and its values.
    pub(super) fn states_columns(&self) -> bool {
        self.rank.is_some() || self.h0_column.is_some() || !self.columns.is_empty()
    }
}
