//! `fit` on each of many tables.

use super::error::SurveyError;
use super::folders::Folders;
use super::inputs;
use super::work::{Job, JobError, Solved, Survey, Surveyed};
use crate::api::recipe::Recipe;
use crate::fit::FitOptions;
use crate::monitor::Monitor;
use crate::table::{ReadOptions, Table};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::{fs, io};

impl Survey {
    /// Fits each table among some files and folders. The time limit is that of one table.
    pub fn fit(
        &self,
        paths: &[PathBuf],
        reading: &ReadOptions,
        options: &FitOptions,
    ) -> Result<Surveyed, SurveyError> {
        self.fit_by(paths, reading, &Recipe { options: options.clone(), ..Recipe::default() })
    }

    pub(crate) fn fit_by(
        &self,
        paths: &[PathBuf],
        reading: &ReadOptions,
        recipe: &Recipe,
    ) -> Result<Surveyed, SurveyError> {
        let monitor = recipe.options.monitor();
        let (tables, passed_over) = inputs::list(paths, &self.folder, reading)?;
        passed_over.iter().for_each(|note| monitor.note(note));
        if tables.is_empty() {
            let cause = paths.first().map(|path| format!("{}: holds no table", path.display()));
            return Err(SurveyError::Refused(cause.unwrap_or("no table is named".into())));
        }
        let (folders, mut jobs) = (Folders::new(&self.folder, &tables)?, Vec::new());
        for path in &tables {
            let job: Box<dyn Job> = Box::new(TableJob { path, reading, recipe });
            jobs.push((job, folders.claim(path, &|_| Ok(true))?));
        }
        Ok(Surveyed { passed_over, ..self.run(&jobs, &monitor)? })
    }
}

struct TableJob<'a> {
    path: &'a Path,
    reading: &'a ReadOptions,
    recipe: &'a Recipe,
}

impl Job for TableJob<'_> {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// A pipe has none.
    fn fingerprint(&self) -> Option<String> {
        let version = env!("CARGO_PKG_VERSION");
        let settings = format!("{version} {:?} {}\n", self.reading, self.recipe.fingerprint());
        let mut hash = Sha256::new_with_prefix(settings);
        let mut file = self.path.is_file().then(|| fs::File::open(self.path))?.ok()?;
        io::copy(&mut file, &mut hash).ok()?;
        Some(format!("{:x}", hash.finalize()))
    }

    fn solve(&self, _: &Path, monitor: &Monitor) -> Result<Solved, JobError> {
        let table = Table::read(self.path, self.reading)?;
        table.notices().iter().for_each(|notice| monitor.warn(notice));
        let recipe =
            Recipe { options: self.recipe.options.watched_by(monitor), ..self.recipe.clone() };
        let model = recipe.fit(&table).map_err(|cause| SurveyError::at(self.path, cause))?;
        Ok(Solved { model, notices: table.notices().to_vec(), is_cut_short: false })
    }
}
