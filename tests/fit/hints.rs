//! The dimension and the Calabi–Yau property: inferred, given rightly, and given wrongly.

use super::ring::Ring;
use super::*;
use crate::common::table;

const FIVE_VARIABLES: &[&[i64]] = &[&[1], &[1], &[1], &[1], &[1]];

/// The hypersurface of a degree in the projective space of a dimension.
fn hypersurface(degree: i64, ambient: usize) -> Table {
    let generators = &FIVE_VARIABLES[..=ambient];
    table(&[], &Ring { generators, relations: &[&[degree]], torsion: &[] }.rows(&[(-3, 20)]))
}

#[test]
fn both_are_inferred() {
    for (degree, ambient) in [(2, 2), (3, 2), (3, 3), (4, 3), (4, 4), (5, 4)] {
        let model = hinted(&hypersurface(degree, ambient), None, false);
        assert_chambers(&model, &[(&[&[1]], 1)]);
        assert_eq!(model.dimension(), Some(ambient - 1));
        assert_eq!(model.is_calabi_yau(), degree as usize == ambient + 1, "degree {degree}");
    }
}

#[test]
fn true_hints_give_the_same_formulae() {
    let table = table(&[], &tabulated(&[(-2, 16), (-2, 16)], example_2));
    for (dimension, calabi_yau) in [(Some(3), false), (None, true), (Some(3), true)] {
        let model = hinted(&table, dimension, calabi_yau);
        assert_threefold(&model, &EXAMPLE_2, example_2);
        assert_eq!(stored(&model)["warnings"].to_string(), "[]");
    }
}

#[test]
fn a_wrong_dimension_is_warned_of_and_confirms_nothing() {
    let example = table(&[], &tabulated(&[(-2, 16), (-2, 16)], example_2));
    for table in [example, hypersurface(5, 4), hypersurface(3, 4)] {
        for dimension in [2, 4] {
            let model = hinted(&table, Some(dimension), false);
            assert_eq!(found_chambers(&model), []);
            assert_warns(&model, &format!("contradicts --dim {dimension}"));
        }
    }
}

#[test]
fn a_fano_variety_called_calabi_yau_is_warned_of_and_confirms_nothing() {
    let blown_up_plane = Ring::toric(&[&[1, 0], &[1, 0], &[1, 1], &[0, 1]], &[]);
    for table in [hypersurface(4, 4), table(&[], &blown_up_plane.rows(&[(-2, 12), (-2, 12)]))] {
        let model = hinted(&table, None, true);
        assert_eq!(found_chambers(&model), []);
        assert_warns(&model, "contradicts --calabi-yau");
    }
}

#[test]
fn a_calabi_yau_whose_relation_is_out_of_sight_comes_with_a_warning() {
    // Below degree 14 these are the values of P(1,2,2,2,7) and of its hypersurface alike.
    let ring = super::ring::Ring::toric(&[&[1], &[2], &[2], &[2], &[7]], &[]);
    let mut rows = ring.rows(&[(0, 13)]);
    // Without its smallest rows the table shows no ring at all.
    rows.retain(|class, _| class[0] > 2);
    let model = crate::common::stored(&crate::common::fitted(&[], &rows));
    assert_eq!(model["calabi_yau"], true);
    assert!(model["warnings"].to_string().contains("--dim"), "{}", model["warnings"]);
}
