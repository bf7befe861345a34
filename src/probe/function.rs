//! An oracle that is a function of this process.

use super::journal::Journal;
use super::plan::{Purpose, length};
use super::session::ValueSource;
use super::{Event, ProbeError, spell};
use crate::algebra::Int;
use crate::monitor::Monitor;
use num_traits::Signed;
use std::error::Error;
use std::time::{Duration, Instant};

type Callback<'a> = &'a mut dyn FnMut(&[i64]) -> Result<Option<Int>, Box<dyn Error + Send + Sync>>;

pub struct Function<'a> {
    oracle: Callback<'a>,
    monitor: Monitor,
    calls: usize,
}

impl<'a> Function<'a> {
    pub fn new(oracle: Callback<'a>, monitor: Monitor) -> Function<'a> {
        Function { oracle, monitor, calls: 0 }
    }
}

impl ValueSource for Function<'_> {
    fn purpose(&self) -> Purpose {
        Purpose::Oracle
    }

    fn ask(
        &mut self,
        classes: Vec<Vec<i64>>,
        deadline: Option<Instant>,
        journal: &mut Journal,
        observe: &mut dyn FnMut(Event),
    ) -> Result<(), ProbeError> {
        let is_in_time = |_: &Vec<i64>| deadline.is_none_or(|deadline| Instant::now() < deadline);
        for class in classes.into_iter().take_while(is_in_time) {
            if self.monitor.is_interrupted() {
                return Err(ProbeError::Interrupted);
            }
            observe(Event::Waiting { calls: self.calls, class: &class, time: Duration::ZERO });
            self.calls += 1;
            match (self.oracle)(&class) {
                Err(source) => return Err(ProbeError::Failed { class, source }),
                Ok(Some(value)) if value.is_negative() => {
                    let class = spell(&class, ", ");
                    let cause =
                        format!("the oracle gave {value} for ({class}), and h0 is not negative");
                    return Err(ProbeError::Oracle(cause));
                }
                Ok(value) => journal.record(class, value)?,
            }
        }
        Ok(())
    }

    fn calls(&self) -> usize {
        self.calls
    }

    fn cost(&self, class: &[i64]) -> Option<f64> {
        Some(length(class, class.len()))
    }
}
