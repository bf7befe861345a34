//! Pictures of a model. Each is laid out once as a scene, and then drawn as SVG or as TikZ.

mod colour;
mod curve;
mod fan;
mod graph;
mod grid;
mod lattice;
mod picture;
mod plane;
mod projection;
mod round;
mod scene;
mod section;
mod slice;
mod steps;
mod style;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod values;
mod view;
mod viewport;
mod words;

pub use slice::{Slice, default_span};

use crate::algebra::Vector;
use crate::compare::Comparison;
use crate::model::Model;
use picture::Picture;
use scene::Scene;
use section::Section;
use view::{View, hidden_suspects, torsion_note};
use viewport::Overlay;
use words::Words;

/// A picture for the report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure {
    /// Made of letters, digits and hyphens, and ending in `.svg`.
    pub file_name: String,
    /// Plain text.
    pub caption: String,
    /// A whole SVG file, which can also be pasted into HTML as it is.
    pub svg: String,
}

impl Figure {
    /// Whether it enlarges a part of the picture before it.
    pub fn is_detail(&self) -> bool {
        self.file_name.ends_with("-detail.svg")
    }

    pub fn is_movable_graph(&self) -> bool {
        self.file_name.strip_suffix(".svg") == Some(graph::MOVABLE)
    }
}

/// The pictures of a model, the main one first. The overlay of a comparison is `comparison.svg`,
/// and is the main one if the two sides contradict each other.
///
/// A slice that [`Slice::span`] refuses is left out, so callers check their slices first.
pub fn figures(model: &Model, comparison: Option<&Comparison>, slices: &[Slice]) -> Vec<Figure> {
    let figure = |picture: Picture| Figure {
        svg: svg::draw(&picture),
        file_name: picture.name + ".svg",
        caption: picture.caption,
    };
    pictures(model, comparison, slices).into_iter().map(figure).collect()
}

/// The same pictures as `tikzpicture`s, each with its caption in LaTeX.
pub fn tikz_pictures(model: &Model, slices: &[Slice]) -> Vec<(String, String)> {
    let parts = |picture: &Picture| (tikz::draw(picture), Words::prose(&picture.caption).latex);
    pictures(model, None, slices).iter().map(parts).collect()
}

fn pictures(model: &Model, comparison: Option<&Comparison>, slices: &[Slice]) -> Vec<Picture> {
    if model.unlisted_data().is_some() {
        return Vec::new();
    }
    let rank = model.class_group.rank;
    let mut spans: Vec<_> = slices.iter().filter_map(|slice| slice.span(model).ok()).collect();
    if rank > 3 && spans.is_empty() {
        spans.extend(default_span(model));
    }
    let tidied = |view| if rank == 2 { grid::straightened(view) } else { view };
    let whole = (rank <= 3).then(|| tidied(View::whole(model)));
    let mut pictures = match &whole {
        Some(view) => of_whole(view),
        None => graph::of_movable(model).into_iter().collect(),
    };
    let views: Vec<View> = spans.iter().map(|span| View::spanned(model, span)).collect();
    for (number, (view, span)) in (1..).zip(views.iter().zip(&spans)) {
        pictures.extend(of_slice(view, span, &format!("slice-{number}")));
    }
    pictures.extend(whole.is_none().then(|| graph::of_all(model)).flatten());
    if let (Some(comparison), Some(view)) = (comparison, whole.as_ref().or(views.first())) {
        let place = if comparison.is_consistent() { pictures.len() } else { 0 };
        pictures.splice(place..place, of_comparison(view, comparison));
    }
    for picture in pictures.iter_mut().filter(|_| model.leading_data().is_some()) {
        picture.caption += " The Mori chamber data may reach beyond the listed chambers.";
    }
    pictures
}

fn of_whole(view: &View) -> Vec<Picture> {
    let torsion = torsion_note(view.model);
    match view.basis.len() {
        1 => {
            let (scene, hidden) = curve::scene(view);
            let against = if view.model.chambers.is_empty() { "" } else { " against the formula" };
            let caption = format!("The values of h⁰{against}.{torsion}");
            vec![scene.finish("chambers", caption + &hidden_suspects(hidden))]
        }
        2 => {
            let (scene, hidden) = lattice::values(view);
            let subject = match view.chambers().next().is_some() || view.model.k3.is_some() {
                true => "The chambers and their rays, with h⁰ at each class.",
                false => "The values of h⁰ near the origin. No chamber was found.",
            };
            let caption = format!("{subject}{torsion}");
            let mut pictures = vec![scene.finish("chambers", caption + &hidden_suspects(hidden))];
            if view.chambers().any(|region| grid::is_sliver(&region.cone)) {
                pictures[0].caption += " Chambers too thin to see are named in the next picture.";
                pictures.extend(fan::picture(view));
            }
            pictures.extend(steps::picture(view));
            if hidden > 0 {
                let caption = "A wider view, which holds every suspect row.".to_owned();
                pictures.push(lattice::rows(view).finish("suspects", caption));
            }
            pictures
        }
        _ => sections(view, "chambers", "A cross-section of the chambers."),
    }
}

/// The cross-section, and an enlargement where its chambers are too small to name.
fn sections(view: &View, name: &str, subject: &str) -> Vec<Picture> {
    if view.unlisted_lattice().is_some() {
        return round::picture(view, name, subject).into_iter().collect();
    }
    let overlay = Overlay::default();
    let Some(section) = Section::new(view, &overlay) else { return Vec::new() };
    let crowd = section.crowd();
    let whole = section.scene(crowd).finish(name, format!("{subject} {}", section.notes()));
    let detail = crowd.and_then(|crowd| section.enlarged(crowd)).map(|detail| {
        let caption = "The dotted box of the last picture, enlarged.".to_owned();
        detail.scene(None).finish(&format!("{name}-detail"), caption)
    });
    [whole].into_iter().chain(detail).collect()
}

fn of_slice(view: &View, span: &[Vector], name: &str) -> Vec<Picture> {
    let classes: Vec<String> = span.iter().map(|class| Words::class(class).text).collect();
    let (last, others) = classes.split_last().expect("a slice has classes");
    let span = format!("the span of {} and {last}", others.join(", "));
    let (met, all) = (view.chambers().count(), view.model.chambers.len());
    let share =
        if all > 0 { format!(" It shows {met} of the {all} chambers.") } else { String::new() };
    if view.basis.len() == 2 {
        let (scene, hidden) = lattice::values(view);
        let notes =
            torsion_note(view.model).to_owned() + view.shading_note() + &hidden_suspects(hidden);
        return vec![scene.finish(name, format!("The lattice in {span}, with h⁰.{share}{notes}"))];
    }
    let subject = format!("A cross-section of {span}.{share}");
    let mut pictures = sections(view, name, &subject);
    if pictures.is_empty() {
        let mut scene = Scene::default();
        scene.write(Default::default(), Words::prose("This slice shows no chamber."), None);
        pictures.push(scene.finish(name, subject));
    }
    pictures
}

fn of_comparison(view: &View, comparison: &Comparison) -> Option<Picture> {
    let overlay = Some(Overlay::new(view, comparison)).filter(|own| !own.chambers.is_empty())?;
    let scene = match view.basis.len() {
        1 => return None,
        2 => lattice::overlaid(view, &overlay),
        _ => Section::new(view, &overlay)?.scene(None),
    };
    let place = if view.is_whole() { "" } else { ", in the first slice" };
    let caption = format!(
        "The model's chambers, with those of the other side dotted over them{place}. \
         A chamber of the other side agrees with the model unless its label says otherwise."
    );
    Some(scene.finish("comparison", caption))
}
