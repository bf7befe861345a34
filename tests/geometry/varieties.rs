//! The ways to define a variety. The polytopes are those of the paper's examples and of the quintic.

use super::cohomology::table;
use super::{forward, h0, rows, run};
use crate::common::paper;
use moriscope::Geometry;
use std::io::Write;

const QUINTIC_RAYS: &str = "1 0 0 0 -1\n0 1 0 0 -1\n0 0 1 0 -1\n0 0 0 1 -1\n";
const QUINTIC_NEWTON: &str = "4 -1 -1 -1 -1\n-1 4 -1 -1 -1\n-1 -1 4 -1 -1\n-1 -1 -1 4 -1\n";
const QUINTIC: &str = "a,h0\n0,1\n1,5\n2,15\n3,35\n4,70\n5,125\n";
const EXAMPLE_1: &str = "[-7,-2,-2,-2], [0,0,0,1], [0,0,1,0], [0,1,0,0], [1,0,0,0]";
const CICY_LIST: &str = "Num    : 7887\nNumPs  : 2\nNumPol : 1\nC2     : {24, 44}\n{2}\n{4}\n\n\
    Num    : 7890\nNumPs  : 1\nNumPol : 1\nH11    : 1\n{5}\n";
const BLOW_UP: &str = "% The blown-up plane\nvertex u1 = (1, 0) | GLSM: (1, -1);\nvertex u2 | GLSM: (0, 1);\n\
    vertex u3 | GLSM: (1, -1); vertex u4 | GLSM:\n(1, 0);\nsrideal [u1*u3, u2*u4];\nambientcohom O(1, 1);\n";

#[test]
fn the_quintic_is_read_in_every_form() {
    for text in [
        r#"{"dimension": 3, "calabi_yau": true, "hypersurface": {"degrees": [[1], [1], [1], [1], [1]]}}"#,
        "[hypersurface]\nweights = [[1, 1, 1, 1, 1]]",
        "hypersurface.rays = [[1,0,0,0], [0,1,0,0], [0,0,1,0], [0,0,0,1], [-1,-1,-1,-1]]",
        "hypersurface.vertices = [[1,0,0,0,-1], [0,1,0,0,-1], [0,0,1,0,-1], [0,0,0,1,-1]]",
        "hypersurface.newton_vertices = [[4,-1,-1,-1,-1], [-1,4,-1,-1,-1], [-1,-1,4,-1,-1], [-1,-1,-1,4,-1]]",
        "# The quintic\nconfiguration = [[4, 5]]",
        r#"{"dimension": 3, "configuration": [[4, 5]], "source": {"Conf": [[5]]}}"#,
        "[[4, 5]]",
        "4 | 5",
        "{{5}}",
        "1, 1, 1, 1, 1",
        "5 1 1 1 1 1",
        "1 1 1 1 1 5=d M:126 5 N:6 5 H:1,101 [-200]",
        "g = <|\"Conf\" -> {{5}}, \"DimPs\" -> {4}, \"LBS\" -> {{1}}|>;",
        "{\"Conf\": [[5]]}",
        "{{Num -> 7890, H11 -> 1, Conf -> {{5}}}}",
        QUINTIC_RAYS,
        &format!("4 5\n{QUINTIC_NEWTON}"),
        &format!("4 5\n{QUINTIC_RAYS}"),
        &format!("<b>Result:</b>\n4 5  M:126 5 N:6 5 H:1,101 [-200]\n{QUINTIC_NEWTON}#NF: 1\n"),
        &format!("4 5  M:126 5 N:6 5\n{QUINTIC_RAYS}"),
    ] {
        assert_eq!(table(text, &["--box=0:5"]), QUINTIC, "{text}");
    }
}

#[test]
fn a_polytope_gains_its_boundary_points_and_says_its_basis() {
    let geometry = format!("hypersurface.vertices = [{EXAMPLE_1}]");
    let (_, table, notes) = run(&["tabulate", "-", "--box=0:12,0:8"], &geometry);
    assert!(notes.contains("a D1 + b D6") && notes.contains("v6 = (-3, -1, -1, -1)"), "{notes}");
    let rows = rows(&table);
    assert!(rows.len() == 117 && rows.iter().all(|(c, h0)| *h0 == paper::example_1(c[0], c[1])));
    assert_eq!(table, self::table("14 1 2 2 2 7", &["--box=0:12,0:8"]));
}

#[test]
fn the_user_chooses_the_basis() {
    // D2 = (2, 1) and D5 = (7, 3).
    let geometry = format!("hypersurface.vertices = [{EXAMPLE_1}]");
    let chosen = table(&geometry, &["--box=-4:6,-2:3", "--basis", "D2,D5"]);
    assert!(
        rows(&chosen)
            .iter()
            .all(|(c, h0)| *h0 == paper::example_1(2 * c[0] + 7 * c[1], c[0] + 3 * c[1]))
    );
    assert_eq!(chosen, table(&geometry, &["--box=-4:6,-2:3", "--basis", "2,1;7,3"]));
    assert_eq!(chosen, table(&format!("basis = 'D2,D5'\n{geometry}"), &["--box=-4:6,-2:3"]));

    let flags = ["--box=-1:1,-2:2", "--all", "--basis", "-1,4;-1,3"];
    let toric = table("hypersurface.weights = [[1,1,0,0,0,0], [0,0,1,1,1,1]]", &flags);
    assert_eq!(toric, table("configuration = [[1, 2], [3, 4]]", &flags));
    assert!(toric.contains("\n1,0,2,0,0,0\n"), "the flop's own line has two sections");
}

#[test]
fn an_entry_is_chosen_from_a_list() {
    let weights = "14 1 2 2 2 7\n5 1 1 1 1 1\n";
    let polytopes = format!(
        "5 4\n{}\n4 5\n{QUINTIC_NEWTON}",
        EXAMPLE_1.replace("], ", "\n").replace(['[', ']', ','], " ")
    );
    for (text, entry) in
        [(CICY_LIST, "7890"), (weights, "2"), (&polytopes, "2"), ("[[[1,2],[3,4]], [[4,5]]]", "2")]
    {
        assert_eq!(table(text, &["--box=0:5", "--entry", entry]), QUINTIC, "{text}");
        let refusal =
            |flags: &[&str]| run(&[&["tabulate", "-", "--box=0:5"], flags].concat(), text).2;
        assert!(refusal(&[]).contains("has 2 varieties; choose one with --entry"), "{text}");
        assert!(refusal(&["--entry", "3"]).contains("no entry 3 among its 2"));
    }
    let product = table("configuration = [[1, 2], [3, 4]]", &["--box=-1:2,0:5"]);
    assert_eq!(table(CICY_LIST, &["--box=-1:2,0:5", "--entry", "7887"]), product);
    assert_eq!(table("2 1 1 0 0 0 0  4 0 0 1 1 1 1", &["--box=-1:2,0:5"]), product);
}

#[test]
fn toric_varieties_go_forward_by_their_cox_ring() {
    // Cubics with a double point: 3 H - 2 E, which is 3 D1 + D2.
    assert_eq!(h0(&forward(BLOW_UP), &[3, -2]), Some(7));
    assert_eq!(h0(&forward(BLOW_UP.split_once('\n').unwrap().1), &[3, -2]), Some(7));
    let model = forward("toric.rays = [[1, 0], [1, 1], [0, 1], [-1, -1]]");
    assert_eq!((model.chambers().len(), h0(&model, &[3, 1])), (2, Some(7)));
    // Twice the exceptional curve has h1 = 1, and the canonical class h2 = 1.
    let table = table(BLOW_UP, &["--box=-3:0,1:2", "--all"]);
    assert!(table.contains("\n0,2,1,1,0\n") && table.contains("\n-3,1,0,0,1\n"), "{table}");
    let refusal = Geometry::parse("x", "configuration = [[4, 5]]").unwrap().forward().unwrap_err();
    assert!(refusal.to_string().contains("probe --variety"));
}

#[test]
fn files_may_have_the_encodings_of_tables() {
    let text = "name = \"quintique à nous\"\r\nhypersurface.weights = [[1, 1, 1, 1, 1]]\r\n";
    let wide =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin = text.chars().map(|character| character as u8).collect();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    let typeset =
        "name = “quintic”\nhypersurface.degrees = [[−1], [−1], [−1], [−1], [−1]]\nbasis = “D1”";
    let quoting = "name = \"the “quintic”\"\nconfiguration = [[4, 5]]";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("quintic.toml");
    for bytes in [wide, latin, packed.finish().unwrap(), typeset.into(), quoting.into()] {
        std::fs::write::<_, Vec<u8>>(&path, bytes).unwrap();
        let (_, table, notes) = run(&["tabulate", path.to_str().unwrap(), "--box=0:5"], "");
        assert_eq!(table, QUINTIC, "{notes}");
    }
}

#[test]
fn what_gives_no_variety_is_refused_with_its_line_and_cause() {
    for (text, line, words) in [
        (
            "\nhypersurface.vertices = [[1,0,0], [0,1,0], [0,0,1], [-1,-1,-2]]",
            2,
            "not reflexive: its facet",
        ),
        ("hypersurface.vertices = [[1,0,0], [0,1,0], [0,0,1], [1,1,1]]", 1, "origin is not inside"),
        ("hypersurface.vertices = [[1,0,0], [0,1,0], [-1,0,0], [0,-1,0]]", 1, "flat"),
        ("hypersurface.weights = [[2, 2, 2, 2, 2]]", 1, "do not generate"),
        ("hypersurface.weights = [[1, 2, 2, 2, 2]]", 1, "not well formed"),
        ("hypersurface.weights = [[1, 1, 1, 1, -1]]", 1, "not compact"),
        ("hypersurface.weights = [[1, 1, 1]]", 1, "dimension 1"),
        ("hypersurface.weights = [[1, 1, 1], [1, 1]]", 1, "row 2 has 2 entries"),
        ("hypersurface = {}", 1, "just one of"),
        ("toric.rays = [[1, 0], [0, 1], [1, 1]]", 1, "half-space"),
        ("toric.rays = [[2, 0], [0, 1], [-1, -1]]", 1, "not primitive"),
        ("configuration = [[4, 5, 0]]", 1, "degree zero"),
        ("configuration = [[1, 3], [3, -1]]", 1, "negative"),
        ("configuration = [[4, 5]]\ndimension = 2", 2, "has dimension 3"),
        ("configuration = [[4, 4]]\ncalabi_yau = true", 2, "opposite"),
        ("configuration = [[4, 5]]\nvariables = ['x', 'y']", 2, "one name for each"),
        ("configuration = [[1, 2], [3, 4]]\nbasis = '1,1;1,-1'", 2, "not a basis"),
        ("\n4 5 M:6\n1 0 0 0 -1\n0 1 0 0\n", 4, "4 rows of 5 integers"),
        ("\n\n11 1 1 1 1 7", 3, "not reflexive"),
        ("5 1 1 1 1 1 /Z5: 0 1 2 3 3", 1, "multiple of 5"),
        ("Num : 1\nNumPs : 2\n{5}", 1, "not NumPs by NumPol"),
        ("[[2, 0, 1, 1, 1], [1, 2, 1, 1, 0]]", 1, "configuration or weights"),
        ("<|\"Conf\" -> {{5}}, \"DimPs\" -> {4, 4}|>", 1, "one integer for each row"),
        ("{'toric': {'rays': [[1, 0], [0, 1], [-1, -1]]}}", 1, "expected a geometry"),
        ("\nsome words", 2, "expected a geometry"),
        (&BLOW_UP.replace("u2*u4", "u2*u5"), 6, "vertices above it"),
        (&BLOW_UP.replace("u2*u4", "u2*u3"), 2, "projective simplicial fan"),
    ] {
        let message = Geometry::parse("g", text).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("g:{line}: ")) && message.contains(words),
            "{text}: {message}"
        );
    }
    for (text, words) in [
        ("configuration = [[1, 1, 1], [3, 0, 0]]", "no common zero"),
        ("configuration = [[1, 2], [2, 0]]", "2 components"),
        (
            "hypersurface.weights = [[1,1,1,0,0,-1], [0,0,0,1,1,1]]\nample = [-1, -1]",
            "nef in no fan",
        ),
        (
            "hypersurface.weights = [[1,1,0,-5,-5], [0,0,1,1,1]]\nample = [1, 1]\nbasis = 'D1,D9'",
            "only 5 divisors",
        ),
        (
            "hypersurface.weights = [[1,1,0,0,-5], [0,0,1,1,1]]\nbasis = '1,0;0,1'\nample = [1]",
            "1 coordinates, not 2",
        ),
        (
            "hypersurface.weights = [[1,1,1,0,0,-4], [0,0,0,1,1,1]]\nconfiguration = [[4, 5]]",
            "just one of",
        ),
        ("hypersurface.weights = [[1,1,1,1,0,-5], [0,0,0,0,1,1]]", "reducible, as it holds D6"),
    ] {
        let (status, _, message) = run(&["tabulate", "-", "--box=0:1,0:1"], text);
        assert!(status == 2 && message.contains(words), "{text}: {message}");
    }
}
