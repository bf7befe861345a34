//! What is compared beside the chambers: the kind of variety, cones, faces and symmetries.

use super::comparer::Comparer;
use super::reference::is_settled;
use crate::algebra::vector::show_all;
use crate::algebra::{Int, Vector, vector};
use crate::geometry::Change;
use crate::model::{Chamber, Face};
use num_traits::Signed;

fn holds(face: &Face, class: &[Int]) -> bool {
    if face.closed { face.cone.contains(class) } else { face.cone.contains_strictly(class) }
}

impl Comparer<'_> {
    /// The dimension, and whether the variety is Calabi–Yau.
    pub fn kind(&mut self) {
        let (model, known) = (self.model, self.known);
        let is_settled = is_settled(model);
        let number = |dimension: usize| dimension.to_string();
        let answer = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
        for (name, ours, theirs) in [
            ("dimension", model.dimension.map(number), known.dimension.map(number)),
            ("Calabi-Yau", Some(answer(model.calabi_yau)), known.calabi_yau.map(answer)),
        ] {
            match (name.to_owned(), ours.filter(|_| is_settled), theirs) {
                (_, _, None) => {}
                (name, None, _) => self.open(name, "the model has no confirmed chamber".into()),
                (name, Some(ours), Some(theirs)) if ours == theirs => self.agree(name, ours),
                (name, Some(ours), Some(theirs)) => {
                    self.differ(
                        name,
                        format!("the model says {ours}; the other side, {theirs}"),
                        None,
                    );
                }
            }
        }
    }

    pub fn effective_cone(&mut self) {
        let (model, known, name) = (self.model, self.known, "effective cone".to_owned());
        if known.outer_forms().next().is_none() {
            return;
        }
        if let Some(lattice) = model.unlisted_lattice() {
            return self.effective_cone_of(lattice);
        }
        let cuts = |form: &Vector, ray: &Vector| vector::dot(form, ray).is_negative();
        let mut ours = model.confirmed().flat_map(|(_, chamber)| chamber.rays());
        let mut theirs = known.rays();
        let is_shared = |form: &&Vector| model.effective_facets.contains(form);
        let (shared, all) =
            (known.effective_facets.iter().filter(is_shared).count(), known.effective_facets.len());
        if let Some(ray) = ours.find(|ray| known.outer_forms().any(|form| cuts(form, ray))) {
            self.differ(name, "only the model's holds the witness".into(), Some(ray.clone()));
        } else if let Some(ray) = theirs.find(|ray| model.outer_forms().any(|form| cuts(form, ray)))
        {
            self.differ(name, "only the other side's holds the witness".into(), Some(ray.clone()));
        } else if shared < all {
            self.open(name, format!("the model has {shared} of the other side's {all} facets"));
        } else if known.has_all_facets {
            self.agree(name, "the same facets".into());
        } else {
            self.open(
                name,
                "the other side has only some bounds, and the model obeys those".into(),
            );
        }
    }

    /// A list of exceptional classes that is given apart from any chamber.
    pub fn exceptional(&mut self) {
        let (model, known) = (self.model, self.known);
        let Some(listed) = &known.exceptional else { return };
        let name = |class: &Vector| format!("exceptional {}", vector::show(class));
        for class in listed {
            if let Some(lattice) = model.unlisted_lattice() {
                self.curve(name(class), lattice.space(), class);
                continue;
            }
            let holder = model.confirmed().find(|(_, own)| own.exceptional.contains(class));
            let sections = |count: i64| {
                let multiple = model.class_group.reduce(vector::scale(&count.into(), class));
                let h0 = model.evaluate(&multiple).h0.filter(|h0| *h0 != Int::ONE)?;
                Some((multiple, h0))
            };
            if let Some((id, _)) = holder {
                self.agree(name(class), format!("{id} contracts it"));
            } else if model.exceptional_classes().contains(class) && model.mori.is_some() {
                self.agree(name(class), "a wall of the Mori chamber data contracts it".into());
            } else if let Some((multiple, h0)) = (1..=12).find_map(sections) {
                self.differ(
                    name(class),
                    format!("the model has h0 = {h0} on a multiple, not 1"),
                    Some(multiple),
                );
            } else if model.complete && model.unlisted_data().is_none() {
                self.differ(name(class), "no chamber contracts it".into(), Some(class.clone()));
            } else {
                self.open(name(class), "no confirmed chamber contracts it".into());
            }
        }
        for class in model.exceptional_classes().into_iter().filter(|class| !listed.contains(class))
        {
            if known.has_all_exceptional {
                self.differ(
                    name(class),
                    "the other side's complete list lacks it".into(),
                    Some(class.clone()),
                );
            } else {
                self.open(name(class), "the other side does not list it".into());
            }
        }
    }

    pub fn faces(&mut self) {
        let numbered = (1..).zip(&self.model.faces).filter(|(_, own)| own.is_confirmed());
        let ours: Vec<_> =
            numbered.map(|(number, own)| (number, own, own.cone.interior_point())).collect();
        'theirs: for face in &self.known.faces {
            let (name, middle) =
                (format!("face {}", show_all(face.cone.rays())), face.cone.interior_point());
            if let Some(lattice) = self.model.unlisted_lattice() {
                self.values(name, lattice, &face.cone, &face.formula);
                continue;
            }
            let mut cover = None;
            for (number, own, own_middle) in &ours {
                let covers = holds(own, &middle);
                if covers || holds(face, own_middle) {
                    let common = own.cone.intersect(&face.cone);
                    let sides = [
                        (format!("F{number}"), &own.formula),
                        ("the other side".into(), &face.formula),
                    ];
                    if self.functions_differ(&name, "h0", &common, sides) {
                        continue 'theirs;
                    }
                    cover =
                        cover.or((common.dimension() == face.cone.dimension()).then_some(number));
                }
            }
            match cover {
                Some(number) => self.agree(name, format!("h0 is that of F{number}")),
                None => self.open(name, "the model has no confirmed formula there".into()),
            }
        }
    }

    /// A symmetry must carry each formula to the one that holds on the image of its chamber.
    pub fn symmetries(&mut self) {
        let model = self.model;
        'symmetries: for (number, images) in (1..).zip(&self.known.symmetries) {
            let name = format!("symmetry {number}");
            let change = Change::new(&model.class_group, images);
            let Ok(change) = change.map_err(|cause| self.open(name.clone(), cause)) else {
                continue;
            };
            if let Some(lattice) = model.unlisted_lattice() {
                self.isometry(name, lattice, &change.map.images);
                continue;
            }
            let mut pairs = 0;
            for (id, Chamber { cone, formula, .. }) in model.confirmed() {
                let (cone, formula) = (change.map.cone(cone), change.map.formula(formula));
                for (other, own) in model.confirmed().filter(|(_, own)| own.cone.overlaps(&cone)) {
                    let sides = [
                        (other.to_string(), &own.formula),
                        (format!("the image of {id}"), &formula),
                    ];
                    if self.functions_differ(&name, "h0", &own.cone.intersect(&cone), sides) {
                        continue 'symmetries;
                    }
                    pairs += 1;
                }
            }
            match pairs {
                0 => self.open(name, "it takes no confirmed chamber to a confirmed one".into()),
                _ => self.agree(name, format!("it keeps h0; confirmed chambers checked: {pairs}")),
            }
        }
    }
}
