//! Cuts the table of a known geometry at random, fits it, and looks for anything false.
//!
//! The truth comes from the Cox ring by Brion's formula, which shares no step with a fit.

use super::{Random, ints};
use moriscope::{FitOptions, Geometry, Int, Model, Table, fit};
use std::path::{Path, PathBuf};

/// Classes on which `eval` is held against the truth.
const PROBES: usize = 300;
/// Tables with more classes than this are drawn again, to keep a sweep quick.
const MOST_ROWS: i64 = 6000;

/// The ways in which a computation stops early.
#[derive(Clone, Copy, Debug)]
pub enum Cut {
    Box,
    Ball,
    Thinned,
    /// Only the classes of low degree.
    Slab,
    /// At most one layer of negative entries.
    Orthant,
    /// Only the classes with few sections, which are the cheap ones.
    SmallValues,
}

const CUTS: [Cut; 6] =
    [Cut::Box, Cut::Ball, Cut::Thinned, Cut::Slab, Cut::Orthant, Cut::SmallValues];

pub struct Known {
    pub name: String,
    truth: Model,
    torsion: Vec<u32>,
}

/// What one cut table gave.
pub struct Trial {
    pub cut: Cut,
    pub table: Vec<(Vec<i64>, Int)>,
    pub confirmed: usize,
    /// What is false, in words.
    pub faults: Vec<String>,
}

/// The geometry files of the repository's sweep.
pub fn fixtures() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/sweep");
    let mut paths: Vec<PathBuf> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

impl Known {
    /// The geometry, if its file determines every chamber.
    pub fn read(path: &Path) -> Option<Known> {
        let truth = Geometry::read(path).ok()?.forward().ok().filter(Model::is_complete)?;
        let orders =
            truth.variables().iter().filter_map(|name| name.split_once("_mod")?.1.parse().ok());
        Some(Known { name: path.display().to_string(), torsion: orders.collect(), truth })
    }

    pub fn rank(&self) -> usize {
        self.truth.variables().len() - self.torsion.len()
    }

    pub fn csv(&self, table: &[(Vec<i64>, Int)]) -> String {
        let line = |(class, value): &(Vec<i64>, Int)| {
            format!("{}{value}\n", class.iter().map(|at| format!("{at},")).collect::<String>())
        };
        format!(
            "{},h0\n{}",
            self.truth.variables().join(","),
            table.iter().map(line).collect::<String>()
        )
    }

    fn rays(&self) -> Vec<Vec<i64>> {
        let rays = self.truth.chambers().iter().flat_map(|chamber| chamber.rays());
        rays.map(|ray| ray.iter().map(|entry| entry.to_i64().unwrap()).collect()).collect()
    }

    /// A box from well short of the chambers' rays to a few times their size.
    fn bounds(&self, random: &mut Random) -> Vec<(i64, i64)> {
        let rays = self.rays();
        loop {
            let mut range = |axis: usize| {
                let mut reach = |sign: i64, least: i64| {
                    let farthest = rays.iter().map(|ray| sign * ray[axis]).max().unwrap();
                    if farthest <= 0 {
                        2
                    } else {
                        random.within(least, 3 * farthest + 10 - 2 * self.rank().min(3) as i64)
                    }
                };
                (-reach(-1, 1), reach(1, 2))
            };
            let residues = self.torsion.iter().map(|&order| (0, i64::from(order) - 1));
            let bounds: Vec<(i64, i64)> =
                (0..self.rank()).map(&mut range).chain(residues).collect();
            if bounds.iter().map(|(low, high)| high - low + 1).product::<i64>() <= MOST_ROWS {
                return bounds;
            }
        }
    }

    pub fn trial(&self, seed: u64) -> Trial {
        let mut random = Random(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (bounds, cut) = (self.bounds(&mut random), CUTS[seed as usize % CUTS.len()]);
        let (share, floor) = (random.within(40, 90), -random.within(0, 1));
        let known = |class: Vec<i64>| Some((class.clone(), self.truth.evaluate(&ints(&class)).h0?));
        let mut table: Vec<(Vec<i64>, Int)> =
            super::classes(&bounds).into_iter().filter_map(known).collect();
        let mut values: Vec<Int> =
            table.iter().map(|row| row.1.clone()).filter(|value| *value > Int::ZERO).collect();
        values.sort();
        let dearest = values.get(values.len() * share as usize / 100).cloned().unwrap_or_default();
        table.retain(|(class, value)| {
            let free = class.iter().zip(&bounds).take(self.rank());
            let percent = free.map(|(at, (low, high))| 100 * at / high.max(&-low));
            match cut {
                Cut::Box => true,
                Cut::Ball => percent.map(|at| at * at).sum::<i64>() <= (share + 50).pow(2),
                Cut::Thinned => random.within(0, 99) < share,
                Cut::Slab => percent.sum::<i64>() <= share * self.rank() as i64,
                Cut::Orthant => class.iter().all(|&at| at >= floor),
                Cut::SmallValues => *value <= dearest,
            }
        });
        let mut options = FitOptions::default();
        (options.dimension, options.calabi_yau) =
            (self.truth.dimension(), self.truth.is_calabi_yau());
        let rows =
            Table::from_rows(self.truth.variables().to_vec(), self.torsion.clone(), table.clone());
        let model = fit(&rows.unwrap(), &options);
        let confirmed = model.chambers().iter().filter(|chamber| chamber.is_confirmed()).count();
        Trial { faults: self.faults(&model, &table, &mut random), cut, table, confirmed }
    }

    fn faults(&self, model: &Model, table: &[(Vec<i64>, Int)], random: &mut Random) -> Vec<String> {
        let mut faults = Vec::new();
        for chamber in model.chambers().iter().filter(|chamber| chamber.is_confirmed()) {
            let own = (chamber.rays(), chamber.period_index(), chamber.exceptional());
            if self
                .truth
                .chambers()
                .iter()
                .all(|each| (each.rays(), each.period_index(), each.exceptional()) != own)
            {
                faults.push(format!("a false chamber with rays {:?}", chamber.rays()));
            }
        }
        // Sums of few rays reach the walls and the faces, and an offset the layers beside them.
        let rays = self.rays();
        let probe = |_| {
            let mut class = vec![0; self.rank()];
            for _ in 0..random.within(1, self.rank() as i64 + 1) {
                let (ray, times) =
                    (&rays[random.within(0, rays.len() as i64 - 1) as usize], random.within(1, 60));
                class.iter_mut().zip(ray).for_each(|(entry, step)| *entry += times * step);
            }
            let offset = 3 * random.within(0, 1);
            class.iter_mut().for_each(|entry| *entry += random.within(-offset, offset));
            class.extend(self.torsion.iter().map(|&order| random.within(0, i64::from(order) - 1)));
            class
        };
        let mut classes = (0..PROBES).map(probe).chain(table.iter().map(|row| row.0.clone()));
        faults.extend(classes.find_map(|class| {
            let (found, right) =
                (model.evaluate(&ints(&class)), self.truth.evaluate(&ints(&class)).h0?);
            let wrong = found.h0.as_ref().filter(|value| **value != right)?;
            Some(format!("h0{class:?} is {right}, not {wrong} ({})", found.reason()))
        }));
        faults
    }
}
