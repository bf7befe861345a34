//! What a probe keeps in its folder, so that it can be killed at any moment and resume.
//!
//! `table.csv` holds the values and `unanswered.csv` the classes given up, and both grow a line at
//! a time. `repeated.csv` holds every answer for the classes that were asked again.
//! `oracle.txt` holds the command that gave them, and is locked while a probe runs.
//! A journal in memory keeps the same, and writes nothing.

use super::{ProbeError, spell};
use crate::algebra::Int;
use crate::model::write_atomically;
use crate::table::{ClassBox, ReadOptions, Table, default_names, inert_cell};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const TABLE: &str = "table.csv";
const UNANSWERED: &str = "unanswered.csv";
pub const ORACLE: &str = "oracle.txt";
const REPEATED: &str = "repeated.csv";
const DOUBTFUL: &str = "doubtful.csv";
/// A written line survives the process. Against a power cut, answers that took this long are synced.
const WORTH_A_SYNC: Duration = Duration::from_millis(200);

/// The answers so far, in memory and most often on disk too.
pub struct Journal {
    folder: PathBuf,
    variables: Vec<String>,
    torsion: Vec<u32>,
    values: BTreeMap<Vec<i64>, Int>,
    unanswered: BTreeMap<Vec<i64>, String>,
    /// Every answer, in order, for the classes that were asked again.
    repeated: BTreeMap<Vec<i64>, Vec<String>>,
    /// The classes that this run has added to either.
    added: Vec<Vec<i64>>,
    /// Whether the folder held answers to this very command.
    resumed: bool,
    last_write: Instant,
    /// Absent just where there is no folder.
    lock: Option<File>,
}

impl Journal {
    /// A journal with no folder, which starts from the rows of a table.
    pub fn in_memory(start: &Table) -> Journal {
        let mut journal = Journal::empty((start.rank(), start.torsion()));
        journal.adopt(start);
        journal
    }

    fn empty((rank, torsion): (usize, &[u32])) -> Journal {
        Journal {
            folder: PathBuf::new(),
            variables: default_names(rank, torsion),
            torsion: torsion.to_vec(),
            values: BTreeMap::new(),
            unanswered: BTreeMap::new(),
            repeated: BTreeMap::new(),
            added: Vec::new(),
            resumed: false,
            last_write: Instant::now(),
            lock: None,
        }
    }

    /// Refuses names, such as `h1`, that would make `table.csv` read as something else.
    pub fn check_names(table: &Table) -> Result<(), ProbeError> {
        let (variables, torsion) = (table.variables(), table.torsion());
        let mut text =
            Journal { variables: variables.to_vec(), ..Journal::empty((0, &[])) }.header("h0");
        text.extend(line(&vec![0; variables.len()], "1").bytes());
        match Table::parse(TABLE, &text, &ReadOptions::default()) {
            Ok(read) if (read.variables(), read.torsion()) == (variables, torsion) => Ok(()),
            _ => Err(ProbeError::Refused(format!(
                "in {TABLE}, the names {} would not be read as these coordinates",
                variables.join(", ")
            ))),
        }
    }

    /// Opens a folder, with what earlier runs left in it and the rows of `start`.
    ///
    /// `command` names the source of the values. Those under another name are refused, unless
    /// `vouches_for` says that it is one of the same variety.
    pub fn open(
        folder: &Path,
        start: &Table,
        command: &str,
        vouches_for: &dyn Fn(&str) -> bool,
    ) -> Result<Journal, ProbeError> {
        Journal::check_names(start)?;
        let group = (start.rank(), start.torsion());
        let at_oracle = |cause| ProbeError::at(&folder.join(ORACLE), cause);
        let mut lock = lock(folder)?;
        let mut previous = String::new();
        lock.read_to_string(&mut previous).map_err(at_oracle)?;
        let (is_ours, is_same) = (!previous.is_empty(), previous.trim() == command.trim());
        let same_variety = vouches_for(previous.trim());
        let stored = read_table(&folder.join(TABLE), group, is_ours)?;
        if is_ours && !is_same && !same_variety && stored.is_some() {
            let cause = format!(
                "holds the answers of another oracle, `{}`. Choose another --out, or add \
                 --same-variety to go on from them",
                previous.trim()
            );
            return Err(ProbeError::at(folder, cause));
        }
        let mut journal = Journal {
            folder: folder.to_owned(),
            resumed: is_same && stored.is_some(),
            lock: Some(lock.try_clone().map_err(at_oracle)?),
            ..Journal::empty(group)
        };
        if is_same || same_variety {
            journal.unanswered = journal.read_pairs(UNANSWERED)?.into_iter().collect();
            for (class, answer) in journal.read_pairs(REPEATED)? {
                journal.repeated.entry(class).or_default().push(answer);
            }
        }
        // The default names yield to those in the folder.
        let adds = stored.is_none() || !start.is_empty() || start.variables() != journal.variables;
        journal.adopt(&Table::merge(stored.into_iter().chain(adds.then(|| start.clone())))?);
        journal.rewrite()?;
        if !is_same {
            lock.set_len(0).and_then(|()| writeln!(lock, "{command}")).map_err(at_oracle)?;
        }
        Ok(journal)
    }

    fn adopt(&mut self, table: &Table) {
        self.variables = table.variables().to_vec();
        let rows =
            (0..table.len()).map(|row| (table.class(row).to_vec(), table.value(row).clone()));
        self.values = rows.collect();
        self.unanswered.retain(|class, _| !self.values.contains_key(class));
    }

    /// Gives up the classes that a table lists without a value, unless they have one here.
    pub fn adopt_unanswered(&mut self, table: &Table) {
        for class in table.unanswered().filter(|class| !self.values.contains_key(*class)) {
            self.unanswered.entry(class.to_vec()).or_insert_with(|| "?".to_owned());
        }
    }

    /// The classes of one of its files, each with the cell that follows it.
    fn read_pairs(&self, name: &str) -> Result<Vec<(Vec<i64>, String)>, ProbeError> {
        let (path, mut pairs) = (self.folder.join(name), Vec::new());
        let bytes = read_lines(&path, true)?;
        for (line, number) in String::from_utf8_lossy(&bytes).lines().zip(1..).skip(1) {
            let (class, why) = line.rsplit_once(',').unwrap_or_default();
            let class = class.split(',').map(str::parse).collect::<Result<Vec<i64>, _>>().ok();
            let class =
                class.filter(|class| class.len() == self.variables.len()).ok_or_else(|| {
                    ProbeError::at(
                        &path,
                        format!("line {number} is no class of the box with one more cell"),
                    )
                })?;
            pairs.push((class, why.to_owned()));
        }
        Ok(pairs)
    }

    /// The file that holds the values, if there is a folder.
    pub fn table_path(&self) -> Option<PathBuf> {
        self.lock.is_some().then(|| self.folder.join(TABLE))
    }

    /// Where a walk keeps its counts, if there is a folder.
    pub fn counts_path(&self) -> Option<PathBuf> {
        self.lock.is_some().then(|| self.folder.join("counts.json"))
    }

    pub fn table(&self) -> Result<Table, ProbeError> {
        Ok(Table::from_rows(self.variables.clone(), self.torsion.clone(), self.values.clone())?)
    }

    /// The table as it stands on disk, so that a model names that file and its lines.
    pub fn saved_table(&self) -> Result<Table, ProbeError> {
        match self.table_path().filter(|_| !self.values.is_empty()) {
            Some(path) => Ok(Table::read(path, &ReadOptions::default())?),
            None => self.table(),
        }
    }

    /// The number of classes with a value.
    pub fn rows(&self) -> usize {
        self.values.len()
    }

    /// The classes that were given up.
    pub fn unanswered(&self) -> BTreeSet<Vec<i64>> {
        self.unanswered.keys().cloned().collect()
    }

    /// Lets the classes that were given up be asked again.
    pub fn forget_unanswered(&mut self) -> Result<(), ProbeError> {
        self.unanswered.clear();
        self.rewrite()
    }

    /// Whether the oracle's command is known to have worked.
    pub(super) fn has_heard_oracle(&self) -> bool {
        self.resumed || !self.added.is_empty()
    }

    /// Stores a value, or a `?`.
    pub fn record(&mut self, class: Vec<i64>, value: Option<Int>) -> Result<(), ProbeError> {
        if self.values.contains_key(&class) {
            return self.record_again(class, value);
        }
        let Some(value) = value else { return self.give_up(class, "?") };
        // A full disk does not cost the value its place in memory.
        let written = self.append(TABLE, &class, &value.to_string());
        self.values.insert(class, value);
        written
    }

    /// Keeps every answer on record. The table takes the latest, and loses a class on which no two of three agree.
    fn record_again(&mut self, class: Vec<i64>, value: Option<Int>) -> Result<(), ProbeError> {
        let answers = self
            .repeated
            .entry(class.clone())
            .or_insert_with(|| vec![self.values[&class].to_string()]);
        answers.push(value.as_ref().map_or("?".to_owned(), Int::to_string));
        let is_hopeless = answers.len() > 2 && !is_settled(answers);
        let mut text = self.header("h0");
        for (class, answers) in &self.repeated {
            answers.iter().for_each(|answer| text.extend(line(class, answer).bytes()));
        }
        self.write(REPEATED, &text)?;
        if is_hopeless {
            self.values.remove(&class);
            self.unanswered.insert(class, "answers differ".to_owned());
        } else if let Some(value) = value.filter(|value| *value != self.values[&class]) {
            self.values.insert(class, value);
        } else {
            return Ok(());
        }
        self.rewrite()
    }

    /// The classes whose two answers differ, so that a third must decide.
    pub(super) fn disputed(&self) -> BTreeSet<Vec<i64>> {
        self.repeated.keys().filter(|class| self.may_repeat(class)).cloned().collect()
    }

    /// Whether a class has a value that has not been given twice.
    pub(super) fn may_repeat(&self, class: &[i64]) -> bool {
        self.values.contains_key(class)
            && self.repeated.get(class).is_none_or(|answers| !is_settled(answers))
    }

    /// The classes that got different answers, each with all of them.
    pub fn changed_answers(&self) -> impl Iterator<Item = (&Vec<i64>, &Vec<String>)> {
        self.repeated.iter().filter(|(_, answers)| {
            answers.iter().any(|answer| *answer != answers[0] && answer != "?")
        })
    }

    pub(super) fn give_up(&mut self, class: Vec<i64>, why: &str) -> Result<(), ProbeError> {
        if self.values.contains_key(&class) {
            return self.record_again(class, None);
        }
        self.append(UNANSWERED, &class, why)?;
        self.unanswered.insert(class, why.to_owned());
        Ok(())
    }

    fn append(&mut self, name: &str, class: &[i64], cell: &str) -> Result<(), ProbeError> {
        let path = self.folder.join(name);
        let sync = self.last_write.elapsed() >= WORTH_A_SYNC;
        if self.lock.is_some() {
            append(&path, line(class, cell).as_bytes(), sync)
                .map_err(|cause| ProbeError::at(&path, cause))?;
        }
        self.last_write = Instant::now();
        self.added.push(class.to_vec());
        Ok(())
    }

    /// Moves the answers of this run out of the table, and names the file that has them.
    pub(super) fn set_aside(&mut self) -> Result<PathBuf, ProbeError> {
        let path = self.folder.join(DOUBTFUL);
        let mut text = if path.exists() { Vec::new() } else { self.header("h0") };
        for class in self.added.drain(..) {
            self.unanswered.remove(&class);
            let value = self.values.remove(&class).map_or("?".into(), |value| value.to_string());
            text.extend(line(&class, &value).bytes());
        }
        append(&path, &text, true).map_err(|cause| ProbeError::at(&path, cause))?;
        self.rewrite().map(|()| path)
    }

    /// Writes both files in the order of their classes, whatever order the answers came in.
    pub fn rewrite(&self) -> Result<(), ProbeError> {
        self.replace(TABLE, "h0", &self.values)?;
        self.replace(UNANSWERED, "cause", &self.unanswered)
    }

    fn replace(
        &self,
        name: &str,
        column: &str,
        rows: &BTreeMap<Vec<i64>, impl ToString>,
    ) -> Result<(), ProbeError> {
        let mut text = self.header(column);
        for (class, cell) in rows {
            text.extend(line(class, &cell.to_string()).bytes());
        }
        self.write(name, &text)
    }

    fn write(&self, name: &str, text: &[u8]) -> Result<(), ProbeError> {
        if self.lock.is_none() {
            return Ok(());
        }
        let path = self.folder.join(name);
        write_atomically(&path, text).map_err(|cause| ProbeError::at(&path, cause))
    }

    fn header(&self, last: &str) -> Vec<u8> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let names = self.variables.iter().map(|name| inert_cell(name).into_owned());
        writer.write_record(names.chain([last.to_owned()])).expect("memory takes any record");
        writer.into_inner().expect("memory takes any record")
    }
}

/// Whether the last answer repeats an earlier one, or says that no other is to be had.
fn is_settled(answers: &[String]) -> bool {
    answers.split_last().is_some_and(|(last, earlier)| last == "?" || earlier.contains(last))
}

fn line(class: &[i64], cell: &str) -> String {
    format!("{},{cell}\n", spell(class, ","))
}

fn append(path: &Path, bytes: &[u8], sync: bool) -> io::Result<()> {
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    file.write_all(bytes)?;
    if sync { file.sync_data() } else { Ok(()) }
}

fn lock(folder: &Path) -> Result<File, ProbeError> {
    let file = std::fs::create_dir_all(folder)
        .and_then(|()| {
            OpenOptions::new().read(true).append(true).create(true).open(folder.join(ORACLE))
        })
        .map_err(|cause| ProbeError::at(folder, cause))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(ProbeError::at(folder, "another probe is running in it"))
        }
        // Some cluster file systems have no locks, and a probe must still run there.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}

/// The bytes of a file, if any. Where a probe wrote them, a last line without its end was torn.
fn read_lines(path: &Path, may_be_torn: bool) -> Result<Vec<u8>, ProbeError> {
    let mut bytes = match std::fs::read(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Vec::new(),
        other => other.map_err(|cause| ProbeError::at(path, cause))?,
    };
    if may_be_torn {
        bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    }
    Ok(bytes)
}

/// The rows in the folder. The file will be written anew, so it must hold nothing but them.
fn read_table(
    path: &Path,
    (rank, torsion): (usize, &[u32]),
    is_ours: bool,
) -> Result<Option<Table>, ProbeError> {
    let bytes = read_lines(path, is_ours)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.len() <= usize::from(is_ours) {
        return Ok(None);
    }
    let table = Table::parse(&path.to_string_lossy(), &bytes, &ReadOptions::default())?;
    let any_box: Vec<String> = std::iter::repeat_n("0:0".to_owned(), rank)
        .chain(torsion.iter().map(|order| format!("mod{order}")))
        .collect();
    let suits = any_box
        .join(",")
        .parse::<ClassBox>()
        .map(|region| region.check_group(table.rank(), table.torsion()));
    suits.unwrap_or(Ok(())).map_err(|cause| ProbeError::at(path, cause))?;
    let is_row = |line: &&str| {
        let cells = line.split(',').map(|cell| cell.parse::<Int>().is_ok());
        cells.eq(std::iter::repeat_n(true, table.variables().len() + 1))
    };
    if lines[0].ends_with(",h0") && lines[1..].iter().all(is_row) {
        return Ok(Some(table));
    }
    let cause = "is not the plain CSV that a probe adds to. Move it away, and name it with --table";
    Err(ProbeError::at(path, cause))
}
