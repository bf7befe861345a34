//! A probe of each variety of a list.
//!
//! A folder belongs to a variety, and not to its place in the list. So the list may be edited
//! between two runs: what is done stays done, and the values of two varieties never meet.

use super::error::SurveyError;
use super::folders::{CLAIM, Folders, claimed, create_once};
use super::record::JobRecord;
use super::work::{Job, JobError, Solved, Survey, Surveyed};
use crate::algebra::vector;
use crate::api::identity::{Hashes, Identity, VarietyKey};
use crate::api::probe::ProbeOptions;
use crate::api::variety::{Variety, VarietyOptions};
use crate::geometry::{self, Geometry, Listed, Selection};
use crate::monitor::Monitor;
use crate::probe::{Ending, ORACLE};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

/// Follows the name of a result whose variety has left its list.
const DROPPED: &str = " (no longer listed)";

impl Survey {
    /// Probes each variety of a file. The limits of `options` are those of one variety, and its
    /// folder is not used.
    pub fn probe(
        &self,
        list: &Path,
        computing: &VarietyOptions,
        options: &ProbeOptions,
    ) -> Result<Surveyed, SurveyError> {
        let selection = Selection::default();
        self.probe_listed(
            list,
            Geometry::read_all(list, &selection)?,
            &selection,
            computing,
            options,
        )
    }

    /// The same for the entries that a selection has left of the file.
    pub(crate) fn probe_listed(
        &self,
        list: &Path,
        listed: Vec<Listed>,
        selection: &Selection,
        computing: &VarietyOptions,
        options: &ProbeOptions,
    ) -> Result<Surveyed, SurveyError> {
        let is_list = listed.len() > 1 || selection.entry.is_some();
        let path = |entry: &Listed| match is_list {
            true => list.with_file_name(format!("{}.entry", entry.name)),
            false => list.to_owned(),
        };
        let paths: Vec<PathBuf> = listed.iter().map(path).collect();
        let folders = Folders::new(&self.folder, &paths)?;
        let mut stored = stored(&self.folder, &folders.source(list))?;
        let file = Arc::new(hashes(list, &listed, &stored));
        let job = |listed: Listed| {
            let identity = listed.geometry.as_ref().ok().and_then(Identity::of);
            let identity = identity.map(|identity| identity.in_file(file.clone()));
            VarietyJob { listed, identity, selection, computing, options }
        };
        let jobs: Vec<VarietyJob> = listed.into_iter().map(job).collect();
        let sources: Vec<String> = paths.iter().map(|path| folders.source(path)).collect();
        let found = take_stored(&jobs, &sources, &file, &mut stored);
        if selection.entry.is_none() {
            stored.iter().try_for_each(|left| mark_as_dropped(&left.folder))?;
        }
        let mut placed: Vec<(Box<dyn Job>, PathBuf)> = Vec::new();
        for ((job, found), path) in jobs.into_iter().zip(found).zip(&paths) {
            let claim = || folders.claim(path, &|folder| job.reserve(folder));
            let folder = found.map_or_else(claim, Ok)?;
            placed.push((Box::new(job), folder));
        }
        self.run(&placed, &options.fit.monitor())
    }
}

/// A folder that is reserved for a variety.
struct ReservedFolder {
    folder: PathBuf,
    /// The entry that claimed it.
    source: String,
    /// What it says of its values.
    name: String,
}

/// The folders of a survey that the entries of a list have reserved.
fn stored(survey: &Path, list: &str) -> Result<Vec<ReservedFolder>, SurveyError> {
    let read = |real: PathBuf| {
        let folder = survey.join(real.file_name()?);
        let [source, name] = [CLAIM, ORACLE].map(|file| fs::read_to_string(folder.join(file)).ok());
        let source = source.filter(|source| source == list || is_entry(source, list))?;
        Some(ReservedFolder { folder, source, name: name? })
    };
    Ok(claimed(survey)?.into_iter().filter_map(read).collect())
}

/// Whether a source is such as `../weights-3.entry`, for the list `../weights.txt`.
fn is_entry(source: &str, list: &str) -> bool {
    let stem = Path::new(list.trim_end().trim_end_matches(".gz")).with_extension("");
    let rest = source.trim_end().strip_prefix(&*stem.to_string_lossy());
    let number = rest.and_then(|rest| rest.strip_suffix(".entry"));
    number.is_some_and(|number| number.trim_start_matches('-').bytes().all(|c| c.is_ascii_digit()))
}

/// The file is read again only if some folder names its values by the hash of a whole file.
fn hashes(list: &Path, listed: &[Listed], stored: &[ReservedFolder]) -> Hashes {
    let geometry = listed.iter().find_map(|entry| entry.geometry.as_ref().ok());
    let whole = geometry.map(|geometry| geometry.source().sha256.clone()).unwrap_or_default();
    let is_needed = list.is_file() && stored.iter().any(|each| each.name.starts_with("variety "));
    let text = is_needed.then(|| geometry::read_text(list).ok()).flatten();
    let again = text.map(|(_, text)| Hashes::of_text(&text)).filter(|again| again.whole == whole);
    again.unwrap_or(Hashes { whole, ..Hashes::default() })
}

/// For each job a folder with its variety, if there is one; those that are left stay in `stored`.
/// Where a variety is listed twice, an entry that has not moved keeps its own.
fn take_stored(
    jobs: &[VarietyJob],
    sources: &[String],
    file: &Hashes,
    stored: &mut Vec<ReservedFolder>,
) -> Vec<Option<PathBuf>> {
    let mut by_key = BTreeMap::<Option<VarietyKey>, Vec<ReservedFolder>>::new();
    for each in stored.drain(..) {
        by_key.entry(file.read(each.name.trim()).map(|(key, _)| key)).or_default().push(each);
    }
    let mut found = vec![None; jobs.len()];
    for may_have_moved in [false, true] {
        for ((job, source), found) in jobs.iter().zip(sources).zip(&mut found) {
            let mut keys = job.identity.iter().flat_map(|identity| &identity.keys);
            let take = |key: &VarietyKey| {
                let same = by_key.get_mut(&Some(key.clone()))?;
                let at = same.iter().position(|each| may_have_moved || each.source == *source)?;
                Some(same.remove(at).folder)
            };
            if found.is_none() {
                *found = keys.find_map(take);
            }
        }
    }
    stored.extend(by_key.into_values().flatten());
    found
}

fn mark_as_dropped(folder: &Path) -> Result<(), SurveyError> {
    let Some(record) = JobRecord::load(folder) else { return Ok(()) };
    let name = format!("{}{DROPPED}", record.cell("table").trim_end_matches(DROPPED));
    record.rename(name, folder)
}

struct VarietyJob<'a> {
    listed: Listed,
    identity: Option<Identity>,
    selection: &'a Selection,
    computing: &'a VarietyOptions,
    options: &'a ProbeOptions,
}

impl VarietyJob<'_> {
    /// Reserves a folder for this variety, unless it is another's.
    fn reserve(&self, folder: &Path) -> io::Result<bool> {
        let Some(identity) = &self.identity else { return Ok(!folder.join(ORACLE).exists()) };
        create_once(folder, ORACLE, &(identity.name(self.computing.seed) + "\n"))?;
        let name = fs::read(folder.join(ORACLE))?;
        // A probe empties the file for a moment as it puts a newer name there.
        Ok(name.is_empty() || identity.is_named(String::from_utf8_lossy(&name).trim()))
    }
}

impl Job for VarietyJob<'_> {
    fn name(&self) -> String {
        self.listed.name.clone()
    }

    fn definition(&self) -> Option<String> {
        self.listed.definition()
    }

    fn fingerprint(&self) -> Option<String> {
        let geometry = self.listed.geometry.as_ref().ok()?;
        let variety = match &self.identity {
            Some(identity) => identity.name(self.computing.seed),
            None => format!("{} {:?}", geometry.source().sha256, self.selection.basis),
        };
        let ample = geometry.ample().map(|class| vector::show(&class));
        let terms = (env!("CARGO_PKG_VERSION"), variety, ample, self.computing.budget);
        Some(format!("{:x}", Sha256::digest(format!("{terms:?}"))))
    }

    fn solve(&self, folder: &Path, monitor: &Monitor) -> Result<Solved, JobError> {
        let geometry = self.listed.geometry.as_ref().map_err(Clone::clone)?;
        let variety = Variety::new(geometry, self.computing)?;
        let options = ProbeOptions {
            fit: self.options.fit.watched_by(monitor),
            folder: Some(folder.to_owned()),
            ..self.options.clone()
        };
        let probed =
            variety.probe_as(self.identity.as_ref(), &mut variety.empty_table(), &options)?;
        let (model, ending) = (probed.model, probed.ending);
        let notice = (ending != Ending::ClosedOff)
            .then(|| format!("stopped because {}", ending.with_advice()));
        Ok(Solved {
            model,
            notices: notice.into_iter().collect(),
            is_cut_short: ending.is_cut_short(),
        })
    }
}
