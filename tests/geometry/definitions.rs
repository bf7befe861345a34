//! Definitions as people and other programs write them. Hodge numbers are those that PALP 2.20
//! prints, or those of the lists of complete intersections. `tests/palp/check.py` runs PALP itself.

use super::run;
use moriscope::{Geometry, Variety, VarietyOptions};

const QUINTIC: &str = "dimension 3 and rank 1, with h11 = 1 and h21 = 101.";
const OCTIC: &str = "dimension 3 and rank 2, with h11 = 2 and h21 = 86.";
const SPLIT_QUINTIC: &str = "P^1 x P^4, of dimension 3 and rank 2, with h11 = 2 and h21 = 86.";
const BICUBIC: &str = "P^2 x P^2, of dimension 3 and rank 2, with h11 = 2 and h21 = 83.";
const DEGREES_2_4: &str = "P^5, of dimension 3 and rank 1, with h11 = 1 and h21 = 89.";

const OCTIC_LINE: &str = "8 1 1 2 2 2 M:105 5 N:7 5 H:2,86 [-168]\n";
const OCTIC_IN_M: &str =
    "4 5  Vertices of P\n-1 7 -1 -1 -1\n-1 -1 3 -1 -1\n-1 -1 -1 3 -1\n-1 -1 -1 -1 3\n";
const OCTIC_IN_N: &str =
    "5 4  Vertices of P-dual <-> Equations of P\n1 0 0 0\n0 0 1 0\n0 1 0 0\n0 0 0 1\n-1 -2 -2 -2\n";
const QUINTIC_IN_M: &str =
    "4 5  Vertices of P\n-1 4 -1 -1 -1\n-1 -1 4 -1 -1\n-1 -1 -1 4 -1\n-1 -1 -1 -1 4\n";
/// Both this polytope and its dual have few toric divisors.
const K3_IN_N: &str = "1 0 0\n0 1 0\n0 0 1\n-3 -8 -12\n";

/// What the variety is said to be, and the doubts on that; or the refusal.
fn reading(bytes: &[u8], entry: Option<u64>) -> Result<(String, String), String> {
    let geometry = Geometry::from_bytes("g", bytes.to_vec(), entry).map_err(|e| e.to_string())?;
    let variety = Variety::new(&geometry, &VarietyOptions::default()).map_err(|e| e.to_string())?;
    let mut doubts = variety.warnings();
    doubts.retain(|warning| !warning.contains("class group"));
    Ok((variety.to_string(), doubts.join(" ")))
}

fn samples() -> Vec<(String, Option<u64>, &'static str)> {
    let fourfolds = "{{1, 1, 1, {{6}}, 2610, False, 1, 0, 426, 1752, Null},\n\
        {2, 2, 1, {{2}, {5}}, 2160, False, 2, 0, 350, 1452, Null}}";
    let partitions = "6 1 1 1 1 1 1 M:462 6 N:7 6  codim=2 #part=3\n\
        H:1 73 [-144] P:0 V:3 4 5       0sec  0cpu\nH:1 89 [-176] P:1 V:4 5       1sec  0cpu\n\
        np=2 d:0 p:1    0sec     0cpu\n";
    let three_equations = "7 1 1 1 1 1 1 1 M:1716 7 N:8 7  codim=3 #part=4\n\
        6 8  Points of Poly in N-Lattice:\n-1 0 0 0 0 0 1 0\n-1 0 1 0 0 0 0 0\n-1 0 0 1 0 0 0 0\n\
        -1 0 0 0 1 0 0 0\n-1 0 0 0 0 1 0 0\n-1 1 0 0 0 0 0 0\n\
        H:1 73 [-144] P:0 V0:3 4  V1:5 6   (2 2 3)     55sec  55cpu\n";
    let simplices = "4 6  points of P-dual and IP-simplices\n1 0 0 0 -1 0\n0 0 1 0 -1 0\n\
        0 1 0 0 -1 0\n0 0 0 1 -1 0\n-------------------------    #IP-simp=1\n1 1 1 1 1   5=d  codim=0\n";
    let session = "i3 : vertices P\n\no3 = | 1 0 0 0 -1 |\n     | 0 1 0 0 -2 |\n     | 0 0 1 0 -2 |\n     \
        | 0 0 0 1 -2 |\n\n              4       5\no3 : Matrix ZZ  <-- ZZ\n";
    let with_origin =
        "[[ 0  1  1  0  0 -2  0  0]\n [-3  0  0  1  1  1  0  0]\n [-2  0  0  0  0  0  1  1]]";
    let listed = [
        (OCTIC_IN_N, None, OCTIC),
        (&format!("{OCTIC_IN_M}{OCTIC_IN_N}"), None, OCTIC),
        (&format!("{OCTIC_IN_M}{OCTIC_IN_N}{QUINTIC_IN_M}"), Some(2), QUINTIC),
        (&format!("{OCTIC_LINE}{OCTIC_IN_M}5 1 1 1 1 1 M:126 5\n{QUINTIC_IN_M}"), Some(2), QUINTIC),
        (&format!("M:105 5 N:7 5 H:2,86 [-168]\n{OCTIC_IN_N}"), None, OCTIC),
        ("5 1 1 1 1 1 /Z5: 0 1 2 3 4 M:26 5 N:6 5 H:1,21 [-40]", None, "h11 = 1 and h21 = 21."),
        (
            "4 1 1 1 1 M:35 4 N:5 4 Pic:1 Cor:0",
            None,
            "dimension 2 and rank 1, with Picard number 1.",
        ),
        ("6 1 1 1 1 1 1 M:462 6 N:7 6 H:1,0,426 [2610]", None, "h11 = 1, h21 = 0 and h31 = 426."),
        ("4 5\n-1 4 -1 -1 -1 -1 -1 4 -1 -1 -1 -1 -1 4 -1 -1 -1 -1 -1 4", None, QUINTIC),
        (simplices, None, QUINTIC),
        (
            "4 6  m:35 4 n:5 4  M:105 5 N:7 5  p=123504\n1 0 0 -1 0 -2\n0 1 0 -1 0 -2\n0 0 1 -1 0 -2\n0 0 0 0 1 -1",
            None,
            OCTIC,
        ),
        (&format!("{OCTIC_LINE}VPM NF (v=5 f=5):\n0 8 0 0 0 => 8 0 0 0 0\n01234"), None, OCTIC),
        ("```json\n// The quintic\n{\"configuration\": [[4, 5]]}\n```", None, QUINTIC),
        (partitions, Some(2), DEGREES_2_4),
        (three_equations, None, "P^6, of dimension 3 and rank 1, with h11 = 1 and h21 = 73."),
        ("6 1 1 1 1 1 1 d=2 4", None, DEGREES_2_4),
        ("4 | 2 2", None, "P^4, of dimension 2 and rank 1, with Euler number 8."),
        ("P1 | 1 1\nP4 | 1 4", None, SPLIT_QUINTIC),
        ("[ℙ¹ ‖ 1 1]\n[ℙ⁴ ‖ 1 4]", None, SPLIT_QUINTIC),
        ("sep=;\n1;1;1\n4;1;4", None, SPLIT_QUINTIC),
        ("1 1 1; 4 1 4", None, SPLIT_QUINTIC),
        (
            r"\left[\begin{array}{c|cc} \mathbb{P}^1 & 1 & 1 \\ \mathbb{P}^{4} & 1 & 4 \end{array}\right]",
            None,
            SPLIT_QUINTIC,
        ),
        (r"\begin{array}{c|cc} 4 & 2 & 2 \end{array}", None, "P^4, of dimension 2"),
        ("conf = [[1,1,1],[4,1,4]]", None, SPLIT_QUINTIC),
        ("conf = np.array([[1, 1, 1],\n    [4, 1, 4]])", None, SPLIT_QUINTIC),
        ("2×3 Matrix{Int64}:\n 1  1  1\n 4  1  4", None, SPLIT_QUINTIC),
        (
            "N(1, 0, 0, 0),\nN(0, 1, 0, 0),\nN(0, 0, 1, 0),\nN(0, 0, 0, 1),\nN(-1, -2, -2, -2)\nin 4-d lattice N",
            None,
            OCTIC,
        ),
        (session, None, OCTIC),
        ("# GLSM: charges\n1 1 0 0 0 0\n0 0 1 1 1 1", None, OCTIC),
        (with_origin, None, "dimension 3 and rank 3"),
        ("[[1, 1, 1, 1, 1, -5]]", None, QUINTIC),
        (fourfolds, Some(2), "P^1 x P^4, of dimension 4 and rank 2, with Euler number 2160."),
        (
            "Num : 1\nConf : {{1, 1}, {1, 4}}\n\nNum : 2\nH11 : 2\nH21 : 83\nConf : {{3}, {3}}\nFavour : True",
            Some(2),
            BICUBIC,
        ),
        (
            r#"{"entries": [{"num": 1, "conf": [[1, 2], [3, 4]]}, {"num": 2, "conf": [[2, 3], [2, 3]]}]}"#,
            Some(2),
            BICUBIC,
        ),
        (
            "vertex a | GLSM: (1);\nvertex b | GLSM: (1);\nvertex c | GLSM: (1);\nsrideal\t[a*b*c];",
            None,
            "toric variety of dimension 2 and rank 1.",
        ),
    ];
    listed.into_iter().map(|(text, entry, variety)| (text.to_owned(), entry, variety)).collect()
}

#[test]
fn each_form_gives_its_variety_with_no_doubt() {
    for (text, entry, variety) in samples() {
        let found = reading(text.as_bytes(), entry);
        let is_right =
            |(said, doubts): &(String, String)| said.contains(variety) && doubts.is_empty();
        assert!(found.as_ref().is_ok_and(is_right), "{text}\n{found:?}");
    }
}

#[test]
fn a_file_that_is_saved_again_is_never_another_variety() {
    let separated = |text: &str, separator: &str| {
        let line = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(separator) + "\n";
        text.lines().map(line).collect::<String>()
    };
    for (text, entry, variety) in samples() {
        let wide = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_be_bytes);
        let same = [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace('-', "−")];
        for bytes in same.map(String::into_bytes).into_iter().chain([wide.collect()]) {
            assert_eq!(reading(&bytes, entry), reading(text.as_bytes(), entry), "{text}");
        }
        let others = ["\t", ",", ";"].map(|separator| separated(&text, separator));
        for other in others.into_iter().chain([text.to_uppercase(), text.to_lowercase()]) {
            let found = reading(other.as_bytes(), entry);
            let is_palp = text.contains(" of P") || text.contains(" N:");
            let is_honest = found.as_ref().map_or(!is_palp, |(said, _)| said.contains(variety));
            assert!(is_honest, "{other}\n{found:?}");
        }
    }
}

#[test]
fn a_second_plausible_reading_is_named() {
    for (text, variety, doubt) in [
        ("1 1 2 2 2 8", "dimension 4 and rank 1", "`8 1 1 2 2 2`"),
        ("[8, 1, 1, 2, 2, 2]", "dimension 4 and rank 1", "`8 1 1 2 2 2`"),
        ("8,1,1,2,2,2", OCTIC, "degree first"),
        ("3 1 1 1 1", "dimension 3 and rank 1", "`3 | 3`"),
        (
            "4 0 0 1 1 1 1\n8 1 1 2 2 2 0",
            "dimension 4 and rank 2",
            "`4 0 0 1 1 1 1  8 1 1 2 2 2 0`",
        ),
        ("4 2 2", "P^7, of dimension 4", "by a bar"),
        (K3_IN_N, "dimension 2", "--lattice M"),
        (&format!("4 3\n{K3_IN_N}"), "dimension 2", "--lattice N"),
        ("5 1 1 1 1 1 x 2", QUINTIC, "not read"),
        ("5 1 1 1 1 1\nl4 1 2 2 2 7", QUINTIC, "Line 2"),
        ("Weights of the quintic\n1,1,1,1,1", QUINTIC, "skipped"),
        (
            "Num : 1\nH11 : 1\nH21 : 89\n{5}",
            QUINTIC,
            "Euler number -176, but this configuration has -200",
        ),
        (
            "vertex a|GLSM:(1,0); vertex b|GLSM:(1,0); vertex c|GLSM:(1,1); vertex e|GLSM:(0,1); srideal [e, a*b*c];",
            "toric variety of dimension 2",
            "leaves e out",
        ),
    ] {
        let found = reading(text.as_bytes(), None);
        let is_right =
            |(said, doubts): &(String, String)| said.contains(variety) && doubts.contains(doubt);
        assert!(found.as_ref().is_ok_and(is_right), "{text}\n{found:?}");
    }
    // The doubt comes first, also where the command then fails.
    let (status, _, said) = run(&["tabulate", "-", "--box=0:1,0:1"], "1 1 2 2 2 8");
    assert!(status == 2 && said.starts_with("warning: Every number"), "{said}");
}

#[test]
fn what_contradicts_itself_or_is_cut_short_is_refused() {
    for (text, cause) in [
        ("", "empty"),
        ("# To do\n", "empty"),
        ("1,1,1\n#N/A,1,4", "g:2: entry 1 of the row is no integer"),
        ("#REF!,1,1\n4,1,4", "g:1: entry 1 of the row is no integer"),
        ("5 1 1 1 1 1 M:126 5 N:6 5 H:1,102", "states H:1,102, but the polytope has H:1,101"),
        (&format!("M:126 5 N:6 5\n{OCTIC_IN_M}"), "states M:126 5, but the polytope has M:105 5"),
        (&format!("{OCTIC_LINE}{QUINTIC_IN_M}"), "not all of one polytope"),
        (&format!("{QUINTIC_IN_M}{OCTIC_IN_N}"), "not all of one polytope"),
        ("M:126 5 N:6 5 H:1,101 [-200]", "neither weights nor points"),
        ("4 5\n-1 4 -1 -1\n-1 -1 4 -1 -1 -1\n-1 -1 -1 4 -1\n-1 -1 -1 -1 4", "4 rows of 5 integers"),
        ("6 1 1 1 1 1 1 d=2 3", "add up"),
        ("6 1 1 1 1 1 1 M:462 6 N:7 6  codim=2 #part=3", "no nef partition"),
        ("3 1 1 1 0 0 0  3 0 0 0 1 1 1 M:100 9  codim=2\nP:0 V:0 1 4", "add -Lp"),
        ("3×3 Matrix{Int64}:\n 1  1  1\n 4  1  4", "announces 3 rows"),
        (r#"{"configuraton": [[4, 5]]}"#, "unknown field `configuraton`"),
        ("degrees = [[1], [1], [1], [1], [1]]", "unknown field `degrees`"),
        ("vertex a|GLSM:(1) vertex b|GLSM:(1); vertex c|GLSM:(1);", "lacks its `;`"),
    ] {
        let found = reading(text.as_bytes(), None);
        assert!(found.as_ref().is_err_and(|error| error.contains(cause)), "{text}\n{found:?}");
    }
}

#[test]
fn a_title_of_palp_is_believed_where_the_mirror_is_the_smaller() {
    let mirror = "4 5  Vertices of P\n1 0 0 0 -1\n0 1 0 0 -1\n0 0 1 0 -1\n0 0 0 1 -1\n";
    let (said, doubts) = reading(mirror.as_bytes(), None).unwrap();
    assert!(said.contains("rank 101, with h11 = 101 and h21 = 1.") && doubts.is_empty(), "{said}");
}

#[test]
fn a_nef_partition_of_a_weighted_space_has_the_sections_of_its_ring() {
    let partition = "8 1 1 1 1 2 2 M:483 6 N:7 6  codim=2 #part=4\n5 7  Points of Poly in N-Lattice:\n\
        1 0 0 0 0 -1 0\n0 1 0 0 0 -1 0\n0 0 1 0 0 -1 0\n0 0 0 1 0 -2 0\n0 0 0 0 1 -2 0\n\
        H:1 73 [-144] P:0 V:0 1 3       0sec  0cpu\n";
    let spoilt = reading(partition.replace("N:7", "N:8").as_bytes(), None);
    assert!(spoilt.is_err_and(|error| error.contains("states N:8 6, but the polytope has N:7 6")));
    // The series (1 − t⁴)² / ((1 − t)⁴ (1 − t²)²).
    let sections = "a,h0\n0,1\n1,4\n2,12\n3,28\n4,56\n";
    for text in [partition, "8 1 1 1 1 2 2 d=4 4"] {
        assert_eq!(super::cohomology::table(text, &["--box=0:4"]), sections, "{text}");
    }
}

#[test]
fn the_dual_is_suggested_only_of_a_matrix_that_may_lie_in_the_other_lattice() {
    // The rays of P(1,1,1,1,8,12), whose fourfold has h31 = 3878, given as monomials.
    let rows = "1 0 0 0 0 -1\n0 1 0 0 0 -1\n0 0 1 0 0 -1\n0 0 0 1 0 -8\n0 0 0 0 1 -12";
    let refusal = |text: &str| Geometry::parse("g", text).unwrap_err().to_string();
    assert!(refusal(&format!("5 6 Vertices of P\n{rows}")).ends_with("was its dual meant?"));
    // The same variety, as `poly.x -D` names it.
    assert!(refusal("24 1 1 1 1 8 12 H:3878,0,2").ends_with("divisors are supported"));
}

#[test]
fn a_numpy_array_is_a_matrix() {
    let header =
        format!("{:<117}\n", "{'descr': '<i8', 'fortran_order': False, 'shape': (2, 3), }");
    let mut bytes = [b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes()].concat();
    bytes.extend([1_i64, 1, 1, 4, 1, 4].into_iter().flat_map(i64::to_le_bytes));
    assert!(reading(&bytes, None).unwrap().0.contains(SPLIT_QUINTIC));
}

#[test]
fn a_file_of_cohomcalg_keeps_its_coordinates_where_one_is_no_ray() {
    // As cohomCalg 0.32 gives them: e is a unit, so O(a, b) is O(a) on the plane.
    let plane = "vertex a|GLSM:(1,0); vertex b|GLSM:(1,0); vertex c|GLSM:(1,1); vertex e|GLSM:(0,1); \
        srideal [e, a*b*c];";
    let table = |flags| super::cohomology::table(plane, flags);
    assert_eq!(table(&["--box=1:2,-1:0"]), "a,b,h0\n1,-1,3\n1,0,3\n2,-1,6\n2,0,6\n");
    assert_eq!(table(&["--class=-4,7", "--all"]), "a,b,h0,h1,h2\n-4,7,0,0,3\n");
    assert_eq!(table(&["--box=2:2"]), "a,h0\n2,6\n");
}

#[test]
fn the_ideal_of_a_fan_is_read_at_any_rank() {
    // The product of two smooth surfaces, each with the rays (1, 0), (0, −1), (−1, 0) and (k, 1).
    let count = 24;
    let surface = |name: &str, first: usize| {
        let mut rays = vec![[1, 0], [0, -1], [-1, 0]];
        rays.extend((0..count as i64 - 3).map(|k| [k, 1]));
        let vertex = |at: usize| {
            let mut charges = vec![0; 2 * (count - 2)];
            for (other, ray) in rays.iter().enumerate().skip(2) {
                charges[first + other - 2] = [-ray[0], ray[1], i64::from(at == other)][at.min(2)];
            }
            format!("vertex {name}{at} | GLSM: {charges:?};\n")
        };
        let apart = |a: usize| (a + 2..count - usize::from(a == 0)).map(move |b| (a, b));
        let ideal = (0..count).flat_map(apart).map(|(a, b)| format!("{name}{a}*{name}{b}"));
        ((0..count).map(vertex).collect::<String>(), ideal.collect::<Vec<_>>())
    };
    let ((first, ideal), (second, more)) = (surface("x", 0), surface("y", count - 2));
    let file = |ideal: &[String]| format!("{first}{second}srideal [{}];", ideal.join(", "));
    let whole = [ideal, more].concat();
    // D2 = (0, −1) has square 0, and so moves in a pencil.
    let table = super::cohomology::table(&file(&whole), &["--class=D2+D26", "--class=K", "--all"]);
    let rows: Vec<&str> = table.lines().collect();
    assert!(rows[1].ends_with(",4,0,0,0,0") && rows[2].ends_with(",0,0,0,0,1"), "{table}");
    assert!(reading(file(&whole[1..]).as_bytes(), None).is_err_and(|own| own.contains("srideal")));
}
