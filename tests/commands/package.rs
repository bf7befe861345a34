use super::sandbox::Sandbox;

#[test]
fn the_embedded_example_shows_its_flop() {
    let sandbox = Sandbox::new();
    sandbox.run("moriscope example | moriscope fit - --no-report").ends(0);
    // The flop sends the class (1, 0) to (-1, 4), since the equation is quadratic in P1 and quartic in P3.
    assert_eq!(sandbox.confirmed("moriscope-out"), [[[-1, 4], [0, 1]], [[0, 1], [1, 0]]]);
}

#[test]
fn every_command_has_help_completions_and_a_place_in_the_manual() {
    let sandbox = Sandbox::new();
    let manual = include_str!("../../docs/commands.md");
    let help = sandbox.run("moriscope --help").ends(0).prints("Constantin").out;
    let completions = sandbox.run("moriscope completions bash").ends(0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"probe"));
    for name in names.into_iter().filter(|&name| name != "help") {
        assert!(manual.contains(&format!("## `{name}`")), "{name} is not in docs/commands.md");
        let help = sandbox.run(&format!("moriscope {name} -h")).ends(0).out;
        let flags = help.lines().filter_map(|line| line.split_whitespace().next());
        for flag in flags.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "{name} {flag} is not in docs/commands.md");
            assert!(completions.contains(flag), "{name} {flag} is not completed");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    for line in ["moriscope completions zsh", "moriscope example | moriscope fit - --no-report"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            sandbox.command(line).stderr(writer.try_clone().unwrap()).stdout(writer).status();
        assert_eq!(status.unwrap().code(), Some(0), "{line}");
    }
}
