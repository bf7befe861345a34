//! What Riemann–Roch says of single classes: contracted surfaces, fibres, and −K.

use crate::algebra::{Int, Monomial, Polynomial, Rational, Vector, linear, vector};
use crate::model::{Chamber, ChamberId, Face, Model, Wall, WallKind};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Multiples of a ray up to this one are tried as the class of a fibre.
const MOST_FIBRE_MULTIPLE: i64 = 12;

/// A surface that a smooth Calabi–Yau threefold contracts.
pub enum Surface {
    /// `χ(E) = 1`, and `E³` is its degree.
    DelPezzo { degree: Int },
    /// `χ(E) = 1 − g`.
    Ruled { genus: Int },
}

/// The general fibre of the fibration that a face defines.
pub enum Fibre {
    GenusOne,
    K3,
    Abelian,
}

/// Whether nothing shows a chamber's model to be singular: no period, and no contracted divisor.
pub fn may_be_smooth(chamber: &Chamber) -> bool {
    chamber.exceptional.is_empty() && chamber.period_index() == 1
}

/// The surface that a divisorial wall contracts, if the numbers are those of one.
pub fn contracted_surface(model: &Model, wall: &Wall) -> Option<Surface> {
    let WallKind::Divisorial { divisor, image_dimension } = &wall.kind.value else { return None };
    let near = model.chamber(wall.from);
    if !model.calabi_yau || model.dimension != Some(3) || !may_be_smooth(near) {
        return None;
    }
    let cube = Some(near.formula.volume(3).at(divisor)).filter(Rational::is_integer)?.to_integer();
    let euler = near.formula.integer_at(divisor)?;
    let is_del_pezzo = euler.is_one() && cube.is_positive() && cube <= Int::from(9);
    let is_ruled = euler <= Int::ONE && cube <= &euler * Int::from(8);
    match image_dimension {
        0 => is_del_pezzo.then_some(Surface::DelPezzo { degree: cube }),
        1 => is_ruled.then(|| Surface::Ruled { genus: Int::ONE - euler }),
        _ => None,
    }
}

/// The fibre over a face of a Calabi–Yau variety, where the numbers tell it.
pub fn fibre(model: &Model, face: &Face, iitaka_dimension: usize) -> Option<Fibre> {
    let dimension = model.dimension.filter(|_| model.calabi_yau && iitaka_dimension > 0)?;
    if iitaka_dimension + 1 == dimension {
        return Some(Fibre::GenusOne);
    }
    // The class F of a fibre moves in a pencil, and χ(F) = c2·F/12 is χ(O) of the fibre.
    let (group, smooth) = (&model.class_group, model.confirmed().map(|(_, own)| own));
    let mut holders = smooth.filter(|own| dimension == 3 && may_be_smooth(own));
    let (chamber, ray) = holders.find_map(|own| {
        Some((own, own.rays().iter().find(|ray| face.cone.rays().contains(ray))?))
    })?;
    let multiple = |count: i64| vector::resized(&vector::scale(&count.into(), ray), group.width());
    let is_pencil = |class: &Vector| model.evaluate(class).h0 == Some(2.into());
    let class = (1..=MOST_FIBRE_MULTIPLE).map(multiple).find(is_pencil)?;
    match chamber.formula.integer_at(&class)?.to_i64()? {
        2 => Some(Fibre::K3),
        0 => Some(Fibre::Abelian),
        _ => None,
    }
}

/// The free coordinates of −K on a movable chamber's model, and `(−K)^d`.
///
/// The derivative of `D^d` along K is `d K·D^(d−1)`, and that determines K.
pub fn anticanonical(model: &Model, id: ChamberId) -> Option<(Vector, Rational)> {
    let (rank, dimension) = (model.class_group.rank, model.dimension?);
    let reading = model.birational.chambers.get(id.0)?;
    if model.calabi_yau || !model.chamber(id).exceptional.is_empty() {
        return None;
    }
    let volume = &reading.volume.value;
    let target = reading.intersections.value.canonical.scaled(&(-Int::from(dimension)).into());
    let common = volume.denominator().lcm(target.denominator());
    let monomials = Monomial::all(rank, dimension.checked_sub(1)?);
    let entries = |form: &Polynomial| -> Vector {
        monomials.iter().map(|&own| (form.coefficient(own) * &common).to_integer()).collect()
    };
    let slopes: Vec<Vector> =
        linear::identity(rank).iter().map(|axis| entries(&volume.derivative(axis))).collect();
    let slopes = Some(slopes).filter(|slopes| linear::rank(slopes) == rank)?;
    let weights = linear::coordinates(&slopes, &entries(&target))?;
    let whole = weights.iter().map(|weight| weight.is_integer().then(|| weight.to_integer()));
    let class = whole.collect::<Option<Vector>>().filter(|own| !own.iter().all(Int::is_zero))?;
    let degree = volume.at(&class);
    Some((class, degree))
}
