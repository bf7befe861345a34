//! The `suggest` command that follows on from this run of `fit`, ready to paste into a shell.

use super::Command;
use clap::CommandFactory;
use clap::parser::ValueSource;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

/// The command line that is running, with the name of the program first.
pub static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

/// Repeats each flag of this process that `suggest` also takes and that can change its result.
pub fn suggest_command(tables: &[PathBuf]) -> String {
    let mut words = vec!["moriscope".to_owned(), "suggest".to_owned()];
    if tables.iter().any(|path| path.as_os_str() == "-") {
        words.insert(0, "... |".to_owned());
    }
    words.extend(tables.iter().map(|path| match path.to_string_lossy() {
        name if name.starts_with('-') && name != "-" => quoted(&format!("./{name}")),
        name => quoted(&name),
    }));
    let arguments = ARGUMENTS.get().expect("a command is running");
    let (definition, matches) =
        (Command::command(), Command::command().get_matches_from(arguments));
    let suggest = definition.find_subcommand("suggest").expect("suggest is a command");
    let (_, given) = matches.subcommand().expect("a command is running");
    for flag in suggest.get_arguments() {
        let Some(name) = flag.get_long().filter(|&name| name != "threads") else { continue };
        let id = flag.get_id().as_str();
        let Ok(Some(values)) = given.try_get_raw(id) else { continue };
        if given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let values: Vec<_> = values.map(|value| value.to_string_lossy()).collect();
        words.push(if flag.get_action().takes_values() {
            format!("--{name}={}", quoted(&values.join(",")))
        } else {
            format!("--{name}")
        });
    }
    words.join(" ")
}

/// One word for a POSIX shell. Control characters take the `$'..'` form, which no terminal obeys.
fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./,:+".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    let escaped = word.chars().map(|c| match c {
        '\'' => r"'\''".to_owned(),
        _ if c.is_control() => {
            let bytes: String = c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect();
            format!("'$'{bytes}''")
        }
        _ => c.to_string(),
    });
    format!("'{}'", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::quoted;

    #[test]
    fn words_stay_words() {
        assert_eq!(quoted("runs/a-1.csv"), "runs/a-1.csv");
        assert_eq!(quoted("$(date) it's"), r"'$(date) it'\''s'");
        assert_eq!(quoted("a\nb"), r"'a'$'\012''b'");
        assert_eq!(quoted(""), "''");
    }
}
