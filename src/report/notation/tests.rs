use super::*;
use crate::algebra::{
    Character, ClassGroup, Int, Period, Polynomial, Quasipolynomial, Rational, Vector, vector,
};
use num_integer::Integer;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn notation(names: &[&str]) -> Notation {
    Notation::new(&names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>())
}

fn polynomial(json: &str) -> Polynomial {
    serde_json::from_str(json).unwrap()
}

/// The function in two variables that is `parts[r]` where `form` has the residue `r`.
fn by_residue(form: [i64; 2], parts: &[&str]) -> Quasipolynomial {
    let group = ClassGroup::new(2, &[]);
    let character = Character::new(&vector::from_i64(&form), &parts.len().into());
    let period = Period::kernel_of(&group, std::slice::from_ref(&character)).unwrap();
    let part = |class: &[Int]| polynomial(parts[character.at(class).to_i64().unwrap() as usize]);
    Quasipolynomial::from_fn(&group, period, part)
}

/// Reads an expression as a person would, given the values of the variables.
fn value(expression: &Expr, known: &[(Name, Rational)], tables: &[(Name, Vector)]) -> Rational {
    let of = |inner: &Expr| value(inner, known, tables);
    let whole = |inner: &Expr| Some(of(inner)).filter(Rational::is_integer).unwrap().to_integer();
    match expression {
        Expr::Number(number) => number.clone().into(),
        Expr::Name(name) => known.iter().find(|entry| entry.0 == *name).unwrap().1.clone(),
        Expr::Sum(terms) => terms
            .iter()
            .map(|term| if term.negative { -of(&term.size) } else { of(&term.size) })
            .sum(),
        Expr::Product(factors) => factors.iter().map(of).product(),
        Expr::Fraction(top, bottom) => of(top) / bottom,
        Expr::Power(base, exponent) => {
            let exponent = whole(exponent).to_i64().unwrap();
            let power: Rational = (0..exponent.abs()).map(|_| of(base)).product();
            if exponent < 0 { power.recip() } else { power }
        }
        Expr::Floor(inner) => of(inner).floor(),
        Expr::Ceiling(inner) => of(inner).ceil(),
        Expr::Residue(inner, modulus) => whole(inner).mod_floor(modulus).into(),
        Expr::Call(name, arguments) => {
            let values = &tables.iter().find(|entry| entry.0 == *name).unwrap().1;
            values[whole(&arguments[0]).residue(values.len() as u64) as usize].clone().into()
        }
        other => panic!("{other} has no value"),
    }
}

#[test]
fn the_papers_periodic_formulae_come_out_as_it_writes_them() {
    let write = |form, parts: &[&str]| notation(&["a", "b"]).formula(&by_residue(form, parts));
    let left =
        write([1, 0], &[r#"{"3 0":"1/24","1 0":"11/6"}"#, r#"{"3 0":"1/24","1 0":"23/24"}"#]);
    assert_eq!(left.to_string(), "1/24 a³ + 67/48 a + 7/16 (−1)^a a");
    assert_eq!(
        left.body.latex(),
        r"\frac{1}{24} a^{3} + \frac{67}{48} a + \frac{7}{16} (-1)^{a} a"
    );
    let right =
        ["0", "1/9", "-1/9"].map(|end| format!(r#"{{"0 3":"7/18","0 1":"7/2","0 0":"{end}"}}"#));
    let right = write([0, 1], &right.each_ref().map(String::as_str));
    assert_eq!(right.to_string(), "7/18 b³ + 7/2 b + 1/9 (((b + 1) mod 3) − 1)");
    let torsion = write([1, 1], &[r#"{"3 0":"1/6","1 0":"17/6"}"#, r#"{"3 0":"1/6","1 0":"5/6"}"#]);
    assert_eq!(torsion.to_string(), "1/6 a³ + 11/6 a + (−1)^(a−b) a");
}

#[test]
fn products_tables_and_contracted_coordinates_shorten_a_formula() {
    let write = |form, parts: &[&str]| notation(&["a", "u"]).formula(&by_residue(form, parts));
    let plane = write([0, 0], &[r#"{"2 0":"1/2","1 0":"3/2","0 0":1}"#]);
    assert_eq!(plane.to_string(), "1/2 (a + 1)(a + 2)");
    let cubic = write([0, 0], &[r#"{"3 0":1,"2 1":-6,"1 2":12,"0 3":-8,"1 0":5,"0 1":-10}"#]);
    assert_eq!(cubic.to_string(), "v³ + 5v, where v = a − 2u");
    let comb = write([1, 0], &[r#"{"0 0":1}"#, r#"{"0 0":0}"#, r#"{"0 0":0}"#]);
    assert_eq!(comb.to_string(), "1/3 + 1/3 p(a), where p(r) = 2, −1, −1 for r ≡ 0, 1, 2 mod 3");
}

#[test]
fn walls_are_solved_or_balanced() {
    let wall =
        |form: &[i64]| notation(&["a", "b", "c"]).equation(&vector::from_i64(form)).to_string();
    assert_eq!(wall(&[3, -7, 0]), "b = 3a/7");
    assert_eq!(wall(&[1, 2, 0]), "b = −a/2");
    assert_eq!(wall(&[0, -1, 0]), "b = 0");
    assert_eq!(wall(&[-1, 2, -1]), "a + c = 2b");
    let side =
        |form: [i64; 2]| notation(&["a", "b"]).inequality(&vector::from_i64(&form)).to_string();
    assert_eq!([[3, -7], [-1, -2], [0, 1]].map(side), ["3a ≥ 7b", "a + 2b ≤ 0", "b ≥ 0"]);
}

#[test]
fn hostile_names_stay_text() {
    let names =
        ["<script>", "a_1%", "=1+1", "lambda", "\u{1b}[2J\n", "k1", "k_1", "λ", "\\end{x}$"];
    let sum = notation(&names).linear(&vector::from_i64(&[1, 2, 1, 3, 1, 1, 1, 1, 1]));
    assert_eq!(
        sum.to_string(),
        r"“<script>” + 2·“a_1%” + “=1+1” + 3·lambda + “\u{1b}[2J\u{a}” + k1 + k_1 + λ + “\end{x}$”"
    );
    assert!(sum.mathml().contains("&lt;script&gt;") && !sum.mathml().contains("<script"));
    let latex = sum.latex();
    assert!(latex.is_ascii() && !latex.contains(['%', '$', '<', '\n', '\u{1b}']), "{latex}");
    assert!(latex.contains(r"\mathit{k1} + \mathit{k\_1} + {\lambda}") && !latex.contains(r"\end"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    /// Random functions on a quotient with torsion, pulled back, so that every form is reached.
    #[test]
    fn the_written_form_has_the_values_of_the_formula(
        orders in [1..7usize, 1..4],
        forms in prop::array::uniform2(prop::array::uniform3(-3..4i64)),
        images in prop::array::uniform3(prop::array::uniform3(-2..3i64)),
        coefficients in prop::collection::vec(-2..3i64, 7..40),
        as_product in any::<bool>(),
        points in prop::collection::vec(prop::array::uniform4(-30..30i64), 12),
    ) {
        let (small, large) = (ClassGroup::new(2, &[2]), ClassGroup::new(3, &[2]));
        let character = |(form, order): ([i64; 3], usize)| {
            let on_torsion = if order % 2 == 0 { form[2] * order as i64 / 2 } else { 0 };
            Character::new(&vector::from_i64(&[form[0], form[1], on_torsion]), &order.into())
        };
        let characters: Vec<_> = forms.into_iter().zip(orders).map(character).collect();
        let period = Period::kernel_of(&small, if as_product { &[] } else { &characters }).unwrap();
        let mut stream = coefficients.iter().cycle().map(|&entry| Int::from(entry));
        let mut affine = || {
            let entries: Vector = stream.by_ref().take(3).collect();
            Polynomial::affine(&entries[..2], entries[2].clone(), 2.into())
        };
        let function = Quasipolynomial::from_fn(&small, period, |_| &affine() * &affine());
        let images: Vec<_> = images.iter().chain(&[[0, 0, 1]]).map(|row| vector::from_i64(row)).collect();
        let function = function.pull_back(&large, &images).unwrap();
        let notation = notation(&["u", "p", "p1", "t_mod2"]);
        let formula = notation.formula(&function);
        for point in points.iter().map(|point| vector::from_i64(point)) {
            let values = point.iter().cloned().map(Rational::from);
            let mut known: Vec<_> = notation.names.iter().cloned().zip(values).collect();
            for (name, form) in &formula.coordinates {
                known.push((name.clone(), value(form, &known, &[])));
            }
            prop_assert_eq!(value(&formula.body, &known, &formula.tables), function.at(&point), "{}", formula);
        }
    }
}
