//! The standard output of cohomCalg: lines `dim H^i(A; O( 1, 2 )) = ( 12, 0, 0 )` among others.

use super::literal::LINE_COMMENTS;
use super::number::scalar;
use super::wraparound::{Count, MonomialCounter};
use crate::algebra::{Int, Vector};
use crate::table::error::{TableError, count, quote_line};
use crate::table::value::{Kind, Row, Value};
use memchr::memmem;

const RESULT: &str = "dim H^i(A; O(";
const REQUESTS: &str = "ambient space sheaf cohomolog";
const INTEGRATED: [&str; 2] = ["{True,{", "{False,\""];
const TOO_MANY_REQUESTS: &str = "split the requests into files of at most 1024, run cohomCalg on \
    one after another, and append the outputs";

/// Whether a text is cohomCalg's, in full or cut down to its results. Some builds print thousands
/// of lines of diagnostics first.
pub fn is_output(text: &str) -> bool {
    let lines_with = |mark: &'static str| {
        memmem::find_iter(text.as_bytes(), mark).take(100).map(|place| {
            let start = text[..place].rfind('\n').map_or(0, |end| end + 1);
            text[start..].lines().next().unwrap_or_default().trim()
        })
    };
    let is_comment = |line: &str| LINE_COMMENTS.iter().any(|mark| line.starts_with(mark));
    let is_banner = |line: &str| {
        line.strip_prefix("cohomCalg v").is_some_and(|version| version.parse::<f32>().is_ok())
    };
    // One quick pass clears a long table of numbers.
    let has_marks = memchr::memchr3(b'^', b'{', b'v', text.as_bytes()).is_some();
    has_marks
        && (lines_with(RESULT).any(|line| !is_comment(line))
            || lines_with("cohomCalg v").any(is_banner)
            || INTEGRATED.into_iter().flat_map(lines_with).any(is_integrated))
}

fn is_integrated(line: &str) -> bool {
    INTEGRATED.iter().any(|start| line.starts_with(start))
}

/// One row of a class and its cohomology for each result, of one run or of several.
pub fn rows(text: &str, notices: &mut Vec<String>) -> Result<Vec<Row>, TableError> {
    let (mut rows, mut requested, mut last_line) = (Vec::new(), 0usize, 0);
    let (mut listed, mut charges) = (Vec::new(), None);
    let (mut wrapped, mut unchecked) = (0, false);
    for (content, line) in text.lines().map(str::trim).zip(1..) {
        last_line = line;
        if let Some((_, result)) = content.split_once(RESULT) {
            if !listed.is_empty() {
                charges = MonomialCounter::new(std::mem::take(&mut listed));
            }
            let [class, mut groups] = parse_result(result, line)
                .ok_or(TableError::at(line, "the result is truncated or garbled"))?;
            let coordinates: Option<Vector> = class.iter().map(Value::integer).collect();
            let h0 = groups.first().and_then(Value::integer);
            match charges.as_ref().zip(coordinates).map(|(charges, class)| charges.judge(&class)) {
                size if matches!(size, Some(Count::Wrapped))
                    || h0.is_some_and(|h0| h0 < Int::ZERO) =>
                {
                    wrapped += 1;
                    groups = vec![Value { line, kind: Kind::Inexact }];
                    unchecked |= size.is_none();
                }
                Some(Count::Large) => groups.truncate(1),
                Some(Count::Unknown) => unchecked = true,
                _ => {}
            }
            rows.push(Row {
                line,
                cells: vec![Value::list(line, class), Value::list(line, groups)],
            });
        } else if let Some((before, _)) = content.split_once(REQUESTS) {
            let number = before.split_whitespace().next_back().and_then(|word| word.parse().ok());
            requested = requested.saturating_add(number.unwrap_or(0));
        } else if let Some((_, charge)) =
            content.strip_prefix("coord ").and_then(|it| it.split_once('|'))
        {
            listed.push(
                charge
                    .split_whitespace()
                    .map_while(|word| word.parse::<i32>().ok())
                    .map(|x| Int::from(i64::from(x)))
                    .collect(),
            );
        } else if content.starts_with("ERROR:") {
            let error = TableError::at(line, format!("cohomCalg failed: {}", quote_line(content)));
            let is_too_many = content.contains("requested cohomologies exceeded");
            return Err(if is_too_many { error.and(TOO_MANY_REQUESTS) } else { error });
        } else if is_integrated(content) {
            let cause = "cohomCalg prints no classes with --integrated; run `cohomcalg FILE.in > table.txt` without it";
            let error = TableError::at(line, cause);
            let has_failed = content.starts_with(INTEGRATED[1]);
            return Err(if has_failed {
                error.and(format!("it also failed: {}", quote_line(content)))
            } else {
                error
            });
        }
    }
    if rows.len() < requested {
        let cause = format!(
            "the output is truncated: it has {} of the {requested} results requested",
            rows.len()
        );
        return Err(TableError::at(last_line, cause));
    }
    if wrapped > 0 {
        let rows = count(wrapped, "row");
        notices.push(format!("cohomCalg counts in 32 bits, and h0 is 2^31 or more in {rows}"));
    }
    if unchecked {
        notices
            .push("could not check whether cohomCalg wrapped around at 2^32 in other rows".into());
    }
    Ok(rows)
}

/// The class, and its cohomology unless that was left open.
fn parse_result(result: &str, line: u32) -> Option<[Vec<Value>; 2]> {
    let numbers = |text: &str| {
        text.split(',')
            .take(100)
            .map(|cell| Value { line, kind: scalar(cell.trim(), '.') })
            .collect()
    };
    let (class, outcome) = result.split_once("))")?;
    if outcome.contains("could not be determined") || outcome.contains("ambiguous") {
        return Some([numbers(class), vec![Value::blank(line)]]);
    }
    let list = outcome.trim_start().strip_prefix('=')?.trim_start().strip_prefix('(')?;
    Some([numbers(class), numbers(list.split_once(')')?.0)])
}
