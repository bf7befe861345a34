//! `eval`: h0 and the movable class of each class of a list, as CSV, block by block.

use super::Failure;
use super::class::TypedClass;
use super::input::PointsInput;
use super::results::NamedModel;
use crate::algebra::{Int, vector};
use crate::birational::Cohomology;
use crate::model::{ChamberId, Ending, Evaluation, Model, Reason};
use crate::table::inert_cell;
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

/// The classes that one thread answers at a time.
const CLASSES_PER_TASK: usize = 4096;

/// Print h0 and the movable class of each class of a list
///
/// The output is CSV, with one row for each class in the order given. `h0` is empty where
/// confirmed results do not determine it, and `reason` says why it is given or withheld.
/// `movable` is the class that iterated integral Zariski subtraction reaches; it is empty for a
/// class that is not effective, and where the way leaves the confirmed chambers.
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    model: NamedModel,
    /// The classes, as a table without h0; `-` reads standard input
    #[arg(required_unless_present = "classes", conflicts_with = "classes")]
    points: Option<PathBuf>,
    /// A class, as 5,2, in place of a table; may be repeated
    #[arg(long = "class", value_name = "A,B,..", allow_hyphen_values = true)]
    classes: Vec<TypedClass>,
    /// Add a column `steps` with the class after each subtraction, separated by `;`
    #[arg(long)]
    steps: bool,
    /// Add h1, h2, ... and chi, each empty where no theorem gives it, and the column `theorem`
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: PointsInput,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let model = arguments.model.load()?;
    let typed: Vec<&[Int]> = arguments.classes.iter().map(|class| &class.0[..]).collect();
    let width = model.variables().len();
    if let Some(class) = typed.iter().find(|class| class.len() != width) {
        let (class, length) = (vector::show(class), class.len());
        let cause =
            format!("the class {class} has {length} coordinates, and the model's have {width}");
        return Err(Failure::new(cause));
    }
    let points = arguments.points.map(|path| arguments.input.open(&path, model.variables()));
    let points = points.transpose()?;
    let printer = Printer::new(&model, arguments.steps, arguments.all);
    let mut output = io::stdout().lock();
    output.write_all(&printer.header()?)?;
    output.write_all(&printer.rows(&typed))?;
    for block in points.into_iter().flatten() {
        let block = block?;
        let classes: Vec<&[Int]> = block.classes().collect();
        let texts = classes.par_chunks(CLASSES_PER_TASK).map(|classes| printer.rows(classes));
        for text in texts.collect::<Vec<_>>() {
            output.write_all(&text)?;
        }
    }
    output.flush()?;
    Ok(ExitCode::SUCCESS)
}

struct Printer<'a> {
    model: &'a Model,
    with_steps: bool,
    cohomology: Option<Cohomology<'a>>,
    /// The commonest reasons, worded once: one for each chamber.
    chambers: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(model: &'a Model, with_steps: bool, with_groups: bool) -> Printer<'a> {
        let word = |index: usize| Reason::Chamber(ChamberId(index)).to_string();
        let chambers = (0..model.chambers().len()).map(word).collect();
        Printer { model, with_steps, cohomology: with_groups.then(|| model.cohomology()), chambers }
    }

    fn header(&self) -> Result<Vec<u8>, Failure> {
        let names = self.model.variables().iter().map(|name| inert_cell(name).into_owned());
        let (with_groups, dimension) = (self.cohomology.is_some(), self.model.dimension());
        let last = dimension.filter(|_| with_groups).unwrap_or(0);
        let names = names.chain((0..=last).map(|degree| format!("h{degree}")));
        let added = [
            ("chi", with_groups),
            ("h1_minus_h2", last == 3),
            ("movable", true),
            ("reason", true),
            ("theorem", with_groups),
            ("steps", self.with_steps),
        ];
        let added = added.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(name, _)| name);
        let mut header = csv::Writer::from_writer(Vec::new());
        header.write_record(names.chain(added.map(str::to_owned)))?;
        Ok(header.into_inner().map_err(|error| error.into_error())?)
    }

    fn rows(&self, classes: &[&[Int]]) -> Vec<u8> {
        let (mut text, mut steps) = (Vec::with_capacity(64 * classes.len()), Vec::new());
        let mut movable = Vec::new();
        for class in classes {
            let evaluation = self.model.evaluate(class);
            movable.clear();
            movable.extend_from_slice(class);
            steps.clear();
            let ending = self.follow(&evaluation, &mut movable, &mut steps);
            push_class(&mut text, class, b',');
            text.push(b',');
            push_class(&mut text, evaluation.h0.as_slice(), b' ');
            text.push(b',');
            let groups = self.cohomology.as_ref().map(|cohomology| cohomology.of(class));
            if let Some(groups) = &groups {
                let difference = (groups.dimensions.len() == 4).then(|| groups.difference());
                for value in groups.dimensions[1..].iter().chain([&groups.euler]).chain(&difference)
                {
                    push_class(&mut text, value.as_slice(), b' ');
                    text.push(b',');
                }
            }
            if ending == Ending::Movable {
                push_class(&mut text, &movable, b' ');
            }
            text.push(b',');
            self.push_reason(&mut text, class, &evaluation);
            if let Some(groups) = &groups {
                write!(text, ",{}", groups.reason()).expect("memory takes any write");
            }
            if self.with_steps {
                text.push(b',');
                text.extend_from_slice(&steps);
            }
            text.push(b'\n');
        }
        text
    }

    /// Runs Algorithm 1, without searching again for what the evaluation found.
    fn follow(&self, evaluation: &Evaluation, class: &mut Vec<Int>, steps: &mut Vec<u8>) -> Ending {
        let holder = match evaluation.reason {
            Reason::NotEffective => return Ending::NotEffective,
            Reason::Chamber(id) if !evaluation.by_symmetry => Some(id),
            _ => None,
        };
        self.model.subtract(class, holder, |step| {
            if self.with_steps {
                steps.extend((!steps.is_empty()).then_some(b';'));
                push_class(steps, step, b' ');
            }
        })
    }

    fn push_reason(&self, text: &mut Vec<u8>, class: &[Int], evaluation: &Evaluation) {
        match evaluation.reason {
            Reason::Chamber(id) if !evaluation.by_symmetry => {
                text.extend_from_slice(self.chambers[id.0].as_bytes());
            }
            _ => write!(text, "{}", evaluation.reason()).expect("memory takes any write"),
        }
        // That would take a second run of Algorithm 1 on most classes.
        if evaluation.reason != Reason::NoSections
            && self.model.shows_hole(class, evaluation) == Some(true)
        {
            text.extend_from_slice(b" (a hole)");
        }
    }
}

fn push_class(text: &mut Vec<u8>, class: &[Int], separator: u8) {
    for (index, number) in class.iter().enumerate() {
        if index > 0 {
            text.push(separator);
        }
        if let Some(small) = number.to_i64() {
            text.extend_from_slice(itoa::Buffer::new().format(small).as_bytes());
        } else if let Some(wide) = number.to_i128() {
            text.extend_from_slice(itoa::Buffer::new().format(wide).as_bytes());
        } else {
            text.extend_from_slice(number.to_string().as_bytes());
        }
    }
}
