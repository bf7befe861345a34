//! The keys of a geometry file that define a variety, and what the user chooses beside the file.

use super::description::Description;
use super::error::{Fault, require};
use super::schema;
use crate::algebra::{Vector, linear};
use crate::variety::{
    BasisChoice, Charges, Configuration, Definition, Lattice, Shape, Written, polytope_rays,
};
use serde_json::{Value, json};

/// What to take from a file, and how.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The number of one variety of a list: its own if it has one, and else its position from 1.
    pub entry: Option<String>,
    pub lattice: Option<Lattice>,
    pub basis: Option<BasisChoice>,
    /// In the chosen basis.
    pub ample: Option<Vector>,
}

fn charges(key: &str, written: &schema::Toric, torsion: &[u32]) -> Result<Charges, Fault> {
    let of_polytope = |rows: &[Vector], lattice| Charges::from_rays(&polytope_rays(rows, lattice)?);
    let ways = [
        written.degrees.as_ref().map(|rows| ("degrees", Charges::from_degrees(torsion, rows))),
        written.weights.as_ref().map(|rows| ("weights", Charges::from_weights(torsion, rows))),
        written.rays.as_ref().map(|rows| ("rays", Charges::from_rays(rows))),
        written.vertices.as_ref().map(|rows| ("vertices", of_polytope(rows, Lattice::N))),
        written
            .newton_vertices
            .as_ref()
            .map(|rows| ("newton_vertices", of_polytope(rows, Lattice::M))),
    ];
    let mut ways = ways.into_iter().flatten();
    let (Some((way, charges)), None) = (ways.next(), ways.next()) else {
        return Err(Fault::new(
            key,
            "needs just one of `degrees`, `weights`, `rays`, `vertices` and `newton_vertices`",
        ));
    };
    charges.map_err(|cause| Fault::new(format!("{key}.{way}"), cause))
}

/// The variety that a file defines, in the basis and the fan that the file chooses.
pub fn definition(file: &schema::File) -> Result<Option<Definition>, Fault> {
    require(file.equations.is_none() || file.toric.is_some(), "equations", "needs `toric`")?;
    let (key, shape) = match (&file.hypersurface, &file.toric, &file.configuration) {
        (Some(written), None, None) => {
            ("hypersurface", Shape::Hypersurface(charges("hypersurface", written, &file.torsion)?))
        }
        (None, Some(written), None) => {
            let is_fan = written.vertices.is_none() && written.newton_vertices.is_none();
            require(
                is_fan,
                "toric",
                "takes `rays`, `degrees` or `weights`; a polytope defines a `hypersurface`",
            )?;
            ("toric", Shape::Toric(charges("toric", written, &file.torsion)?))
        }
        (None, None, Some(rows)) => {
            let configuration =
                Configuration::new(rows).map_err(|cause| Fault::new("configuration", cause))?;
            ("configuration", Shape::Intersection(configuration))
        }
        (None, None, None) => {
            let cause = "needs `hypersurface`, `toric` or `configuration`";
            require(file.basis.is_none(), "basis", cause)?;
            return require(file.ample.is_none(), "ample", cause).map(|()| None);
        }
        _ => {
            return Err(Fault::new(
                "",
                "give just one of `hypersurface`, `toric` and `configuration`",
            ));
        }
    };
    // The toric variety of some equations may have any dimension.
    let mut definition = match file.equations {
        Some(_) => Definition::unchecked(shape),
        None => Definition::new(shape).map_err(|cause| Fault::new(key, cause))?,
    };
    if let Some(text) = &file.basis {
        let changed =
            text.parse().map_err(String::from).and_then(|choice| definition.change_basis(&choice));
        changed.map_err(|cause| Fault::new("basis", cause))?;
    }
    if let Some(equations) = &file.equations {
        let written = |class: &schema::Class| match class {
            schema::Class::Numbers(numbers) => Ok(Written::Numbers(numbers.clone())),
            schema::Class::Text(text) => text.parse().map_err(String::from),
        };
        let classes: Result<Vec<_>, _> = equations.iter().map(written).collect();
        let cut = classes.and_then(|classes| Definition::cut(definition.charges(), &classes));
        definition = cut.map_err(|cause| Fault::new("equations", cause))?;
    }
    if let Some(class) = &file.ample {
        definition.choose_fan(class).map_err(|cause| Fault::new("ample", cause))?;
    }
    Ok(Some(definition))
}

/// The keys from which [`definition`] makes the same variety again.
pub fn as_json(definition: &Definition) -> Option<Value> {
    let toric = |key: &str, charges: &Charges| {
        let torsion = &charges.group.torsion;
        json!({ key: { "degrees": charges.degrees }, "torsion": torsion, "ample": charges.ample })
    };
    Some(match &definition.shape {
        Shape::Toric(charges) => toric("toric", charges),
        Shape::Hypersurface(charges) => toric("hypersurface", charges),
        Shape::Equations(charges, equations) => {
            let mut keys = toric("toric", charges);
            keys["equations"] = json!(equations);
            keys
        }
        Shape::Intersection(Configuration { dimensions, equations, hyperplanes }) => {
            let row = |(factor, &dimension): (usize, &usize)| -> Vec<i64> {
                let degrees = equations.iter().map(|equation| equation[factor]);
                std::iter::once(dimension as i64).chain(degrees).collect()
            };
            let spelt = |class: &Vector| {
                class.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
            };
            let basis: Vec<String> =
                linear::unimodular_inverse(hyperplanes)?.iter().map(spelt).collect();
            let rows: Vec<Vec<i64>> = dimensions.iter().enumerate().map(row).collect();
            json!({ "configuration": rows, "basis": basis.join(";") })
        }
    })
}

/// The matrix of a definition, with `;` between its rows.
pub fn in_brief(definition: &Definition) -> String {
    let spelt = |rows: &[Vector]| {
        let row = |row: &Vector| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        rows.iter().map(row).collect::<Vec<_>>().join("; ")
    };
    let weights = |own: &Charges| spelt(&linear::transpose(&own.degrees, own.group.width()));
    match &definition.shape {
        Shape::Toric(charges) => format!("toric variety with weights [{}]", weights(charges)),
        Shape::Hypersurface(charges) => format!("hypersurface with weights [{}]", weights(charges)),
        Shape::Equations(charges, equations) => {
            format!("equations [{}] for weights [{}]", spelt(equations), weights(charges))
        }
        Shape::Intersection(Configuration { dimensions, equations, .. }) => {
            let row = |(factor, dimension): (usize, &usize)| {
                let degrees = equations.iter().map(|own| format!(" {}", own[factor]));
                format!("{dimension} |{}", degrees.collect::<String>())
            };
            format!("[{}]", dimensions.iter().enumerate().map(row).collect::<Vec<_>>().join("; "))
        }
    }
}

impl Selection {
    /// The geometry in the chosen basis and fan. A new basis drops the keys that were in the old one.
    pub(super) fn apply(&self, description: Description) -> Result<Description, Fault> {
        if self.basis.is_none() && self.ample.is_none() {
            return Ok(description);
        }
        let cause = "--basis and --ample need a hypersurface, a configuration or a toric variety";
        let mut definition = description.any_definition().ok_or(Fault::new("", cause))?;
        if let Some(choice) = &self.basis {
            definition
                .change_basis(choice)
                .map_err(|cause| Fault::new("", format!("--basis: {cause}")))?;
        }
        if let Some(class) = &self.ample {
            definition
                .choose_fan(class)
                .map_err(|cause| Fault::new("", format!("--ample: {cause}")))?;
        }
        match self.basis {
            Some(_) => Description::new(
                schema::File { name: description.name, ..Default::default() },
                Some(definition),
            ),
            None => Ok(Description { definition: Some(definition), ..description }),
        }
    }
}
