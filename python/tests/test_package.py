"""The package as it is installed: its command, its examples and what it imports."""

import doctest
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbclient
import nbformat
import pytest
from paper import ROOT

import moriscope

COMMAND = Path(sysconfig.get_path("scripts")) / "moriscope"


def run(*arguments: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(arguments, input=text, capture_output=True, text=True, check=False)


def test_the_command_has_its_results_and_its_exit_statuses(tmp_path: Path) -> None:
    assert run(COMMAND, "--version").stdout.split() == ["moriscope", moriscope.__version__]
    table = run(COMMAND, "example").stdout
    assert run(COMMAND, "fit", "-", "--out", tmp_path, text=table).returncode == 0
    assert moriscope.load(tmp_path).h0((1, 1)) == 8
    assert run(COMMAND, "verify", tmp_path, "-", text="a,b,h0\n0,0,1\n50,50,1\n").returncode == 1
    assert run(COMMAND, "fit", tmp_path / "absent.csv").returncode == 2
    few = run(COMMAND, "fit", "-", "--out", tmp_path, "--dim", "3", text="a,h0\n0,1\n1,5\n2,15\n")
    assert "moriscope suggest - --dim=3" in few.stdout


def test_it_needs_no_other_package() -> None:
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["numpy", "pandas", "sympy", "cytools", "pyCICY"]))
        import moriscope
        model = moriscope.fit([[a, (a + 1) * (a + 2) // 2] for a in range(12)])
        print(model.h0([(100,)]), len(model._repr_html_()) > 0)
        model.chambers_frame()
    """
    done = run(sys.executable, "-c", script)
    assert done.stdout == "[5151] True\n" and done.stderr.endswith("pip install pandas\n")


def test_the_example_of_the_package_runs() -> None:
    outcome = doctest.testmod(moriscope)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_the_manual_runs_as_printed(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    page = "docs/python.md"
    blocks = re.findall(
        r"^```pycon\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL
    )
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_the_notebook_runs(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    # The kernel is then this Python, whatever others the machine has.
    monkeypatch.setenv("PATH", f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / "cytools.ipynb", as_version=4)
    # The kernel is reached through files, so that it opens no port.
    client = nbclient.NotebookClient(
        notebook, timeout=600, resources={"metadata": {"path": tmp_path}}
    )
    client.km = client.create_kernel_manager()
    client.km.transport, client.km.ip = "ipc", str(tmp_path / "kernel")
    client.execute(cleanup_kc=True)
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", [])]
    kinds = {kind for each in outputs for kind in each.get("data", {})}
    assert {"text/html", "image/svg+xml", "text/latex"} <= kinds
