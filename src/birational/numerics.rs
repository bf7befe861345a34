//! What Riemann–Roch says of single classes: contracted surfaces, fibres, and −K.

use crate::algebra::{Rational, Vector, vector};
use crate::model::{Chamber, ChamberId, Face, Model, WallKind, WallReading};
use crate::mori::{self, ContractedSurface};

/// Multiples of a ray up to this one are tried as the class of a fibre.
const MOST_FIBRE_MULTIPLE: i64 = 12;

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
pub fn contracted_surface(model: &Model, wall: &WallReading) -> Option<ContractedSurface> {
    let WallKind::Divisorial { divisor, image_dimension } = &wall.kind.value else { return None };
    let near = model.chamber(wall.from);
    if !model.calabi_yau || model.dimension != Some(3) || !may_be_smooth(near) {
        return None;
    }
    let numbers = (&near.formula, &near.formula.volume(3));
    ContractedSurface::new(numbers, divisor, *image_dimension == 0).filter(|_| *image_dimension < 2)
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
pub fn anticanonical(model: &Model, id: ChamberId) -> Option<(Vector, Rational)> {
    let (chamber, dimension) = (model.chamber(id), model.dimension?);
    if model.calabi_yau || !chamber.exceptional.is_empty() {
        return None;
    }
    let weights = mori::anticanonical(&chamber.formula, dimension)?;
    let whole = weights.iter().map(|weight| weight.is_integer().then(|| weight.to_integer()));
    let class = whole.collect::<Option<Vector>>().filter(|own| !vector::is_zero(own))?;
    let degree = chamber.formula.volume(dimension).at(&class);
    Some((class, degree))
}
