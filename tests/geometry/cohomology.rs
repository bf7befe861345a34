//! Tables of hypersurfaces and complete intersections, against the paper, pyCICY and each other.

use super::{fixture, rows, run};
use crate::common::{classes, paper};

/// The table of a geometry; the run must succeed and leave nothing out.
pub fn table(geometry: &str, flags: &[&str]) -> String {
    let (status, table, notes) = run(&[&["tabulate", "-"], flags].concat(), geometry);
    assert!(
        status == 0 && !notes.contains("left out") && !notes.contains("not checked"),
        "{notes}"
    );
    table
}

fn values(geometry: &str, region: &str) -> Vec<i64> {
    rows(&table(geometry, &[region])).into_iter().map(|row| row.1).collect()
}

#[test]
fn hypersurfaces_follow_the_formulae_of_the_paper() {
    type Formula = fn(&[i64]) -> i64;
    let examples: [(&str, &str, Formula); 3] = [
        ("[1,0],[2,1],[2,1],[2,1],[7,3],[0,1]", "-3:30,-3:20", |c| paper::example_1(c[0], c[1])),
        ("[1,1],[1,1],[1,1],[4,3],[1,0],[0,2]", "-3:20,-3:20", |c| paper::example_2(c[0], c[1])),
        (
            "[7,4,2],[1,1,0],[1,1,0],[2,1,0],[1,1,1],[1,0,1],[1,0,0]",
            "-2:14,-2:9,-2:6",
            paper::thirteen_cases,
        ),
    ];
    for (degrees, region, formula) in examples {
        let geometry = format!("hypersurface.degrees = [{degrees}]");
        let rows = rows(&table(&geometry, &[&format!("--box={region}")]));
        assert!(rows.len() > 500);
        rows.iter()
            .for_each(|(class, h0)| assert_eq!(*h0, formula(class), "{degrees} at {class:?}"));
    }
}

#[test]
fn both_ways_of_writing_give_every_group_as_pycicy_does() {
    let expected = fixture("pycicy-p1p3.csv");
    for geometry in [
        "configuration = [[1, 2], [3, 4]]",
        "hypersurface.weights = [[1,1,0,0,0,0], [0,0,1,1,1,1]]",
    ] {
        let table = table(geometry, &["--box=-5:5,-2:14", "--all"]);
        let expected: Vec<&str> = expected.lines().filter(|line| !line.starts_with('#')).collect();
        assert_eq!(table.lines().collect::<Vec<_>>(), expected, "{geometry}");
    }
}

#[test]
fn a_hypersurface_of_a_product_is_the_same_however_it_is_written() {
    for (dimensions, region) in [
        (&[1, 1, 1][..], "-4:5,-4:5,-4:5"),
        (&[1, 1, 2], "-3:4,-3:4,-3:5"),
        (&[2, 2], "-6:6,-6:6"),
        (&[1, 2, 2], "-3:3,-3:3,-3:3"),
    ] {
        let rank = dimensions.len();
        let unit = |at| (0..rank).map(|axis| usize::from(axis == at)).collect::<Vec<_>>();
        let degrees: Vec<_> = (0..rank).flat_map(|at| vec![unit(at); dimensions[at] + 1]).collect();
        let matrix: Vec<_> = dimensions.iter().map(|&n| [n, n + 1]).collect();
        let flags = [&format!("--box={region}"), "--all", "--check"];
        let toric = table(&format!("hypersurface.degrees = {degrees:?}"), &flags);
        assert_eq!(toric, table(&format!("configuration = {matrix:?}"), &flags), "{dimensions:?}");
    }
}

#[test]
fn complete_intersections_agree_with_their_plainer_forms() {
    // A (1, 1) divisor of P1 x P4 is toric, and so is one of P1 x P2: the blown-up plane.
    let blow_up = "hypersurface.degrees = [[1,0], [1,0], [0,1], [0,1], [0,1], [-1,1]]";
    let plane = "toric.degrees = [[1,0], [1,0], [0,1], [-1,1]]";
    for (toric, configuration) in [(blow_up, "[[1,1,1], [4,1,4]]"), (plane, "[[1,1], [2,1]]")] {
        let flags = ["--box=-4:4,-4:9", "--all", "--check"];
        assert_eq!(
            table(toric, &flags),
            table(&format!("configuration = {configuration}"), &flags)
        );
    }
}

#[test]
fn a_quotient_of_the_quintic_has_torsion() {
    // Z5 acts freely, so each character has a fifth of the quintic's 5 (k^3 + 5 k) / 6 sections.
    let expected = |class: Vec<i64>| match class[..] {
        [k, _] if k > 0 => (k.pow(3) + 5 * k) / 6,
        _ => i64::from(class == [0, 0]),
    };
    let expected: Vec<i64> = classes(&[(-1, 7), (0, 4)]).into_iter().map(expected).collect();
    for geometry in [
        "torsion = [5]\nhypersurface.degrees = [[1,0], [1,1], [1,2], [1,3], [1,4]]",
        "5 1 1 1 1 1 /Z5: 0 1 2 3 4",
    ] {
        assert_eq!(values(geometry, "--box=-1:7,mod5"), expected, "{geometry}");
    }
}

#[test]
fn theorems_answer_classes_of_any_size() {
    // The flop of [1 2; 3 4] takes (-a, b) to (a, b - 4 a), where h0 = 2 a b^2 + b^3 / 3 + 2 a + 11 b / 3.
    let (a, b) = (100_000, 300_000_i64);
    let region = format!("--box={0}:{0},{1}:{1}", -a, b + 4 * a);
    let expected = 2 * a * b * b + (b.pow(3) + 11 * b) / 3 + 2 * a;
    assert_eq!(values("configuration = [[1, 2], [3, 4]]", &region), [expected]);
}

#[test]
fn a_class_past_the_budget_is_left_out() {
    // Two cubics meet in a curve of P3, which is blown up. No theorem knows the exceptional divisor.
    let geometry = "configuration = [[1, 1], [3, 3]]";
    let (status, table, notes) =
        run(&["tabulate", "-", "--box=-2:0,9:9", "--budget", "50"], geometry);
    // Only (-2, 9) needs a matrix.
    assert_eq!((status, rows(&table).len()), (0, 3), "{notes}");
    let (status, table, notes) =
        run(&["tabulate", "-", "--box=-2:0,9:9", "--budget", "30", "--seed", "7"], geometry);
    assert_eq!((status, rows(&table).len()), (0, 2));
    assert!(
        notes.contains("than --budget 30: 1")
            && notes.contains("2147483647")
            && notes.contains("seed 7"),
        "{notes}"
    );
    let far = "--box=-100000000000:-100000000000,1000000000000:1000000000000";
    assert_eq!(run(&["tabulate", "-", far], geometry).1, "a,b,h0\n");
}

#[test]
fn the_ample_class_chooses_the_phase_of_the_higher_groups() {
    // The paper's Example 3 has a flop; (7, 3, 2) and (6, 4, 1) are ample on its two sides.
    let geometry =
        "hypersurface.degrees = [[7,4,2],[1,1,0],[1,1,0],[2,1,0],[1,1,1],[1,0,1],[1,0,0]]";
    let h0 = paper::thirteen_cases(&[12, 8, 2]);
    let row = |ample| table(geometry, &["--box=12:12,8:8,2:2", "--all", "--ample", ample]);
    assert!(row("6,4,1").ends_with(&format!("12,8,2,{h0},0,0,0\n")));
    assert!(row("7,3,2").contains(&format!("12,8,2,{h0},")) && row("7,3,2") != row("6,4,1"));
}

#[test]
fn an_ample_class_on_a_wall_gives_no_higher_cohomology() {
    // The cone over a quadric surface, whose two small resolutions differ in h1(0, -2).
    let geometry = "toric.weights = [[1, 1, 0, 0, 1], [0, 0, 1, 1, 1]]\nample = [1, 1]";
    let (status, _, notes) = run(&["tabulate", "-", "--box=0:0,-2:-2", "--all"], geometry);
    assert!(status == 2 && notes.contains("lies on a wall"), "{notes}");
    assert_eq!(values(geometry, "--box=1:1,1:1"), [5]);
}

#[test]
fn caveats_come_first() {
    for (geometry, region, words) in [
        // The manifolds of Tian and Yau, and of Schoen.
        ("configuration = [[3,3,0,1], [3,0,3,1]]", "0:0,0:0", "Picard number is 14"),
        ("configuration = [[1,1,1], [2,3,0], [2,0,3]]", "0:0,0:0,0:0", "Picard number is 19"),
        ("configuration = [[3, 3]]", "0:0", "Picard number is 7"),
        ("configuration = [[2,3,0], [3,0,4]]", "0:0,0:0", "h1(O) is not 0"),
        // A double cover of a del Pezzo surface of degree 5, and a K3 surface over a conic.
        ("configuration = [[1,0,2], [1,1,1], [2,2,1]]", "0:0,0:0,0:0", "only part"),
        ("configuration = [[2,2,1], [2,0,3]]", "0:0,0:0", "only part"),
        ("configuration = [[2,2,1], [3,0,4]]", "0:0,0:0", "only part"),
        // The rational elliptic surface.
        ("configuration = [[1,1], [2,3]]", "0:0,0:0", "Picard number is 10"),
        ("configuration = [[3, 5]]", "0:0", "not nef"),
        ("configuration = [[1,1,0], [1,1,2], [2,0,3]]", "0:0,0:0,0:0", "not independent"),
        // Three points of the threefold in P(1,1,1,3,3) are blown up, and h11 = 4.
        ("9 1 1 1 3 3", "0:0,0:0", "3 components"),
        ("hypersurface.weights = [[1,1,1,1,5]]", "0:0", "too singular"),
    ] {
        let (status, _, notes) = run(&["tabulate", "-", &format!("--box={region}")], geometry);
        assert!(
            status == 0 && notes.starts_with("warning: ") && notes.contains(words),
            "{geometry}: {notes}"
        );
    }
    for geometry in [
        "configuration = [[1,1,1], [4,1,4]]",
        "configuration = [[1,2], [2,3]]",
        "configuration = [[1,1], [2,1]]",
        "14 1 2 2 2 7",
    ] {
        let (status, _, notes) = run(&["tabulate", "-", "--box=0:0,0:0"], geometry);
        assert!(status == 0 && !notes.contains("warning"), "{geometry}: {notes}");
    }
}
