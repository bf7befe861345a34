//! The way from an ample class to one class: its minimal model program.

use super::variety::{ListOptions, Variety};
use crate::algebra::{Int, Rational, Vector, vector};
use crate::model::{MoriData, RayRule};
use crate::mori::{ChamberData, Curves, Landing, Reduction};
use crate::walk::{Halt, Walk};
use std::collections::BTreeSet;
use std::fmt;

/// One step of a minimal model program. After a symmetry, classes are written as their images.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ProgramStep {
    /// So many curves of a class are flopped.
    Flop {
        /// Its degree on each basis class.
        curve: Vec<Int>,
        /// The number of curves.
        count: Int,
        /// Whether a flip of the fan shows them. Otherwise they were counted by mirror symmetry.
        proved: bool,
    },
    /// A prime divisor is a fixed component, so many times.
    Subtraction {
        /// Its class.
        divisor: Vec<Int>,
        /// How often it is taken off.
        times: Int,
        /// The class of the curves that cover it, on which the class is negative.
        curve: Vec<Int>,
        /// Whether a fan shows the wall on which it is contracted.
        proved: bool,
    },
    /// Flops lead to a threefold with the same numbers, and the class is replaced by its image.
    Symmetry {
        /// The image.
        class: Vec<Int>,
    },
}

/// How h0 of a class comes about. It prints as the text of `moriscope explain`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The class.
    pub class: Vec<Int>,
    /// The flops, subtractions and symmetries, in order.
    pub steps: Vec<ProgramStep>,
    /// The movable class with the same sections, if it has been reached.
    pub movable: Option<Vec<Int>>,
    /// The volume of the class, which is that of the positive part of its Zariski decomposition.
    pub volume: Option<Rational>,
    /// Nothing if it was not reached.
    pub h0: Option<Int>,
    /// Whether fans show every step, so that no count of curves and no rank is relied on.
    pub proved: bool,
    /// What the last step rests on, or why there are no steps.
    grounds: String,
}

/// The steps of Algorithm 1 on a class, each after the flops that it needs.
fn program(data: &ChamberData, class: &Vector, walk: &Walk) -> Vec<ProgramStep> {
    let (mut steps, mut flopped, mut run) = (Vec::new(), BTreeSet::new(), 0);
    let mut flop_towards = |goal: &Vector, steps: &mut Vec<ProgramStep>| {
        let (start, mut curves) = (data.general_ample(), data.at(goal).curves);
        curves.sort_by_cached_key(|own| {
            Rational::new(vector::dot(&own.class, goal), vector::dot(&own.class, &start))
        });
        for Curves { class, count } in
            curves.into_iter().filter(|own| flopped.insert(own.class.clone()))
        {
            steps.push(ProgramStep::Flop {
                proved: walk.toric_flops().contains(&class),
                curve: class,
                count,
            });
        }
    };
    let landing = data.reduce(class, |step, class| match step {
        Reduction::Moved(_) => {
            steps.push(ProgramStep::Symmetry { class: class.to_vec() });
            run = steps.len();
        }
        Reduction::Subtracted { wall, divisor, times } => {
            flop_towards(&wall.point, &mut steps);
            // Divisors that meet are taken off in turns, and each is shown once with its total.
            let earlier = steps[run..].iter_mut().find_map(|step| match step {
                ProgramStep::Subtraction { divisor: own, times, .. } if own == divisor => {
                    Some(times)
                }
                _ => None,
            });
            match earlier {
                Some(total) => *total += times,
                None => steps.push(ProgramStep::Subtraction {
                    proved: walk.facts.nef.contains(&wall.point),
                    divisor: divisor.clone(),
                    curve: wall.curve.clone(),
                    times,
                }),
            }
        }
    });
    if let Landing::Domain(end) = landing {
        flop_towards(&end, &mut steps);
    }
    steps
}

/// A multiple of a class that no subtraction rounds has the volume of the class, times a cube.
fn volume(class: &Vector, walk: &mut Walk) -> Option<Rational> {
    let times = MoriData::steady_multiple();
    let multiple = vector::scale(&times, class);
    let data = walk.reach(&multiple).ok()?.data;
    match [multiple.clone(), vector::add(&multiple, &multiple)].map(|own| data.land(&own)) {
        [Landing::Domain(once), Landing::Domain(twice)] if twice == vector::add(&once, &once) => {
            Some(Rational::new(data.at(&once).cube(&once), times.pow(3)))
        }
        [Landing::NotEffective, _] => Some(Int::ZERO.into()),
        _ => None,
    }
}

impl Variety {
    /// The minimal model program of a class, at any rank: the flops and the fixed divisors between
    /// an ample class and it. Nothing if the class has the wrong number of coordinates.
    ///
    /// There are steps only on a smooth Calabi–Yau threefold. Otherwise h0 is computed directly.
    ///
    /// ```
    /// use moriscope::{Geometry, Int, ListOptions, ProgramStep, Variety, VarietyOptions};
    ///
    /// // Two equations of bidegrees (1, 1) and (1, 4) in P¹ × P⁴. Its flop turns 16 lines around.
    /// let geometry = Geometry::parse("x.toml", "configuration = [[1, 1, 1], [4, 1, 4]]")?;
    /// let variety = Variety::new(&geometry, &VarietyOptions::default())?;
    /// let way = variety.explain(&[Int::from(-1000), Int::from(5000)], &ListOptions::default()).unwrap();
    /// assert!(matches!(&way.steps[..], [ProgramStep::Flop { count, .. }] if *count == Int::from(16)));
    /// # Ok::<(), moriscope::GeometryError>(())
    /// ```
    pub fn explain(&self, class: &[Int], options: &ListOptions) -> Option<Explanation> {
        let (class, limit) = (self.reduced(class)?, self.limit(options));
        let direct = |grounds: &str| Explanation {
            h0: self.engine.h0_within(&class, &limit).ok(),
            class: class.clone(),
            steps: Vec::new(),
            movable: None,
            volume: None,
            proved: false,
            grounds: format!(
                "{grounds}. Any value is that of `tabulate`, from ranks modulo the prime {}",
                self.prime()
            ),
        };
        let Some(smooth) = self.smooth() else {
            return Some(direct(
                "Walls are followed only on a smooth Calabi–Yau threefold whose classes are all known",
            ));
        };
        let mut walk = Walk::new(smooth, &self.engine, limit.clone());
        let mori = match walk.reach(&class) {
            Ok(mori) => mori,
            Err(halt) => {
                return Some(direct(match halt {
                    Halt::Budget => {
                        "A wall on the way is past the budget; a larger --budget may reach it"
                    }
                    Halt::Memory => "A wall on the way would take too much memory",
                    Halt::Contradiction => "A computed value contradicts the walls that were found",
                    Halt::Interrupted => "The time was up before the last wall",
                }));
            }
        };
        let (landing, movable, _) = mori.data.movable(&class);
        let points = mori.data.walls.iter().map(|wall| wall.point.clone());
        let is_nef = walk.prove(points.collect(), &landing);
        let steps = program(&mori.data, &class, &walk);
        let is_proved = |step: &ProgramStep| {
            matches!(
                step,
                ProgramStep::Flop { proved: true, .. }
                    | ProgramStep::Subtraction { proved: true, .. }
            )
        };
        let rule =
            if is_nef { Some(RayRule::Fan) } else { mori.rays.iter().map(|ray| ray.rule).max() };
        Some(Explanation {
            h0: mori.evaluate(&class).0,
            movable: matches!(landing, Landing::Domain(_)).then_some(movable),
            proved: steps.iter().all(is_proved) && is_nef,
            grounds: match rule.filter(|_| matches!(landing, Landing::Domain(_))) {
                Some(rule) => format!(
                    "No further wall lies before the last class, or before rays that span it: {}",
                    crate::report::ray_rule(rule)
                ),
                None => "What is left is not effective".to_owned(),
            },
            volume: volume(&class, &mut walk),
            steps,
            class,
        })
    }
}

impl fmt::Display for ProgramStep {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let standing = |proved: &bool| if *proved { "proved" } else { "inferred" };
        match self {
            ProgramStep::Flop { curve, count, proved } => {
                let noun = if *count == Int::ONE { "curve" } else { "curves" };
                write!(
                    out,
                    "flop {count} {noun} of class {} [{}]",
                    vector::show(curve),
                    standing(proved)
                )
            }
            ProgramStep::Subtraction { divisor, times, curve, proved } => {
                let [divisor, curve] = [divisor, curve].map(|own| vector::show(own));
                write!(
                    out,
                    "subtract {times} × {divisor}, which curves of class {curve} cover [{}]",
                    standing(proved)
                )
            }
            ProgramStep::Symmetry { class } => {
                write!(out, "pass by a symmetry to {} [inferred]", vector::show(class))
            }
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "D = {}", vector::show(&self.class))?;
        for (step, number) in self.steps.iter().zip(1..) {
            writeln!(out, "{number:>3}. {step}")?;
        }
        writeln!(out, "{}.", self.grounds)?;
        self.movable
            .iter()
            .try_for_each(|class| writeln!(out, "movable class = {}", vector::show(class)))?;
        self.volume.iter().try_for_each(|volume| writeln!(out, "volume = {volume}"))?;
        match &self.h0 {
            Some(h0) if self.proved => writeln!(out, "h0 = {h0} [proved]"),
            Some(h0) if self.movable.is_some() || !self.steps.is_empty() => {
                writeln!(out, "h0 = {h0} [inferred]")
            }
            Some(h0) => writeln!(out, "h0 = {h0}"),
            None => writeln!(out, "h0 was not reached."),
        }
    }
}
