"""Every way in for a table."""

import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest
from paper import BOX_1, FIXTURES, RAYS_1, example_1, fake_plane, tabulated

import moriscope
from moriscope import Table

VALUES = tabulated(example_1, BOX_1)
ROWS = [[*point, value] for point, value in VALUES.items()]
FRAME = pandas.DataFrame(ROWS, columns=["a", "b", "h0"])
FORMS = {
    "path": FIXTURES / "paper-1.csv",
    "path as text": str(FIXTURES / "paper-1.csv"),
    "dict": VALUES,
    "dict of NumPy numbers": {tuple(numpy.array(k)): numpy.float64(v) for k, v in VALUES.items()},
    "dict of all groups": {k: numpy.array([v, 0.0, 0.0, 0.0]) for k, v in VALUES.items()},
    "list": ROWS,
    "list of pairs": list(VALUES.items()),
    "list of records": FRAME.to_dict("records"),
    "array of records": FRAME.to_records(index=False),
    "array": numpy.array(ROWS),
    "array in column order": numpy.asfortranarray(ROWS, dtype=numpy.int32),
    "array of floats": numpy.array(ROWS, dtype=float),
    "array of objects": numpy.array(ROWS, dtype=object),
    "frame": FRAME,
    "frame with more columns": FRAME.assign(h1=7)[["h1", "h0", "a", "b"]],
    "frame that was shuffled": FRAME.sample(frac=1, random_state=1),
    "frame with an index": FRAME.set_index(["a", "b"]),
    "frame without names": pandas.DataFrame(ROWS),
    "frame as a grid": FRAME.pivot(index="a", columns="b", values="h0"),
    "series": FRAME.set_index(["a", "b"])["h0"],
}


@pytest.mark.filterwarnings("ignore:.*(no header|read a grid)")
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_rows(form: str) -> None:
    assert dict(Table(FORMS[form])) == VALUES


def test_a_grid_needs_its_origin() -> None:
    grid = numpy.array(list(VALUES.values())).reshape(31, 17)
    assert dict(Table(grid, origin=(-2, -2))) == VALUES
    with pytest.raises(moriscope.TableError, match=" origin="):
        Table(grid)


def test_a_dict_is_fitted() -> None:
    model = moriscope.fit(VALUES, dim=3, calabi_yau=True)
    assert sorted(chamber.rays for chamber in model.chambers if chamber.confirmed) == RAYS_1
    assert dict(model.table or {}) == VALUES


def test_large_values_stay_exact() -> None:
    rows = [[a, 2 * a, example_1(a, 2 * a)] for a in (10**9, 10**9 + 1, 10**9 + 3)]
    expected = {(a, b): value for a, b, value in rows}
    frame = pandas.DataFrame(rows, columns=["a", "b", "h0"])
    assert (
        Table(expected)
        == Table(frame)
        == Table(numpy.array(rows, dtype=object), rank=2)
        == expected
    )
    assert Table(expected).to_frame()["h0"].tolist() == list(expected.values())
    for rounded in (numpy.array(rows, dtype=float), frame.astype(float), {(1,): 2.0**53}):
        with pytest.raises(moriscope.TableError):
            Table(rounded, rank=None if isinstance(rounded, dict) else 2)
    short = pandas.DataFrame({"a": [1, 2], "h0": numpy.array([5, 2**24 + 1], numpy.float32)})
    for narrow in ({(1,): numpy.float32(2**24)}, short, short["h0"], short.astype("Float32")):
        with pytest.raises(moriscope.TableError, match="rounded"):
            Table(narrow)
    assert Table(short[:1]) == {(1,): 5}


def test_torsion_is_stated_by_orders_or_by_names(tmp_path: Path) -> None:
    values = tabulated(fake_plane, [(-1, 14), (0, 2)])
    table = Table(values, torsion=[3])
    assert Table(values, names=["d", "t_mod3"]).torsion == table.torsion == (3,)
    (tmp_path / "t.csv").write_text(Table(values, names=["d", "t"], torsion=[3]).to_csv())
    assert Table(tmp_path / "t.csv").variables == ("d", "t_mod3")
    model = moriscope.fit(table)
    assert model.h0([(100, 0), (99, 0), (99, 4)]) == [fake_plane(100, 0), 1684, fake_plane(99, 1)]
    assert moriscope.verify(model, values)


def test_classes_without_a_value_survive_a_pickle_and_are_not_suggested() -> None:
    few = tabulated(example_1, [(-1, 5), (-1, 3)])
    first = moriscope.suggest(few, 5, box=BOX_1, dim=3, calabi_yau=True)
    assert len(first) == 5 and all(each.point in VALUES.keys() - few for each in first)
    failed = sorted(each.point for each in first)
    table = pickle.loads(pickle.dumps(Table({**few, **dict.fromkeys(failed)})))
    assert (table, table.unanswered) == (few, failed)
    second = moriscope.suggest(table, 5, box=BOX_1, dim=3, calabi_yau=True)
    assert second and not {each.point for each in second} & set(failed)
    assert moriscope.suggest(VALUES) == []


def test_a_gap_in_a_frame_is_told() -> None:
    with pytest.warns(moriscope.MoriscopeWarning, match="missing") as told:
        table = Table(FRAME.assign(h0=FRAME["h0"].where(FRAME.index != 100)))
    assert (len(table), table.unanswered) == (len(ROWS) - 1, [tuple(ROWS[100][:2])])
    assert told[0].filename == __file__


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({}, "no rows"),
        ([], "the list"),
        (None, "a table is a path"),
        (b"a,h0", "a table is a path"),
        ("no-such-file.csv", "no-such-file.csv"),
        ({(0, 0): 1, (1,): 2}, r"\(1\) should have 2"),
        ({(0, 0): -1}, "negative"),
        ({(0, 0): 1.5}, "must be an integer, not 1.5"),
        ({(0, 0): Fraction(1, 2)}, "must be an integer"),
        ({(0, 0): "1"}, "must be an integer"),
        ({(0, 0): True}, "must be an integer"),
        ({(10**30, 0): 1}, "must lie between"),
        ({"ab": 1}, "must be an integer"),
        ({(): 1}, "free coordinate"),
        ({(0,) * 17: 1}, "limit is 16"),
        (numpy.array([[0, 0, 1], [0, 0, 2], [1, 0, 3], [1, 1, 3], [2, 2, 5]]), "the array"),
        (numpy.array([["a", "b"]]), "must be an integer"),
        (pandas.DataFrame(), "the"),
    ],
)
def test_what_is_no_table_is_refused_with_its_cause(data: Any, cause: str) -> None:
    with pytest.raises(moriscope.TableError, match=cause):
        moriscope.fit(data)


@pytest.mark.parametrize(
    "keywords",
    [
        {"dim": 0},
        {"dim": 8},
        {"dim": "3"},
        {"calabi_yau": "no"},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"progress": "yes"},
    ],
)
def test_a_bad_keyword_is_named(keywords: dict[str, Any]) -> None:
    with pytest.raises(moriscope.InputError, match=next(iter(keywords))):
        moriscope.fit(VALUES, **keywords)
