"""Every way out of a model."""

import base64
import multiprocessing
import pickle
import re
import runpy
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy
import pandas
import pytest
import sympy
from paper import BOX_1, FIXTURES, example_1, plane_curves, tabulated

import moriscope
from moriscope import Chamber, Model

pytestmark = pytest.mark.filterwarnings("ignore:.*only as right as the Cox ring")


def chamber(model: Model, *rays: tuple[int, ...]) -> Chamber:
    return next(each for each in model.chambers if each.rays == sorted(rays))


def test_h0_is_an_exact_int(model: Model) -> None:
    for point in [(1000, 400), (10**30 + 1, 10**30), (-1, 5), (0, 0)]:
        assert type(model.h0(point)) is int and model.h0(point) == example_1(*point)
    assert model.h0(numpy.array([1000, 450])) == example_1(1000, 450)
    assert model.evaluate((4, 100))[:2] == (example_1(4, 2), (4, 2))


def test_h0_of_many_classes_keeps_their_shape(model: Model) -> None:
    grid = numpy.random.default_rng(1).integers(-(10**8), 10**9, (100, 90, 2))
    expected = [[example_1(a, b) for a, b in row] for row in grid.tolist()]
    for same in (grid, grid.astype(float), grid.astype(object), grid.astype(">i8")):
        assert model.h0(same).tolist() == expected
    assert model.h0(grid[0, ::-1]).tolist() == expected[0][::-1]
    assert model.h0(grid[0].tolist()) == expected[0]
    assert (
        model.h0({(9, 4): "x"}.keys())
        == [model.h0(pandas.Series({"b": 4, "a": 9}))]
        == [example_1(9, 4)]
    )
    assert model.h0([]) == model.h0(grid[0, :0]).tolist() == []
    huge = numpy.array([[2**63 + 2, 2**63]], dtype=numpy.uint64)
    assert model.h0(huge).tolist() == [example_1(2**63 + 2, 2**63)]
    frame = pandas.DataFrame({"b": [1.0, 2.0**52], "note": "x", "a": [2, 2**53 + 1]}, index=[7, 9])
    assert model.h0(frame).to_dict() == {7: example_1(2, 1), 9: example_1(2**53 + 1, 2**52)}
    assert model.h0(pandas.DataFrame({"B": [4], "A": [9]})).tolist() == [example_1(9, 4)]


@pytest.mark.parametrize(
    "classes",
    [
        (1,),
        (1, 2, 3),
        (1.5, 2),
        "12",
        None,
        {1, 2},
        [(1, 2), (3,)],
        numpy.zeros((4, 3)),
        numpy.array([[1.5, 2]]),
        numpy.array([[numpy.nan, 2]]),
        numpy.array([[2.0**60, 2]]),
        numpy.ma.masked_equal([[1, 2]], 1),
        pandas.DataFrame({"b": [1], "c": [2]}),
        pandas.DataFrame({"B": [1], "c": [2]}),
        pandas.DataFrame({"a": numpy.array([2**24 + 1], numpy.float32), "b": [2]}),
        pandas.Series([2**24 + 1, 2], dtype="float32"),
    ],
)
def test_what_is_no_class_is_refused(model: Model, classes: Any) -> None:
    with pytest.raises(moriscope.InputError):
        model.h0(classes)


def test_a_value_is_withheld_where_the_table_says_too_little() -> None:
    with pytest.warns(moriscope.MoriscopeWarning, match="too small"):
        model = moriscope.fit({0: 1, 1: 5, 2: 15}, dim=3)
    assert model.h0(10) is None and model.h0(numpy.array([[10], [0]])).tolist() == [None, 1]
    assert not model.complete and model.evaluate(10).reason.startswith("withheld")


def test_formulae_are_the_papers(model: Model) -> None:
    a, b = sympy.symbols("a b")
    nef, left = chamber(model, (2, 1), (7, 3)), chamber(model, (0, 1), (2, 1))
    printed = (9 * a**3 - 63 * a**2 * b + 147 * a * b**2 - 112 * b**3 - 3 * a + 28 * b) / 6
    assert sympy.expand(nef.formula.sympy() - printed) == 0
    assert nef.formula.cosets[()].terms[(0, 3)] == Fraction(-56, 3)
    assert (left.period_index, left.formula.period) == (2, [moriscope.Character((1, 0), 2)])
    for each in model.chambers:
        (p, q), (r, s) = each.rays
        for point in tabulated(max, [(1, 3), (1, 3)]):
            x, y = point[0] * p + point[1] * r, point[0] * q + point[1] * s
            assert each.formula.sympy().subs({a: x, b: y}) == example_1(x, y)
            assert each.formula((x, y)) == example_1(x, y)
    assert left.formula.sympy(["x", b]).free_symbols == {sympy.Symbol("x")}
    assert "(−1)^a" in str(left.formula) and "(-1)^{a}" in left.formula.latex()


def test_the_birational_data_are_the_papers(model: Model) -> None:
    nef, right = chamber(model, (2, 1), (7, 3)), chamber(model, (1, 0), (7, 3))
    assert model.movable_chambers == [nef] and model.nef is None
    assert model.with_nef((9, 4)).nef == model.with_nef(nef).nef == nef
    numbers = {(0, 0, 0): 9, (0, 0, 1): -21, (0, 1, 1): 49, (1, 1, 1): -112}
    assert nef.intersection_numbers() == numbers and nef.second_chern_class() == [-6, 56]
    assert nef.intersection_numbers("dense").tolist() == [
        [[9, -21], [-21, 49]],
        [[-21, 49], [49, -112]],
    ]
    assert right.intersection_numbers() == {(1, 1, 1): Fraction(7, 3)}
    assert right.zariski == [moriscope.ZariskiCoefficient((1, 0), (3, -7), 3)]
    assert {facet.beyond for facet in right.facets} == {nef.index, "outside"}
    assert model.movable_cone == moriscope.Hull([(2, 1), (7, 3)], whole=True)
    assert [(face.formula((5, 5)), face.base) for face in model.faces] == [
        (Fraction(1), "point")
    ] * 2
    with pytest.raises(moriscope.InputError, match="contracts"):
        model.with_nef(right)


def test_frames_have_a_row_for_each_chamber_and_wall(model: Model) -> None:
    chambers = model.chambers_frame()
    assert chambers[chambers.movable].rays.tolist() == [[(2, 1), (7, 3)]]
    assert sorted(chambers.period_index) == [1, 2, 3]
    walls = model.walls_frame()
    assert dict(zip(walls.divisor, walls.image_dimension, strict=True)) == {(0, 1): 1, (1, 0): 0}
    walls = moriscope.forward(FIXTURES / "paper-3.toml").walls_frame()
    assert (1, 0) in walls[walls.kind == "small"].counts.tolist()


def test_a_model_is_saved_loaded_and_pickled(model: Model, tmp_path: Path) -> None:
    model.save(tmp_path)
    assert moriscope.load(tmp_path / "model.json") == model == Model.from_json(model.to_json())
    again = pickle.loads(pickle.dumps(model))
    assert (again, again.table) == (model, model.table)
    assert pickle.loads(pickle.dumps(model.chambers)) == model.chambers
    assert moriscope.load(FIXTURES / "model-format-1.json").suspects[0].point == (4, 9)
    with pytest.raises(moriscope.ModelError, match="paper-1.csv: not a valid model"):
        moriscope.load(FIXTURES / "paper-1.csv")
    with pytest.raises(moriscope.FileError, match="absent"):
        model.save(tmp_path / "absent" / "model.json")


def far_value(model: Model) -> int | None:
    return moriscope.fit(model.table).h0([(1000, 400)] * 10_000)[-1]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_work(model: Model) -> None:
    assert far_value(model) == example_1(1000, 400)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(far_value, [model]).get(timeout=120) == example_1(1000, 400)


def test_jupyter_gets_the_summary_and_the_picture_with_names_as_text() -> None:
    values = tabulated(plane_curves, [(-2, 10), (-10, 10)])
    model = moriscope.fit(moriscope.Table(values, names=["<script>", "b"]))
    page = model._repr_html_()
    assert "2 confirmed chambers" in " ".join(page.split()) and "<script>" not in page
    (image,) = re.findall(r'base64,([^"]*)', page)
    assert base64.b64decode(image).decode() == model.plot().svg
    assert ElementTree.fromstring(model.plot().svg).tag.endswith("svg")


def test_slices_reports_and_exports(tmp_path: Path) -> None:
    model = moriscope.forward(FIXTURES / "paper-3.toml")
    assert "(2, 1, 0)" in model.plot(["a", (2, 1, 0)]).caption
    with pytest.raises(moriscope.InputError, match="two or three"):
        model.plot([model.chambers[0]])
    model.report(tmp_path)
    assert (tmp_path / "chambers.svg").read_text() == model.plot().svg
    (tmp_path / "h0.py").write_text(moriscope.forward(FIXTURES / "paper-1.toml").export("python"))
    assert runpy.run_path(str(tmp_path / "h0.py"))["h0"](1000, 400) == example_1(1000, 400)
    with pytest.raises(moriscope.InputError, match="macaulay2"):
        model.export("maple")


def test_verify_and_compare_judge_a_model(model: Model) -> None:
    assert model.table is not None
    assert moriscope.verify(model, model.table.merge({(100, 100): example_1(100, 100)}))
    verdict = moriscope.verify(model, model.table.merge({(100, 100): 1}))
    assert not verdict and "(100, 100)" in str(verdict)
    assert moriscope.compare(model, FIXTURES / "paper-1.toml")
    assert not moriscope.compare(model, FIXTURES / "paper-2.toml")
    with pytest.raises(moriscope.TableError, match="rank"):
        moriscope.verify(model, FIXTURES / "paper-3.csv")


def test_a_wrong_row_is_told() -> None:
    values = {**tabulated(example_1, BOX_1), (9, 12): 1000}
    with pytest.warns(moriscope.MoriscopeWarning, match="contradict"):
        model = moriscope.fit(values)
    assert model.suspects == [moriscope.Suspect((9, 12), 1000, example_1(9, 12))]


def test_divisors_holes_and_cones_of_example_2() -> None:
    model = moriscope.forward(FIXTURES / "paper-2.toml")
    images = {each.point: each.contractions[0].dimension for each in model.divisors}
    assert images == {(0, 2): 1, (1, 0): 0}
    assert model.holes == moriscope.Holes([moriscope.HoleFamily((0, 1), [(0, 2)])], whole=True)
    assert model.holes_in([(-2, 2), (-2, 4)]) == [(0, 1), (0, 3)]
    assert model.movable_cone is not None
    assert model.movable_cone.facets == [(-3, 4), (1, -1)]
    with pytest.raises(moriscope.InputError):
        model.holes_in([(0, 1)])


def test_higher_groups_are_those_of_pycicy() -> None:
    model = moriscope.fit(FIXTURES / "pycicy-p1p3.csv")
    assert model.cohomology((-2, 9)) == (12, 64, 0, 0)
    assert model.cohomology([(2, -9), (2, -3)]) == [(0, 0, 64, 12), (0, None, None, 0)]
    assert model.euler_characteristic((2, -3)) == 20
