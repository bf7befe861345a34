"""Runs the recipes of the docs as they are printed, with the real programs, and checks each value.

Usage: as_printed.py MORISCOPE [NAME...]

It needs cohomcalg, M2 and GNU parallel, and a Python with pyCICY and pandas, which runs it.
The expected values are counts of monomials, or come from Riemann-Roch and Koszul sequences.
"""

import csv
import io
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from math import comb
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGES = {
    name: (DOCS / f"{name}.md").read_text() for name in ("input-formats", "probing", "surveys")
}
UNUSED = {
    block
    for page in PAGES.values()
    for block in re.findall(r"^```(?:sh|m2|python|text)\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
}
BLOCKS = sorted(UNUSED)
# Neither Debian nor PyPI has StringTorics.
NOT_RUN = ["cohomologyVector"]
P4 = "".join(f"vertex u{i}|GLSM:(1); " for i in range(5)) + "srideal [u0*u1*u2*u3*u4];\n"


def printed(words: str) -> str:
    """The one block of code that holds these words."""
    (block,) = (block for block in BLOCKS if words in block)
    UNUSED.discard(block)
    return str(block)


def in_table(row: str, words: str) -> str:
    """The code with these words in a row of a table in probing.md."""
    lines = (line for line in PAGES["probing"].splitlines() if line.startswith(f"| `{row}` |"))
    (code,) = (code for line in lines for code in re.findall("`(.*?)`", line) if words in code)
    return str(code)


def shell(script: str, text: str = "") -> str:
    done = subprocess.run(
        ["sh", "-ec", script], input=text, capture_output=True, errors="replace", check=False
    )
    if done.returncode:
        sys.exit(f"failed:\n{script}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def macaulay2(code: str) -> None:
    Path("script.m2").write_text(code)
    shell("M2 --script script.m2")


def python(code: str) -> None:
    Path("script.py").write_text(code)
    shell("python3 script.py")


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"found {found}, and expected {wanted}")


def check(files: str, h0: Callable[..., int], rows: int | None = None) -> None:
    table = list(csv.reader(io.StringIO(shell(f"moriscope convert {files}"))))[1:]
    for *coordinates, value in table:
        expect((coordinates, int(value)), (coordinates, h0(*map(int, coordinates))))
    expect(len(table), rows or max(len(table), 1))


def f2(a: int, b: int) -> int:
    return sum(max(a + 2 * k + 1, 0) for k in range(b + 1))


def quadric(a: int, b: int) -> int:
    return max(a + 1, 0) * max(b + 1, 0)


def p1p3(a: int, b: int) -> int:
    """The threefold of bidegree (2,4), whose flop sends (a, b) to (-a, 4a + b)."""
    a, b = (-a, 4 * a + b) if a < 0 else (a, b)
    if b <= 0:
        return a + 1 if b == 0 else 0
    return (6 * a * b * b + b**3 + 6 * a + 11 * b) // 3


def ready(name: str, ending: str) -> str:
    """Saves an oracle and the files of F2, and gives the oracle's command."""
    shell(f"moriscope example {name} > {name}_oracle.{ending}")
    Path("variety.in").write_text(printed("srideal [u1*u3, u2*u4]"))
    Path("variety.m2").write_text(printed('"NormalToricVarieties"; X'))
    return in_table(name, "_oracle")


def small_table(h0: Callable[[int, int], int]) -> None:
    rows = (f"{a},{b},{h0(a, b)}\n" for a in range(-1, 2) for b in range(2))
    Path("table.csv").write_text("a,b,h0\n" + "".join(rows))


def macaulay2_recipes() -> None:
    recipe = printed("hashTable apply")
    small_table(f2)
    shell("moriscope suggest table.csv --count 5 --to macaulay2 > classes")
    macaulay2(recipe + in_table("macaulay2", "more.m2"))
    check("table.txt", f2, 21 * 11)
    check("more.m2", f2, 5)
    oracle = ready("macaulay2", "m2")
    shell(f"moriscope probe --oracle '{oracle}' --box=-6:4,-1:4 --jobs 2 --out out")
    check("out/table.csv", f2)
    # Functions as users write them: of a list or a sequence, giving h0 or all the groups.
    variety = Path("variety.m2").read_text()
    for function in ("rank HH^0(X, OO_X D)", "apply(3, i -> rank HH^i(X, OO_X toSequence D))"):
        Path("variety.m2").write_text(f"{variety}h0 = D -> {function}")
        expect(shell(oracle, "1 1\n-2 1\n").split(), ["6", "1"])


def macaulay2_calling_cohomcalg() -> None:
    """StringTorics reaches cohomCalg through this package, in codimension 2 and above."""
    oracle = ready("macaulay2", "m2")
    with Path("variety.m2").open("a") as file:
        file.write('needsPackage "CohomCalg"; cohomCalg(X, {{0, 0}}, Silent => true);\n')
        # From here on, a run in this folder would fail to open its temporary file.
        file.write('makeDirectory "__x_TMP_polylib_file_0y.tmp";\n')
        file.write("h0 = D -> (cohomCalg(X, {D}, Silent => true); first X.cache.CohomCalg#D)")
    expect(shell(oracle, "1 1\n-2 1\n").split(), ["6", "1"])


def cohomcalg_recipes() -> None:
    shell(printed("split -l 1024"))
    check("table.txt", f2, 51 * 23)
    oracle = ready("cohomcalg", "py")
    small_table(f2)
    shell("moriscope suggest table.csv --count 5 --to cohomcalg > classes")
    shell(in_table("cohomcalg", "more.in"))
    check("more.txt", f2, 5)
    Path("oracle").write_text(f"#!/bin/sh\nexec {oracle}\n")
    Path("oracle").chmod(0o755)
    shell(printed("paste -d"))
    check("more.txt", f2)
    classes = [(a, b) for a in range(-20, 20) for b in range(-2, 25)]
    answers = shell(oracle, "\n".join(f"{a} {b}" for a, b in classes)).split()
    expect(answers, [str(f2(*each)) for each in classes])


def cohomcalg_in_parallel() -> None:
    oracle, draw = ready("cohomcalg", "py"), random.Random(1).randint
    for run in range(30):
        box = f"{-draw(6, 12)}:{draw(4, 8)},-2:{draw(4, 8)}"
        shell(f"moriscope probe --oracle '{oracle}' --box={box} --jobs 4 --no-report --out {run}")
        check(f"{run}/table.csv", f2)


def cohomcalg_beyond_32_bits() -> None:
    oracle = ready("cohomcalg", "py")
    Path("variety.in").write_text(P4)
    degrees = [3, 400, 500, 600]
    answers = shell(oracle, "".join(f"{k}\n" for k in [*degrees, 2**32])).split()
    expect(answers, [*(str(comb(k + 4, 4)) for k in degrees), "?"])
    Path("p4.in").write_text(P4 + "".join(f"ambientcohom O({k});" for k in degrees))
    shell("cohomcalg --nomonomfile p4.in > table.txt")
    check("table.txt", lambda k: comb(k + 4, 4), 2)


def pycicy_recipes() -> None:
    recipe = printed("line_co")
    python(recipe)
    check("table.txt", p1p3, 20)
    # A divisor of bidegree (1,1) in P1 x P3 is no Calabi-Yau threefold.
    python(recipe.replace("[[1, 2], [3, 4]]", "[[1, 1], [3, 1]]"))
    expect("1,1,7" in shell("moriscope convert table.txt").split(), True)
    shell(printed("pycicy_oracle.py"))
    check("p1p3/table.csv", p1p3)
    expect(shell(in_table("pycicy", "_oracle"), "-1 4\n").split(), ["2"])
    for matrix, classes, values in (
        ("[[1,1],[3,1]]", "1 1\n-1 1\n9 9\n", [7, 1, 10 * comb(12, 3) - 9 * comb(11, 3)]),
        ("[[1,2],[4,5]]", "1 1\n-1 5\n2 0\n0 0\n", [10, 2, 3, 1]),
    ):
        answers = shell(f"python3 pycicy_oracle.py '{matrix}'", classes).split()
        expect(answers, list(map(str, values)))


def python_recipes() -> None:
    function = "h0 = lambda D: max(D[0] + 1, 0) * max(D[1] + 1, 0)\n"
    python(function + printed("numpy.savetxt"))
    for file in ("table.txt", "table.npy", "table.csv", "table.xlsx", "table.ods", "grid.csv"):
        check(file, quadric, 36)
    small_table(quadric)
    shell("moriscope suggest table.csv --count 5 --to python > classes")
    python("import json\n" + function + in_table("python", "more.json"))
    check("more.json", quadric, 5)
    Path("oracle.py").write_text(printed("for line in sys.stdin"))
    shell("moriscope probe --oracle 'python3 oracle.py' --box=-2:6,-2:6 --out out")
    check("out/table.csv", quadric)
    Path("table.m2").write_text("{(0,0) => 1}")
    Path("new.m").write_text("{{5, 5} -> 36}")
    shell("cp table.csv old.csv\n" + printed("> all.csv"))
    check("all.csv", quadric, 7)


def variety_recipe() -> None:
    shell(printed("probe --variety - "))
    check("p1p3/table.csv", p1p3)
    answer = shell("moriscope eval p1p3 --class -30,200").splitlines()[1]
    expect(int(answer.split(",")[2]), p1p3(-30, 200))


def survey_recipes() -> None:
    small_table(quadric)
    shell("mkdir tables; cp table.csv tables/x.csv; cp table.csv tables/y.csv")
    jobs = "SLURM_CPUS_PER_TASK=1; find tables -name '*.csv' | sort > tables.txt\n"
    jobs += f"for SLURM_ARRAY_TASK_ID in 0 1 2; do\n{printed('SBATCH')}done"
    for script in (*map(printed, ("weights.txt", "--time-limit 10m", "parallel -0")), jobs):
        shell(f"rm -rf survey\n{script}")
        expect(len(Path("survey/summary.csv").read_text().splitlines()), 3)
    shell("cp -r survey survey-h2; cp -r survey survey-h3\n" + printed("summarize survey"))
    expect(len(Path("all/summary.csv").read_text().splitlines()), 5)


CASES = [
    macaulay2_recipes,
    macaulay2_calling_cohomcalg,
    cohomcalg_recipes,
    cohomcalg_in_parallel,
    cohomcalg_beyond_32_bits,
    pycicy_recipes,
    python_recipes,
    variety_recipe,
    survey_recipes,
]


def main() -> None:
    binary, *names = sys.argv[1:]
    folders = [Path(binary).resolve().parent, Path(sys.executable).parent, os.environ["PATH"]]
    os.environ["PATH"] = os.pathsep.join(map(str, folders))
    known = {case.__name__: case for case in CASES}
    for name in names or known:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            known[name]()
            os.chdir(DOCS)
        print(f"{name}: ok")
    if not names:
        expect([block for block in UNUSED if not any(words in block for words in NOT_RUN)], [])


if __name__ == "__main__":
    main()
