//! Birational tomography: exact Mori chambers and formulae from a table of h0 values.
//!
//! A [`Table`] lists h0(X, O(D)) for finitely many classes D. [`fit()`] finds the cones on which h0
//! is one quasipolynomial, and returns them as a [`Model`]. All of its numbers are exact.
//!
//! # From a table to a model
//!
//! [`Table::read`] takes a file as Macaulay2, Wolfram, cohomCalg or a spreadsheet left it. This
//! table is built in place: plane curves of degree a with multiplicity at least −b at one point,
//! which are the sections of aH + bE on the blown-up plane.
//!
//! ```
//! use moriscope::{FitOptions, Geometry, Int, Model, Reference, Table, compare, fit};
//!
//! let curves = |a: i64, b: i64| (0.max(-b)..=a).map(|order| order + 1).sum::<i64>();
//! let classes = (-2..=10).flat_map(|a| (-10..=10).map(move |b| (a, b)));
//! let rows = classes.map(|(a, b)| (vec![a, b], Int::from(curves(a, b))));
//! let table = Table::from_rows(vec!["a".into(), "b".into()], vec![], rows)?;
//!
//! // No walls, periods or dimension are given.
//! let model = fit(&table, &FitOptions::default());
//! assert_eq!((model.dimension(), model.chambers().len()), (Some(2), 2));
//! assert!(model.is_complete());
//!
//! // The formulae answer far beyond the table.
//! let answer = model.evaluate(&[Int::from(1000), Int::from(-400)]);
//! assert_eq!(answer.h0, Some(Int::from(curves(1000, -400))));
//!
//! // A model can be checked against a known geometry, here the degrees of the Cox ring.
//! let ring = "dimension = 2\ncox.generators = [[1, 0], [1, -1], [1, -1], [0, 1]]";
//! let geometry = Geometry::parse("blow-up.toml", ring)?;
//! assert!(compare(&model, Reference::Geometry(&geometry), None)?.is_consistent());
//!
//! // It is stored as the text of `model.json`.
//! assert_eq!(Model::from_json("model.json", &model.to_json())?, model);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # When the table says too little
//!
//! A fit never fails. A chamber that the rows do not over-determine is not
//! [confirmed](Chamber::is_confirmed), and its values are withheld.
//!
//! ```
//! use moriscope::{FitOptions, Int, ReadOptions, Table, fit};
//!
//! let table = Table::parse("few.csv", b"a,h0\n0,1\n1,5\n2,15\n", &ReadOptions::default())?;
//! let model = fit(&table, &FitOptions::default());
//! let answer = model.evaluate(&[Int::from(10)]);
//! assert_eq!(answer.h0, None);
//! assert!(answer.reason().to_string().starts_with("withheld"));
//! # Ok::<(), moriscope::TableError>(())
//! ```
//!
//! # With no table
//!
//! [`probe()`] asks a closure for the values that it needs, and a [`Variety`] computes its own from
//! its definition. [`suggest()`] lists the classes to compute elsewhere, and [`verify()`] judges a
//! model on later rows. A [`Monitor`] follows long work from another thread, and interrupts it.
//! A [`Survey`] works through many tables or varieties.
//!
//! # Reading and showing a model
//!
//! [`parts`] has the formulae, facets, walls, faces, evidence, minimal models and symmetries.
//! [`report::summary`] gives the text that the command line prints, [`report::write`] makes
//! `report.html`, and [`Model::export`] writes LaTeX, TikZ or a function in another language.
//!
//! The default feature `cli` builds the `moriscope` program. A library user can turn it off.

#![warn(missing_docs, unnameable_types)]
// Some private parts serve only the commands; the default build still reports what is truly unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod api;
mod birational;
mod certify;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod cohomology;
mod compare;
mod fit;
mod geometry;
mod known;
mod limit;
mod model;
mod monitor;
mod mori;
mod parallel;
pub mod parts;
mod probe;
pub mod report;
mod table;
mod tabulate;
mod toric;
mod variety;
mod walk;

pub use algebra::{Int, Rational};
pub use api::{
    Explanation, ListOptions, ProbeOptions, ProgramStep, Survey, SurveyError, SurveySummary,
    Surveyed, Variety, VarietyOptions, fit, probe, suggest, verify,
};
pub use compare::{Comparison, ComparisonItem, Reference, Verdict, compare};
pub use fit::FitOptions;
pub use geometry::{Geometry, GeometryError};
pub use model::{Chamber, Evaluation, Model, ModelError, Verification};
pub use monitor::Monitor;
pub use probe::{Ending, ProbeError, Probed, Suggestion};
pub use report::export::ExportFormat;
pub use table::{Format, ReadOptions, Table, TableError};
