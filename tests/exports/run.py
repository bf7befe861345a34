"""Runs or compiles the exports, and compares each h0 with tables and with `eval`.

Usage: run.py MORISCOPE FORMAT... [MODEL.json...]

Named models take the place of the built-in ones.

`macaulay2` needs M2, `wolfram` needs mathics3, and `latex` and `tikz` need pdflatex.
"""

import csv
import io
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
AWKWARD = ["<script>", "a_1%", "=1+1", "lambda", "E", "I", '*) "\n\\end{x} #', "α"]
# The plane modulo Z/3, with weights 0, 1 and 2.
TORSION = """dimension = 2
torsion = [3]
cox.generators = [[1, 0], [1, 1], [1, 2]]"""
# A quotient of P1 x P1 by Z/3. Exchanging the factors negates the torsion.
QUADRIC = """dimension = 2
torsion = [3]
cox.generators = [[1, 0, 0], [1, 0, 1], [0, 1, 0], [0, 1, 2]]"""
# Forms and ample classes: infinitely many curves, a cusp of rank 4, and a round nef cone.
LATTICES = [
    ([[0, 1, 0], [1, 0, 0], [0, 0, -22]], [5, 7, 1]),
    ([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, -2, 1], [0, 0, 1, -6]], [9, 14, 2, 1]),
    ([[0, 2, 2], [2, 0, 2], [2, 2, 0]], [1, 1, 1]),
]
# Its flops, contractions and fibrations come with symmetries that are no reflections.
THREEFOLD = "configuration = [[2, 1, 1, 1, 0], [2, 1, 1, 0, 1], [3, 2, 0, 1, 1]]"

Class = tuple[int, ...]
Values = dict[Class, str]


def run(*command: str | Path, text: str = "", folder: Path | None = None) -> str:
    done = subprocess.run(
        command, input=text, cwd=folder, capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


def values(table: str, width: int) -> Values:
    rows = list(csv.reader(io.StringIO(table)))[1:]
    return {tuple(map(int, row[:width])): row[width] for row in rows}


def flop_chain(a: int, b: int) -> int:
    """h0 on the threefold in P3 x P3 of degrees (2, 1), (1, 2) and (1, 1)."""
    if a == b == 0:
        return 1
    while a + b > 0 and min(a, b) < 0:
        a, b = (-a, b + 7 * a) if a < 0 else (a + 7 * b, -b)
    if a + b <= 0:
        return 0
    # The Koszul complex gives the Euler characteristic, which is h0 on the nef cone.
    total = 0
    for size in range(4):
        for chosen in itertools.combinations([(2, 1), (1, 2), (1, 1)], size):
            x, y = a - sum(d[0] for d in chosen), b - sum(d[1] for d in chosen)
            term = (x + 1) * (x + 2) * (x + 3) * (y + 1) * (y + 2) * (y + 3) // 36
            total += -term if size % 2 else term
    return total


def evaluated(binary: Path, work: Path, text: str, classes: list[Class]) -> tuple[str, Values]:
    """A model with the answers of `eval`."""
    (work / "model.json").write_text(text)
    lines = [json.loads(text)["variables"], *classes]
    points = "".join(",".join(map(str, line)) + "\n" for line in lines)
    answers = run(binary, "eval", work / "model.json", "-", text=points)
    return text, values(answers, len(classes[0]))


def scattered(width: int) -> list[Class]:
    """Seeded classes of all sizes, with more positive entries than negative ones."""
    draw = random.Random(width).randint
    sizes = [4, 4, 12, 40] * 100 + [1000, 10**6] * 10
    return [tuple(draw(-size // 2, size) for _ in range(width)) for size in sizes]


def cases(binary: Path, work: Path) -> Iterator[tuple[str, Values]]:
    """The text of each model, with the values that it must give."""

    def model(*command: str | Path, text: str = "") -> str:
        run(binary, *command, "--out", work, "--no-report", text=text)
        return (work / "model.json").read_text()

    names = itertools.cycle(AWKWARD)
    for number, width in [(1, 2), (2, 2), (3, 3), (1, 2)]:
        stored = json.loads(model("forward", FIXTURES / f"paper-{number}.toml"))
        stored["variables"] = list(itertools.islice(names, width))
        stored["provenance"]["inputs"][0]["name"] = "".join(AWKWARD)
        table = (FIXTURES / f"paper-{number}.csv").read_text()
        yield json.dumps(stored), values(table, width)

    monomials: Values = {}
    for degree, residue in itertools.product(range(-2, 9), range(-1, 4)):
        powers = itertools.product(range(degree + 1), repeat=2)
        count = sum(j + k <= degree and (j + 2 * k) % 3 == residue % 3 for j, k in powers)
        monomials[degree, residue] = str(count)
    yield model("forward", "-", text=TORSION), monomials

    box: list[Class] = list(itertools.product(range(-6, 41), repeat=2))
    rows = "".join(f"{a},{b},{flop_chain(a, b)}\n" for a, b in box)
    far: list[Class] = [(-48, 329), (10**30, -(10**29)), (-(10**20), 7 * 10**20 + 3)]
    chain: Values = {(a, b): str(flop_chain(a, b)) for a, b in far + box}
    fitted = model("fit", "-", text="a,b,h0\n" + rows)
    yield fitted, chain

    # Here only a product lowers the classes on one side.
    stored = json.loads(fitted)
    dropped = stored["symmetry"]["generators"].pop()
    stored["symmetry"]["products"] = [{key: dropped[key] for key in ("images", "inverse")}]
    yield json.dumps(stored), chain

    doubtful = json.loads(model("forward", FIXTURES / "paper-2.toml"))
    doubtful["chambers"][1]["status"] = doubtful["faces"][0]["status"] = "candidate"
    doubtful["complete"] = False
    doubtful["effective_bounds"] = [doubtful["effective_facets"].pop()]
    first, second = doubtful["chambers"][1]["rays"]
    doubtful["chambers"][1]["inner_rays"] = [
        first,
        [a + b for a, b in zip(first, second, strict=True)],
    ]
    text, answers = evaluated(binary, work, json.dumps(doubtful), box)
    assert "" in answers.values()
    yield text, answers

    quadric = json.loads(model("forward", "-", text=QUADRIC))
    quadric["faces"] = [face for face in quadric["faces"] if face["rays"] == [[1, 0]]]
    quadric["birational"]["faces"].pop()
    swap, twist = [[0, 1], [1, 0]], [[0, 1, 0], [1, 0, 0], [0, 0, 2]]
    generator = {"images": swap, "inverse": swap, "source": 0, "beside": 0, "wall": [1, 0]}
    for action in ({}, {"with_torsion": {"images": twist, "inverse": twist}}):
        quadric["symmetry"] = json.loads(fitted)["symmetry"] | {
            "generators": [generator | action | {"reflection": False, "witnesses": 1}],
            "height": [1, 2],
            "domain": [0],
            "limit_rays": [],
        }
        near: list[Class] = list(itertools.product((0, 2, -1), (4, 0, 1), (1, 0, 2)))
        text, answers = evaluated(binary, work, json.dumps(quadric), near)
        assert answers[0, 4, 1] == ("1" if action else "")
        yield text, answers

    for form, ample in LATTICES:
        surface = json.loads(model("forward", "-", text=TORSION))
        evidence = surface["chambers"][0]["evidence"]
        surface |= {
            "variables": list("abcd"[: len(form)]),
            "class_group": {"rank": len(form), "torsion": []},
            "k3": {"form": form, "ample": ample, "curves": [], "degree": 0, "polyhedral": False},
        }
        surface["k3"]["evidence"] = evidence
        for part in (surface, surface["birational"]):
            part |= {"chambers": [], "faces": []}
        surface["birational"] |= {"effective_cone": None, "movable_cone": None}
        surface["effective_facets"] = []
        yield evaluated(binary, work, json.dumps(surface), scattered(len(form)))

    (work / "threefold.toml").write_text(THREEFOLD)
    run(binary, "probe", "--variety", "threefold.toml", "--out", "walk", "--no-report", folder=work)
    classes = [*itertools.product(range(-2, 4), repeat=3), *scattered(3)]
    text, by_chambers = evaluated(binary, work, (work / "walk/model.json").read_text(), classes)
    walked = json.loads(text) | {"chambers": [], "faces": [], "effective_facets": []}
    walked["symmetry"] = None
    walked["birational"] = {"chambers": [], "walls": [], "faces": [], "limits": []}
    yield json.dumps(walked), by_chambers

    # A walk that was cut short, and has no formula for any base. Multiples then give some values.
    walked["complete"] = walked["mori"]["closed"] = False
    walked["mori"] |= {"rays": walked["mori"]["rays"][1:], "bases": []}
    text, answers = evaluated(binary, work, json.dumps(walked), classes)
    assert "" in answers.values()
    yield text, answers


def answers(language: str, source: Path, classes: list[Class], name: str = "h0") -> list[str]:
    """What an exported function says of each class; nothing where it signals."""
    braced = str([list(entry) for entry in classes]).translate({91: "{", 93: "}"})
    script = source.with_name("driver")
    if language == "python":
        driver = (
            f"for D in {classes}:\n"
            f"    try: print('=', {name}(*D), sep='')\n"
            "    except Undetermined: print('=')"
        )
        command = [sys.executable]
    elif language == "macaulay2":
        driver = f'scan({braced}, D -> print("=" | (try toString {name} D else "")))'
        command = ["M2", "--script"]
    else:
        driver = f'Scan[Print["=", Replace[{name} @@ #, _Missing -> ""]] &, {braced}]'
        # Mathics3 counts the iterations of a whole statement together.
        driver = f"$IterationLimit = 10^9;\n{driver}"
        command = ["mathics3", "-q", "-f"]
    script.write_text(f"{source.read_text()}\n{driver}\n")
    return re.findall(r"^=(.*)$", run(*command, script), re.MULTILINE)


def check(binary: Path, language: str, expected: Values, work: Path) -> None:
    source = work / "export.tex"
    source.write_text(run(binary, "export", work / "model.json", "--to", language))
    if language in ("latex", "tikz"):
        run("pdflatex", "-interaction=nonstopmode", source.name, folder=work)
        return
    classes = list(expected)
    if language == "wolfram":
        # Mathics3 is slow.
        classes = classes[:3] + classes[3 :: max(1, len(classes) // 40) | 1]
    for divisor, answer in zip(classes, answers(language, source, classes), strict=True):
        if answer != expected[divisor]:
            sys.exit(f"{language}: h0{divisor} is {expected[divisor]!r}, not {answer!r}")
    check_groups(binary, language, source, classes[:: max(1, len(classes) // 150) | 1])


def check_groups(binary: Path, language: str, source: Path, classes: list[Class]) -> None:
    """The exported higher groups are those of `eval --all`, less some that take steps."""
    flags = [f"--class={','.join(map(str, entry))}" for entry in classes]
    output = run(binary, "eval", source.with_name("model.json"), "--all", *flags)
    rows = list(csv.DictReader(io.StringIO(output)))
    for name in re.findall(
        r"^(?:def )?(h[1-9])(?:\(| = |\[class :)", source.read_text(), re.MULTILINE
    ):
        for row, answer in zip(rows, answers(language, source, classes, name), strict=True):
            is_closed = row["theorem"].startswith(("Serre", "vanishing for a big"))
            if answer != row[name] and (answer or is_closed and row["h0"] != "0"):
                sys.exit(f"{language}: {name} is not {answer!r} in {row}")


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    texts = [Path(name).read_text() for name in sys.argv[2:] if name.endswith(".json")]
    languages = [name for name in sys.argv[2:] if not name.endswith(".json")]
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        named = [
            evaluated(binary, work, text, scattered(len(json.loads(text)["variables"])))
            for text in texts
        ]
        for count, (model, expected) in enumerate(named or cases(binary, work), 1):
            (work / "model.json").write_text(model)
            for language in languages:
                check(binary, language, expected, work)
            print(f"model {count}: {', '.join(languages)} passed", flush=True)


if __name__ == "__main__":
    main()
