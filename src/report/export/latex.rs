//! The LaTeX export: the formulae, then tables of the chambers, faces and walls.

use super::cases;
use super::prose::{inline, sentence, series};
use crate::algebra::{Vector, vector};
use crate::model::{Beyond, ChamberId, FacetBasis, Model, Status, WallKind};
use crate::report::notation::{Expr, Notation};
use crate::report::wording::{DATA_RULE, DataTable, Fact, Text, Wording, is_outer, wall_type};

pub const PACKAGES: &str = "amsmath,array,booktabs,longtable";

/// The most lines in a table that stays on one page, and about how much a line holds.
const MOST_LINES: f64 = 36.0;
const CHARACTERS_PER_LINE: f64 = 105.0;

pub fn body(model: &Model) -> String {
    let words = Wording::new(model, usize::MAX);
    let (notation, mut text) = (&words.notation, lattice(&words) + &mori_data(&words));
    if model.k3.is_none() && model.mori.is_none() || !model.chambers.is_empty() {
        text = text + "\\noindent " + &cases::formulae(model, notation);
    }
    if let Some(values) = words.computed_values() {
        text += &format!("\n{}\n", sentence(&values));
    }
    if let count @ 1.. = model.suspects().len() {
        text += &format!(
            "\nRows of the table that contradict these results, and were set aside: {count}.\n"
        );
    }
    text + &higher_groups(&words)
        + &chambers(&words)
        + &inner_cones(&words)
        + &faces(model)
        + &walls(model, notation)
}

fn lattice(words: &Wording) -> String {
    let class = words.notation.coordinates().latex();
    let lead = format!(
        "On this K3 surface, the intersection form gives $h^0$ of every class $D = {class}$."
    );
    description(&lead, &words.lattice())
}

fn mori_data(words: &Wording) -> String {
    let Some(data) = words.written_data() else { return String::new() };
    let euler = words.notation.formula(&data.euler);
    let cubic = cases::wrapped(&euler.body, "", "\\quad {}").join(" \\\\\n& ");
    let definitions = match series(&euler.definitions()) {
        none if none.is_empty() => none,
        some => format!("Here {some}.\n"),
    };
    let steps: String =
        data.steps.iter().map(|own| format!("\\item {}\n", sentence(own))).collect();
    let tables = data.tables.iter().map(|DataTable { title, headings: [left, right], rows }| {
        let rows = rows.iter().map(|row: &[Text; 2]| row.each_ref().map(sentence));
        table(&format!("{title}."), [(left, 0.45), (right, 0.48)], rows.collect())
    });
    format!(
        "\\noindent {}\n{{\\allowdisplaybreaks\\begin{{align*}}\n\\chi(D) = {{}} & {cubic}\n\\end{{align*}}}}%\n\
         {definitions}{DATA_RULE}\n\\begin{{enumerate}}\n{steps}\\end{{enumerate}}\n{}{}\n",
        sentence(&data.opening),
        description("The tables hold these Mori chamber data.", &words.mori_grounds()),
        tables.collect::<String>(),
    )
}

fn higher_groups(words: &Wording) -> String {
    let list = description(
        "The higher groups follow from $h^0$ by duality and vanishing.",
        &words.higher_groups(),
    );
    if list.is_empty() { list } else { format!("\n{list}") }
}

fn description(lead: &str, facts: &[Fact]) -> String {
    let item = |fact: &Fact| format!("\\item[{}:] {}.\n", fact.label, sentence(&fact.text));
    let items: String = facts.iter().map(item).collect();
    if items.is_empty() {
        return items;
    }
    format!(
        "\\noindent {lead}\n\\begin{{description}}\\raggedright\n{items}\\end{{description}}\n\n"
    )
}

fn conditions(conditions: &[Expr]) -> String {
    conditions.iter().map(inline).collect::<Vec<_>>().join(", ")
}

fn inner_cones(words: &Wording) -> String {
    let rows = words.model.inner_cones().map(|(id, chamber, cone)| {
        let name = format!("$I_{{{}}}$", id.0 + 1);
        [name, conditions(&words.big_classes(chamber, cone)), classes(cone.rays())]
    });
    let columns = [("Cone", 0.11), ("Big classes", 0.38), ("Rays", 0.38)];
    table("The inner cones. Their facets need not be walls.", columns, rows.collect())
}

fn classes(classes: &[Vector]) -> String {
    // A class of high rank may be wider than its column.
    let comma = |class: &Vector| if class.len() > 4 { ",\\penalty900 " } else { ", " };
    let shown = |class: &Vector| format!("${}$", vector::show(class).replace(", ", comma(class)));
    let all: Vec<String> = classes.iter().map(shown).collect();
    if all.is_empty() { "none".to_owned() } else { all.join(", ") }
}

fn chamber_name(id: ChamberId) -> String {
    format!("$C_{{{}}}$", id.0 + 1)
}

fn doubt(status: &Status) -> &'static str {
    if status.is_confirmed() { "" } else { " (candidate)" }
}

fn chambers(words: &Wording) -> String {
    let model = words.model;
    let rows = model.chambers.iter().enumerate().map(|(index, chamber)| {
        let nef = if model.birational.nef == Some(ChamberId(index)) { " (nef)" } else { "" };
        let proof = words.proof(chamber).map_or(String::new(), |proof| format!(" ({proof})"));
        [
            chamber_name(ChamberId(index)) + nef + doubt(&chamber.status) + &proof,
            conditions(&words.big_classes(chamber, &chamber.cone)),
            classes(chamber.rays()),
            classes(&chamber.exceptional),
            chamber.period_index().to_string(),
        ]
    });
    let columns = [
        ("Chamber", 0.11),
        ("Big classes", 0.26),
        ("Rays", 0.26),
        ("Exceptional", 0.17),
        ("Cosets", 0.07),
    ];
    table("The chambers.", columns, rows.collect())
}

fn faces(model: &Model) -> String {
    let rows = (1..).zip(&model.faces).map(|(number, face)| {
        [format!("$F_{{{number}}}${}", doubt(&face.status)), classes(face.cone.rays())]
    });
    let columns = [("Face", 0.17), ("Rays", 0.7)];
    table("The faces in the boundary of the effective cone.", columns, rows.collect())
}

/// The walls between chambers, and then the facets with no listed chamber beyond them.
fn walls(model: &Model, notation: &Notation) -> String {
    let inner = model.birational.walls.iter().map(|wall| {
        let mut kind = wall_type(wall).to_owned();
        if let WallKind::Divisorial { divisor, image_dimension } = &wall.kind.value {
            let divisor = vector::show(divisor);
            kind += &format!(": contracts ${divisor}$ to dimension~{image_dimension}");
        }
        if [wall.from, wall.to].iter().any(|&id| !model.chamber(id).is_confirmed()) {
            kind += " (candidate)";
        }
        let sides = format!("{}, {}", chamber_name(wall.from), chamber_name(wall.to));
        [inline(&notation.equation(&wall.normal)), classes(&wall.rays), sides, kind]
    });
    let outer = model.chambers.iter().enumerate().flat_map(|(index, chamber)| {
        chamber.facets.iter().filter_map(move |facet| {
            let kind = match (facet.beyond, facet.basis) {
                (Beyond::Chamber(_), _) => return None,
                (_, FacetBasis::Open) => "not established",
                _ if is_outer(model, chamber, facet) => "boundary of the effective cone",
                (Beyond::Outside, _) => "not established",
                (Beyond::Unseen, _) => "to a chamber that is not listed",
            };
            let rays = classes(&chamber.cone.rays_on(&facet.normal));
            let equation = inline(&notation.equation(&facet.normal));
            Some([equation, rays, chamber_name(ChamberId(index)), kind.to_owned()])
        })
    });
    let columns = [("Equation", 0.2), ("Rays", 0.27), ("Chambers", 0.12), ("Type", 0.28)];
    let caption = "The walls. Their types are interpretations of the formulae.";
    table(caption, columns, inner.chain(outer).collect())
}

/// A column wraps at its share of the line if it has long cells. A long table runs over pages.
fn table<const N: usize>(
    caption: &str,
    columns: [(&str, f64); N],
    rows: Vec<[String; N]>,
) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let needed = |index: usize, cell: &str| {
        let shown = cell.chars().filter(|letter| !"$_{}\\".contains(*letter)).count();
        shown as f64 / (CHARACTERS_PER_LINE * columns[index].1)
    };
    let lines = |row: &[String; N]| (0..N).map(|k| needed(k, &row[k]).ceil()).fold(1.0, f64::max);
    let is_long = rows.iter().map(lines).sum::<f64>() > MOST_LINES;
    // With fixed widths, a long table needs no second run of LaTeX.
    let column = |index: usize| match is_long
        || rows.iter().any(|row| needed(index, &row[index]) > 1.0)
    {
        true => format!(">{{\\raggedright\\arraybackslash}}p{{{}\\linewidth}}", columns[index].1),
        false => "l".to_owned(),
    };
    let layout = format!("{{@{{}}{}@{{}}}}", (0..N).map(column).collect::<String>());
    let head = format!("\\toprule\n{} \\\\\n\\midrule", columns.map(|(name, _)| name).join(" & "));
    let rows: String = rows.iter().map(|row| row.join(" & ") + " \\\\\n").collect();
    if is_long {
        return format!(
            "\n\\begin{{longtable}}{layout}\n\\caption{{{caption}}} \\\\\n{head}\n\\endfirsthead\n\
             {head}\n\\endhead\n\\bottomrule\n\\endfoot\n{rows}\\end{{longtable}}\n"
        );
    }
    format!(
        "\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{caption}}}\n\\smallskip\n\
         \\begin{{tabular}}{layout}\n{head}\n{rows}\\bottomrule\n\\end{{tabular}}\n\\end{{table}}\n"
    )
}
