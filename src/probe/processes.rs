//! Several oracles at work on one batch, and what is done when one of them misbehaves.

use super::oracle::{Oracle, OracleLine};
use super::plan::{Purpose, length};
use super::session::ValueSource;
use super::{Event, Journal, ProbeError, spell};
use crate::algebra::Int;
use std::collections::{BTreeMap, VecDeque};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
/// How long an oracle has to end by itself once its input is closed.
const FAREWELL: Duration = Duration::from_secs(3);
/// How long to wait after a stray line, which may have been meant as the answer, until the oracle
/// has once been seen to answer after such a line.
const PATIENCE_AFTER_NOISE: Duration = Duration::from_secs(15);
/// Failures in a row that end the probe: before the oracle's first answer, and after it.
const FAILURES_AT_START: usize = 3;
const FAILURES_LATER: usize = 10;
/// Answers quicker than this all count as free, so that a quick oracle gets the same questions each run.
const NOTICEABLE: Duration = Duration::from_millis(500);
const NOISE_SHOWN: usize = 3;

/// How to run the oracle.
pub struct OracleOptions {
    /// A shell command.
    pub command: String,
    /// How many copies may run at once.
    pub jobs: usize,
    /// The time allowed for one answer.
    pub timeout: Option<Duration>,
}

/// The running oracles. They start when there is work for them, and end with it.
pub struct Processes {
    options: OracleOptions,
    /// By serial number, so that late lines of a killed oracle find no process.
    running: BTreeMap<usize, Running>,
    started: usize,
    sender: SyncSender<(usize, OracleLine)>,
    lines: Receiver<(usize, OracleLine)>,
    queue: VecDeque<Vec<i64>>,
    calls: usize,
    /// Failures since the last answer. They are blamed on their classes only when an answer
    /// follows, since the oracle itself may be broken.
    failures: Vec<(Vec<i64>, &'static str)>,
    /// The classes that took noticeable time, and the others. An oracle's first includes its start,
    /// and is in neither.
    slow: BTreeMap<Vec<i64>, Duration>,
    quick: Vec<Vec<i64>>,
    stray_lines: usize,
    answers_after_noise: bool,
}

struct Running {
    oracle: Oracle,
    question: Option<Question>,
    has_answered: bool,
}

struct Question {
    class: Vec<i64>,
    asked: Instant,
    first_noise: Option<(Instant, String)>,
}

type Observer<'a> = &'a mut dyn FnMut(Event);

impl Processes {
    pub fn new(options: OracleOptions) -> Processes {
        let (sender, lines) = mpsc::sync_channel(256);
        Processes {
            options,
            running: BTreeMap::new(),
            started: 0,
            sender,
            lines,
            queue: VecDeque::new(),
            calls: 0,
            failures: Vec::new(),
            slow: BTreeMap::new(),
            quick: Vec::new(),
            stray_lines: 0,
            answers_after_noise: false,
        }
    }

    fn note_time(&mut self, class: &[i64], time: Duration) {
        if time >= NOTICEABLE {
            self.slow.insert(class.to_vec(), time);
        } else {
            self.quick.push(class.to_vec());
        }
    }

    fn hand_out(&mut self) -> Result<(), ProbeError> {
        while !self.queue.is_empty() {
            let idle = self.running.iter().find(|(_, process)| process.question.is_none());
            let serial = match idle {
                Some((&serial, _)) => serial,
                None if self.running.len() < self.options.jobs => self.start()?,
                None => break,
            };
            if let Some(class) = self.queue.pop_front() {
                self.calls += 1;
                self.put(serial, class);
            }
        }
        Ok(())
    }

    fn start(&mut self) -> Result<usize, ProbeError> {
        self.started += 1;
        let oracle = Oracle::start(&self.options.command, self.started, self.sender.clone())
            .map_err(|cause| ProbeError::Oracle(format!("cannot start the oracle: {cause}")))?;
        self.running.insert(self.started, Running { oracle, question: None, has_answered: false });
        Ok(self.started)
    }

    fn put(&mut self, serial: usize, class: Vec<i64>) {
        let process = self.running.get_mut(&serial).expect("the process was just found or made");
        process.oracle.ask(&spell(&class, " "));
        process.question = Some(Question { class, asked: Instant::now(), first_noise: None });
    }

    fn receive(
        &mut self,
        serial: usize,
        line: OracleLine,
        journal: &mut Journal,
        observe: Observer,
    ) -> Result<(), ProbeError> {
        let Some(process) = self.running.get_mut(&serial) else { return Ok(()) };
        match line {
            OracleLine::Answer(value) => {
                let was_running = std::mem::replace(&mut process.has_answered, true);
                match process.question.take() {
                    Some(question) => {
                        if was_running {
                            self.note_time(&question.class, question.asked.elapsed());
                        }
                        self.accept(question, value, journal)
                    }
                    None => Err(out_of_step(journal)),
                }
            }
            OracleLine::Noise(text) => {
                self.stray_lines += 1;
                if self.stray_lines <= NOISE_SHOWN {
                    let more =
                        if self.stray_lines == NOISE_SHOWN { ", as will be others" } else { "" };
                    observe(Event::Warning(format!(
                        "the oracle printed `{text}`, which is neither a count nor `?`; it is skipped{more}"
                    )));
                }
                if let Some(question) = &mut process.question {
                    question.first_noise.get_or_insert((Instant::now(), text));
                }
                Ok(())
            }
            OracleLine::End => self.bury(serial, journal, observe),
        }
    }

    fn accept(
        &mut self,
        question: Question,
        value: Option<Int>,
        journal: &mut Journal,
    ) -> Result<(), ProbeError> {
        self.answers_after_noise |= question.first_noise.is_some();
        journal.record(question.class, value)?;
        self.failures.drain(..).try_for_each(|(class, why)| journal.give_up(class, why))
    }

    /// Deals with an oracle whose output has ended.
    fn bury(
        &mut self,
        serial: usize,
        journal: &Journal,
        observe: Observer,
    ) -> Result<(), ProbeError> {
        let Some(Running { oracle, question: Some(question), has_answered }) =
            self.running.remove(&serial)
        else {
            return Ok(());
        };
        let what =
            format!("the oracle {} at ({})", oracle.last_words(), spell(&question.class, ", "));
        if !has_answered {
            return self.fail(question.class, "died", what, journal, observe);
        }
        // Its earlier work may be to blame, so the class gets a fresh oracle.
        observe(Event::Warning(format!("{what}; starting it again")));
        let serial = self.start()?;
        self.put(serial, question.class);
        Ok(())
    }

    fn drop_overdue(&mut self, journal: &mut Journal, observe: Observer) -> Result<(), ProbeError> {
        let (timeout, chatty) = (self.options.timeout, self.answers_after_noise);
        let is_overdue = |question: &Question| match (timeout, &question.first_noise) {
            (Some(limit), _) => question.asked.elapsed() > limit,
            (None, Some((since, _))) => !chatty && since.elapsed() > PATIENCE_AFTER_NOISE,
            (None, None) => false,
        };
        let overdue = self
            .running
            .extract_if(.., |_, process| process.question.as_ref().is_some_and(is_overdue));
        let overdue: Vec<Question> = overdue.filter_map(|(_, process)| process.question).collect();
        for Question { class, asked, first_noise } in overdue {
            let waited = timeout.unwrap_or_else(|| Duration::from_secs(asked.elapsed().as_secs()));
            let mut what = format!("no answer for ({}) in {waited:?}", spell(&class, ", "));
            if let Some((_, text)) = first_noise {
                what += &format!(", only `{text}`");
            }
            if timeout.is_none() {
                what += " (--timeout sets a longer wait)";
            }
            if journal.has_heard_oracle() {
                observe(Event::Warning(format!("{what}; going on without that class")));
                self.note_time(&class, waited.max(NOTICEABLE));
                journal.give_up(class, "timeout")?;
            } else if timeout.is_none() {
                return Err(broken(what));
            } else {
                self.fail(class, "timeout", what, journal, observe)?;
            }
        }
        Ok(())
    }

    fn fail(
        &mut self,
        class: Vec<i64>,
        why: &'static str,
        what: String,
        journal: &Journal,
        observe: Observer,
    ) -> Result<(), ProbeError> {
        self.failures.push((class, why));
        let limit = if journal.has_heard_oracle() { FAILURES_LATER } else { FAILURES_AT_START };
        if self.failures.len() >= limit {
            return Err(broken(format!("{what}, and that makes {limit} failures in a row")));
        }
        observe(Event::Warning(format!("{what}; going on without that class")));
        Ok(())
    }
}

fn broken(what: String) -> ProbeError {
    ProbeError::Oracle(format!(
        "{what}. An oracle stays alive, reads one class a line, answers each with one line that \
         holds an integer or `?`, and flushes its output after each answer"
    ))
}

/// An answer too many means that earlier ones may belong to other questions.
fn out_of_step(journal: &mut Journal) -> ProbeError {
    match journal.set_aside() {
        Ok(path) => ProbeError::Oracle(format!(
            "the oracle printed more answers than it had questions, so its values may belong to \
             other classes; those of this run were moved to {}. Send all other output to \
             standard error",
            path.display()
        )),
        Err(error) => error,
    }
}

impl ValueSource for Processes {
    fn purpose(&self) -> Purpose {
        Purpose::Oracle
    }

    fn calls(&self) -> usize {
        self.calls
    }

    /// A class is taken to be as slow, for its size, as the nearest one that was asked.
    fn cost(&self, class: &[i64]) -> Option<f64> {
        let distance = |other: &[i64]| {
            class.iter().zip(other).map(|(&a, &b)| (a as f64 - b as f64).powi(2)).sum::<f64>()
        };
        let by_distance = self.slow.iter().map(|(other, time)| (distance(other), time));
        let nearest = by_distance.min_by(|left, right| left.0.total_cmp(&right.0));
        let slowness = nearest
            .filter(|(least, _)| self.quick.iter().all(|other| distance(other) >= *least))
            .map_or(0.0, |(_, time)| time.div_duration_f64(NOTICEABLE).floor());
        self.failures
            .iter()
            .all(|(failed, _)| failed != class)
            .then(|| length(class, class.len()) * (1.0 + slowness))
    }

    /// Each answer is recorded before that oracle's next question.
    fn ask(
        &mut self,
        classes: Vec<Vec<i64>>,
        deadline: Option<Instant>,
        journal: &mut Journal,
        observe: Observer,
    ) -> Result<(), ProbeError> {
        self.queue = classes.into();
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            // Lines that nobody asked for must be seen before they can pass for the next answer.
            let early: Vec<_> = self.lines.try_iter().take(256).collect();
            for (serial, line) in early {
                self.receive(serial, line, journal, observe)?;
            }
            self.hand_out()?;
            let questions = self.running.values().filter_map(|process| process.question.as_ref());
            let Some(oldest) = questions.min_by_key(|question| question.asked) else {
                return Ok(());
            };
            let time = oldest.asked.elapsed();
            observe(Event::Waiting { calls: self.calls, class: &oldest.class, time });
            match self.lines.recv_timeout(TICK) {
                Ok((serial, line)) => self.receive(serial, line, journal, observe)?,
                Err(_) => self.running.values_mut().for_each(|process| process.oracle.sweep()),
            }
            self.drop_overdue(journal, observe)?;
        }
        self.running.retain(|_, process| process.question.is_none());
        Ok(())
    }

    /// Lets the oracles end, and checks that none had an answer left over.
    fn finish(&mut self, journal: &mut Journal, observe: Observer) -> Result<(), ProbeError> {
        self.running.values_mut().for_each(|process| process.oracle.close_input());
        let start = Instant::now();
        while !self.running.is_empty() && start.elapsed() < FAREWELL {
            if let Ok((serial, line)) = self.lines.recv_timeout(TICK) {
                self.receive(serial, line, journal, observe)?;
            }
        }
        self.running.clear();
        Ok(())
    }
}
