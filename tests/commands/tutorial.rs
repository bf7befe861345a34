//! The tutorial shows what its commands print.

use super::sandbox::Sandbox;

#[test]
fn the_tutorial_prints_what_it_shows() {
    let (sandbox, page) = (Sandbox::new(), include_str!("../../docs/tutorial.md"));
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let steps = blocks.flat_map(|block| block.split("\n$ ").skip(1));
    // The tests may need no Python; `tests/exports` runs the exported code.
    let steps: Vec<&str> = steps.filter(|step| !step.starts_with("python3")).collect();
    assert!(steps.len() >= 10);
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = sandbox.run(command).ends(0).out;
        let mut rest = printed.as_str();
        for part in shown.split('…').map(|part| part.trim_matches('\n')) {
            let found = rest.split_once(part);
            rest = found.unwrap_or_else(|| panic!("{command}\nlacks\n{part}\nin\n{printed}")).1;
        }
    }
}
