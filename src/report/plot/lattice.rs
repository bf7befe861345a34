//! The lattice of a view of dimension 2: its values, the rows that stand out, and an overlay.

use super::colour::{GREY, INK, PAPER, RED};
use super::grid::Grid;
use super::picture::{Element, Pen, Target};
use super::plane::{Point, Rectangle, point, triple};
use super::scene::{LegendKey, Scene};
use super::style::{Marker, pen};
use super::values::{PlottedValue, PlottedValues};
use super::view::{View, suspect_tip};
use super::viewport::Overlay;
use super::words::Words;
use crate::algebra::Int;

/// The room for the cells on the page.
const ROOM: (f64, f64) = (540.0, 480.0);
const TYPE_SIZE: f64 = 11.0;
/// A value with more digits is shown only on pointing.
const MOST_DIGITS: usize = 9;
const SUSPECT: Pen = pen(RED, 1.6);
const UNEXPLAINED: Pen = Pen { dashes: Some((1.5, 1.5)), ..pen(INK, 0.7) };

/// The lattice near the origin with its values, and how many suspect rows lie beyond it.
pub fn values(view: &View) -> (Scene, usize) {
    let values = PlottedValues::new(view.model);
    let grid = fitted_grid(view, &values);
    let mut scene = grid.background(view, &Overlay::default());
    let mut hidden = view.suspects().len();
    for place in grid.points() {
        let (spot, class) = (grid.at(&place), view.class(&place));
        let suspects: Vec<_> = values.suspects_over(&class).collect();
        hidden -= suspects.len();
        let value =
            suspects.first().map(|&row| PlottedValue::Suspect(row)).or_else(|| values.at(&class));
        let Some(value) = value else { continue };
        let words = number(value.h0());
        if words.text.len() > MOST_DIGITS && suspects.is_empty() {
            scene.mark(spot, Marker::Speck, "value too long to print", Some(words.text));
            continue;
        }
        let sample = Words::figures("12").sized(TYPE_SIZE);
        match value {
            PlottedValue::Table(_) => {
                scene.write_value(spot, words);
                scene.explain(LegendKey::Words(sample), "h⁰ in the table");
            }
            PlottedValue::Formula(_) if view.model.rows.is_none() => scene.write_value(spot, words),
            PlottedValue::Formula(_) => {
                scene.write_value(spot, words.coloured(GREY).slanted());
                scene.explain(
                    LegendKey::Words(sample.coloured(GREY).slanted()),
                    "h⁰ by the formulae",
                );
            }
            PlottedValue::Unexplained(_) => {
                framed(&mut scene, spot, words, UNEXPLAINED, None);
                scene.explain(LegendKey::Framed(sample, UNEXPLAINED), "unexplained row");
            }
            PlottedValue::Suspect(row) => {
                let words = if words.text.len() > MOST_DIGITS { Words::prose("!") } else { words };
                let target = Target { chamber: None, tip: suspect_tip(row) };
                framed(&mut scene, spot, words, SUSPECT, Some(target));
                scene.explain(LegendKey::Framed(sample, SUSPECT), "suspect row");
            }
        }
    }
    grid.point_out_exceptional(&mut scene, view);
    grid.name_all(&mut scene, view);
    (scene, hidden)
}

fn number(value: &Int) -> Words {
    Words::figures(&value.to_string()).sized(TYPE_SIZE)
}

fn framed(scene: &mut Scene, centre: Point, words: Words, pen: Pen, target: Option<Target>) {
    let corners = Rectangle::centred(centre, words.extent()).grown(2.0).corners();
    let ground = Element::Polygon { corners: corners.clone(), colour: PAPER };
    scene.put(
        vec![ground, Element::outline(&corners, pen), Element::Text { centre, words }],
        target,
    );
}

/// The largest box whose values fit on the page side by side.
fn fitted_grid(view: &View, values: &PlottedValues) -> Grid {
    let sized = |reach: i64| {
        let grid = Grid::along_rays(view, &[], reach, point(1.0, 1.0));
        let shown = grid.points().filter_map(|place| values.at(&view.class(&place)));
        let digits = shown.map(|value| value.h0().to_string().len().min(MOST_DIGITS)).max();
        let width = (digits.unwrap_or(0) as f64 * 0.53 * TYPE_SIZE + 8.0).max(32.0);
        let height = (ROOM.1 / grid.cells().size().y).clamp(26.0, width);
        Grid { cell: point(width, height), ..grid }
    };
    let fits = |grid: &Grid| grid.cells().size() <= point(ROOM.0, ROOM.1).add_scalar(0.5);
    (3..=13).rev().map(sized).find(fits).unwrap_or_else(|| sized(2))
}

/// A box of square cells that fills the room.
pub fn square_grid(mut grid: Grid) -> Grid {
    grid.cell = point(1.0, 1.0);
    let side = point(ROOM.0, ROOM.1).component_div(&grid.cells().size()).min().min(36.0);
    Grid { cell: point(side, side), ..grid }
}

/// A box wide enough for every suspect row, with those and the unexplained rows marked.
pub fn rows(view: &View) -> Scene {
    let suspects = view.suspects();
    let spots = Rectangle::around(suspects.iter().map(|(_, place)| triple(place).xy()));
    let reach = spots.low.amax().max(spots.high.amax()).min(1e15) as i64;
    let mut grid = Grid::along_rays(view, &[], reach.max(4), point(1.0, 1.0));
    for axis in 0..2 {
        grid.low[axis] = grid.low[axis].min(spots.low[axis].max(-1e15) as i64 - reach / 20);
        grid.high[axis] = grid.high[axis].max(spots.high[axis].min(1e15) as i64 + reach / 20);
    }
    let grid = square_grid(grid);
    let mut scene = grid.background(view, &Overlay::default());
    for (row, place) in suspects {
        if let Some(spot) = grid.place(&place) {
            scene.mark(spot, Marker::Cross, "suspect row", Some(suspect_tip(row)));
        }
    }
    for spot in view.unresolved().iter().filter_map(|place| grid.place(place)) {
        if scene.has_room(spot, point(6.0, 6.0)) {
            scene.mark(spot, Marker::Ring, "unexplained row", None);
        }
    }
    grid.name_all(&mut scene, view);
    scene
}

/// Both decompositions of a comparison, with no values.
pub fn overlaid(view: &View, overlay: &Overlay) -> Scene {
    let sizes = overlay.witnesses.iter().map(|(place, _)| triple(place).amax() as i64);
    let reach = sizes.filter(|&size| size < 200).max().unwrap_or(0).max(11) + 1;
    let grid = square_grid(Grid::along_rays(view, &overlay.rays(), reach, point(1.0, 1.0)));
    let mut scene = grid.background(view, overlay);
    grid.name_all(&mut scene, view);
    for (ray, words) in overlay.new_rays(view) {
        scene.write_near(grid.ray_label(&ray, words));
    }
    overlay.annotate(&mut scene, &grid.viewport(), |place| grid.place(place));
    scene
}
