//! Working through the jobs of a survey, and skipping those that are done.

use super::entry::Entry;
use super::{folders, summary};
use crate::cli::progress::Ticker;
use crate::cli::results::{Destination, MODEL};
use crate::cli::{Failure, terminal};
use crate::model::Model;
use crate::report::REPORT;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fs, io, thread};

/// As much as a main thread has, so that a job fares here as it does alone.
const STACK_BYTES: usize = 8 << 20;

/// One table, or one variety.
pub trait Job: Sync {
    /// Its file, from which its folder gets its name. An entry of a list has one beside the list.
    fn path(&self) -> PathBuf;

    /// What the summary calls it.
    fn name(&self) -> String {
        self.path().display().to_string()
    }

    /// A hash of all that shapes its result, if that is known.
    fn fingerprint(&self) -> Option<String>;

    fn solve(&self, folder: &Path) -> Result<Solved, Failure>;
}

pub struct Solved {
    pub model: Model,
    /// What the summary says beside the model's warnings.
    pub notices: Vec<String>,
    /// Whether the same command would get further.
    pub is_interrupted: bool,
}

pub struct Survey {
    pub destination: Destination,
    /// Whether jobs that are done are done again.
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
    pub fn run(&self, jobs: &[impl Job]) -> Result<ExitCode, Failure> {
        let out = &self.destination.out;
        fs::create_dir_all(out).map_err(|cause| Failure::at(out, cause))?;
        let folders = folders::claim(out, &jobs.iter().map(Job::path).collect::<Vec<_>>())?;
        let Tally { fitted, skipped, failed } = self.work_through(jobs, &folders)?;
        let overview = summary::write(std::slice::from_ref(out), out)?;
        let tally = format!("Fitted {fitted}, skipped {skipped} as done before, failed {failed}.");
        terminal::conclude(format_args!("{tally}\n{overview}"), failed == 0)
    }

    /// Each job has a thread to itself. In rayon's pool a waiting fit would take up another
    /// job, whose time would then count against its limit.
    fn work_through(&self, jobs: &[impl Job], folders: &[PathBuf]) -> io::Result<Tally> {
        let (next, (sender, outcomes)) = (&AtomicUsize::new(0), mpsc::channel());
        thread::scope(|scope| {
            for sender in std::iter::repeat_n(sender, rayon::current_num_threads().min(jobs.len()))
            {
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    let mut mine = indices.take_while(|&index| index < jobs.len());
                    mine.try_for_each(|index| {
                        sender.send(self.visit(&jobs[index], &folders[index]))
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
                        terminal::fail(failure);
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(tally),
                }
                let done = tally.fitted + tally.skipped + tally.failed;
                ticker.tick(|| format!("{done} of {} done, {} failed", jobs.len(), tally.failed));
            }
        })
    }

    fn visit(&self, job: &impl Job, folder: &Path) -> Result<Outcome, Failure> {
        let fingerprint = job.fingerprint();
        if !self.force && fingerprint.is_some() && self.done_with(folder) == fingerprint {
            return Ok(Outcome::Skipped);
        }
        let attempt = panic::catch_unwind(AssertUnwindSafe(|| self.solve(job, folder)));
        let crash = |_| Err(Failure::at(&job.path(), "internal error; please report it"));
        match attempt.unwrap_or_else(crash) {
            Ok(Solved { model, notices, is_interrupted }) => {
                let fingerprint = fingerprint.filter(|_| !is_interrupted);
                Entry::fitted(job.name(), fingerprint, &model, &notices).save(folder)?;
                Ok(Outcome::Fitted)
            }
            Err(failure) => Entry::failed(job.name(), &failure).save(folder).and(Err(failure)),
        }
    }

    fn solve(&self, job: &impl Job, folder: &Path) -> Result<Solved, Failure> {
        let solved = job.solve(folder)?;
        // Killed from here on, the folder must not pass for done with the earlier input.
        Entry::remove(folder)?;
        Destination { out: folder.to_owned(), ..self.destination }.save(&solved.model)?;
        Ok(solved)
    }

    /// The fingerprint of the results in a folder, if all that are wanted are there.
    fn done_with(&self, folder: &Path) -> Option<String> {
        let has = |name| folder.join(name).is_file();
        let is_whole = has(MODEL) && (self.destination.no_report || has(REPORT));
        Entry::load(folder)?.fingerprint.filter(|_| is_whole)
    }
}
