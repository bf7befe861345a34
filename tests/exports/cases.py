"""Reads the formula by cases back out of the report and the LaTeX, and tries it on every row.

Usage: cases.py MORISCOPE

Each case whose conditions a row meets must give the row's value, and a row with sections must meet
some case. The tables are those of the paper's Examples 1 to 3.
"""

import html
import itertools
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

from run import FIXTURES, Class, run, values

Region = Callable[[Class], bool]
Function = Callable[[Class], object]
Case = tuple[Function, Region]


def compiled(text: str, definitions: str = "") -> Function:
    """Plain mathematics in a, b and c, where a space or nothing may stand for a product."""

    def python(source: str) -> str:
        source = source.replace("mod", "%").replace("^", "**").replace(" ", "")
        source = re.sub(r"(?<=[a-z\d)])(?=[a-z(])|(?<=[a-z)])(?=\d)", "*", source)
        return re.sub(r"\d+", r"F(\g<0>)", source)

    named = [(name, python(body)) for name, body in re.findall(r"(\w) *=([^;,]+)", definitions)]
    steps = [(name, compile(body, text, "eval")) for name, body in named]
    result = compile(python(text), text, "eval")

    def at(divisor: Class) -> object:
        scope: dict[str, object] = {"F": Fraction, **dict(zip("abc", divisor, strict=False))}
        for name, step in steps:
            scope[name] = eval(step, scope)
        return eval(result, scope)

    return at


def inequalities(text: str) -> Region:
    tests = [compiled(part) for part in text.split(",")]
    return lambda divisor: all(test(divisor) for test in tests)


def cone(text: str, closed: bool) -> Region:
    """The cone of one or two rays, without its apex."""
    rays = [tuple(map(int, ray.split(","))) for ray in re.findall(r"\(([^)]*)\)", text)]
    weights = itertools.product(range(0 if closed else 1, 30), repeat=len(rays))
    points = {
        tuple(
            sum(w * ray[axis] for w, ray in zip(mix, rays, strict=True))
            for axis in range(len(rays[0]))
        )
        for mix in weights
        if any(mix)
    }
    # The rays need not generate the face's lattice.
    return lambda divisor: any(tuple(k * x for x in divisor) in points for k in (1, 2, 3))


def plain_html(markup: str) -> str:
    markup = re.sub(r"<mfrac><mn>(\d+)</mn><mn>(\d+)</mn></mfrac>", r"(\1/\2)", markup)
    exponent = r"(<m[ni]>\w+</m[ni]>|<mrow>(?:(?!<mrow>).)*?</mrow>)</msup>"
    text = html.unescape(re.sub(r"<[^>]*>", "", re.sub(exponent, r"^(\1)", markup)))
    return text.replace("−", "-").replace("≥", ">=").replace("≤", "<=")


def report_cases(page: str) -> Iterator[Case]:
    section = page.split("<section id=formula>")[1].split("</section>")[0]
    for row in re.findall(r"<tr><td class=formula>(.*)", section):
        formula, name, region = map(plain_html, row.split("<td>"))
        body, _, definitions = formula.partition("where")
        if name.startswith("C"):
            yield compiled(body, definitions), inequalities(region)
        elif name.startswith("F"):
            yield compiled(body, definitions), cone(region, "interior" not in region)
        elif region == "the trivial class":
            yield compiled(body), lambda divisor: not any(divisor)


def plain_latex(text: str) -> str:
    text = re.sub(r"\\(quad|qquad|left|right|penalty\d+|,)|\$|\{\}", " ", text)
    text = re.sub(r"\\frac\{([^}]*)\}\{([^}]*)\}", r"((\1)/(\2))", text)
    text = re.sub(r"\\geq?", ">=", re.sub(r"\\leq?", "<=", text)).replace(r"\bmod", "mod")
    return text.replace("{", "(").replace("}", ")")


def latex_cases(source: str) -> Iterator[Case]:
    regions: dict[str, Region] = {r"\{0\}": lambda divisor: not any(divisor)}
    for name, cell in re.findall(
        r"^\$([CF]_\{\d+\})\$ & ([^&\n]*?)(?: &| \\\\$)", source, re.MULTILINE
    ):
        if name.startswith("C"):
            regions[name + "^+"] = inequalities(plain_latex(cell))
        else:
            regions[name] = cone(cell, True)
            regions[name + r"^\circ"] = cone(cell, False)
    display = source.split("\\begin{cases}\n")[1].split("\n\\end{cases}")[0]
    for case in display.split(" \\\\[4pt]\n"):
        left, right = zip(*(line.split("&") for line in case.split(" \\\\\n")), strict=True)
        body, *definitions = map(plain_latex, re.split(r"\\text\{\w+ \}", " ".join(left)))
        for name in re.findall(r"[CF]_\{\d+\}(?:\^\+|\^\\circ)?|\\\{0\\\}", " ".join(right)):
            yield compiled(body, ";".join(definitions)), regions[name]


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    for number, width in [(1, 2), (2, 2), (3, 3)]:
        with tempfile.TemporaryDirectory() as work:
            run(binary, "forward", FIXTURES / f"paper-{number}.toml", "--out", work)
            sources = {
                "report": list(report_cases(Path(work, "report.html").read_text("utf-8"))),
                "LaTeX": list(latex_cases(run(binary, "export", work, "--to", "latex"))),
            }
        table = values((FIXTURES / f"paper-{number}.csv").read_text(), width)
        for (name, cases), (divisor, h0) in itertools.product(sources.items(), table.items()):
            given = {formula(divisor) for formula, holds in cases if holds(divisor)} or {0}
            if given != {int(h0)}:
                sys.exit(f"Example {number}, {name}: h0{divisor} is {h0}, not {given}")
        print(f"Example {number}: both give all {len(table)} rows", flush=True)


if __name__ == "__main__":
    main()
