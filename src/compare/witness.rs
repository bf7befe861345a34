//! Classes that show a difference.

use crate::algebra::combinatorics::sum;
use crate::algebra::{Chart, Cone, Int, Monomial, Quasipolynomial, Vector, linear, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Nothing if two functions agree on the span of a cone; else a class in its relative interior
/// where they differ, if the periods allow a search.
pub fn difference(cone: &Cone, [left, right]: [&Quasipolynomial; 2]) -> Option<Option<Vector>> {
    if left == right {
        return None;
    }
    let group = left.group();
    let chart = Chart::new(group, cone.equations());
    let (left, right) = (chart.restrict(left), chart.restrict(right));
    let flat =
        Cone::from_rays(chart.group.rank, cone.rays().iter().map(|ray| chart.coordinates(ray)));
    let lift =
        |class: Vector| group.reduce(vector::combination(group.width(), &class, &chart.basis));
    (left != right).then(|| left.minus(&right).and_then(|gap| nonzero(&flat, &gap)).map(lift))
}

/// The sums of at most `degree` vectors from a basis among some edges. A polynomial of that degree
/// is zero on their span if it vanishes on these.
fn simplex(length: usize, edges: impl Iterator<Item = Vector>, degree: usize) -> Vec<Vector> {
    let basis = linear::independent(edges);
    let corners = (0..=degree).flat_map(|degree| Monomial::all(basis.len(), degree));
    corners.map(|corner| sum(length, corner.factors().map(|axis| &basis[axis]))).collect()
}

/// A small class inside a full-dimensional cone on which a function is not zero.
fn nonzero(cone: &Cone, function: &Quasipolynomial) -> Option<Vector> {
    let (width, period) = (function.group().width(), function.period());
    let stride =
        |ray: &[Int]| vector::scale(&period.order_of(ray).into(), &vector::resized(ray, width));
    let inward = stride(&vector::primitive(cone.interior_point()));
    let steps = simplex(width, cone.rays().iter().map(|ray| stride(ray)), function.degree());
    let cosets = period.representatives().filter(|class| !function.piece(class).is_zero());
    let found = cosets.take(64).filter_map(|mut base| {
        let needed = |normal: &Vector| {
            (Int::ONE - vector::dot(normal, &base)).div_ceil(&vector::dot(normal, &inward))
        };
        let count = cone.facets().iter().map(needed).max()?;
        vector::add_multiple(&mut base, &count, &inward);
        steps
            .iter()
            .map(|step| vector::add(&base, step))
            .find(|class| !function.at(class).is_zero())
    });
    found.min_by_key(|class| class.iter().map(Int::abs).sum::<Int>())
}

/// A class inside a full-dimensional cone on which one of the forms is negative.
pub fn beyond(cone: &Cone, forms: &[Vector]) -> Option<Vector> {
    let cuts = |form: &&Vector| cone.rays().iter().any(|ray| vector::dot(form, ray).is_negative());
    let form = forms.iter().find(cuts)?;
    let part = Cone::from_inequalities(form.len(), cone.inequalities().chain([vector::neg(form)]));
    Some(vector::primitive(part.interior_point()))
}

/// Classes in the relative interior of a cone that determine any polynomial of a degree on it.
pub fn samples(cone: &Cone, degree: usize) -> Vec<Vector> {
    let middle = vector::primitive(cone.interior_point());
    let steps = simplex(middle.len(), cone.rays().iter().cloned(), degree);
    steps.iter().map(|step| vector::add(&middle, step)).collect()
}
