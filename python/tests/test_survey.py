"""Surveys, which share their folders with the command."""

import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest

import moriscope

WEIGHTS = "5 1 1 1 1 1\n8 1 1 2 2 2\n"


def test_tables_are_fitted_and_a_bad_one_is_told(tmp_path: Path) -> None:
    tables, out = tmp_path / "tables", tmp_path / "out"
    tables.mkdir()
    plane = "".join(f"{a};{(a + 1) * (a + 2) // 2}\n" for a in range(12))
    (tables / "plane.csv").write_text(f"k;sections\n{plane}")
    (tables / "bad.csv").write_text("k;sections\n1;2\n1;3\n")
    with pytest.warns(moriscope.MoriscopeWarning, match="Failed in the survey: 1"):
        survey = moriscope.survey_tables(tables, out, h0_column="sections", report=False)
    assert (survey.fitted, survey.skipped, survey.failed) == (1, 0, 1)
    found = [(row["folder"], row["status"], row["dimension"]) for row in survey.rows]
    assert found == [("bad", "failed", None), ("plane", "complete", 2)]
    assert survey.model("plane").h0(100) == survey.model(tables / "plane.csv").h0(100) == 5151
    assert survey.to_frame().chambers.sum() == 1
    with pytest.raises(moriscope.InputError, match="no model for 'bad'"):
        survey.model("bad")


def test_the_command_goes_on_from_a_survey_of_varieties(tmp_path: Path) -> None:
    weights, out = tmp_path / "weights.txt", tmp_path / "out"
    weights.write_text(WEIGHTS)
    survey = moriscope.survey_varieties(weights, out)
    # All 126 quintics in five variables, less the equation.
    assert survey.model("weights-1").h0(5) == 125
    line = [
        sys.executable,
        "-m",
        "moriscope",
        "probe",
        "--variety",
        str(weights),
        "--out",
        str(out),
    ]
    assert "skipped 2" in subprocess.run(line, capture_output=True, text=True, check=True).stdout
    with pytest.raises(moriscope.GeometryError, match="absent"):
        moriscope.survey_varieties(tmp_path / "absent", out)


def fitted(weights: Path) -> int:
    return moriscope.survey_varieties(weights, weights.parent / "out", force=True).fitted


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_survey_runs_after_a_fork(tmp_path: Path) -> None:
    weights = tmp_path / "weights.txt"
    weights.write_text(WEIGHTS)
    assert fitted(weights) == 2
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(fitted, [weights]).get(timeout=120) == 2
