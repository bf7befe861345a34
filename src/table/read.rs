//! From a file to a table, with the file's name on all that the readers say.

use super::choice;
use super::error::{TableError, in_file};
use super::options::ReadOptions;
use super::rows::{Source, Table};
use super::syntax::parts::{Document, is_binary_table};
use super::syntax::source;
use sha2::{Digest, Sha256};
use std::path::Path;

/// Smaller inputs are not worth waking a second thread to hash them.
const PARALLEL_BYTES: usize = 1 << 20;

impl Table {
    /// Reads a table from a file, or from standard input if the path is `-`.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Table, TableError> {
        let name = source::display_name(path.as_ref());
        let read = || {
            let (stream, size) = source::open(path.as_ref())?;
            source::read_all(stream, size)
        };
        Table::parse(&name, &read().map_err(|error| error.in_file(&name))?, options)
    }

    /// Reads a table from the bytes of a file. The name appears in messages only.
    ///
    /// ```
    /// use moriscope::{ReadOptions, Table};
    /// let text = "new HashTable from {(0,0) => {1,0,0}, (1,0) => {2,0,0}, (1,1) => null}";
    /// let table = Table::parse("f0.m2", text.as_bytes(), &ReadOptions::default())?;
    /// assert_eq!((table.rank(), table.len()), (2, 2));
    /// assert_eq!(table.notices(), ["f0.m2: skipped 1 row whose value is missing (line 1)"]);
    /// # Ok::<(), moriscope::TableError>(())
    /// ```
    pub fn parse(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Table, TableError> {
        let digest = || format!("{:x}", Sha256::digest(bytes));
        let rows = || table_in(bytes, options);
        let (table, sha256) = if bytes.len() < PARALLEL_BYTES {
            (rows(), digest())
        } else {
            rayon::join(rows, digest)
        };
        let mut table = table.map_err(|error| error.in_file(name))?;
        if options.encoding.is_none()
            && !is_binary_table(bytes)
            && table.variables.iter().any(|name| source::is_guessed(name, bytes))
        {
            let notice = "read the names as Windows-1252; --encoding names another code page";
            table.notices.push(notice.into());
        }
        let file = Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy());
        table.sources = vec![Source { name: file.into(), sha256 }];
        table.notices = in_file(&table.notices, name);
        Ok(table)
    }
}

fn table_in(bytes: &[u8], options: &ReadOptions) -> Result<Table, TableError> {
    let Document { parts, foreign_error } = Document::open(bytes, options)?;
    match (choice::table(&parts, options), foreign_error) {
        (outcome, None) => outcome,
        // Numbers in a message may pass for a row.
        (Ok(table), Some(foreign)) if table.locations.iter().any(|at| at.line == foreign.line) => {
            Err(foreign.refusal())
        }
        (Ok(mut table), Some(foreign)) => {
            table.notices.push(foreign.notice());
            Ok(table)
        }
        (Err(ours), Some(foreign)) => Err(foreign.explain(&ours)),
    }
}
