//! One table's line of the summary, kept beside its model as `entry.json`.

use super::error::SurveyError;
use crate::algebra::{Int, Polynomial, Vector, vector};
use crate::model::{ChamberId, Intersections, Model, MoriData, WallKind, write_atomically};
use crate::mori::{Curves, Landing};
use crate::report::ReportOptions;
use crate::report::notation::Notation;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

const ENTRY: &str = "entry.json";
/// Rank 6 has hundreds of movable chambers, and the model has them all.
const CHAMBERS_SHOWN: usize = 8;

#[derive(Serialize, Deserialize)]
pub struct JobRecord {
    /// What the model beside it was made from; none if that is not known.
    pub fingerprint: Option<String>,
    /// By the name of the column.
    cells: BTreeMap<String, String>,
}

impl JobRecord {
    pub fn fitted(
        name: String,
        definition: Option<String>,
        fingerprint: Option<String>,
        model: &Model,
        notices: &[String],
    ) -> JobRecord {
        let confirmed = model.confirmed().count();
        let status = match confirmed {
            _ if model.is_closed_off() => "complete",
            0 if model.mori.as_ref().is_none_or(|own| own.rays.is_empty()) => "unresolved",
            _ => "partial",
        };
        let periods: BTreeSet<_> =
            model.confirmed().map(|(_, chamber)| chamber.period_index()).collect();
        let calabi_yau =
            model.dimension().map(|_| if model.is_calabi_yau() { "yes" } else { "no" });
        let rows = model.rows.as_ref();
        let cells = [
            ("table", name),
            ("status", status.to_owned()),
            ("rank", model.class_group.rank.to_string()),
            ("torsion", joined(&model.class_group.torsion, " ")),
            ("dimension", joined(model.dimension(), "")),
            ("calabi_yau", joined(calabi_yau, "")),
            ("chambers", joined(model.unlisted_data().is_none().then_some(confirmed), "")),
            ("candidates", (model.chambers().len() - confirmed).to_string()),
            ("periods", joined(periods, " ")),
            ("rows", joined(rows.map(|rows| rows.total), "")),
            ("unresolved_rows", joined(rows.map(|rows| rows.unresolved_count), "")),
            ("suspects", model.suspects().len().to_string()),
            (
                "volume",
                of_data(model, 3, 6).unwrap_or_else(|| by_chamber(model, |volume, _| Some(volume))),
            ),
            (
                "c2",
                of_data(model, 1, 12).unwrap_or_else(|| {
                    by_chamber(model, |_, numbers| numbers.second_chern.as_ref())
                }),
            ),
            ("message", joined(notices.iter().chain(&model.warnings), "; ")),
            ("flops", flops(model)),
            ("exceptional", exceptional(model)),
            ("group", group(model)),
            ("definition", definition.unwrap_or_default()),
        ];
        JobRecord::new(fingerprint, cells)
    }

    pub fn failed(name: String, failure: &str) -> JobRecord {
        let message = joined(failure.lines().map(str::trim), " ");
        JobRecord::new(
            None,
            [("table", name), ("status", "failed".to_owned()), ("message", message)],
        )
    }

    /// What stands for a table that has a folder and no record yet.
    pub fn pending(folder: &Path) -> JobRecord {
        JobRecord::new(
            None,
            [("table", folder.display().to_string()), ("status", "pending".to_owned())],
        )
    }

    /// Whether the model in the folder is that of the table as it was last read.
    pub fn has_model(&self) -> bool {
        !self.cell("rank").is_empty()
    }

    fn new(
        fingerprint: Option<String>,
        cells: impl IntoIterator<Item = (&'static str, String)>,
    ) -> JobRecord {
        let cells = cells.into_iter().map(|(column, cell)| (column.to_owned(), cell));
        JobRecord { fingerprint, cells: cells.collect() }
    }

    /// Its report links to the index, and is headed by the definition of its variety.
    pub fn report_options(&self) -> ReportOptions {
        let title = Some(self.cell("definition").to_owned()).filter(|own| !own.is_empty());
        ReportOptions { title, is_in_survey: true, ..ReportOptions::default() }
    }

    pub fn cell(&self, column: &str) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Nothing for a folder without a readable record: its table counts as not done.
    pub fn load(folder: &Path) -> Option<JobRecord> {
        serde_json::from_slice(&fs::read(folder.join(ENTRY)).ok()?).ok()
    }

    pub fn save(&self, folder: &Path) -> Result<(), SurveyError> {
        let path = folder.join(ENTRY);
        let text = serde_json::to_string_pretty(self).expect("a record is only text") + "\n";
        write_atomically(&path, text.as_bytes()).map_err(|cause| SurveyError::at(&path, cause))
    }

    pub fn remove(folder: &Path) -> Result<(), SurveyError> {
        let path = folder.join(ENTRY);
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                Err(SurveyError::at(&path, cause))
            }
            _ => Ok(()),
        }
    }

    /// Stores it under another name, as when a variety has moved within its list.
    pub fn rename(mut self, name: String, folder: &Path) -> Result<(), SurveyError> {
        let earlier = self.cells.insert("table".to_owned(), name.clone());
        if earlier == Some(name) { Ok(()) } else { self.save(folder) }
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// The curve class of each flop between confirmed movable chambers, with its counts where known.
fn flops(model: &Model) -> String {
    if let Some(mori) = &model.mori {
        let symmetric = mori.symmetric_flops();
        let mut counts: BTreeMap<_, _> = symmetric
            .map(|(curve, own)| (vector::leading_positive(curve.clone()), own.clone()))
            .collect();
        for Curves { class, count } in &mori.data.flops {
            // Any higher multiple is listed under its own class.
            let is_double = vector::content(class) == Int::from(2);
            let curve = if is_double { vector::primitive(class.clone()) } else { class.clone() };
            counts.entry(vector::leading_positive(curve)).or_default()[usize::from(is_double)] +=
                count;
        }
        let described = |(curve, counts): (Vector, _)| {
            format!("{}: {}", vector::show(&curve), joined(counts, " "))
        };
        return joined(counts.into_iter().map(described), "; ");
    }
    let is_movable = |id: ChamberId| {
        model.chamber(id).is_confirmed() && model.chamber(id).exceptional().is_empty()
    };
    let walls =
        model.birational.walls.iter().filter(|wall| is_movable(wall.from) && is_movable(wall.to));
    let described = walls.filter_map(|wall| {
        let WallKind::Small { flop } = &wall.kind.value else { return None };
        let counts = flop.as_ref().filter(|flop| flop.unique).and_then(|flop| flop.counts.as_ref());
        let counts = counts.map_or(String::new(), |counts| format!(": {}", joined(counts, " ")));
        Some(format!("{}{counts}", vector::show(&vector::leading_positive(wall.normal.clone()))))
    });
    joined(described.collect::<BTreeSet<_>>(), "; ")
}

fn exceptional(model: &Model) -> String {
    joined(model.exceptional_classes().into_iter().map(|class| vector::show(class)), "; ")
}

fn group(model: &Model) -> String {
    let described = model.symmetry.as_ref().map(|group| {
        let reflections = group.generators.iter().filter(|generator| generator.reflection).count();
        let size = if group.infinite { "infinite; " } else { "" };
        format!("{size}generators: {}, reflections: {reflections}", group.generators.len())
    });
    let of_data = || {
        let data = &model.unlisted_data()?.data;
        let count = Some(data.maps().count()).filter(|&count| count > 0)?;
        Some(format!("generators: {count}, reflections: {}", count - data.gluings.len()))
    };
    described.or_else(of_data).unwrap_or_default()
}

/// A multiple of the terms of χ of one degree, after a class that is ample where that χ holds.
fn of_data(model: &Model, degree: usize, times: i64) -> Option<String> {
    let MoriData { data, nef, .. } = model.unlisted_data()?;
    let ample = if data.land(nef) == Landing::Domain(nef.clone()) { nef } else { &data.ample };
    let terms = data.at(ample).formula().homogeneous_part(degree).scaled(&Int::from(times).into());
    Some(format!(
        "{}: {}",
        vector::show(ample),
        Notation::new(model.variables()).polynomial(&terms)
    ))
}

/// A polynomial for the nef chamber if it is named, and else for each confirmed movable chamber.
fn by_chamber(
    model: &Model,
    choose: for<'a> fn(&'a Polynomial, &'a Intersections) -> Option<&'a Polynomial>,
) -> String {
    let (notation, layer) = (Notation::new(model.variables()), &model.birational);
    let movable = model.confirmed().filter(|(id, chamber)| {
        chamber.exceptional().is_empty() && layer.nef.is_none_or(|nef| nef == *id)
    });
    let mut parts = movable.filter_map(|(id, _)| {
        let reading = layer.chambers.get(id.0)?;
        let polynomial = choose(&reading.volume.value, &reading.intersections.value)?;
        Some(format!("{id}: {}", notation.polynomial(polynomial)))
    });
    let shown = joined(parts.by_ref().take(CHAMBERS_SHOWN), "; ");
    match parts.count() {
        0 => shown,
        more => format!("{shown}; and {more} more"),
    }
}
