//! Tells the format of a text from its first lines.

use super::heading::OPENING_LINES;
use super::number::is_digits;
use super::split::Cursor;
use crate::table::header::holds_h0;
use crate::table::options::Format;
use crate::table::value::means_missing;

/// Whether a text is delimited or a literal, and where a literal starts below any titles.
pub fn detect(start: Cursor<'_>) -> (Format, Cursor<'_>) {
    let mut cursor = start;
    for _ in 0..OPENING_LINES {
        if !cursor.skip_filler() {
            break;
        }
        let line = cursor.peek_line().trim();
        // Julia's `Dict{Vector{Int64}, Int64} with 9 entries:` is a title.
        let is_title = line.ends_with(':') && !line.starts_with(['{', '[']);
        let line = &line[..line.floor_char_boundary(1000)];
        // A spreadsheet's `(2)` for -2 is left to the reader that knows to refuse it.
        let bracketed = line.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        if bracketed
            .is_some_and(|(inside, rest)| is_digits(inside) && rest.starts_with([',', ';', '\t']))
        {
            break;
        }
        if opens_literal(line, is_title) {
            return (Format::Literal, cursor);
        }
        let is_row = line.starts_with(|c: char| c.is_ascii_digit() || "-+\"|,;".contains(c));
        let is_header = line.split([',', ';', '\t']).count() > 1
            && line.split([',', ';', '\t']).any(|name| holds_h0(name.trim()));
        if (is_row && !is_title) || is_header {
            break;
        }
        cursor.skip_line();
    }
    (Format::Delimited, start)
}

fn opens_literal(line: &str, is_title: bool) -> bool {
    if ["(*", "-*", "/*"].iter().any(|comment| line.starts_with(comment)) {
        return true;
    }
    if is_title {
        return false;
    }
    let Some(bracket) = line.find(['{', '[', '(', '<']) else {
        return line
            .split_once("=>")
            .or(line.split_once("->"))
            .is_some_and(|(key, _)| key.trim().parse::<i64>().is_ok())
            || (line.matches('=').count() > 1 && line.replace(' ', "").contains(",h0="))
            || line.strip_suffix('=').is_some_and(|name| is_name(name.trim()));
    };
    let (before, from_bracket) = line.split_at(bracket);
    let (opened, closed) =
        (line.matches(['{', '[', '(']).count(), line.matches(['}', ']', ')']).count());
    let is_open = opened > closed || from_bracket.starts_with("<|");
    let has_number = from_bracket[1..]
        .trim_start_matches(['{', '[', '(', ' ', '-'])
        .starts_with(|c: char| c.is_ascii_digit());
    // As in `O(1,2): 12`, and not as in the title `X(2,4): first run`.
    let gives_value = |(_, value): (&str, &str)| {
        let value = value.trim();
        value.starts_with(|c: char| c.is_ascii_digit() || "-[({".contains(c))
            || means_missing(value)
            || value.split_once('=').is_some_and(|(name, _)| holds_h0(name))
    };
    let has_arrow =
        ["=>", "->", "\":", "':", ") = ", "] = "].iter().any(|arrow| from_bracket.contains(arrow))
            || ["):", ") :", "]:", ")=", "]="]
                .iter()
                .any(|arrow| from_bracket.split_once(arrow).is_some_and(gives_value))
            || line.replace(' ', "").contains(",h0=");
    let head = match before.split_once('=') {
        Some((name, head)) if is_name(name.trim_end_matches([' ', ':'])) => head.trim(),
        _ => before.trim().trim_start_matches("dim "),
    };
    if before.is_empty() {
        return is_open || has_number || has_arrow || opened > 1 || ["{}", "[]"].contains(&line);
    }
    let is_head =
        head.is_empty() || is_name(head) || (head.starts_with("new ") && head.ends_with(" from"));
    is_head
        && (is_open
            || has_arrow
            || (opened > 1
                && (has_number || head.is_empty() || from_bracket.contains("}[") || head == "map")))
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "._$^".contains(c))
}
