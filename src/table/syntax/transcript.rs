//! Cuts a terminal session into its outputs, and undoes what the terminal added to each: labels,
//! wrapped lines, and subscripts on lines of their own.

use std::borrow::Cow;
use std::ops::Range;

/// Only a text that shows a sign of a session within so many bytes is taken for one.
const OPENING_BYTES: usize = 1 << 14;
/// A session is pasted by hand, so anything much longer is none.
const MAX_LINES: usize = 4_000_000;

/// The prompts of Sage, Python, IPython and Julia, whose outputs have no label.
const PROMPTS: [&str; 6] = ["sage:", "....:", ">>>", "In [", "...:", "julia>"];

/// Some consecutive lines of a text.
pub struct Excerpt {
    /// The label of an output, or empty.
    pub name: String,
    pub line: u32,
    pub text: String,
}

/// The length of a label such as `o5 =` at the start of a line, with the given letter and sign.
fn macaulay2_label(line: &str, letter: char, sign: &str) -> Option<usize> {
    let number = line.trim_start().strip_prefix(letter)?;
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after.strip_prefix(sign).filter(|_| after.len() < number.len())?;
    Some(line.len() - rest.len())
}

/// The length of a label such as `Out[5]=` or `Out[5]//InputForm=`.
fn wolfram_label(line: &str, word: &str) -> Option<usize> {
    let number = line.trim_start().strip_prefix(word)?;
    number.starts_with(|c: char| c.is_ascii_digit()).then_some(line.find(['=', ':'])? + 1)
}

fn output_label(line: &str) -> Option<usize> {
    macaulay2_label(line, 'o', " =").or_else(|| wolfram_label(line, "Out["))
}

/// Whether a line is an input, or gives the type of an output.
fn is_other_label(line: &str) -> bool {
    macaulay2_label(line, 'i', " :")
        .or(macaulay2_label(line, 'o', " :"))
        .or(wolfram_label(line, "In["))
        .is_some()
        || PROMPTS.iter().any(|prompt| line.trim_start().starts_with(prompt))
}

fn is_label(line: &str) -> bool {
    is_other_label(line) || output_label(line).is_some()
}

fn is_wrap_rule(line: &str) -> bool {
    line.trim().len() >= 10 && line.trim().bytes().all(|byte| byte == b'-')
}

fn is_scripts(line: &str) -> bool {
    line.starts_with("  ")
        && !line.trim().is_empty()
        && line.trim().bytes().all(|byte| byte == b' ' || byte.is_ascii_digit())
}

/// What a session printed, or a value that is drawn in two dimensions. Nothing for other texts.
pub fn outputs(text: &str) -> Option<Vec<Excerpt>> {
    let opening = &text[..text.floor_char_boundary(OPENING_BYTES)];
    let is_session = opening.contains([':', '=', '>']) && opening.lines().any(is_label);
    let is_net = opening.contains("HashTable{") || opening.trim_start().starts_with(['|', '+']);
    if !(is_session || is_net) || text.lines().nth(MAX_LINES).is_some() {
        return None;
    }
    let lines: Vec<Cow<str>> = text.lines().map(Cow::from).collect();
    let mut ranges = labelled_outputs(&lines);
    // What `print` writes between two inputs has no label.
    let mut start = 0;
    for end in
        (0..=lines.len()).filter(|&end| lines.get(end).is_none_or(|line| is_other_label(line)))
    {
        if start > 0 && lines[start - 1].starts_with(">>>") {
            start += lines[start..end].iter().take_while(|line| line.starts_with("...")).count();
        }
        let between = &lines[start..end];
        let has_digits = |line: &Cow<str>| line.contains(|c: char| c.is_ascii_digit());
        if between.iter().any(has_digits) && !between.iter().any(|line| is_label(line)) {
            ranges.push(start..end);
        }
        start = end + 1;
    }
    ranges.sort_by_key(|range| range.start);
    let excerpt = |range: Range<usize>| {
        let end = if range.end < lines.len() || text.ends_with('\n') { "\n" } else { "" };
        let mut block = lines[range.clone()].to_vec();
        let name = restore(&mut block);
        Excerpt { name, line: range.start as u32 + 1, text: block.join("\n") + end }
    };
    Some(ranges.into_iter().map(excerpt).collect())
}

/// Matrices of one height with blank lines between them, if a text is several of those.
pub fn matrices(text: &str, first_line: u32) -> Option<Vec<Excerpt>> {
    let lines: Vec<&str> = text.lines().take(MAX_LINES).collect();
    let is_row = |line: &&&str| {
        line.trim_start_matches(['|', '{', '[', '(', ' ']).starts_with(|c: char| c.is_ascii_digit())
    };
    let (mut matrices, mut heights, mut line) = (Vec::new(), Vec::new(), first_line);
    for block in lines.split(|line| line.trim().is_empty()) {
        let (height, text) = (block.iter().filter(is_row).count(), block.join("\n") + "\n");
        if text.matches(['{', '[']).count() != text.matches(['}', ']']).count() {
            return None;
        } else if height > 0 {
            heights.push(height);
            matrices.push(Excerpt { name: String::new(), line, text });
        }
        line += block.len() as u32 + 1;
    }
    (heights.len() > 1 && heights.iter().all(|&height| height > 1 && height == heights[0]))
        .then_some(matrices)
}

/// Turns the lines of an output back into its value, and returns its label.
fn restore(block: &mut [Cow<str>]) -> String {
    let mut name = String::new();
    if let Some((line, label)) =
        block.iter_mut().find_map(|line| output_label(line).map(|label| (line, label)))
    {
        name = line[..label].split(['=', ':', '/']).next().unwrap_or_default().trim().into();
        line.to_mut().replace_range(..label, &" ".repeat(label));
    }
    for line in block.iter_mut() {
        if is_other_label(line) {
            *line = "".into();
        } else if line.starts_with(">  ") {
            line.to_mut().replace_range(..1, " ");
        }
    }
    drop_scripts(block);
    if block.iter().any(|line| is_matrix_row(line)) {
        join_wrapped_matrix(block);
    } else if !name.is_empty() {
        continue_wrapped_lines(block);
    }
    name
}

/// The lines of each output. Macaulay2 puts the label on the middle line of a tall one.
fn labelled_outputs(lines: &[Cow<str>]) -> Vec<Range<usize>> {
    let mut outputs: Vec<Range<usize>> = Vec::new();
    for (place, line) in lines.iter().enumerate().filter(|(_, line)| output_label(line).is_some()) {
        let is_wolfram = wolfram_label(line, "Out[").is_some();
        let is_part = |line: &&Cow<str>| !is_label(line) && (is_wolfram || !line.trim().is_empty());
        let is_above = |line: &&Cow<str>| {
            !is_wolfram
                && is_part(line)
                && (is_scripts(line) || line.trim_start().starts_with(['+', '|']))
        };
        let above = lines[..place].iter().rev().take_while(is_above).count();
        let mut end = place + 1 + lines[place + 1..].iter().take_while(is_part).count();
        // A blank line inside an output must not cut it short, so it runs to the next label.
        let rest = lines[end..].iter().take_while(|line| !is_label(line)).count();
        if let Some(last) =
            lines[end..end + rest].iter().rposition(|line| line.contains(['{', '(', '|']))
        {
            end += last + 1;
        }
        let start = place - above;
        if let Some(previous) = outputs.last_mut() {
            previous.end = previous.end.min(start);
        }
        outputs.push(start..end);
    }
    outputs
}

/// Blanks the lines that hold only the subscripts and exponents of unknowns next to them.
fn drop_scripts(block: &mut [Cow<str>]) {
    for place in 0..block.len() {
        let bars_aside = block[place].replace('|', " ");
        if !is_scripts(&bars_aside) {
            continue;
        }
        let column = bars_aside.len() - bars_aside.trim_start().len();
        let has_base =
            |line: &Cow<str>| line.as_bytes().get(column - 1).is_some_and(u8::is_ascii_alphabetic);
        if block[place.saturating_sub(1)..block.len().min(place + 2)].iter().any(has_base) {
            block[place] = "".into();
        }
    }
}

/// Whether a line starts a row of a Macaulay2 matrix, which has no bars between its entries.
pub fn is_matrix_row(line: &str) -> bool {
    line.trim().strip_prefix("| ").is_some_and(|row| !row.trim_end_matches('|').contains('|'))
}

/// A wide matrix is printed in strips below one another. This puts them side by side again.
fn join_wrapped_matrix(block: &mut [Cow<str>]) {
    let Some(rule) = block.iter().position(|line| is_wrap_rule(line)) else { return };
    let Some(top) = block[..rule].iter().position(|line| is_matrix_row(line)) else { return };
    let mut row = top;
    for place in rule..block.len() {
        let strip = std::mem::take(&mut block[place]);
        if is_wrap_rule(&strip) {
            row = top;
        } else if row < rule {
            block[row].to_mut().extend([" ", &strip]);
            row += 1;
        } else {
            block[place] = strip;
        }
    }
}

/// Macaulay2 may wrap a list in the middle of a number, so each break becomes a continuation.
fn continue_wrapped_lines(block: &mut [Cow<str>]) {
    let mut depth = 0isize;
    for line in block {
        if is_wrap_rule(line) {
            *line = "".into();
        }
        depth +=
            line.matches(['{', '(']).count() as isize - line.matches(['}', ')']).count() as isize;
        if depth > 0 && !line.trim_end().ends_with('\\') {
            *line = format!("{}\\", line.trim_end()).into();
        }
    }
}
