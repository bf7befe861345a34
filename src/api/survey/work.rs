//! Working through the jobs of a survey, and skipping those that are done.

use super::error::SurveyError;
use super::folders::{LOCK, claimed};
use super::record::JobRecord;
use super::summary::{self, SurveySummary};
use crate::api::results::{MODEL, save_as};
use crate::model::Model;
use crate::monitor::Monitor;
use crate::report::REPORT;
use std::collections::VecDeque;
use std::error::Error;
use std::fs::{self, File, TryLockError};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{fmt, io, thread};

/// As much as a main thread has, so that a job fares here as it does alone.
const STACK_BYTES: usize = 8 << 20;
/// The pause between two looks at a job that another process has.
const PAUSE: Duration = Duration::from_millis(50);

/// A folder with the results for many tables or varieties, and their summary.
///
/// A run skips what is done with the same input and options, so it can be repeated after any
/// interruption. Several processes may work in one folder at once, and then share the work.
///
/// ```
/// use moriscope::{ProbeOptions, Survey, VarietyOptions};
///
/// let scratch = tempfile::tempdir()?;
/// let list = scratch.path().join("weights.txt");
/// std::fs::write(&list, "5 1 1 1 1 1\n6 1 1 1 1 2\n")?;
///
/// let survey = Survey::new(scratch.path().join("survey"));
/// let run = || survey.probe(&list, &VarietyOptions::default(), &ProbeOptions::default());
/// assert!(run()?.summary.rows().all(|row| row.contains(&("status", "complete"))));
/// assert_eq!(run()?.skipped, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// It gets a folder for each table or variety, `summary.csv` and `index.html`.
    pub folder: PathBuf,
    /// Whether each model gets its `report.html`, as it does by default.
    pub with_reports: bool,
    /// Whether what is done is done again.
    pub force: bool,
}

/// What one run of a survey did. It prints as the commands end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Surveyed {
    /// The tables or varieties that got a model in this run.
    pub fitted: usize,
    /// Those that an earlier run, or another process, had done.
    pub skipped: usize,
    /// Those that failed. The summary has the causes.
    pub failed: usize,
    /// Sentences on the files that were not taken for tables.
    pub passed_over: Vec<String>,
    /// All that the folder holds, from any run.
    pub summary: SurveySummary,
}

impl fmt::Display for Surveyed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Surveyed { fitted, skipped, failed, summary, .. } = self;
        writeln!(formatter, "Fitted {fitted}, skipped {skipped} as done before, failed {failed}.")?;
        write!(formatter, "{summary}")
    }
}

pub type JobError = Box<dyn Error + Send + Sync>;

/// One table, or one variety.
pub trait Job: Sync {
    /// What the summary calls it.
    fn name(&self) -> String;
    /// Of a variety, what it is, on one line.
    fn definition(&self) -> Option<String> {
        None
    }

    /// A hash of all that shapes its result, if that is known.
    fn fingerprint(&self) -> Option<String>;

    fn solve(&self, folder: &Path, monitor: &Monitor) -> Result<Solved, JobError>;
}

pub struct Solved {
    pub model: Model,
    /// What the summary says beside the model's warnings.
    pub notices: Vec<String>,
    /// Whether the same command would get further.
    pub is_cut_short: bool,
}

enum JobOutcome {
    Fitted,
    Skipped,
    /// Another process has the job, or this one was interrupted in it.
    Postponed,
}

/// What the threads of one run share.
#[derive(Default)]
struct Queue {
    /// The positions of the jobs that are left, each with whether it was looked at before.
    left: VecDeque<(usize, bool)>,
    fitted: usize,
    skipped: usize,
    failed: usize,
}

impl Survey {
    /// The survey in a folder, which need not exist yet.
    pub fn new(folder: impl Into<PathBuf>) -> Survey {
        Survey { folder: folder.into(), with_reports: true, force: false }
    }

    /// Writes the summary afresh, for the results in this folder and in those of some surveys.
    pub fn summarize(&self, surveys: &[PathBuf]) -> Result<SurveySummary, SurveyError> {
        for survey in surveys {
            if claimed(survey)?.is_empty() {
                return Err(SurveyError::at(survey, "is not the output folder of a survey"));
            }
        }
        fs::create_dir_all(&self.folder).map_err(|cause| SurveyError::at(&self.folder, cause))?;
        summary::write(&self.folder, surveys)
    }

    /// Does each job in the folder that it has claimed.
    pub(super) fn run(
        &self,
        jobs: &[(Box<dyn Job + '_>, PathBuf)],
        monitor: &Monitor,
    ) -> Result<Surveyed, SurveyError> {
        let left = (0..jobs.len()).map(|at| (at, false)).collect();
        let queue = Mutex::new(Queue { left, ..Queue::default() });
        on_threads(jobs.len(), &|| self.work_through(jobs, &queue, monitor))
            .map_err(|cause| SurveyError::Refused(format!("cannot start a thread: {cause}")))?;
        let summary = summary::write(&self.folder, &[])?;
        if monitor.is_interrupted() {
            return Err(SurveyError::Interrupted);
        }
        let Queue { fitted, skipped, failed, .. } =
            queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Surveyed { fitted, skipped, failed, passed_over: Vec::new(), summary })
    }

    fn work_through(
        &self,
        jobs: &[(Box<dyn Job + '_>, PathBuf)],
        queue: &Mutex<Queue>,
        monitor: &Monitor,
    ) {
        let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || {
            let mut queue = queue();
            let (done, failed) = (queue.fitted + queue.skipped + queue.failed, queue.failed);
            monitor.show_round(format!("{done} of {} done, {failed} failed", jobs.len()));
            queue.left.pop_front().filter(|_| !monitor.is_interrupted())
        };
        while let Some((at, was_postponed)) = next() {
            if was_postponed {
                thread::sleep(PAUSE);
            }
            let (job, folder) = &jobs[at];
            match self.visit(&**job, folder, &monitor.for_job()) {
                Ok(JobOutcome::Fitted) => queue().fitted += 1,
                Ok(JobOutcome::Skipped) => queue().skipped += 1,
                Ok(JobOutcome::Postponed) => queue().left.push_back((at, true)),
                Err(failure) => {
                    queue().failed += 1;
                    monitor.note(format_args!("error: {failure}"));
                }
            }
        }
    }

    fn visit(
        &self,
        job: &dyn Job,
        folder: &Path,
        monitor: &Monitor,
    ) -> Result<JobOutcome, JobError> {
        let lock =
            File::create(folder.join(LOCK)).map_err(|cause| SurveyError::at(folder, cause))?;
        // Some cluster file systems have no locks, and a survey must still run there.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Ok(JobOutcome::Postponed);
        }
        let fingerprint = job.fingerprint();
        let is_same =
            |record: &JobRecord| fingerprint.is_some() && record.fingerprint == fingerprint;
        if let Some(record) =
            self.whole_record(folder).filter(|record| !self.force && is_same(record))
        {
            record.rename(job.name(), folder)?;
            return Ok(JobOutcome::Skipped);
        }
        let attempt = panic::catch_unwind(AssertUnwindSafe(|| {
            let solved = job.solve(folder, monitor);
            // A fit that was interrupted says less than its table does.
            if monitor.is_interrupted() {
                return Ok(JobOutcome::Postponed);
            }
            self.store(job, solved?, fingerprint, folder).map(|()| JobOutcome::Fitted)
        }));
        let crash = |_| Err(format!("{}: internal error; please report it", job.name()).into());
        attempt.unwrap_or_else(crash).or_else(|failure: JobError| {
            JobRecord::failed(job.name(), &failure.to_string()).save(folder)?;
            Err(failure)
        })
    }

    fn store(
        &self,
        job: &dyn Job,
        Solved { model, notices, is_cut_short }: Solved,
        fingerprint: Option<String>,
        folder: &Path,
    ) -> Result<(), JobError> {
        // Killed from here on, the folder must not pass for done with the earlier input.
        JobRecord::remove(folder)?;
        let fingerprint = fingerprint.filter(|_| !is_cut_short);
        let record = JobRecord::fitted(job.name(), job.definition(), fingerprint, &model, &notices);
        let options = self.with_reports.then(|| record.report_options());
        save_as(&model, None, folder, options.as_ref())
            .map_err(|cause| SurveyError::at(folder, cause))?;
        Ok(record.save(folder)?)
    }

    /// The record in a folder, if all the results that are wanted are there.
    fn whole_record(&self, folder: &Path) -> Option<JobRecord> {
        let has = |name| folder.join(name).is_file();
        JobRecord::load(folder).filter(|_| has(MODEL) && (!self.with_reports || has(REPORT)))
    }
}

/// Runs `work` once on each of at most so many threads. They are not those of rayon's pool, where
/// a waiting fit would take up another job, whose time would then count against its limit.
fn on_threads(most: usize, work: &(dyn Fn() + Sync)) -> io::Result<()> {
    let (cores, has_own_pool) =
        (rayon::current_num_threads(), rayon::current_thread_index().is_some());
    let count = cores.min(most);
    thread::scope(|scope| {
        for _ in 0..count {
            // A caller with a pool of its own may have no global one, as after a `fork`.
            let share = rayon::ThreadPoolBuilder::new().num_threads(cores.div_ceil(count));
            let pool = has_own_pool.then(|| share.stack_size(STACK_BYTES).build());
            let pool = pool.transpose().map_err(io::Error::other)?;
            let work = move || pool.map_or_else(work, |pool| pool.install(work));
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        }
        Ok(())
    })
}
