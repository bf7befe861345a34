//! Lists of classes, varieties of high rank, and complete intersections in any toric variety.

use super::cohomology::table;
use super::run;
use moriscope::{Geometry, Int, ListOptions, Monitor, Variety, VarietyOptions};

/// The rays are the 105 points on the 2-faces of the quintic's Newton polytope, so h11 = 101.
const MIRROR_QUINTIC: &str = "hypersurface.vertices = \
    [[4,-1,-1,-1], [-1,4,-1,-1], [-1,-1,4,-1], [-1,-1,-1,4], [-1,-1,-1,-1]]";

/// The last cells of each row.
fn groups(table: &str, count: usize) -> Vec<String> {
    let last = |row: &str| {
        let cells: Vec<&str> = row.split(',').collect();
        cells[cells.len() - count..].join(",")
    };
    table.lines().skip(1).map(last).collect()
}

/// The status, table and notes for a geometry, and a list on standard input.
fn listed(geometry: &str, list: &str, flags: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("variety.toml");
    std::fs::write(&path, geometry).unwrap();
    run(&[&["tabulate", path.to_str().unwrap(), "--classes", "-"], flags].concat(), list)
}

#[test]
fn a_list_keeps_its_order_and_leaves_a_cell_empty() {
    // On the bicubic, χ(a, b) = 3 (a + b) (ab + 2) / 2, and (−9, 9) needs a matrix.
    let (bicubic, list) = ("configuration = [[2, 3], [2, 3]]", "a,b\n2,1\n-9,9\n-1,-2\n2,1\n");
    let (status, table, notes) = listed(bicubic, list, &["--all", "--budget", "1"]);
    assert_eq!(table, "a,b,h0,h1,h2,h3\n2,1,18,0,0,0\n-9,9,0,,,0\n-1,-2,0,0,0,18\n2,1,18,0,0,0\n");
    assert!(status == 0 && notes.contains("more than --budget 1: 1"), "{notes}");
    let (status, table, notes) = listed(bicubic, list, &["--time-limit", "1e-9"]);
    assert_eq!(table, "a,b,h0\n2,1,\n-9,9,\n-1,-2,\n2,1,\n");
    assert!(status == 0 && notes.contains("the time ran out: 4"), "{notes}");
}

#[test]
fn a_cox_ring_takes_a_list_of_any_size() {
    let plane = "dimension = 2\ncox.generators = [[1], [1], [1]]";
    let table = table(plane, &["--class", "2", "--class", "1999999999999999999999"]);
    assert_eq!(groups(&table, 1), ["6", "2000000000000000000001000000000000000000000"]);
}

#[test]
fn toric_divisors_are_rigid_on_the_mirror_quintic() {
    // No face of the dual polytope has an interior point (arXiv:1712.04946).
    let list: String = (1..=105).step_by(4).map(|number| format!("D{number} - K\n")).collect();
    let (_, table, notes) = listed(MIRROR_QUINTIC, &list, &["--all"]);
    assert_eq!(groups(&table, 4), ["1,0,0,0"; 27], "{notes}");
    assert!(!notes.contains("warning"), "{notes}");
}

#[test]
fn a_box_may_have_any_rank() {
    // The first basis class is a toric divisor, and so is rigid.
    let table = table(MIRROR_QUINTIC, &[&format!("--box=-1:2{}", ",0:0".repeat(100))]);
    assert_eq!(groups(&table, 1), ["0", "1", "1", "1"]);
}

#[test]
fn coefficients_on_all_rays_give_a_class_of_any_size() {
    // The sum of all toric divisors has the polytope of the quintic's rays: h0(k) = 5 (k³ + 5k) / 6.
    let multiples = [1_i128, 3, 1_000_000_000, -2];
    let list: String =
        multiples.iter().map(|k| vec![k.to_string(); 105].join(",") + "\n").collect();
    let (_, table, notes) = listed(MIRROR_QUINTIC, &list, &["--all"]);
    let row = |k: i128| match 5 * (k.pow(3) + 5 * k) / 6 {
        sections @ 0.. => format!("{sections},0,0,0"),
        euler => format!("0,0,0,{}", -euler),
    };
    assert_eq!(groups(&table, 4), multiples.map(row), "{notes}");
    for (class, cause) in
        [("D106", "only 105 divisors"), ("1,2", "not 101, or 105"), ("D1+", "write")]
    {
        let (status, _, notes) = run(&["tabulate", "-", "--class", class], MIRROR_QUINTIC);
        assert!(status == 2 && notes.contains(cause), "{notes}");
    }
}

#[test]
fn equations_cut_a_variety_out_of_any_toric_variety() {
    // The Hilbert series (1 − t³)(1 − t⁴) / (1 − t)⁵(1 − t²), of a smooth Calabi–Yau threefold.
    let weighted = "toric.weights = [[1, 1, 1, 1, 1, 2]]\nequations = [[3], '2D6']";
    let (_, weighted, notes) = run(&["tabulate", "-", "--box=-1:3", "--all"], weighted);
    assert_eq!(groups(&weighted, 4), ["0,0,0,5", "1,0,0,1", "5,0,0,0", "16,0,0,0", "39,0,0,0"]);
    assert!(!notes.contains("warning"), "{notes}");
    // The cubic threefold has K = −2H.
    let cubic = "toric.weights = [[1, 1, 1, 1, 1]]\nequations = [[3]]";
    assert_eq!(
        groups(&table(cubic, &["--class=-K", "--class=K", "--all"]), 4),
        ["15,0,0,0", "0,0,0,1"]
    );
}

#[test]
fn the_characters_of_a_quotient_add_up_to_its_cover() {
    let quotient = "torsion = [2]\nequations = [[1,2,0], [1,2,1]]\n\
        toric.degrees = [[1,0,0], [1,0,1], [0,1,0], [0,1,0], [0,1,1], [0,1,1]]";
    let numbers = |geometry, region| -> Vec<Vec<i64>> {
        let rows = groups(&table(geometry, &[region, "--all"]), 3);
        rows.iter().map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
    };
    let add = |pair: &[Vec<i64>]| pair[0].iter().zip(&pair[1]).map(|(a, b)| a + b).collect();
    let sums: Vec<Vec<i64>> =
        numbers(quotient, "--box=-3:3,-4:4,mod2").chunks(2).map(add).collect();
    assert_eq!(sums, numbers("configuration = [[1,1,1], [3,2,2]]", "--box=-3:3,-4:4"));
}

#[test]
fn equations_that_cut_no_variety_are_refused() {
    // The blow-up of P⁵ in a plane, with the exceptional divisor last.
    let space = "toric.degrees = [[1,0], [1,0], [1,0], [1,-1], [1,-1], [1,-1], [0,1]]";
    for (equations, cause) in [
        ("[[0, 0]]", "degree zero"),
        ("[[-1, 0]]", "no monomials"),
        ("[[1, 1]]", "holds D7"),
        ("[[1, -1], [1, -1], [1, -1]]", "no common zero"),
        ("[[1, 0], [1, 0], [1, 0], [1, 0]]", "dimension 1"),
        ("[[1, 0, 0]]", "3 coordinates"),
    ] {
        let (status, _, notes) =
            run(&["tabulate", "-", "--class=0,0"], &format!("{space}\nequations = {equations}"));
        assert!(status == 2 && notes.contains(cause), "{equations}: {notes}");
    }
}

#[test]
fn the_library_computes_a_list_and_can_be_stopped() {
    let geometry =
        Geometry::parse("tetraquadric.toml", "configuration = [[1,2], [1,2], [1,2], [1,2]]")
            .unwrap();
    let variety = Variety::new(&geometry, &VarietyOptions::default()).unwrap();
    // Symmetry and duality relate the last three. Their groups are from a separate computation of Koszul ranks.
    let written = ["H1+H2+H3+H4", "-4,-4,2,44", "44,2,-4,-4", "4,-2,4,-44"];
    let classes = written.map(|text| variety.class(text).unwrap());
    let mut options = ListOptions::default();
    let expected = [[16, 0, 0, 0], [0, 1, 141, 0], [0, 1, 141, 0], [0, 141, 1, 0]];
    assert_eq!(
        variety.cohomology_of_list(&classes, &options),
        expected.map(|row| row.map(|h| Some(Int::from(h))))
    );
    options.monitor = Some(Monitor::default());
    options.monitor.iter().for_each(Monitor::interrupt);
    assert_eq!(variety.h0_of_list(&classes[..1], &options), [None]);
}

#[test]
fn toric_divisors_are_read_in_any_syntax_and_by_their_names() {
    // The octic has a = D1 = D2, b = D3 = D4 = D5 and D6 = b − 2a. The sections of b are x3, x4, x5
    // and x6 times a quadric in x1 and x2.
    let octic = "hypersurface.weights = [[1, 1, 0, 0, 0, -2], [0, 0, 1, 1, 1, 1]]";
    for list in [
        "d1;d2;d3;d4;d5;d6\n1;1;0;0;0;1\n0;1;0;0;0;0\n",
        "[[1, 1, 0, 0, 0, 1], [0, 1, 0, 0, 0, 0]]",
        "1.0e+00 1 0 0 0 1\n0 1 0 0 0 0\n",
        "D3,D1\n1,0\n0,1\n",
        "D6,D4,D2\n1,0,2\n0,0,1\n",
        "\u{feff}class\r\n\"D_6 + 2 d1 − K\"\r\nD2\r\n",
    ] {
        let (_, table, notes) = listed(octic, list, &[]);
        assert!(table == "a,b,h0\n0,1,6\n1,0,2\n" && !notes.contains("warning"), "{list}{notes}");
    }
    let (_, table, notes) = listed(octic, "D6,D2\n1,2\n", &[]);
    assert!(table.ends_with("\n0,1,6\n") && notes.contains("give --columns D6,D2"), "{notes}");
    let (_, table, notes) = listed(octic, "D1,D2\n0,1\n", &[]);
    assert!(table.ends_with("\n0,1,6\n") && notes.contains("matched by position"), "{notes}");
    for (list, cause) in [("D1\n\nD7\n", "line 3: there are only 6"), ("D1,D7\n1,1\n", "only 6")] {
        let (status, _, notes) = listed(octic, list, &[]);
        assert!(status == 2 && notes.contains(cause), "{notes}");
    }
    assert_eq!(listed("configuration = [[4, 5]]", "k\n1\n", &[]).1, "a,h0\n1,5\n");
}

#[test]
fn the_eighth_coordinate_may_be_named_h() {
    let plane =
        "toric.rays = [[1,0], [2,1], [1,1], [1,2], [0,1], [-1,1], [-1,0], [-1,-1], [0,-1], [1,-1]]";
    let (_, table, notes) = listed(plane, "a,b,c,d,e,f,g,h\n0,0,0,0,0,0,0,0\n", &[]);
    assert_eq!(groups(&table, 1), ["1"], "{notes}");
}
