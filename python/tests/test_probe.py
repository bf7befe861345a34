"""Probes of functions and of varieties, and what stops them."""

import gzip
import os
import pickle
import signal
import sys
import threading
import time
from pathlib import Path
from typing import Any

import pytest
from paper import BOX_1, DEGREES_1, RAYS_1, VERTICES_1, example_1, fake_plane, tabulated

import moriscope
from moriscope import Model, Variety

HINTS: dict[str, Any] = {"box": BOX_1, "dim": 3, "calabi_yau": True}
# A threefold in (P¹)⁶, whose probe is long.
SLOW = [[1, 1, 1, 0], [1, 1, 0, 1], [1, 0, 1, 1], [1, 2, 0, 0], [1, 0, 2, 0], [1, 0, 0, 2]]


def oracle(point: tuple[int, ...]) -> int:
    return example_1(*point)


def assert_is_example_1(model: Model) -> None:
    assert sorted(chamber.rays for chamber in model.chambers if chamber.confirmed) == RAYS_1
    far = tabulated(example_1, [(995, 1000), (420, 505)])
    assert model.complete and model.h0(list(far)) == list(far.values())


def test_a_function_is_asked_within_its_box_on_the_callers_thread() -> None:
    asked = []

    def noting(point: tuple[int, ...]) -> float:
        asked.append(point)
        assert threading.current_thread() is threading.main_thread()
        return float(oracle(point))

    model = moriscope.probe(noting, **HINTS)
    assert_is_example_1(model)
    assert dict(model.table or {}) == {point: oracle(point) for point in asked}
    assert set(asked) < tabulated(example_1, BOX_1).keys()
    assert moriscope.last_probe().calls == len(asked)


def test_an_oracle_gets_torsion_residues() -> None:
    for group in ({"torsion": [3]}, {"names": ["d", "t_mod3"]}):
        keywords: dict[str, Any] = {"box": [range(-1, 30)], "dim": 2, **group}
        model = moriscope.probe(lambda point: fake_plane(*point), **keywords)
        assert model.h0((99, 1)) == fake_plane(99, 1)


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt()])
def test_an_exception_of_the_oracle_arrives_and_loses_nothing(error: BaseException) -> None:
    asked: list[tuple[int, ...]] = []

    def failing(point: tuple[int, ...]) -> int:
        asked.append(point)
        if len(asked) == 13:
            raise error
        return oracle(point)

    with pytest.raises(type(error)) as raised:
        moriscope.probe(failing, **HINTS)
    assert raised.value is error and raised.traceback[-1].name == "failing"
    assert moriscope.last_probe().table == {point: oracle(point) for point in asked[:12]}
    assert_is_example_1(moriscope.last_probe().run())


@pytest.mark.parametrize("answer", [-1, 1.5, "3", [1, 0, 0, 0], True, 2.0**60, float("nan"), None])
def test_what_is_no_h0_is_refused(answer: object) -> None:
    with pytest.raises(moriscope.OracleError):
        moriscope.probe(lambda point: answer, box=[(0, 3)])


def test_an_oracle_cannot_wait_for_its_own_probe() -> None:
    with pytest.raises(moriscope.InputError, match="running"):
        moriscope.probe(lambda point: len(moriscope.last_probe().table), box=[(0, 3)])


@pytest.mark.filterwarnings("ignore:No quasipolynomial")
def test_a_probe_starts_from_a_table_and_stops_at_its_limit() -> None:
    known = tabulated(example_1, [(0, 3), (0, 2)])
    with pytest.warns(moriscope.MoriscopeWarning, match="budget of calls"):
        model = moriscope.probe(oracle, table=known, names=["x", "y"], max_calls=4, **HINTS)
    assert model.table is not None and model.variables == ("x", "y")
    assert len(model.table) == len(known) + 4


def test_a_folder_keeps_the_values_of_one_oracle(tmp_path: Path) -> None:
    first = moriscope.probe(oracle, out=tmp_path, name="Example 1", **HINTS)
    assert (
        moriscope.load(tmp_path) == first and moriscope.Table(tmp_path / "table.csv") == first.table
    )
    calls = moriscope.last_probe().calls
    assert_is_example_1(moriscope.probe(oracle, out=tmp_path, name="Example 1", **HINTS))
    assert moriscope.last_probe().calls < calls / 4
    with pytest.raises(moriscope.FileError, match="another oracle.*same_variety="):
        moriscope.probe(oracle, out=tmp_path, name="Example 2", **HINTS)
    with pytest.raises(moriscope.InputError, match="name="):
        moriscope.probe(oracle, out=tmp_path, **HINTS)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"box": []},
        {"box": "0:5"},
        {"box": (0, 5)},
        {"box": [(5, 0)]},
        {"box": [(0, 10**13)]},
        {"box": [(0, 1)] * 17},
        {"box": [(0, 1)], "torsion": [1]},
        {"box": [(0, 1)], "names": ["a", "b"]},
        {"box": [(0, 1)], "table": {(0, 0): 1}},
        {"box": [(0, 1)], "max_calls": -1},
    ],
)
def test_a_probe_that_makes_no_sense_is_refused(keywords: dict[str, Any]) -> None:
    with pytest.raises(moriscope.InputError):
        moriscope.probe(oracle, **keywords)


def test_each_definition_gives_the_papers_example(tmp_path: Path) -> None:
    (tmp_path / "list.gz").write_bytes(gzip.compress(b"5 1 1 1 1 1\n14 1 2 2 2 7\n"))
    by_polytope = Variety.from_polytope(VERTICES_1, basis="D1,D6")
    for variety in (Variety.from_degrees(DEGREES_1), pickle.loads(pickle.dumps(by_polytope))):
        assert variety.tabulate([(-1, 9), (-1, 5)]) == tabulated(example_1, [(-1, 9), (-1, 5)])
        assert_is_example_1(moriscope.probe(variety))
    assert_is_example_1(moriscope.probe({"hypersurface": {"degrees": DEGREES_1}}))
    for source in (VERTICES_1, [14, 1, 2, 2, 2, 7], Variety(tmp_path / "list.gz", entry=2)):
        model = moriscope.probe(source)
        assert sorted(chamber.period_index for chamber in model.chambers) == [1, 2, 3]


def test_a_configuration_knows_its_nef_cone_and_its_flop() -> None:
    variety = Variety.from_configuration([[1, 2], [3, 4]])
    assert variety.cohomology([(1, 1), (-1, -1)]) == [(8, 0, 0, 0), (0, 0, 0, 8)]
    assert f"modulo {2**31 - 1}" in repr(variety)
    model = moriscope.probe(variety)
    assert model.nef is not None and model.nef.rays == [(0, 1), (1, 0)]
    # The three quartic coefficients of the equation vanish together at 64 points of P³.
    assert [wall.flop and wall.flop.counts for wall in model.walls] == [(64, 0)]
    assert moriscope.probe([[1, 2], [3, 4]]).nef == model.nef
    with pytest.raises(moriscope.InputError, match="not Calabi-Yau"):
        moriscope.probe(Variety.from_configuration([[4, 3]]), calabi_yau=True)
    assert model.symmetry and model.symmetry.generators[0].images == [(-1, 4), (0, 1)]


def test_a_k3_surface_has_its_lattice() -> None:
    model = moriscope.probe(Variety.from_configuration([[2, 1, 2], [2, 1, 2]]))
    assert model.complete and model.h0((1, 1)) == 2 + 12 // 2
    assert model.k3 is not None and model.k3.form == [(2, 4), (4, 2)]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "a variety is"),
        ("no-such-file.txt", "no-such-file.txt"),
        ({"configuration": [[1, 2], [3]]}, "configuration"),
        ({"configuration": [[1.5, 2]]}, "integer"),
        ({"polytope": VERTICES_1}, "unknown field"),
        ({"hypersurface": {"vertices": [[2 * x for x in v] for v in VERTICES_1]}}, "reflexive"),
        ({"dimension": 3, "cox": {"generators": [[1]] * 5, "relations": [[5]]}}, "no variety"),
    ],
)
def test_what_is_no_variety_is_refused_with_its_cause(source: object, cause: str) -> None:
    with pytest.raises(moriscope.GeometryError, match=cause):
        moriscope.probe(source)


@pytest.mark.filterwarnings("ignore:The classes span only part")
def test_long_work_frees_the_gil_shows_progress_and_stops_on_ctrl_c(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.setattr("moriscope._progress._QUIET", 0)
    lines: list[str] = []

    def press_ctrl_c() -> None:
        deadline = time.monotonic() + 120
        while not any("round" in line for line in lines) and time.monotonic() < deadline:
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    variety = Variety.from_configuration(SLOW)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread, interval = threading.Thread(target=press_ctrl_c), sys.getswitchinterval()
    # Now the other thread runs only if the work lets go of the GIL by itself.
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(KeyboardInterrupt):
            thread.start()
            try:
                moriscope.probe(variety, progress=lines.append)
            finally:
                thread.join()
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, previous)
    probe = moriscope.last_probe()
    assert any("round" in line for line in lines) and probe.ending is None
    assert len(probe.table) > 0 and variety.h0(list(probe.table)) == list(probe.table.values())


def test_a_text_is_a_definition_unless_it_names_a_file() -> None:
    assert Variety("8 1 1 2 2 2").variables == Variety("P1 | 2\nP3 | 4").variables == ("a", "b")
    assert Variety("8 1 1 2 2 2\n5 1 1 1 1 1", entry=2).h0(5) == 125
    with pytest.warns(moriscope.MoriscopeWarning, match="`8 1 1 2 2 2`"):
        Variety([1, 1, 2, 2, 2, 8])
    with pytest.raises(moriscope.GeometryError, match="No such file"):
        Variety("weights 2.txt")
