//! One oracle process: starting it, reading its lines, and ending it with all that it started.
//!
//! The oracle shares a new process group with a guard, a shell that waits for its standard input
//! to close and then kills the group. The pipe closes however this process ends, `kill -9`
//! included, so no signal handler is needed.

use crate::algebra::Int;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::SyncSender;

const GUARD: &str = "trap '' HUP INT TERM; read -r _; kill -s KILL 0";
/// Longer lines are noise, and are not kept whole.
const LONGEST_LINE: u64 = 4096;

/// A line of an oracle's output.
#[derive(Debug, PartialEq)]
pub enum OracleLine {
    /// A value, or `?`.
    Answer(Option<Int>),
    Noise(String),
    /// There will be no more lines.
    End,
}

impl OracleLine {
    /// Nothing for a blank line. `15.0` is 15, and `-1` is the usual mark for "not computed".
    fn parse(text: &str) -> Option<OracleLine> {
        let text = text.trim();
        let whole = text.strip_suffix(".0").filter(|whole| whole.len() <= 15).unwrap_or(text);
        let value = whole.bytes().all(|byte| byte.is_ascii_digit()).then(|| whole.parse().ok());
        match (whole, value.flatten()) {
            _ if text.is_empty() => None,
            ("?" | "-1", _) => Some(OracleLine::Answer(None)),
            (_, Some(value)) => Some(OracleLine::Answer(Some(value))),
            _ => Some(OracleLine::Noise(text.chars().take(60).collect())),
        }
    }
}

/// A running oracle. Dropping it kills its process group.
pub struct Oracle {
    shell: Child,
    guard: Child,
}

impl Oracle {
    /// Runs a command through the shell. Its lines arrive at `lines`, marked with `serial`.
    pub fn start(
        command: &str,
        serial: usize,
        lines: SyncSender<(usize, OracleLine)>,
    ) -> io::Result<Oracle> {
        let guard = shell(GUARD, 0)?.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        let mut shell = shell(command, guard.id())?.stdout(Stdio::piped()).spawn()?;
        let output = shell.stdout.take().expect("the output is piped");
        let oracle = Oracle { shell, guard };
        std::thread::Builder::new()
            .spawn(move || forward(output, |line| lines.send((serial, line)).is_ok()))?;
        Ok(oracle)
    }

    /// Sends one line. An oracle that no longer reads shows itself by the end of its output.
    pub fn ask(&mut self, question: &str) {
        if let Some(input) = &mut self.shell.stdin {
            let _ = input.write_all(format!("{question}\n").as_bytes());
        }
    }

    /// Tells the oracle that no question follows.
    pub fn close_input(&mut self) {
        self.shell.stdin = None;
    }

    /// Once the command has ended, kills what it left running, which may hold its output open.
    pub fn sweep(&mut self) {
        if !matches!(self.shell.try_wait(), Ok(None)) {
            self.guard.stdin = None;
        }
    }

    /// Ends the oracle after its output has closed, and says how it went.
    pub fn last_words(mut self) -> String {
        let status = (0..100).find_map(|_| {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.shell.try_wait().ok().flatten()
        });
        status.map_or("closed its output".into(), |status| format!("ended ({status})"))
    }
}

impl Drop for Oracle {
    fn drop(&mut self) {
        // Waiting closes the guard's input. The command itself may have left the group.
        let _ = self.guard.wait();
        let _ = self.shell.kill();
        let _ = self.shell.wait();
    }
}

/// A shell that joins a process group; group 0 is a new one.
#[cfg(unix)]
fn shell(script: &str, group: u32) -> io::Result<Command> {
    use std::os::unix::process::CommandExt;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script]).stdin(Stdio::piped()).process_group(group.cast_signed());
    Ok(command)
}

#[cfg(not(unix))]
fn shell(_script: &str, _group: u32) -> io::Result<Command> {
    Err(io::Error::other("it needs a Unix shell; on Windows, use WSL"))
}

/// Hands on each line, until the output ends or `send` refuses.
fn forward(output: ChildStdout, send: impl Fn(OracleLine) -> bool) {
    let mut output = BufReader::new(output);
    let mut bytes = Vec::new();
    while output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes).is_ok() {
        let line = if bytes.ends_with(b"\n") {
            OracleLine::parse(&String::from_utf8_lossy(&bytes))
        } else if output.skip_until(b'\n').is_ok_and(|skipped| skipped > 0) {
            Some(OracleLine::Noise("a very long line".into()))
        } else {
            // Digits without a line end may be half a number.
            break;
        };
        if line.is_some_and(|line| !send(line)) {
            return;
        }
        bytes.clear();
    }
    send(OracleLine::End);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_exact_counts_are_answers() {
        for text in ["15\n", " 15\r\n", "15.0\n"] {
            assert_eq!(
                OracleLine::parse(text),
                Some(OracleLine::Answer(Some(15.into()))),
                "{text}"
            );
        }
        for text in ["?\n", "-1\n"] {
            assert_eq!(OracleLine::parse(text), Some(OracleLine::Answer(None)), "{text}");
        }
        for text in ["15.5", "-2", "1 2", "o5 = 15", ".0", "9007199254740993.0"] {
            assert_eq!(OracleLine::parse(text), Some(OracleLine::Noise(text.into())));
        }
        assert_eq!(OracleLine::parse(" \n"), None);
    }
}
