//! `fit` on each of many tables.

use super::inputs;
use super::work::{Job, Solved, Survey};
use crate::cli::recipe::Recipe;
use crate::cli::{Failure, terminal};
use crate::table::{ReadOptions, Table};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

struct TableJob<'a> {
    path: PathBuf,
    reading: &'a ReadOptions,
    recipe: &'a Recipe,
}

/// Fits the tables among some files and folders.
pub fn survey_tables(
    survey: &Survey,
    paths: &[PathBuf],
    reading: &ReadOptions,
    recipe: &Recipe,
) -> Result<ExitCode, Failure> {
    let tables = inputs::list(paths, &survey.destination.out, reading)?;
    survey
        .run(&tables.into_iter().map(|path| TableJob { path, reading, recipe }).collect::<Vec<_>>())
}

impl Job for TableJob<'_> {
    fn path(&self) -> PathBuf {
        self.path.clone()
    }

    /// A pipe has none.
    fn fingerprint(&self) -> Option<String> {
        let version = env!("CARGO_PKG_VERSION");
        let settings = format!("{version} {:?} {}\n", self.reading, self.recipe.fingerprint());
        let mut hash = Sha256::new_with_prefix(settings);
        let mut file = self.path.is_file().then(|| fs::File::open(&self.path))?.ok()?;
        io::copy(&mut file, &mut hash).ok()?;
        Some(format!("{:x}", hash.finalize()))
    }

    fn solve(&self, _: &Path) -> Result<Solved, Failure> {
        let table = Table::read(&self.path, self.reading)?;
        table.notices().iter().for_each(terminal::warn);
        let model = self.recipe.fit(&table).map_err(|failure| Failure::at(&self.path, failure))?;
        Ok(Solved { model, notices: table.notices().to_vec(), is_interrupted: false })
    }
}
