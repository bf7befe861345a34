//! The section that needs scripts: h0 of a typed class, and a plane through the chambers.

use super::markup::{fact_row, fact_table, note};
use super::page::Page;
use crate::algebra::{
    Automorphism, Cone, MAX_MOVES, MOVES_PER_LEAP, Moves, Polynomial, Quasipolynomial, Vector,
    linear, vector,
};
use crate::model::{Chamber, ChamberId, MAX_CURVE_STEPS, Model, MoriData};
use crate::mori::{MAX_STEPS, MAX_SUBTRACTIONS};
use crate::report::plot::default_span;
use crate::report::wording::{class, text};
use num_traits::Signed;
use serde_json::{Value, json};

/// A model that needs more bytes than this is left to `eval`.
const MOST_BYTES: usize = 3_000_000;
/// The most rays of the effective cone that the plane can be moved towards.
const MOST_TARGETS: usize = 40;

/// The script of a page, with the parts for K3 lattices and Mori chamber data only where they are needed.
pub fn script(model: &Model) -> String {
    let lattice = if model.k3.is_some() { include_str!("scripts/lattice.js") } else { "" };
    let mori = if model.mori.is_some() { include_str!("scripts/mori.js") } else { "" };
    let parts = [
        include_str!("scripts/vectors.js"),
        lattice,
        mori,
        include_str!("scripts/evaluate.js"),
        include_str!("scripts/section.js"),
        include_str!("scripts/viewer.js"),
        include_str!("scripts/controls.js"),
    ];
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with(['/', '*']);
    let lines = parts.iter().flat_map(|part| part.lines()).map(str::trim).filter(is_code);
    lines.map(|line| format!("{line}\n")).collect()
}

impl Page<'_> {
    /// Nothing if the model answers for no class, or is too large.
    pub(super) fn explorer(&self) -> String {
        let model = self.model;
        let first = self.leading_chambers().first().map(|&id| &model.chamber(id).cone);
        let cone = first.or_else(|| model.chambers.iter().find_map(Chamber::certain_cone));
        let inside = cone.map(|cone| vector::primitive(cone.interior_point()));
        let inside = inside.or(model.mori.as_ref().map(|own| own.data.ample.clone()));
        let Some(example) = inside.or(model.k3.as_ref().map(|own| own.ample.clone())) else {
            return String::new();
        };
        let plane = Plane::of(model);
        // It holds numbers and our own words alone, so nothing in it can end the element.
        let data = data(model, plane.as_ref()).to_string();
        if data.len() > MOST_BYTES {
            return String::new();
        }
        let example = vector::show(&vector::resized(&example, model.class_group.width()));
        let input = format!(
            "<label>{} <input id=class value=\"{}\" autocomplete=off spellcheck=false></label>",
            self.setting.text(self.words.notation.coordinates()),
            example.trim_matches(['(', ')'])
        );
        let output = |label, id| fact_row(label, &format!("<output id={id}></output>"), None);
        let rows = [
            fact_row("Class", &input, None),
            output("h⁰", "value"),
            output("From", "reason"),
            model.symmetry.as_ref().map(|_| output("Image", "image")).unwrap_or_default(),
            output("Subtraction", "steps"),
        ];
        format!(
            "{}{}{}<script type=application/json id=model>{data}</script>\n",
            fact_table(&rows.concat()),
            note("Press Enter. The answer is exact, and is that of <code>moriscope eval</code>."),
            plane.map(|plane| self.viewer(&plane)).unwrap_or_default(),
        )
    }

    fn viewer(&self, plane: &Plane) -> String {
        let slider = |label: &str, id: &str, [least, most, start]: [i32; 3]| {
            format!(
                "<label>{label} <input type=range id={id} min={least} max={most} value={start} autocomplete=off></label>\n"
            )
        };
        let (controls, caption) = if self.model.class_group.rank == 3 {
            let sliders =
                slider("Turn", "turn", [-180, 180, 20]) + &slider("Tilt", "tilt", [0, 90, 55]);
            (sliders, text!["The confirmed chambers, as cones that a plane cuts off."])
        } else {
            let option =
                |(index, ray): (usize, &Vector)| format!("<option value={index}>{}", class(ray));
            let options: String = plane.targets.iter().enumerate().map(option).collect();
            let corners = crate::report::wording::classes(&plane.corners, usize::MAX);
            (
                slider("Move", "share", [0, 98, 0])
                    + &format!(
                        "<label>towards <select id=target autocomplete=off>{options}</select></label>\n"
                    ),
                text![
                    "The confirmed chambers in a plane that starts through ",
                    corners,
                    ", and stays parallel as it moves."
                ],
            )
        };
        format!(
            "<div id=viewer>\n{controls}<svg id=view viewBox=\"-300 -245 600 490\" role=img></svg>\n\
             <p id=legend class=note></p>\n{}</div>\n",
            note(&self.setting.text(caption))
        )
    }
}

/// The plane through three classes, once they are scaled to one height.
struct Plane {
    height: Vector,
    corners: Vec<Vector>,
    targets: Vec<Vector>,
}

impl Plane {
    fn of(model: &Model) -> Option<Plane> {
        let rank = Some(model.class_group.rank).filter(|&rank| rank >= 3)?;
        model.chambers.first()?;
        let rays = &model.birational.effective_cone.as_ref()?.value.rays;
        let hull = Cone::from_rays(rank, rays);
        let sum =
            hull.facets().iter().fold(vector::zero(rank), |sum, form| vector::add(&sum, form));
        let height = vector::primitive(sum);
        let corners = if rank == 3 { rays.get(..3)?.to_vec() } else { default_span(model)? };
        let leaves = |ray: &&Vector| linear::rank(&[&corners[..], &[ray.to_vec()]].concat()) > 3;
        let targets: Vec<Vector> = rays.iter().filter(leaves).take(MOST_TARGETS).cloned().collect();
        let is_level =
            corners.iter().chain(rays).all(|own| vector::dot(&height, own).is_positive());
        (is_level && (rank == 3 || !targets.is_empty())).then_some(Plane {
            height,
            corners,
            targets,
        })
    }
}

/// The model as the type `Model` of `scripts/evaluate.js`.
fn data(model: &Model, plane: Option<&Plane>) -> Value {
    let chamber = |(id, own): (ChamberId, &Chamber)| {
        let reading = model.birational.chambers.get(id.0).and_then(|own| own.subtraction.as_ref());
        let is_used = own.certain_cone().is_some();
        json!({
            "name": id.to_string(),
            "kind": super::chambers::kind(own),
            "facets": own.cone.facets(),
            "inner": own.inner.as_ref().map(|cone| cone.inequalities().collect::<Vec<_>>()),
            "volume": is_used.then(|| polynomial(&own.formula.volume(model.dimension.unwrap_or(0)))),
            "formula": is_used.then(|| formula(&own.formula)),
            "zariski": reading.map(|map| &map.coefficients),
        })
    };
    let faces = (1..).zip(&model.faces).filter(|(_, face)| face.is_confirmed());
    let faces = faces.map(|(number, face)| {
        json!({
            "name": format!("F{number}"),
            "equations": face.cone.equations(),
            "facets": face.cone.facets(),
            "closed": face.closed,
            "formula": formula(&face.formula),
        })
    });
    let width = model.class_group.width();
    json!({
        "width": width,
        "torsion": model.class_group.torsion,
        "outer": model.outer_forms().collect::<Vec<_>>(),
        "chambers": (0..).map(ChamberId).zip(&model.chambers).map(chamber).collect::<Vec<_>>(),
        "faces": faces.collect::<Vec<_>>(),
        "symmetry": model.symmetry.as_ref().map(|own| symmetry(&own.moves(), width, own.size() == width)),
        "lattice": model.k3.as_ref().map(|own| json!({
            "form": own.form, "ample": own.ample, "curves": own.curves, "degree": own.degree,
            "polyhedral": own.polyhedral, "mostSteps": MAX_CURVE_STEPS,
        })),
        "mori": model.mori.as_ref().map(mori_data),
        "mostSteps": MAX_SUBTRACTIONS,
        "plane": plane.map(|own| json!({"height": own.height, "corners": own.corners, "targets": own.targets})),
    })
}

fn mori_data(mori: &MoriData) -> Value {
    let data = &mori.data;
    let bases = data.bases.iter().map(|own| (own.dimension, &own.equations, formula(&own.formula)));
    json!({
        "intersections": mori.intersection_numbers(),
        "secondChern": data.threefold.itself().second_chern(),
        "flops": data.flops.iter().map(|own| (&own.class, &own.count)).collect::<Vec<_>>(),
        "walls": mori.bounds().collect::<Vec<_>>(),
        "group": symmetry(&data.moves(), data.rank(), true),
        "bases": bases.collect::<Vec<_>>(),
        "rays": (!mori.closed).then(|| mori.rays.iter().map(|own| &own.class).collect::<Vec<_>>()),
        "period": MoriData::steady_multiple(),
        "mostSteps": MAX_STEPS,
    })
}

fn symmetry(symmetry: &Moves, width: usize, keeps_faces: bool) -> Value {
    let whole = |rows: &[Vector]| -> Vec<Vector> {
        let kept = (rows.len()..width).map(|axis| vector::unit(width, axis));
        rows.iter().map(|row| vector::resized(row, width)).chain(kept).collect()
    };
    let written =
        |map: &Automorphism| json!({"images": whole(&map.images), "inverse": whole(&map.inverse)});
    let both_ways =
        symmetry.generators.iter().flat_map(|map| [written(map), written(&map.inverted())]);
    let mut moves: Vec<Value> = both_ways.collect();
    moves.dedup();
    json!({
        "height": symmetry.height,
        "moves": moves,
        "products": symmetry.products.iter().map(written).collect::<Vec<_>>(),
        "keepsFaces": keeps_faces,
        "movesPerLeap": MOVES_PER_LEAP,
        "mostMoves": MAX_MOVES,
    })
}

fn formula(formula: &Quasipolynomial) -> Value {
    let residues = formula.period().characters().iter().map(|own| (&own.form, &own.order));
    let pieces: Vec<Value> = formula.pieces().iter().map(polynomial).collect();
    json!({"residues": residues.collect::<Vec<_>>(), "pieces": pieces})
}

fn polynomial(polynomial: &Polynomial) -> Value {
    let terms = polynomial.numerators().iter();
    let terms = terms.map(|(monomial, factor)| (factor, monomial.factors().collect::<Vec<_>>()));
    json!({"terms": terms.collect::<Vec<_>>(), "denominator": polynomial.denominator()})
}
