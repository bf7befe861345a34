//! Infinite chains of flops. The tables come from Riemann–Roch on the nef cone, and from moving
//! each class there with the known automorphisms.

use super::*;
use serde_json::json;

/// A rank-2 threefold whose nef cone is the quadrant, and whose chambers are all alike.
struct Chain {
    /// `A³`, `A²B`, `AB²` and `B³`; both basis classes have the same `c2`.
    numbers: [i64; 4],
    c2: i64,
    /// The classes that the table takes for its basis.
    basis: [[i64; 2]; 2],
    /// Moves a class with a negative coordinate one chamber inwards.
    inward: fn(i64, i64) -> (i64, i64),
}

/// Degrees (2,1), (1,2), (1,1) in P³ × P³; each flop is a reflection.
const REFLECTED: Chain = Chain {
    numbers: [2, 7, 7, 2],
    c2: 44,
    basis: [[1, 0], [0, 1]],
    inward: |a, b| if a < 0 { (-a, b + 7 * a) } else { (a + 7 * b, -b) },
};

/// Five equations of degree (1,1) in P⁴ × P⁴, on a sublattice of index 11. The shift along the
/// chain keeps that sublattice, and no reflection does.
const SHIFTED: Chain = Chain {
    numbers: [5, 10, 10, 5],
    c2: 50,
    basis: [[1, 3], [4, 1]],
    inward: |a, b| if a < 0 { (b + 4 * a, -a) } else { (-b, a + 4 * b) },
};

impl Chain {
    fn h0(&self, class: &[i64]) -> i64 {
        let [mut a, mut b] =
            [0, 1].map(|axis| class[0] * self.basis[0][axis] + class[1] * self.basis[1][axis]);
        while a < 0 || b < 0 {
            if a + b <= 0 {
                return 0;
            }
            (a, b) = (self.inward)(a, b);
        }
        let [p, q, r, s] = self.numbers;
        let cube = p * a * a * a + 3 * q * a * a * b + 3 * r * a * b * b + s * b * b * b;
        ((2 * cube + self.c2 * (a + b)) / 12).max(1)
    }

    fn check(&self, model: &Model) {
        for class in classes(&[(-50, 0), (0, 350)]) {
            for class in [[class[0], class[1]], [31 * class[1] + 1, 31 * class[0]]] {
                assert_eq!(h0(model, &class), Some(self.h0(&class)), "at {class:?}");
            }
        }
    }
}

/// The hypersurface of degree (2,2,2,2) in (P¹)⁴.
fn tetraquadric(class: &[i64]) -> i64 {
    let mut x = class.to_vec();
    x.sort_unstable();
    while x[0] < 0 {
        if x[0] + x[1] <= 0 {
            return 0;
        }
        x = vec![-x[0], x[1] + 2 * x[0], x[2] + 2 * x[0], x[3] + 2 * x[0]];
        x.sort_unstable();
    }
    let triples = x[0] * x[1] * (x[2] + x[3]) + x[2] * x[3] * (x[0] + x[1]);
    if x[1] == 0 { (x[2] + 1) * (x[3] + 1) } else { 2 * triples + 2 * x.iter().sum::<i64>() }
}

pub fn reflected_model() -> Model {
    fit(&[(-30, 30); 2], |class| REFLECTED.h0(class))
}

#[test]
fn reflections_answer_along_the_whole_chain() {
    let model = reflected_model();
    REFLECTED.check(&model);
    let symmetry = stored(&model)["symmetry"].take();
    let generators: Vec<_> =
        items(&symmetry["generators"]).iter().map(|each| &each["images"]).collect();
    assert_eq!(generators, [&json!([[1, 0], [7, -1]]), &json!([[-1, 7], [0, 1]])]);
    assert_eq!(symmetry["domain"], json!([chamber(&model, &[[0, 1], [1, 0]])]));
    assert_eq!((&symmetry["fills"], &symmetry["infinite"]), (&json!(true), &json!(true)));
    // The invariant form a² + 7ab + b² vanishes where 2b = (−7 ± 3√5) a.
    let rays = json!([
        {"rational": [-2, 7], "irrational": [0, 3], "radicand": 5},
        {"rational": [2, -7], "irrational": [0, 3], "radicand": 5},
    ]);
    assert_eq!(symmetry["limit_rays"], rays);
    assert_eq!(stored(&model)["rows"]["unresolved_count"], 0);
}

#[test]
fn only_chambers_with_rows_inside_are_listed() {
    let model = reflected_model();
    assert_eq!(model.chambers().len(), 3);
    let neighbour = chamber(&model, &[[-1, 7], [0, 1]]);
    assert!(model.chambers()[neighbour].is_confirmed());
    let far = model.evaluate(&ints(&[-55, 377]));
    assert!(far.by_symmetry && far.reason().to_string().starts_with("by symmetry"));
    assert!(!model.evaluate(&ints(&[-5, 377])).by_symmetry);
    assert_eq!(model.movable(&ints(&[-55, 377])), Some(ints(&[-55, 377])));
}

#[test]
fn an_automorphism_need_not_be_a_reflection() {
    let model = fit(&[(-30, 30); 2], |class| SHIFTED.h0(class));
    SHIFTED.check(&model);
    let symmetry = stored(&model)["symmetry"].take();
    assert_eq!(items(&symmetry["generators"]).len(), 1);
    assert_eq!(symmetry["generators"][0]["reflection"], false);
    assert_eq!(symmetry["limit_rays"][0]["radicand"], 3);
}

#[test]
fn a_row_at_the_edge_refutes_a_symmetry() {
    for spoilt in [[-4, 28], [-5, 30]] {
        let model = fit(&[(-30, 30); 2], |class| {
            REFLECTED.h0(class)
                + i64::from(class[0] * spoilt[1] == class[1] * spoilt[0] && class[0] < 0)
        });
        assert_eq!(stored(&model)["symmetry"], Value::Null, "with {spoilt:?}");
        assert_eq!(h0(&model, &[-55, 377]), None);
    }
}

#[test]
fn a_wrong_row_among_right_ones_becomes_a_suspect() {
    let model = fit(&[(-30, 30); 2], |class| REFLECTED.h0(class) + i64::from(class == [-2, 20]));
    REFLECTED.check(&model);
    assert_eq!(stored(&model)["suspect"], json!([[-2, 20]]));
}

#[test]
fn a_few_rows_beyond_each_wall_confirm_five_chambers() {
    let model = fit(&[(-2, 5); 4], tetraquadric);
    let confirmed = model.chambers().iter().filter(|chamber| chamber.is_confirmed());
    assert_eq!(confirmed.count(), 5);
    chamber(&model, &[[-1, 2, 2, 2], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]);
    assert_eq!(h0(&model, &[-70, 300, 200, 150]), Some(tetraquadric(&[-70, 300, 200, 150])));
}

#[test]
fn classes_near_a_cusp_are_answered_at_any_size() {
    let model = fit(&[(-3, 8); 4], tetraquadric);
    assert_eq!(items(&stored(&model)["symmetry"]["generators"]).len(), 4);
    for class in classes(&[(-13, -11), (20, 40), (30, 45), (200, 201)]) {
        assert!(h0(&model, &class).is_none_or(|value| value == tetraquadric(&class)), "{class:?}");
    }
    // Alternating two reflections n times takes (0, 1, 1, 1) to (−n, n + 1, s, s), s = n² + n + 1.
    let n = Int::from(10).pow(40);
    let s = &n * &n + &n + Int::ONE;
    let near = [-&n, &n + Int::ONE, s.clone(), s.clone()];
    assert_eq!(model.evaluate(&near).h0, Some(Int::from(8)));
    for outside in [[-&n, n.clone(), s.clone(), s.clone()], [-&n, &n + Int::ONE, &s - &n, s]] {
        assert_eq!(model.evaluate(&outside).h0, Some(Int::ZERO));
    }
}
