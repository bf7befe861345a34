//! `fit` on many tables: a folder of results for each, and one summary.
//!
//! All state is in the output folder and is replaced atomically, so any number of processes may
//! share it, and any of them may be killed.

mod entry;
mod folders;
mod inputs;
pub mod summary;

use super::progress::Ticker;
use super::recipe::Recipe;
use super::results::{Destination, MODEL};
use super::{Failure, terminal};
use crate::model::Model;
use crate::report::REPORT;
use crate::table::{ReadOptions, Table};
use entry::Entry;
use sha2::{Digest, Sha256};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fs, io, thread};

/// As much as a main thread has, so that a table fares here as it does alone.
const STACK_BYTES: usize = 8 << 20;

pub struct Survey {
    pub reading: ReadOptions,
    pub recipe: Recipe,
    pub destination: Destination,
    /// Whether tables that are done are fitted again.
    pub force: bool,
}

#[derive(Default)]
struct Tally {
    fitted: usize,
    skipped: usize,
    failed: usize,
}

enum Outcome {
    Fitted,
    Skipped,
}

impl Survey {
    pub fn run(&self, paths: &[PathBuf]) -> Result<ExitCode, Failure> {
        let out = &self.destination.out;
        let tables = inputs::list(paths, out, &self.reading)?;
        fs::create_dir_all(out).map_err(|cause| Failure::at(out, cause))?;
        let folders = folders::claim(out, &tables)?;
        let Tally { fitted, skipped, failed } = self.work_through(&tables, &folders)?;
        let overview = summary::write(std::slice::from_ref(out), out)?;
        let tally = format!("Fitted {fitted}, skipped {skipped} as done before, failed {failed}.");
        terminal::conclude(format_args!("{tally}\n{overview}"), failed == 0)
    }

    /// Each table has a thread to itself. In rayon's pool a waiting fit would take up another
    /// table, whose time would then count against its limit.
    fn work_through(&self, tables: &[PathBuf], folders: &[PathBuf]) -> io::Result<Tally> {
        let (next, (sender, outcomes)) = (&AtomicUsize::new(0), mpsc::channel());
        thread::scope(|scope| {
            for sender in
                std::iter::repeat_n(sender, rayon::current_num_threads().min(tables.len()))
            {
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    let mut mine = indices.take_while(|&index| index < tables.len());
                    mine.try_for_each(|index| {
                        sender.send(self.visit(&tables[index], &folders[index]))
                    })
                })?;
            }
            let (ticker, mut tally) = (Ticker::start(), Tally::default());
            loop {
                match outcomes.recv_timeout(Duration::from_millis(500)) {
                    Ok(Ok(Outcome::Fitted)) => tally.fitted += 1,
                    Ok(Ok(Outcome::Skipped)) => tally.skipped += 1,
                    Ok(Err(failure)) => {
                        tally.failed += 1;
                        failure.report();
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(tally),
                }
                let done = tally.fitted + tally.skipped + tally.failed;
                ticker
                    .tick(|| format!("{done} of {} tables, {} failed", tables.len(), tally.failed));
            }
        })
    }

    fn visit(&self, table: &Path, folder: &Path) -> Result<Outcome, Failure> {
        let fingerprint = self.fingerprint(table);
        if !self.force && fingerprint.is_some() && self.done_with(folder) == fingerprint {
            return Ok(Outcome::Skipped);
        }
        let attempt = panic::catch_unwind(AssertUnwindSafe(|| self.fit(table, folder)));
        match attempt
            .unwrap_or_else(|_| Err(Failure::at(table, "internal error; please report it")))
        {
            Ok((model, notices)) => {
                Entry::fitted(table, fingerprint, &model, &notices).save(folder)?;
                Ok(Outcome::Fitted)
            }
            Err(failure) => Entry::failed(table, &failure).save(folder).and(Err(failure)),
        }
    }

    /// The saved model of a table, and the reader's notices.
    fn fit(&self, path: &Path, folder: &Path) -> Result<(Model, Vec<String>), Failure> {
        let table = Table::read(path, &self.reading)?;
        table.notices().iter().for_each(terminal::warn);
        let model = self.recipe.fit(&table).map_err(|failure| Failure::at(path, failure))?;
        // Killed from here on, the folder must not pass for done with the earlier input.
        Entry::remove(folder)?;
        Destination { out: folder.to_owned(), ..self.destination }.save(&model)?;
        Ok((model, table.notices().to_vec()))
    }

    /// A hash of the version, the options and the bytes of a table. A pipe has none.
    fn fingerprint(&self, table: &Path) -> Option<String> {
        let version = env!("CARGO_PKG_VERSION");
        let settings = format!("{version} {:?} {}\n", self.reading, self.recipe.fingerprint());
        let mut hash = Sha256::new_with_prefix(settings);
        let mut file = table.is_file().then(|| fs::File::open(table))?.ok()?;
        io::copy(&mut file, &mut hash).ok()?;
        Some(format!("{:x}", hash.finalize()))
    }

    /// The fingerprint of the results in a folder, if all that are wanted are there.
    fn done_with(&self, folder: &Path) -> Option<String> {
        let has = |name| folder.join(name).is_file();
        let is_whole = has(MODEL) && (self.destination.no_report || has(REPORT));
        Entry::load(folder)?.fingerprint.filter(|_| is_whole)
    }
}
