//! The `convert` command.

use super::*;
use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, standard output and standard error.
fn convert(arguments: &[&str], input: &[u8]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_moriscope"));
    command.arg("convert").args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn merges_a_file_with_gzip_on_standard_input() {
    let input = gzip(b"a;b;h0\n2;-1;0\n2;0;3\n2;1;6\n2;2;?\n");
    let (status, table, warnings) = convert(&["tests/readers/samples/cohomcalg.txt", "-"], &input);
    assert_eq!((status, table), (Some(0), plain_box([-2, 2], [-1, 1])));
    assert_eq!(
        warnings,
        "warning: standard input: skipped 1 row whose value is missing (line 5)\n"
    );
}

#[test]
fn a_matrix_needs_its_origin() {
    let matrix = b"| 0 0 0 |\n| 0 1 2 |\n";
    assert_eq!(convert(&["-", "--origin", "-1,-1"], matrix).1, plain_box([-1, 0], [-1, 1]));
    let (status, table, message) = convert(&["-"], matrix);
    assert_eq!((status, table.as_str()), (Some(2), ""));
    assert!(message.starts_with("error: standard input, line 1:") && message.contains("--origin"));
}

#[test]
fn an_absent_file_is_named() {
    let (status, _, message) = convert(&["absent.csv"], b"");
    assert_eq!(status, Some(2));
    assert!(message.starts_with("error: absent.csv: cannot read it"), "{message}");
}
