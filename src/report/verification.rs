//! The text of `verify`.

use super::wording::{counted, doubt, evidence, ray_rule};
use crate::algebra::vector::show;
use crate::model::{Clearance, Finding, Standing, Subject, Suspect, Verification};
use std::fmt;

/// The contradicting rows that are listed.
const LISTED: usize = 20;

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(out, "{}", line(finding))?;
        }
        for (&reason, &count) in &self.cleared {
            writeln!(out, "No wall can hide at {}: {}", counted(count, "ray"), clearance(reason))?;
        }
        let withheld = self.rows - self.given - self.suspects - self.contradicting.len();
        write!(
            out,
            "\nThe model gives {} of the {} exactly, and withholds {withheld}.",
            self.given,
            counted(self.rows, "row")
        )?;
        if self.suspects > 0 {
            write!(out, " It lists {} of them as wrong.", self.suspects)?;
        }
        if !self.contradicting.is_empty() {
            write!(out, " It is contradicted by {}:", counted(self.contradicting.len(), "row"))?;
        }
        writeln!(out)?;
        for Suspect { class, h0, predicted, location } in self.contradicting.iter().take(LISTED) {
            let place = location
                .as_ref()
                .map_or(String::new(), |(file, line)| format!("{}:{line}: ", file.escape_debug()));
            writeln!(out, "  {place}h0{} is {h0}, and the model gives {predicted}", show(class))?;
        }
        let failures = self.findings.iter().filter(|finding| finding.is_failure()).count();
        match failures {
            _ if self.stands() && !self.findings.iter().any(|finding| finding.is_relied_on) => {
                writeln!(out, "The model confirms nothing.")
            }
            _ if self.stands() => writeln!(out, "All that the model confirms stands."),
            0 => writeln!(
                out,
                "The model does not stand unless those rows are wrong. Compute them again."
            ),
            _ if self.contradicting.is_empty() => writeln!(
                out,
                "{} not stand, although no row contradicts the model. If rows are too few, also give the table that it was fitted to.",
                if failures == 1 {
                    "1 claim does".to_owned()
                } else {
                    format!("{failures} claims do")
                },
            ),
            1 => writeln!(out, "1 claim does not stand."),
            _ => writeln!(out, "{failures} claims do not stand."),
        }
    }
}

fn clearance(reason: Clearance) -> &'static str {
    match reason {
        Clearance::Lattice => "the lattice of the K3 surface has no further curve",
        Clearance::Exceptional => "an exceptional class lies there",
        Clearance::Proved => "the variety's definition proves the formula there",
        Clearance::Neighbours => "formulae that rest on their own rows meet there",
        Clearance::RowsAlong => "rows run far in that direction",
        Clearance::MeanOfRows => "the rows reach past what a formula can overshoot",
        Clearance::Walked(rule) => ray_rule(rule),
    }
}

fn line(finding: &Finding) -> String {
    let subject = match finding.subject {
        Subject::Chamber(id) => id.to_string(),
        Subject::InnerCone(id) => format!("The inner cone of {id}"),
        Subject::Status(id) => format!("That {id} is a candidate, with no reason given,"),
        Subject::Face(index) => format!("F{}", index + 1),
        Subject::OuterWall(index) => format!("Outer wall {}", index + 1),
        Subject::Gluing(index) => format!("Gluing {}", index + 1),
        Subject::Monodromies => "That its monodromies keep the numbers".to_owned(),
        Subject::Threefold => "The Euler characteristic".to_owned(),
        Subject::Flops => "The list of flopped curves".to_owned(),
        Subject::Rays => "That no wall is missed before the listed rays".to_owned(),
        Subject::Bases => "The formulae on the bases of fibrations".to_owned(),
        Subject::EffectiveCone => "That h0 is 0 beyond the outer facets".to_owned(),
        Subject::Symmetry => "The group of symmetries".to_owned(),
        Subject::Lattice => "The lattice of the K3 surface".to_owned(),
        Subject::Completeness => "That every big class is determined".to_owned(),
        Subject::File => "The file as a whole".to_owned(),
    };
    let verdict = match (finding.is_relied_on, finding.holds()) {
        (true, true) => "stands",
        (true, false) => "DOES NOT STAND",
        (false, true) => "is a candidate that these rows would confirm",
        (false, false) => "is a candidate, and stays one",
    };
    let cause = match &finding.standing {
        Standing::Stands(own) => {
            own.as_ref().map_or(String::new(), |own| evidence(own).to_string())
        }
        Standing::Image => "it is the image of a chamber that stands".to_owned(),
        Standing::Open(doubts) => doubts.iter().map(doubt).collect::<Vec<_>>().join("; "),
        Standing::NoFormula => "its formula or its rays do not suit the class group".to_owned(),
        Standing::NoCone => "its rays are not the primitive extremal rays of a chamber".to_owned(),
        Standing::UntestedEdges => {
            "the rows do not show that its formula holds on its edges".to_owned()
        }
        Standing::NoChamber => "it is no face of a chamber that stands".to_owned(),
        Standing::OtherPeriod(index) => {
            format!("its formula has period index {index}, and the file states another")
        }
        Standing::Refused(error) => error.clone(),
    };
    format!("{subject} {verdict}{}{cause}", if cause.is_empty() { "" } else { ": " })
}
